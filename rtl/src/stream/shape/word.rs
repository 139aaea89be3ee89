//! The beat that travels inside a shape, and its way to and from `tkeep`.

use crate::stream::frame::Outlet;
use crate::stream::ports::{AxisOut, Beat, Sink, Source};
use gatepress_hdl::prelude::*;

/// A count of bytes, up to the 64 of the widest port.
pub(super) type Length = Bits<7>;

pub(super) type LaneNumber = Bits<6>;

/// A lane's queue may have a word for each byte of the largest buffer.
pub(super) const QUEUE_ADDRESS_BITS: usize = 20;

/// A beat of packed bytes. With a count in place of `tkeep`, 128 bits fit four block RAMs of 36.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Word<const W: usize> {
    pub data: Bits<W>,
    /// Its bytes. Only a frame's last word may be short or empty.
    pub length: Length,
    pub last: Bit,
    /// The frame is bad. It counts only with `last`.
    pub bad: Bit,
}

impl<const W: usize> Word<W> {
    /// Shows synthesis which bits of the length a memory need not store.
    #[hdl_gen]
    pub fn trimmed(self) -> Self {
        Word {
            length: self.length & mask_for(W / 8),
            ..self
        }
    }
}

/// The bits that a count of up to `most` needs. Masking lets synthesis drop the others.
pub(super) fn mask_for(most: usize) -> u64 {
    (most as u64 + 1).next_power_of_two() - 1
}

/// A run of `length` low ones.
#[hdl_gen]
pub(super) fn keep_of<const K: usize>(length: Length) -> Bits<K> {
    let mut keep = bits::<K>(0);
    for i in 0..K {
        keep = keep.replace_bit(i, length > i as u64);
    }
    keep
}

/// The length of a run of low ones.
#[hdl_gen]
pub(super) fn length_of<const K: usize>(keep: Bits<K>) -> Length {
    let ends = keep & !(keep >> 1);
    let mut length = bits::<7>(0);
    for i in 0..K {
        length = length
            | if ends.get_bit(i) {
                (i + 1).to_bits()
            } else {
                bits(0)
            };
    }
    length
}

/// One register in a stream. Its `ready` passes straight through, so it costs half of a skid buffer.
#[derive(LogicBlock, Default)]
pub(super) struct Slice<T: Synth> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<T>,
    pub output: Source<T>,
    held: DFF<T>,
    #[reset]
    full: DFF<Bit>,
}

impl<T: Synth> Logic for Slice<T> {
    #[hdl_gen]
    fn update(&mut self) {
        let has_room = !self.full.q.val() || self.output.ready.val();
        self.input.ready.next = has_room;
        self.output.valid.next = self.full.q.val();
        self.output.data.next = self.held.q.val();
        if has_room {
            self.held.d.next = self.input.data.val();
            self.full.d.next = self.input.valid.val();
        }
    }
}

/// The output port. `input.ready` is a register.
#[derive(LogicBlock, Default)]
pub(super) struct Exit<const W: usize, const K: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<Word<W>>,
    pub m_axis: AxisOut<W, K>,
    outlet: Outlet<W, K>,
}

impl<const W: usize, const K: usize> Logic for Exit<W, K> {
    #[hdl_gen]
    fn update(&mut self) {
        let word = self.input.data.val();
        self.outlet.input.data.next = Beat {
            data: word.data,
            keep: keep_of::<K>(word.length),
            last: word.last,
            bad: word.bad,
        };
        self.outlet.input.valid.next = self.input.valid.val();
        self.input.ready.next = self.outlet.input.ready.val();
        self.m_axis.link(&mut self.outlet.m_axis);
    }
}
