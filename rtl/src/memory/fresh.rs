//! Tables that forget everything between two frames, in a few cycles.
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
//! enough for this scrubbing to visit every word before any number comes round again.

use super::Ram;
use rust_hdl::prelude::*;

/// What a [`Scrubber`] tells its tables.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Scrub {
    pub active: Bit,
    pub address: Bits<20>,
    pub frame: Bits<20>,
}

fn low_ones(count: usize) -> Constant<Bits<20>> {
    Constant::new(bits((1 << count) - 1))
}

/// A tag is scrubbed in time if the gaps after the other frame numbers cover the table.
fn tag_bits(depth_log2: usize, gap: usize) -> usize {
    clog2((1_usize << depth_log2).div_ceil(gap) + 1)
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
    is_ready: DFF<Bit>,
    after_reset: DFF<Bit>,
    left: DFF<Bits<20>>,
    address: DFF<Bits<20>>,
    frame: DFF<Bits<20>>,
    last_of_gap: Constant<Bits<20>>,
    gap_mask: Constant<Bits<20>>,
    last_address: Constant<Bits<20>>,
    last_frame: Constant<Bits<20>>,
    _depth_log2: usize,
    _gap: usize,
}

impl Scrubber {
    /// For tables of up to `2^depth_log2` words. A shorter `gap` takes wider tags.
    pub fn new(depth_log2: usize, gap: usize) -> Self {
        Self {
            clk: Default::default(),
            rst: Default::default(),
            renew: Default::default(),
            ready: Default::default(),
            scrub: Default::default(),
            is_ready: Default::default(),
            after_reset: Default::default(),
            left: Default::default(),
            address: Default::default(),
            frame: Default::default(),
            last_of_gap: Constant::new((gap - 1).to_bits()),
            gap_mask: low_ones(clog2(gap)),
            last_address: low_ones(depth_log2),
            last_frame: low_ones(tag_bits(depth_log2, gap)),
            _depth_log2: depth_log2,
            _gap: gap,
        }
    }
}

impl Logic for Scrubber {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, is_ready, after_reset, left, address, frame);
        self.ready.next = self.is_ready.q.val();
        self.scrub.next.active = !self.is_ready.q.val();
        self.scrub.next.address = self.address.q.val();
        self.scrub.next.frame = self.frame.q.val();
        if self.is_ready.q.val() {
            self.is_ready.d.next = !self.renew.val();
            self.after_reset.d.next = false;
            self.left.d.next = self.last_of_gap.val();
        } else {
            self.address.d.next = (self.address.q.val() + 1) & self.last_address.val();
            self.left.d.next = (self.left.q.val() - 1) & self.gap_mask.val();
            if (self.after_reset.q.val() & (self.address.q.val() == self.last_address.val()))
                | (!self.after_reset.q.val() & !self.left.q.val().any())
            {
                self.is_ready.d.next = true;
                self.frame.d.next = (self.frame.q.val() + 1) & self.last_frame.val();
            }
        }
        if self.rst.val() {
            self.is_ready.d.next = false;
            self.after_reset.d.next = true;
            self.address.d.next = 0.into();
            self.frame.d.next = 0.into();
        }
    }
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
    tag: Signal<Local, Bits<20>>,
    words: Ram<T, A>,
    tags: Ram<Bits<20>, A>,
    word_fetched: Vec<DFF<T>>,
    tag_fetched: Vec<DFF<Bits<20>>>,
    tag_mask: Constant<Bits<20>>,
}

impl<T: Synth, const A: usize> FreshRam<T, A> {
    pub fn new(depth_log2: usize, scrubber: &Scrubber) -> Self {
        assert!(depth_log2 <= scrubber._depth_log2, "too deep to scrub");
        Self {
            clk: Default::default(),
            scrub: Default::default(),
            read_enable: Default::default(),
            read_address: Default::default(),
            read_data: Default::default(),
            is_stale: Default::default(),
            write_enable: Default::default(),
            write_address: Default::default(),
            write_data: Default::default(),
            tag: Default::default(),
            words: Ram::new(depth_log2),
            tags: Ram::new(depth_log2),
            word_fetched: Vec::new(),
            tag_fetched: Vec::new(),
            tag_mask: low_ones(tag_bits(depth_log2, scrubber._gap)),
        }
    }

    /// With a register straight after the memory: a word shows two reads after its address.
    pub fn registered(depth_log2: usize, scrubber: &Scrubber) -> Self {
        Self {
            word_fetched: vec![DFF::default()],
            tag_fetched: vec![DFF::default()],
            ..Self::new(depth_log2, scrubber)
        }
    }
}

impl<T: Synth, const A: usize> Logic for FreshRam<T, A> {
    #[hdl_gen]
    fn update(&mut self) {
        self.words.clk.next = self.clk.val();
        self.words.read_enable.next = self.read_enable.val();
        self.words.read_address.next = self.read_address.val();
        self.words.write_enable.next = self.write_enable.val() | self.scrub.val().active;
        self.words.write_address.next = self.write_address.val();
        if self.scrub.val().active {
            self.words.write_address.next = bit_cast::<A, 20>(self.scrub.val().address);
        }
        self.words.write_data.next = self.write_data.val();
        self.tags.clk.next = self.clk.val();
        self.tags.read_enable.next = self.read_enable.val();
        self.tags.read_address.next = self.read_address.val();
        self.tags.write_enable.next = self.words.write_enable.val();
        self.tags.write_address.next = self.words.write_address.val();
        self.tags.write_data.next = self.scrub.val().frame & self.tag_mask.val();

        self.read_data.next = self.words.read_data.val();
        self.tag.next = self.tags.read_data.val();
        for i in 0..self.word_fetched.len() {
            self.word_fetched[i].clock.next = self.clk.val();
            self.tag_fetched[i].clock.next = self.clk.val();
            self.word_fetched[i].d.next = self.word_fetched[i].q.val();
            self.tag_fetched[i].d.next = self.tag_fetched[i].q.val();
            if self.read_enable.val() {
                self.word_fetched[i].d.next = self.words.read_data.val();
                self.tag_fetched[i].d.next = self.tags.read_data.val();
            }
            self.read_data.next = self.word_fetched[i].q.val();
            self.tag.next = self.tag_fetched[i].q.val();
        }
        self.is_stale.next =
            ((self.tag.val() ^ self.scrub.val().frame) & self.tag_mask.val()).any();
    }
}
