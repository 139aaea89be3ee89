//! Changes the width of a packed stream by a whole factor, at one narrow word a cycle.

use super::word::{Length, Word, mask_for};
use crate::stream::ports::{Sink, Source};
use gatepress_hdl::prelude::*;

/// Cuts words of `A` bits into words of `B`, which is a power of two.
#[derive(LogicBlock, Default)]
pub(super) struct Narrower<const A: usize, const B: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<Word<A>>,
    pub output: Source<Word<B>>,
    /// Its length counts down as it leaves.
    held: DFF<Word<A>>,
    #[reset]
    full: DFF<Bit>,
    /// The first bit of the piece on offer.
    offset: DFF<Bits<9>>,
}

impl<const A: usize, const B: usize> Logic for Narrower<A, B> {
    #[hdl_gen]
    fn update(&mut self) {
        let (held, offset) = (self.held.q.val(), self.offset.q.val());
        // As `length <= B / 8`, for which synthesis would build a slow carry chain.
        let is_final = !(held.length >> clog2(B / 8) as u64).any() || held.length == B as u64 / 8;
        self.output.valid.next = self.full.q.val();
        self.output.data.next = Word {
            data: held.data.get_bits::<B>(offset.index()),
            length: if is_final {
                held.length & mask_for(B / 8)
            } else {
                (B / 8).to_bits()
            },
            last: held.last && is_final,
            bad: held.bad,
        };

        let has_room = !self.full.q.val() || (is_final && self.output.ready.val());
        self.input.ready.next = has_room;
        if has_room {
            self.held.d.next = self.input.data.val();
            self.full.d.next = self.input.valid.val();
            self.offset.d.next = bits(0);
        } else if self.output.ready.val() {
            self.held.d.next.length = (held.length - B as u64 / 8) & mask_for(A / 8);
            self.offset.d.next = (offset + B as u64) & (mask_for(A - 1) - (B as u64 - 1));
        }
    }
}

/// Gathers words of `A` bits, which is a power of two, into words of `B`.
#[derive(LogicBlock)]
pub(super) struct Widener<const A: usize, const B: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<Word<A>>,
    pub output: Source<Word<B>>,
    slots: Vec<DFF<Bits<A>>>,
    length: DFF<Length>,
    last: DFF<Bit>,
    bad: DFF<Bit>,
    #[reset]
    full: DFF<Bit>,
    /// The bytes gathered for the next word.
    #[reset]
    filled: DFF<Length>,
}

impl<const A: usize, const B: usize> Default for Widener<A, B> {
    fn default() -> Self {
        let slots = Vec::from_iter((0..B / A).map(|_| DFF::default()));
        with_defaults!(Widener { slots })
    }
}

impl<const A: usize, const B: usize> Logic for Widener<A, B> {
    #[hdl_gen]
    fn update(&mut self) {
        let (piece, filled) = (self.input.data.val(), self.filled.q.val());
        let has_room = !self.full.q.val() || self.output.ready.val();
        let takes = has_room && self.input.valid.val();
        self.input.ready.next = has_room;

        let mut data = bits::<B>(0);
        for slot in 0..B / A {
            data.set_bits::<A>(slot * A, self.slots[slot].q.val());
            // A word's first piece fills every slot, so none shows bytes of an earlier frame.
            if takes && (filled == 0 || filled == (slot * A / 8) as u64) {
                self.slots[slot].d.next = piece.data;
            }
        }
        self.output.valid.next = self.full.q.val();
        self.output.data.next = Word {
            data,
            length: self.length.q.val(),
            last: self.last.q.val(),
            bad: self.bad.q.val(),
        };

        let ends = piece.last || filled == (B - A) as u64 / 8;
        if has_room {
            self.full.d.next = self.input.valid.val() && ends;
        }
        if takes {
            self.length.d.next = (filled + piece.length) & mask_for(B / 8);
            self.last.d.next = piece.last;
            self.bad.d.next = piece.bad;
            let next = (filled + A as u64 / 8) & (mask_for(B / 8 - 1) - (A as u64 / 8 - 1));
            self.filled.d.next = if ends { bits(0) } else { next };
        }
    }
}
