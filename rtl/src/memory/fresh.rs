//! Memories that forget everything between two frames, in a few cycles.
//!
//! ```text
//! renew   _/^\______________
//! ready   ^^^^\_________/^^^
//! address      n ... n+gap-1
//! frame   ==== f =======X f+1
//! ```
//!
//! Each word carries a tag, the number of the frame that wrote it, and counts only in that frame.
//! Numbers wrap, so each gap also gives a few words the number of the frame just ended. A tag is wide
//! enough for this scrubbing to reach every word before any number comes round again.

use super::Ram;
use gatepress_hdl::prelude::*;

/// An address or a frame's number. Smaller tables leave the high bits zero, and synthesis drops them.
type Count = Bits<25>;

/// What a [`Scrubber`] tells its memories.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Scrub {
    pub active: Bit,
    address: Count,
    frame: Count,
}

/// Numbers the frames, and scrubs any number of [`FreshRam`]s between them.
#[derive(LogicBlock)]
pub(crate) struct Scrubber {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Ends the frame, whose last write may come in the same cycle. It counts only while `ready`.
    pub renew: Signal<In, Bit>,
    /// A register. It is low for `gap` cycles after `renew`, and a cycle a word after a reset.
    pub ready: Signal<Out, Bit>,
    pub scrub: Signal<Out, Scrub>,
    #[reset]
    is_ready: DFF<Bit>,
    #[reset(true)]
    after_reset: DFF<Bit>,
    /// The cycles of this gap that are still to come.
    left: DFF<Count>,
    #[reset]
    address: DFF<Count>,
    #[reset]
    frame: DFF<Count>,
    _depth_log2: usize,
    _gap: usize,
}

impl Scrubber {
    /// For memories of up to `2^depth_log2` words. A shorter `gap` takes wider tags.
    pub fn new(_depth_log2: usize, _gap: usize) -> Self {
        with_defaults!(Scrubber { _depth_log2, _gap })
    }
}

fn ones(count: usize) -> Count {
    bits((1 << count) - 1)
}

/// A tag is scrubbed in time if the gaps after all the other numbers cover the memory.
fn tag_bits(depth_log2: usize, gap: usize) -> usize {
    clog2((1_usize << depth_log2).div_ceil(gap) + 1)
}

impl Logic for Scrubber {
    #[hdl_gen]
    fn update(&mut self) {
        let (address, frame) = (self.address.q.val(), self.frame.q.val());
        let active = !self.is_ready.q.val();
        self.ready.next = !active;
        self.scrub.next = Scrub {
            active,
            address,
            frame,
        };

        let last_address = ones(self._depth_log2);
        let is_done = match self.after_reset.q.val() {
            true => address == last_address,
            false => !self.left.q.val().any(),
        };
        if active {
            self.is_ready.d.next = is_done;
            self.left.d.next = (self.left.q.val() - 1) & ones(clog2(self._gap));
            self.address.d.next = (address + 1) & last_address;
            if is_done {
                self.frame.d.next = (frame + 1) & ones(tag_bits(self._depth_log2, self._gap));
            }
        } else {
            self.is_ready.d.next = !self.renew.val();
            self.left.d.next = (self._gap - 1).to_bits();
            self.after_reset.d.next = false;
        }
    }
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Tagged<T: Synth> {
    word: T,
    tag: Count,
}

/// A [`Ram`] that knows which of its words this frame has written.
///
/// While its scrubber is not ready, it ignores writes, and what it reads is void.
#[derive(LogicBlock)]
pub(crate) struct FreshRam<T: Synth, const A: usize> {
    pub clk: Signal<In, Clock>,
    pub scrub: Signal<In, Scrub>,
    pub read_enable: Signal<In, Bit>,
    pub read_address: Signal<In, Bits<A>>,
    pub read_data: Signal<Out, T>,
    /// `read_data` is not of this frame, so use the fresh value in its place.
    pub is_stale: Signal<Out, Bit>,
    pub write_enable: Signal<In, Bit>,
    pub write_address: Signal<In, Bits<A>>,
    pub write_data: Signal<In, T>,
    words: Ram<Tagged<T>, A>,
    fetched: Option<DFF<Tagged<T>>>,
    _tag_mask: Count,
}

impl<T: Synth, const A: usize> FreshRam<T, A> {
    pub fn new(depth_log2: usize, scrubber: &Scrubber) -> Self {
        assert!(depth_log2 <= scrubber._depth_log2, "too deep to scrub");
        let tag_bits = tag_bits(depth_log2, scrubber._gap);
        let (words, _tag_mask) = (Ram::narrow(depth_log2, T::BITS + tag_bits), ones(tag_bits));
        with_defaults!(FreshRam { words, _tag_mask })
    }

    /// With a register straight after the memory: a word shows two reads after its address.
    pub fn registered(depth_log2: usize, scrubber: &Scrubber) -> Self {
        let mut ram = Self::new(depth_log2, scrubber);
        ram.fetched = Some(DFF::default());
        ram
    }
}

impl<T: Synth, const A: usize> Logic for FreshRam<T, A> {
    #[hdl_gen]
    fn update(&mut self) {
        let scrub = self.scrub.val();
        let (word, tag) = (self.write_data.val(), scrub.frame & self._tag_mask);
        self.words.write_enable.next = self.write_enable.val() || scrub.active;
        self.words.write_data.next = Tagged { word, tag };
        self.words.write_address.next = match scrub.active {
            true => bit_cast(scrub.address),
            false => self.write_address.val(),
        };

        self.words.read_enable.next = self.read_enable.val();
        self.words.read_address.next = self.read_address.val();
        let mut shown = self.words.read_data.val();
        if let Some(fetched) = &mut self.fetched {
            if self.read_enable.val() {
                fetched.d.next = shown;
            }
            shown = fetched.q.val();
        }
        self.read_data.next = shown.word;
        self.is_stale.next = shown.tag != tag;
    }
}
