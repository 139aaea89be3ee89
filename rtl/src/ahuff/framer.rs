//! The ports of a core, and the life of one frame.
//!
//! ```text
//! Restart --> Prepare --> Run --finish or fail--> Drop --> Close --.
//!    ^        (tables)                     (rest of input) (last beat)
//!    '-------------------------------------------------------------'
//! ```
//!
//! The stages between the ports see only beats that carry data, and only during `Run`. They are reset
//! by `restart`, so neither a reset nor a bad frame needs any care from them. The limit of 2^24 - 1
//! symbols a frame is kept here.

use crate::stream::{AxisIn, AxisOut, FrameInput, FrameOutput};
use rust_hdl::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Phase {
    Restart,
    Prepare,
    Run,
    Drop,
    Close,
}

/// `IW` and `IK` are the input's bits and bytes, `OW` and `OK` the output's.
#[derive(LogicBlock, Default)]
pub(crate) struct Framer<const IW: usize, const IK: usize, const OW: usize, const OK: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<IW, IK>,
    pub m_axis: AxisOut<OW, OK>,
    /// High for a cycle after reset and after each frame.
    pub restart: Signal<Out, Bit>,
    /// From the cycle after `restart`: keeps the input closed.
    pub preparing: Signal<In, Bit>,
    pub running: Signal<Out, Bit>,
    pub in_data: Signal<Out, Bits<IW>>,
    /// The beat has all its bytes.
    pub in_whole: Signal<Out, Bit>,
    pub in_valid: Signal<Out, Bit>,
    pub in_ready: Signal<In, Bit>,
    /// Every beat of the frame has been taken.
    pub in_ended: Signal<Out, Bit>,
    pub out_data: Signal<In, Bits<OW>>,
    pub out_valid: Signal<In, Bit>,
    pub out_ready: Signal<Out, Bit>,
    /// `out_data` is a good frame's last beat once it finishes. Otherwise each beat is held back until
    /// the next is known, so that the last one can carry `tlast`.
    pub closes_with_data: Signal<In, Bit>,
    /// One more plain symbol has passed.
    pub count: Signal<In, Bit>,
    pub finish: Signal<In, Bit>,
    pub fail: Signal<In, Bit>,
    closing: Signal<Local, Bit>,
    has_beat: Signal<Local, Bit>,
    too_long: Signal<Local, Bit>,
    phase: DFF<Phase>,
    ended: DFF<Bit>,
    bad: DFF<Bit>,
    counted: DFF<Bit>,
    holding: DFF<Bit>,
    held: DFF<Bits<OW>>,
    plain_symbols: DFF<Bits<25>>,
    inlet: FrameInput<IW, IK>,
    outlet: FrameOutput<OW, OK>,
}

impl<const IW: usize, const IK: usize, const OW: usize, const OK: usize> Logic
    for Framer<IW, IK, OW, OK>
{
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, phase, ended, bad, counted, plain_symbols);
        dff_setup!(self, clk, holding, held);
        self.restart.next = self.phase.q.val() == Phase::Restart;
        self.running.next = self.phase.q.val() == Phase::Run;
        self.closing.next = self.phase.q.val() == Phase::Close;

        AxisIn::<IW, IK>::link(&mut self.s_axis, &mut self.inlet.s_axis);
        self.inlet.clk.next = self.clk.val();
        self.inlet.rst.next = self.rst.val();
        self.inlet.open.next = (self.phase.q.val() == Phase::Prepare) & !self.preparing.val();
        self.inlet.ready.next =
            self.in_ready.val() | !self.running.val() | !self.inlet.keep.val().any();
        self.in_data.next = self.inlet.data.val();
        self.in_whole.next = self.inlet.keep.val().all();
        self.in_valid.next =
            self.running.val() & self.inlet.valid.val() & self.inlet.keep.val().any();
        self.in_ended.next = self.ended.q.val();
        if self.inlet.valid.val() & self.inlet.ready.val() & self.inlet.last.val() {
            self.ended.d.next = true;
        }

        AxisOut::<OW, OK>::link(&mut self.m_axis, &mut self.outlet.m_axis);
        self.outlet.clk.next = self.clk.val();
        self.outlet.rst.next = self.rst.val();
        self.outlet.data.next = self.held.q.val();
        self.has_beat.next = self.holding.q.val();
        if self.closes_with_data.val() {
            self.outlet.data.next = self.out_data.val();
            self.has_beat.next = true;
        }
        self.outlet.keep.next = !bits::<OK>(0);
        if self.closing.val() & (self.bad.q.val() | !self.has_beat.val()) {
            self.outlet.data.next = 0.into();
            self.outlet.keep.next = 0.into();
        }
        self.outlet.last.next = self.closing.val();
        self.outlet.bad.next = self.bad.q.val();
        self.outlet.valid.next =
            self.closing.val() | (self.running.val() & self.out_valid.val() & self.has_beat.val());
        self.out_ready.next = self.outlet.ready.val();
        if self.running.val() & self.out_valid.val() & self.outlet.ready.val() {
            self.held.d.next = self.out_data.val();
            self.holding.d.next = true;
        }

        self.counted.d.next = self.count.val() & self.running.val();
        if self.counted.q.val() {
            self.plain_symbols.d.next = self.plain_symbols.q.val() + 1;
        }
        self.too_long.next = self.plain_symbols.q.val().get_bit(24);

        match self.phase.q.val() {
            Phase::Restart => {
                self.phase.d.next = Phase::Prepare;
                self.ended.d.next = false;
                self.holding.d.next = false;
                self.plain_symbols.d.next = 0.into();
            }
            Phase::Prepare => {
                if !self.preparing.val() {
                    self.phase.d.next = Phase::Run;
                }
            }
            Phase::Run => {
                self.bad.d.next = self.fail.val();
                if self.finish.val() | self.fail.val() | self.too_long.val() {
                    self.phase.d.next = Phase::Drop;
                }
            }
            Phase::Drop => {
                // The count lags by a cycle, so its verdict is taken here.
                self.bad.d.next = self.bad.q.val() | self.too_long.val();
                if self.ended.q.val() {
                    self.phase.d.next = Phase::Close;
                }
            }
            Phase::Close => {
                if self.outlet.ready.val() {
                    self.phase.d.next = Phase::Restart;
                }
            }
        }
        if self.rst.val() {
            self.phase.d.next = Phase::Restart;
            self.counted.d.next = false;
        }
    }
}
