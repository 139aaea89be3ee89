//! The ports of a core, and the life of one frame.
//!
//! ```text
//! Restart --> Prepare --> Run --finish or fail--> Drop --> Close --.
//!    ^        (tables)                     (rest of input) (last beat)
//!    '-------------------------------------------------------------'
//! ```
//!
//! The stages between the ports see only whole beats, and only during `Run`. They are reset by
//! `restart`, so neither a reset nor a bad frame needs any care from them. The limit of 2^24 - 1
//! symbols a frame is kept here.
//!
//! A good frame ends on its last byte. An encoder shows that byte on `output` once it has finished. A
//! decoder cannot tell which symbol is its last, so each is held back until the next is known.

use crate::stream::{AxisIn, AxisOut, Beat, Inlet, Outlet, Sink, Source};
use gatepress_hdl::prelude::*;

const TOO_MANY_SYMBOLS_LOG2: usize = 24;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Phase {
    Restart,
    Prepare,
    Run,
    Drop,
    Close,
}

/// `IW` and `IK` are the input's bits and bytes, `OW` and `OK` the output's. The default is a decoder's.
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
    pub input: Source<Bits<IW>>,
    /// Every beat of the frame has been taken.
    pub input_ended: Signal<Out, Bit>,
    pub output: Sink<Bits<OW>>,
    pub finish: Signal<In, Bit>,
    pub fail: Signal<In, Bit>,
    #[reset(Phase::Restart)]
    phase: DFF<Phase>,
    ended: DFF<Bit>,
    bad: DFF<Bit>,
    holding: DFF<Bit>,
    held: DFF<Bits<OW>>,
    #[reset]
    counted: DFF<Bit>,
    plain_symbols: DFF<Bits<25>>,
    inlet: Inlet<IW, IK>,
    outlet: Outlet<OW, OK>,
    _encodes: bool,
}

impl<const IW: usize, const IK: usize> Framer<IW, IK, 8, 1> {
    pub(super) fn of_encoder() -> Self {
        with_defaults!(Framer { _encodes: true })
    }
}

impl<const IW: usize, const IK: usize, const OW: usize, const OK: usize> Logic
    for Framer<IW, IK, OW, OK>
{
    #[hdl_gen]
    fn update(&mut self) {
        let (phase, bad) = (self.phase.q.val(), self.bad.q.val());
        let (running, closing) = (phase == Phase::Run, phase == Phase::Close);
        self.restart.next = phase == Phase::Restart;
        self.running.next = running;

        let (beat, arrived) = (self.inlet.output.data.val(), self.inlet.output.valid.val());
        let taken = self.input.ready.val() || !running || !beat.keep.any();
        let broken = arrived && (beat.bad || (beat.keep.any() && !beat.keep.all()));
        self.s_axis.link(&mut self.inlet.s_axis);
        self.inlet.open.next = phase == Phase::Prepare && !self.preparing.val();
        self.inlet.output.ready.next = taken;
        self.input.data.next = beat.data;
        self.input.valid.next = running && arrived && beat.keep.all();
        self.input_ended.next = self.ended.q.val();
        if arrived && taken && beat.last {
            self.ended.d.next = true;
        }

        let offered = running && self.output.valid.val();
        let has_room = self.outlet.input.ready.val();
        let (data, has_data) = match self._encodes {
            true => (self.output.data.val(), true),
            false => (self.held.q.val(), self.holding.q.val()),
        };
        let is_empty = closing && (bad || !has_data);
        self.m_axis.link(&mut self.outlet.m_axis);
        self.outlet.input.data.next = Beat {
            data: if is_empty { bits(0) } else { data },
            keep: if is_empty {
                bits(0)
            } else {
                Bits::<OK>::mask()
            },
            last: closing,
            bad,
        };
        self.outlet.input.valid.next = closing || (offered && has_data);
        self.output.ready.next = has_room;
        if offered && has_room {
            self.held.d.next = self.output.data.val();
            self.holding.d.next = true;
        }

        let too_long = self.plain_symbols.q.val().get_bit(TOO_MANY_SYMBOLS_LOG2);
        self.counted.d.next = match self._encodes {
            true => running && self.input.ready.val(),
            false => offered && has_room,
        };
        if self.counted.q.val() {
            self.plain_symbols.d.next = self.plain_symbols.q.val() + 1;
        }

        match phase {
            Phase::Restart => {
                self.phase.d.next = Phase::Prepare;
                self.ended.d.next = false;
                self.holding.d.next = false;
                self.plain_symbols.d.next = 0.into();
            }
            Phase::Prepare if !self.preparing.val() => self.phase.d.next = Phase::Run,
            Phase::Run => {
                self.bad.d.next = self.fail.val() || broken;
                if self.finish.val() || self.fail.val() || broken || too_long {
                    self.phase.d.next = Phase::Drop;
                }
            }
            Phase::Drop => {
                // The count lags by a cycle, so its verdict is taken here.
                self.bad.d.next = bad || too_long;
                if self.ended.q.val() {
                    self.phase.d.next = Phase::Close;
                }
            }
            Phase::Close if has_room => self.phase.d.next = Phase::Restart,
            _ => {}
        }
    }
}
