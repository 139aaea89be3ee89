//! The stream blocks for designs outside this crate, with a plain field for each signal.

use super::buffer::Buffer;
use super::frame::Outlet;
use super::ports::{AxisIn, AxisOut, Beat};
use super::queue::Queue;
use gatepress_hdl::prelude::*;

/// A two-beat buffer whose outputs are all registers. It passes a beat a cycle, one cycle late.
#[derive(LogicBlock, Default)]
pub struct Skid<T: Synth> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub in_data: Signal<In, T>,
    pub in_valid: Signal<In, Bit>,
    pub in_ready: Signal<Out, Bit>,
    pub out_data: Signal<Out, T>,
    pub out_valid: Signal<Out, Bit>,
    pub out_ready: Signal<In, Bit>,
    buffer: Buffer<T>,
}

impl<T: Synth> Logic for Skid<T> {
    #[hdl_gen]
    fn update(&mut self) {
        self.buffer.input.data.next = self.in_data.val();
        self.buffer.input.valid.next = self.in_valid.val();
        self.in_ready.next = self.buffer.input.ready.val();
        self.out_data.next = self.buffer.output.data.val();
        self.out_valid.next = self.buffer.output.valid.val();
        self.buffer.output.ready.next = self.out_ready.val();
    }
}

/// Holds `2^depth_log2` beats in one memory. `A` is the width of its pointers, at least `depth_log2`.
///
/// A beat shows two cycles after it enters, and `out_data` has the memory's slow clock-to-output
/// time. Follow it with a register where that matters.
#[derive(LogicBlock)]
pub struct Fifo<T: Synth, const A: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub in_data: Signal<In, T>,
    pub in_valid: Signal<In, Bit>,
    pub in_ready: Signal<Out, Bit>,
    pub out_data: Signal<Out, T>,
    pub out_valid: Signal<Out, Bit>,
    pub out_ready: Signal<In, Bit>,
    queue: Queue<T, A>,
}

impl<T: Synth, const A: usize> Fifo<T, A> {
    /// # Panics
    /// Unless `depth_log2` is from 2 to `A`.
    pub fn new(depth_log2: usize) -> Self {
        let queue = Queue::new(depth_log2, 0);
        with_defaults!(Fifo { queue })
    }
}

impl<T: Synth, const A: usize> Logic for Fifo<T, A> {
    #[hdl_gen]
    fn update(&mut self) {
        self.queue.input.data.next = self.in_data.val();
        self.queue.input.valid.next = self.in_valid.val();
        self.in_ready.next = self.queue.input.ready.val();
        self.out_data.next = self.queue.output.data.val();
        self.out_valid.next = self.queue.output.valid.val();
        self.queue.output.ready.next = self.out_ready.val();
    }
}

/// A skid buffer that lets in one frame each time it is opened, and passes every beat on as it is.
#[derive(LogicBlock, Default)]
pub struct FrameInput<const W: usize, const K: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<W, K>,
    /// A one-cycle pulse opens the port. It closes at reset and after a frame's last beat.
    pub open: Signal<In, Bit>,
    pub data: Signal<Out, Bits<W>>,
    pub keep: Signal<Out, Bits<K>>,
    pub last: Signal<Out, Bit>,
    pub valid: Signal<Out, Bit>,
    pub ready: Signal<In, Bit>,
    is_open: DFF<Bit>,
    buffer: Buffer<Beat<W, K>>,
}

impl<const W: usize, const K: usize> Logic for FrameInput<W, K> {
    #[hdl_gen]
    fn update(&mut self) {
        let ready = self.buffer.input.ready.val() && self.is_open.q.val();
        let ends = ready && self.s_axis.tvalid.val() && self.s_axis.tlast.val();
        self.is_open.d.next = (self.is_open.q.val() || self.open.val()) && !ends && !self.rst.val();
        self.s_axis.tready.next = ready;
        self.buffer.input.valid.next = self.s_axis.tvalid.val() && self.is_open.q.val();
        self.buffer.input.data.next = Beat {
            data: self.s_axis.tdata.val(),
            keep: self.s_axis.tkeep.val(),
            last: self.s_axis.tlast.val(),
            bad: false,
        };

        self.data.next = self.buffer.output.data.val().data;
        self.keep.next = self.buffer.output.data.val().keep;
        self.last.next = self.buffer.output.data.val().last;
        self.valid.next = self.buffer.output.valid.val();
        self.buffer.output.ready.next = self.ready.val();
    }
}

/// Holds each output beat steady until it is taken. `ready` is a register.
#[derive(LogicBlock, Default)]
pub struct FrameOutput<const W: usize, const K: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub data: Signal<In, Bits<W>>,
    pub keep: Signal<In, Bits<K>>,
    pub last: Signal<In, Bit>,
    /// The frame is bad. It counts only with `last`.
    pub bad: Signal<In, Bit>,
    pub valid: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub m_axis: AxisOut<W, K>,
    outlet: Outlet<W, K>,
}

impl<const W: usize, const K: usize> Logic for FrameOutput<W, K> {
    #[hdl_gen]
    fn update(&mut self) {
        self.outlet.input.data.next = Beat {
            data: self.data.val(),
            keep: self.keep.val(),
            last: self.last.val(),
            bad: self.bad.val(),
        };
        self.outlet.input.valid.next = self.valid.val();
        self.ready.next = self.outlet.input.ready.val();
        self.m_axis.link(&mut self.outlet.m_axis);
    }
}
