//! AXI4-Stream ports, `W` data bits and `K` bytes wide.

use rust_hdl::prelude::*;

/// The stream into a core. Name the field `s_axis`.
#[derive(LogicInterface, Default)]
pub struct AxisIn<const W: usize, const K: usize> {
    /// The beat's bytes, the first one lowest.
    pub tdata: Signal<In, Bits<W>>,
    /// One bit a byte: all ones, except that a last beat has a run of low ones or none.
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
