//! Cuts a frame into literals and copies, at a byte a step.
//!
//! ```text
//! step        p           p + 1       p + 2        p + 3
//!         take offer --> [history] --> [fetched] --> compare
//! ```
//!
//! An offer vouches for three bytes, and the history takes just that long to show the fourth. So a
//! copy starts with no pause, even in the step that ends another. Each item stays in hand until the
//! next one begins.

use super::finder::Place;
use super::lookup::Opening;
use super::sizes::{COUNT_BITS, Count, Sizes};
use crate::memory::Ram;
use crate::stream::{Buffer, Source};
use crate::words::shifted_in;
use gatepress_hdl::prelude::*;

/// A literal, unless it is one of the others.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Item {
    pub is_copy: Bit,
    /// It closes the block.
    pub is_end: Bit,
    pub literal: Bits<8>,
    /// A copy's bytes after its first.
    pub further: Count,
    /// The bytes between the last one copied and the first one written.
    pub gap: Count,
}

#[derive(LogicBlock)]
pub(super) struct Matcher {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub place: Signal<In, Place>,
    /// A register. `place` is taken in each cycle in which it is high.
    pub advance: Signal<Out, Bit>,
    pub output: Source<Item>,
    #[reset(is_copy = false)]
    item: DFF<Item>,
    #[reset]
    has_item: DFF<Bit>,
    /// A bit for each of the copy's next bytes that its offer vouched for.
    vouched: DFF<Bits<2>>,
    /// The copy's source has come up to its first byte.
    is_overtaken: DFF<Bit>,
    opening: DFF<Opening>,
    sequel: DFF<Count>,
    fetching: DFF<Count>,
    fetched: DFF<Bits<8>>,
    #[reset]
    head: DFF<Count>,
    history: Ram<Bits<8>, COUNT_BITS>,
    items: Buffer<Item>,
    _copy_limit: Option<u64>,
    _place_mask: Count,
}

impl Matcher {
    pub fn new(sizes: Sizes) -> Self {
        with_defaults!(Matcher {
            history: Ram::new(sizes.window_log2),
            _copy_limit: sizes.copy_limit,
            _place_mask: sizes.place_mask(),
        })
    }
}

impl Logic for Matcher {
    #[hdl_gen]
    fn update(&mut self) {
        let (place, item) = (self.place.val(), self.item.q.val());
        let (advance, is_overtaken) = (self.items.input.ready.val(), self.is_overtaken.q.val());
        let byte = place.opening.get_bits::<8>(0);
        let agrees = place.has_byte && !is_overtaken && self.fetched.q.val() == byte;
        let goes_on = item.is_copy && (self.vouched.q.val().get_bit(0) || agrees);

        // An overtaken copy is as long as its reach, so one from the same source has twice that reach.
        let doubled_gap = shifted_in(item.further, true) & self._place_mask;
        let mut copies_again = item.is_copy
            && is_overtaken
            && place.has_opening
            && place.opening == self.opening.q.val();
        if let Some(limit) = self._copy_limit {
            copies_again &= doubled_gap < limit;
        }

        self.advance.next = advance;
        self.output.link(&mut self.items.output);
        self.items.input.data.next = item;
        self.items.input.valid.next = self.has_item.q.val() && !goes_on;
        self.history.read_enable.next = advance;
        self.history.read_address.next = self.fetching.q.val();
        self.history.write_enable.next = place.has_byte;
        self.history.write_address.next = self.head.q.val();
        self.history.write_data.next = byte;

        if advance {
            self.fetched.d.next = self.history.read_data.val();
            self.head.d.next = match place.has_byte {
                true => (self.head.q.val() + 1) & self._place_mask,
                false => bits(0),
            };
        }
        if advance && goes_on {
            self.item.d.next.further = (item.further + 1) & self._place_mask;
            self.item.d.next.gap = (item.gap - 1) & self._place_mask;
            self.is_overtaken.d.next = item.gap == 1;
            self.vouched.d.next = self.vouched.q.val() >> 1;
            self.fetching.d.next = (self.fetching.q.val() + 1) & self._place_mask;
        } else if advance {
            let (sequel, gap) = match copies_again {
                true => (self.sequel.q.val(), doubled_gap),
                false => (place.offer.sequel, place.offer.gap),
            };
            self.has_item.d.next = place.has_byte || place.is_end;
            self.item.d.next = Item {
                is_copy: place.has_byte && (copies_again || place.offer.valid),
                is_end: place.is_end,
                literal: byte,
                further: bits(0),
                gap,
            };
            self.is_overtaken.d.next = false;
            self.vouched.d.next = bits(0b11);
            self.opening.d.next = place.opening;
            self.sequel.d.next = sequel;
            self.fetching.d.next = sequel;
        }
    }
}
