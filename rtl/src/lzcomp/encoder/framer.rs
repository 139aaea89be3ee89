//! The life of one block: starts the other stages on it, and packs its header and its codes.
//!
//! ```text
//! Idle --> Measure --> Start --> Header --> Codes --> Close --> Idle
//! ```
//!
//! A frame that is too long has neither header nor codes, and gives one empty beat.

use super::sizes::{COUNT_BITS, Count};
use super::speller::top_place;
use super::store::Frame;
use crate::ahuff::{Code, Packer};
use crate::stream::{AxisOut, Beat, Outlet, Sink};
use gatepress_hdl::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Phase {
    Idle,
    Measure,
    Start,
    Header,
    Codes,
    Close,
}

#[derive(LogicBlock, Default)]
pub(super) struct Framer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Taken with the block's last beat.
    pub frames: Sink<Frame>,
    pub start: Signal<Out, Bit>,
    /// The most that the block's distances may have.
    pub distance_digits: Signal<Out, Bits<4>>,
    pub codes: Sink<Code>,
    pub codes_ended: Signal<In, Bit>,
    pub m_axis: AxisOut<8, 1>,
    #[reset(Phase::Idle)]
    phase: DFF<Phase>,
    last_place: DFF<Count>,
    digits: DFF<Bits<4>>,
    packer: Packer,
    outlet: Outlet<8, 1>,
    _omits_flag: bool,
}

impl Framer {
    pub fn without_flag() -> Self {
        with_defaults!(Framer { _omits_flag: true })
    }
}

impl Logic for Framer {
    #[hdl_gen]
    fn update(&mut self) {
        let (phase, frame) = (self.phase.q.val(), self.frames.data.val());
        self.start.next = phase == Phase::Start;
        self.distance_digits.next = self.digits.q.val();
        self.last_place.d.next = match frame.length.any() {
            true => frame.length - 1,
            false => bits(0),
        };
        self.digits.d.next = top_place::<3>(self.last_place.q.val()) + 1;

        // The run-length flag is clear, and the length follows from its highest bit down.
        let mut header = Code {
            bits: bits(0),
            length: (COUNT_BITS + usize::from(!self._omits_flag)).to_bits(),
        };
        for i in 0..COUNT_BITS {
            let place = COUNT_BITS - i - usize::from(self._omits_flag);
            header.bits = header.bits.replace_bit(place, frame.length.get_bit(i));
        }

        let (in_header, in_codes) = (phase == Phase::Header, phase == Phase::Codes);
        self.packer.rst.next = self.rst.val() || phase == Phase::Start;
        self.packer.input.valid.next = in_header || (in_codes && self.codes.valid.val());
        self.packer.input.data.next = match in_header {
            true => header,
            false => self.codes.data.val(),
        };
        self.codes.ready.next = in_codes && self.packer.input.ready.val();

        let (bad, has_room) = (frame.is_too_long, self.outlet.input.ready.val());
        let last = phase == Phase::Close && self.packer.drained.val();
        let is_empty = last && bad;
        self.outlet.input.data.next = Beat {
            data: if is_empty {
                bits(0)
            } else {
                self.packer.output.data.val()
            },
            keep: if is_empty { bits(0) } else { bits(1) },
            last,
            bad,
        };
        self.outlet.input.valid.next = last || self.packer.output.valid.val();
        self.packer.output.ready.next = has_room;
        self.frames.ready.next = last && has_room;
        self.m_axis.link(&mut self.outlet.m_axis);

        self.phase.d.next = match phase {
            Phase::Idle if self.frames.valid.val() => Phase::Measure,
            Phase::Measure => Phase::Start,
            Phase::Start if bad => Phase::Codes,
            Phase::Start => Phase::Header,
            Phase::Header if self.packer.input.ready.val() => Phase::Codes,
            Phase::Codes if self.codes_ended.val() => Phase::Close,
            Phase::Close if last && has_room => Phase::Idle,
            _ => phase,
        };
    }
}
