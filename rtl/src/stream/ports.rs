//! AXI4-Stream ports, `W` data bits and `K` bytes wide, and the bundles that join a core's stages.

use gatepress_hdl::prelude::*;

/// The stream into a core. Name the field `s_axis`.
#[derive(LogicInterface, Default)]
pub struct AxisIn<const W: usize, const K: usize> {
    /// The beat's bytes, the first one lowest.
    pub tdata: Signal<In, Bits<W>>,
    /// One bit a byte. A beat is full or empty, except that a last one may have a run of low ones.
    pub tkeep: Signal<In, Bits<K>>,
    /// The beat ends its frame.
    pub tlast: Signal<In, Bit>,
    pub tvalid: Signal<In, Bit>,
    pub tready: Signal<Out, Bit>,
}

/// The stream out of a core. Name the field `m_axis`.
#[derive(LogicInterface, Default)]
pub struct AxisOut<const W: usize, const K: usize> {
    /// The beat's bytes, the first one lowest.
    pub tdata: Signal<Out, Bits<W>>,
    /// One bit a byte: all ones, except that a last beat has a run of low ones or none.
    pub tkeep: Signal<Out, Bits<K>>,
    /// The beat ends its frame.
    pub tlast: Signal<Out, Bit>,
    /// High on the last beat of a bad frame, and on no other.
    pub tuser: Signal<Out, Bit>,
    pub tvalid: Signal<Out, Bit>,
    pub tready: Signal<In, Bit>,
}

/// The sending end of a stream: `self.a.output.join(&mut self.b.input)`.
#[derive(LogicInterface, Default)]
#[join = "Sink"]
pub(crate) struct Source<T: Synth> {
    pub data: Signal<Out, T>,
    pub valid: Signal<Out, Bit>,
    pub ready: Signal<In, Bit>,
}

/// The receiving end of a stream.
#[derive(LogicInterface, Default)]
#[join = "Source"]
pub(crate) struct Sink<T: Synth> {
    pub data: Signal<In, T>,
    pub valid: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
}

/// A beat of a frame, inside a core.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Beat<const W: usize, const K: usize> {
    pub data: Bits<W>,
    /// All ones, except that a last beat has a run of low ones or none.
    pub keep: Bits<K>,
    pub last: Bit,
    /// The frame is bad. It counts only with `last`.
    pub bad: Bit,
}
