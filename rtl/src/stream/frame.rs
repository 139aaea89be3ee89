//! The two ends of a core: skid buffers that keep its ports free of combinational paths.

use super::skid::{SkidControl, SkidLane};
use super::{AxisIn, AxisOut};
use rust_hdl::prelude::*;

/// A skid buffer for whole beats. `F` is the width of the flags that go with the data.
#[derive(LogicBlock, Default)]
struct BeatSkid<const W: usize, const K: usize, const F: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub in_data: Signal<In, Bits<W>>,
    pub in_keep: Signal<In, Bits<K>>,
    pub in_flags: Signal<In, Bits<F>>,
    pub in_valid: Signal<In, Bit>,
    pub in_ready: Signal<Out, Bit>,
    pub out_data: Signal<Out, Bits<W>>,
    pub out_keep: Signal<Out, Bits<K>>,
    pub out_flags: Signal<Out, Bits<F>>,
    pub out_valid: Signal<Out, Bit>,
    pub out_ready: Signal<In, Bit>,
    control: SkidControl,
    data: SkidLane<Bits<W>>,
    keep: SkidLane<Bits<K>>,
    flags: SkidLane<Bits<F>>,
}

impl<const W: usize, const K: usize, const F: usize> Logic for BeatSkid<W, K, F> {
    #[hdl_gen]
    fn update(&mut self) {
        self.control.clk.next = self.clk.val();
        self.control.rst.next = self.rst.val();
        self.control.in_valid.next = self.in_valid.val();
        self.control.out_ready.next = self.out_ready.val();
        self.in_ready.next = self.control.in_ready.val();
        self.out_valid.next = self.control.out_valid.val();

        self.data.clk.next = self.clk.val();
        self.keep.clk.next = self.clk.val();
        self.flags.clk.next = self.clk.val();
        self.data.spare_empty.next = self.control.in_ready.val();
        self.keep.spare_empty.next = self.control.in_ready.val();
        self.flags.spare_empty.next = self.control.in_ready.val();
        self.data.advance.next = self.control.advance.val();
        self.keep.advance.next = self.control.advance.val();
        self.flags.advance.next = self.control.advance.val();
        self.data.in_data.next = self.in_data.val();
        self.keep.in_data.next = self.in_keep.val();
        self.flags.in_data.next = self.in_flags.val();
        self.out_data.next = self.data.out_data.val();
        self.out_keep.next = self.keep.out_data.val();
        self.out_flags.next = self.flags.out_data.val();
    }
}

/// Lets in one frame each time it is opened, so that no beat is accepted while tables are cleared.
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
    skid: BeatSkid<W, K, 1>,
}

impl<const W: usize, const K: usize> Logic for FrameInput<W, K> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, is_open);
        self.skid.clk.next = self.clk.val();
        self.skid.rst.next = self.rst.val();
        self.skid.in_data.next = self.s_axis.tdata.val();
        self.skid.in_keep.next = self.s_axis.tkeep.val();
        self.skid.in_flags.next = self.s_axis.tlast.val().into();
        self.skid.in_valid.next = self.s_axis.tvalid.val() & self.is_open.q.val();
        self.s_axis.tready.next = self.skid.in_ready.val() & self.is_open.q.val();

        self.data.next = self.skid.out_data.val();
        self.keep.next = self.skid.out_keep.val();
        self.last.next = self.skid.out_flags.val().get_bit(0);
        self.valid.next = self.skid.out_valid.val();
        self.skid.out_ready.next = self.ready.val();

        if self.open.val() {
            self.is_open.d.next = true;
        }
        if self.rst.val()
            | (self.s_axis.tvalid.val() & self.s_axis.tready.val() & self.s_axis.tlast.val())
        {
            self.is_open.d.next = false;
        }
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
    skid: BeatSkid<W, K, 2>,
}

impl<const W: usize, const K: usize> Logic for FrameOutput<W, K> {
    #[hdl_gen]
    fn update(&mut self) {
        self.skid.clk.next = self.clk.val();
        self.skid.rst.next = self.rst.val();
        self.skid.in_data.next = self.data.val();
        self.skid.in_keep.next = self.keep.val();
        self.skid.in_flags.next = bits::<2>(0)
            .replace_bit(0, self.last.val())
            .replace_bit(1, self.last.val() & self.bad.val());
        self.skid.in_valid.next = self.valid.val();
        self.ready.next = self.skid.in_ready.val();

        self.m_axis.tdata.next = self.skid.out_data.val();
        self.m_axis.tkeep.next = self.skid.out_keep.val();
        self.m_axis.tlast.next = self.skid.out_flags.val().get_bit(0);
        self.m_axis.tuser.next = self.skid.out_flags.val().get_bit(1);
        self.m_axis.tvalid.next = self.skid.out_valid.val();
        self.skid.out_ready.next = self.m_axis.tready.val();
    }
}
