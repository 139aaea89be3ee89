//! Turns residuals back into doubles, one a cycle.
//!
//! ```text
//!           .----------------------- [fcm table] <--------.
//!           v                                             |
//! residual XOR prediction ---------------------------> value --> [last] --> [skid] --> m_axis
//!           ^                                             |
//!           '-- last + <-- [dfcm table] <-- value - last -'
//! ```
//!
//! The lower loop, from the memory through both carry chains and back to its address, is the core's
//! critical path. Every other case is worked out beside it, so that one gate joins the two chains.
//!
//! A double waits in `last` until the next one or the end of the frame, which tells its `tlast`.

use super::super::Sizes;
use super::super::sweep::Sweep;
use super::table::LoopTable;
use crate::stream::{AxisOut, FrameOutput};
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct Restorer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// `valid` or `ends_frame` may be high. It comes from a register.
    pub advance: Signal<Out, Bit>,
    /// It must hold until the cycle after the last beat is made.
    pub hash_mask: Signal<In, Bits<20>>,
    pub valid: Signal<In, Bit>,
    /// The residual is the first `size` of them.
    pub bytes: Signal<In, Bits<64>>,
    pub size: Signal<In, Bits<4>>,
    pub use_dfcm: Signal<In, Bit>,
    pub ends_frame: Signal<In, Bit>,
    pub bad: Signal<In, Bit>,
    /// Pulses when a frame may begin.
    pub cleared: Signal<Out, Bit>,
    pub m_axis: AxisOut<64, 8>,
    step: Signal<Local, Bit>,
    restart: Signal<Local, Bit>,
    forwarded_stride: Signal<Local, Bits<64>>,
    prediction: Signal<Local, Bits<64>>,
    value: Signal<Local, Bits<64>>,
    stride: Signal<Local, Bits<64>>,
    residual: DFF<Bits<64>>,
    residual_valid: DFF<Bit>,
    from_dfcm: DFF<Bit>,
    ending: DFF<Bit>,
    ending_bad: DFF<Bit>,
    last: DFF<Bits<64>>,
    last_stride: DFF<Bits<64>>,
    has_last: DFF<Bit>,
    top_index: Constant<Bits<20>>,
    sweep: Sweep,
    fcm: LoopTable,
    dfcm: LoopTable,
    port: FrameOutput<64, 8>,
}

impl Restorer {
    pub(super) fn new(maxima: Sizes) -> Self {
        Self {
            clk: Default::default(),
            rst: Default::default(),
            advance: Default::default(),
            hash_mask: Default::default(),
            valid: Default::default(),
            bytes: Default::default(),
            size: Default::default(),
            use_dfcm: Default::default(),
            ends_frame: Default::default(),
            bad: Default::default(),
            cleared: Default::default(),
            m_axis: Default::default(),
            step: Default::default(),
            restart: Default::default(),
            forwarded_stride: Default::default(),
            prediction: Default::default(),
            value: Default::default(),
            stride: Default::default(),
            residual: Default::default(),
            residual_valid: Default::default(),
            from_dfcm: Default::default(),
            ending: Default::default(),
            ending_bad: Default::default(),
            last: Default::default(),
            last_stride: Default::default(),
            has_last: Default::default(),
            top_index: maxima.top_index(),
            sweep: Default::default(),
            fcm: LoopTable::new(maxima, 6, 48),
            dfcm: LoopTable::new(maxima, 2, 40),
            port: Default::default(),
        }
    }
}

impl Logic for Restorer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, residual, residual_valid, from_dfcm, ending);
        dff_setup!(self, clk, ending_bad, last, last_stride, has_last);
        self.advance.next = self.port.ready.val();
        self.step.next = self.advance.val() & self.residual_valid.q.val();
        self.restart.next = self.rst.val() | (self.advance.val() & self.ending.q.val());

        // Both tables' repeats share an adder that starts early, which keeps the final choice small.
        self.forwarded_stride.next = 0.into();
        if self.from_dfcm.q.val() {
            self.forwarded_stride.next = self.last_stride.q.val();
        }
        if self.from_dfcm.q.val() & !self.dfcm.repeats.val() {
            self.prediction.next = self.last.q.val() + self.dfcm.recalled.val();
        } else if !self.from_dfcm.q.val() & !self.fcm.repeats.val() {
            self.prediction.next = self.fcm.recalled.val();
        } else {
            self.prediction.next = self.last.q.val() + self.forwarded_stride.val();
        }
        self.value.next = self.residual.q.val() ^ self.prediction.val();
        self.stride.next = self.value.val() - self.last.q.val();

        // A frame dirties only the part of the tables that its header asks for.
        self.sweep.clk.next = self.clk.val();
        self.sweep.start.next = self.restart.val();
        self.sweep.top.next = self.hash_mask.val();
        if self.rst.val() {
            self.sweep.top.next = self.top_index.val();
        }
        self.cleared.next = self.sweep.done.val();

        self.fcm.clk.next = self.clk.val();
        self.fcm.restart.next = self.restart.val();
        self.fcm.clear.next = self.sweep.busy.val();
        self.fcm.clear_index.next = self.sweep.index.val();
        self.fcm.hash_mask.next = self.hash_mask.val();
        self.fcm.step.next = self.step.val();
        self.fcm.word.next = self.value.val();

        self.dfcm.clk.next = self.clk.val();
        self.dfcm.restart.next = self.restart.val();
        self.dfcm.clear.next = self.sweep.busy.val();
        self.dfcm.clear_index.next = self.sweep.index.val();
        self.dfcm.hash_mask.next = self.hash_mask.val();
        self.dfcm.step.next = self.step.val();
        self.dfcm.word.next = self.stride.val();

        self.port.clk.next = self.clk.val();
        self.port.rst.next = self.rst.val();
        self.port.data.next = self.last.q.val();
        self.port.keep.next = 0.into();
        if self.has_last.q.val() {
            self.port.keep.next = 0xff.into();
        }
        self.port.last.next = self.ending.q.val();
        self.port.bad.next = self.ending_bad.q.val();
        self.port.valid.next =
            self.ending.q.val() | (self.residual_valid.q.val() & self.has_last.q.val());
        AxisOut::<64, 8>::link(&mut self.m_axis, &mut self.port.m_axis);

        if self.advance.val() {
            self.residual_valid.d.next = self.valid.val();
            self.ending.d.next = self.ends_frame.val();
            self.ending_bad.d.next = self.bad.val();
        }
        if self.valid.val() {
            self.residual.d.next =
                self.bytes.val() & !(!bits::<64>(0) << (bit_cast::<7, 4>(self.size.val()) << 3));
            self.from_dfcm.d.next = self.use_dfcm.val();
        }
        if self.step.val() {
            self.last.d.next = self.value.val();
            self.last_stride.d.next = self.stride.val();
            self.has_last.d.next = true;
        }
        // This makes `value` and `stride` zero, so the sweep needs no gate on the tables' inputs.
        if self.restart.val() {
            self.residual.d.next = 0.into();
            self.residual_valid.d.next = false;
            self.from_dfcm.d.next = false;
            self.ending.d.next = false;
            self.last.d.next = 0.into();
            self.last_stride.d.next = 0.into();
            self.has_last.d.next = false;
        }
    }
}
