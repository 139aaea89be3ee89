//! Walks through a frame at a byte a step, and gives each place the source that a copy would have.
//!
//! ```text
//! bytes --> [cells, by age] --+--> [long keys] ---+--> [choose] --> place
//!                             '--> [short keys] --'
//! ```
//!
//! What the tables hold depends on the bytes alone, so nothing here waits for the matcher's verdicts.

use super::lookup::{
    AGES, COMPARE_AGE, Cell, Lookup, OPENING_BYTES, Offer, Opening, SLOT_BITS, opening_of,
};
use super::sizes::{Count, Sizes};
use super::store::Frame;
use crate::memory::Scrubber;
use crate::stream::Sink;
use gatepress_hdl::prelude::*;

/// The cycles that the tables take between frames. It is the least that leaves their tags at 8 bits.
const SCRUB_CYCLES: usize = 33;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Place {
    pub has_byte: Bit,
    /// All of `opening` lies inside the frame.
    pub has_opening: Bit,
    pub opening: Opening,
    pub offer: Offer,
    /// It follows the frame's last byte.
    pub is_end: Bit,
}

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Phase {
    Wait,
    Feed,
    Drain,
}

#[derive(LogicBlock)]
pub(super) struct Finder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Held from `start` until its end has left.
    pub frame: Signal<In, Frame>,
    /// A pulse, at least a cycle after the end of the last frame has left.
    pub start: Signal<In, Bit>,
    pub bytes: Sink<Bits<8>>,
    pub advance: Signal<In, Bit>,
    /// A frame that is too long shows only its end.
    pub place: Signal<Out, Place>,
    #[reset(Phase::Drain)]
    phase: DFF<Phase>,
    left: DFF<Count>,
    #[reset]
    wants_byte: DFF<Bit>,
    slot_mask: DFF<Bits<SLOT_BITS>>,
    sequel: DFF<Count>,
    cells: [DFF<Cell>; AGES],
    long_offer: DFF<Offer>,
    short_offer: DFF<Offer>,
    chosen: DFF<Offer>,
    scrubber: Scrubber,
    long_keys: Lookup,
    short_keys: Lookup,
    _place_mask: Count,
}

impl Finder {
    pub fn new(sizes: Sizes) -> Self {
        let scrubber = Scrubber::new(SLOT_BITS.min(sizes.window_log2), SCRUB_CYCLES);
        with_defaults!(Finder {
            long_keys: Lookup::of_long_keys(sizes, &scrubber),
            short_keys: Lookup::of_short_keys(sizes, &scrubber),
            scrubber,
            _place_mask: sizes.place_mask(),
        })
    }
}

/// One less than the smallest power of two that is at least `length`, as far as the slots go.
#[hdl_gen]
fn slot_mask_for(length: Count) -> Bits<SLOT_BITS> {
    let mut mask = bits(0);
    for i in 0..SLOT_BITS {
        let is_more = (length >> (i + 1) as u64).any() || (length & ((1 << i) - 1)).any();
        mask = mask.replace_bit(i, (length >> i as u64).any() && is_more);
    }
    mask
}

impl Logic for Finder {
    #[hdl_gen]
    fn update(&mut self) {
        let (frame, phase) = (self.frame.val(), self.phase.q.val());
        let (wants_byte, oldest) = (self.wants_byte.q.val(), self.cells[AGES - 1].q.val());
        let advance = self.advance.val();
        // A frame is queued whole before it starts, so its bytes never keep a step waiting.
        self.bytes.ready.next = advance && wants_byte;
        self.scrubber.renew.next = advance && oldest.is_end;
        self.slot_mask.d.next = slot_mask_for(frame.length);

        match phase {
            Phase::Wait if self.scrubber.ready.val() => {
                self.phase.d.next = Phase::Feed;
                self.left.d.next = frame.length;
                self.wants_byte.d.next = frame.length.any();
                self.sequel.d.next = bits(OPENING_BYTES);
            }
            Phase::Feed if advance && wants_byte => {
                self.left.d.next = (self.left.q.val() - 1) & self._place_mask;
                self.wants_byte.d.next = self.left.q.val() != 1;
            }
            Phase::Feed if advance => self.phase.d.next = Phase::Drain,
            Phase::Drain if self.start.val() => self.phase.d.next = Phase::Wait,
            _ => {}
        }

        let (newest, before) = (self.cells[0].q.val(), self.cells[1].q.val());
        let (long, next_long) = (self.long_offer.q.val(), self.long_keys.offer.val());
        if advance {
            self.cells[0].d.next = Cell {
                has_byte: wants_byte && !frame.is_too_long,
                byte: self.bytes.data.val(),
                repeats: false,
                is_end: phase == Phase::Feed && !wants_byte,
            };
            for age in 1..AGES {
                self.cells[age].d.next = self.cells[age - 1].q.val();
            }
            self.cells[1].d.next.repeats = before.has_byte && before.byte == newest.byte;
            if self.cells[COMPARE_AGE].q.val().has_byte {
                self.sequel.d.next = (self.sequel.q.val() + 1) & self._place_mask;
            }
            self.long_offer.d.next = next_long;
            self.short_offer.d.next = self.short_keys.offer.val();
            self.chosen.d.next = if long.valid {
                long
            } else {
                let short = self.short_offer.q.val();
                let valid = short.valid && !next_long.valid;
                Offer { valid, ..short }
            };
        }

        for age in 0..AGES {
            self.long_keys.cells[age].next = self.cells[age].q.val();
            self.short_keys.cells[age].next = self.cells[age].q.val();
            if self.rst.val() {
                self.cells[age].d.next.has_byte = false;
                self.cells[age].d.next.is_end = false;
            }
        }
        self.long_keys.scrub.next = self.scrubber.scrub.val();
        self.long_keys.advance.next = advance;
        self.long_keys.sequel.next = self.sequel.q.val();
        self.long_keys.slot_mask.next = self.slot_mask.q.val();
        self.short_keys.scrub.next = self.scrubber.scrub.val();
        self.short_keys.advance.next = advance;
        self.short_keys.sequel.next = self.sequel.q.val();
        self.short_keys.slot_mask.next = self.slot_mask.q.val();

        let third = self.cells[AGES - 3].q.val();
        self.place.next = Place {
            has_byte: oldest.has_byte,
            has_opening: third.has_byte,
            opening: opening_of(oldest, self.cells[AGES - 2].q.val(), third),
            offer: self.chosen.q.val(),
            is_end: oldest.is_end,
        };
    }
}
