//! The two ends of a core: skid buffers that keep its ports free of combinational paths.
//!
//! A core sees only full beats before a frame's last, whatever comes in:
//!
//! ```text
//! s_axis   full  empty  full  short(last)    full  short  full  full(last)
//! output   full         full  short(last)    full               empty(last, bad)
//! ```

use super::buffer::Buffer;
use super::ports::{AxisIn, AxisOut, Beat, Sink, Source};
use gatepress_hdl::prelude::*;

/// Drops empty beats in mid-frame, and cuts a frame off as bad where its bytes have a gap.
#[derive(LogicBlock, Default)]
pub(crate) struct Inlet<const W: usize, const K: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<W, K>,
    /// A pulse lets in one frame. While it stays high, frames enter back to back.
    pub open: Signal<In, Bit>,
    pub output: Source<Beat<W, K>>,
    #[reset]
    is_open: DFF<Bit>,
    /// This frame has had a partly filled beat.
    #[reset]
    was_short: DFF<Bit>,
    buffer: Buffer<Beat<W, K>>,
}

impl<const W: usize, const K: usize> Logic for Inlet<W, K> {
    #[hdl_gen]
    fn update(&mut self) {
        let (keep, last) = (self.s_axis.tkeep.val(), self.s_axis.tlast.val());
        let offered = self.s_axis.tvalid.val() && self.is_open.q.val();
        let taken = offered && self.buffer.input.ready.val();
        let has_hole = ((keep >> 1) & !keep).any();
        let bad = K > 1 && (self.was_short.q.val() || has_hole);

        self.s_axis.tready.next = self.buffer.input.ready.val() && self.is_open.q.val();
        self.buffer.input.valid.next = offered && (last || (keep.all() && !bad));
        self.buffer.input.data.next = Beat {
            data: self.s_axis.tdata.val(),
            keep: if bad { bits(0) } else { keep },
            last,
            bad,
        };
        self.output.link(&mut self.buffer.output);

        self.is_open.d.next = self.open.val() || (self.is_open.q.val() && !(taken && last));
        if taken {
            self.was_short.d.next = !last && (bad || (keep.any() && !keep.all()));
        }
    }
}

/// Holds each output beat steady until it is taken. `input.ready` is a register.
#[derive(LogicBlock, Default)]
pub(crate) struct Outlet<const W: usize, const K: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<Beat<W, K>>,
    pub m_axis: AxisOut<W, K>,
    buffer: Buffer<Beat<W, K>>,
}

impl<const W: usize, const K: usize> Logic for Outlet<W, K> {
    #[hdl_gen]
    fn update(&mut self) {
        self.input.link(&mut self.buffer.input);
        self.buffer.input.data.next.bad = self.input.data.val().bad && self.input.data.val().last;

        let beat = self.buffer.output.data.val();
        self.m_axis.tdata.next = beat.data;
        self.m_axis.tkeep.next = beat.keep;
        self.m_axis.tlast.next = beat.last;
        self.m_axis.tuser.next = beat.bad;
        self.m_axis.tvalid.next = self.buffer.output.valid.val();
        self.buffer.output.ready.next = self.m_axis.tready.val();
    }
}
