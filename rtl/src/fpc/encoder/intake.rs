//! Turns a frame's beats, and either of its endings, into slots for the stages that never stall.
//!
//! ```text
//! beat   a  b  c (last)
//! slot   a  b  c  padding  ends_frame
//! ```
//!
//! The padding slot is a bubble after an even count, so the end always takes the same time.

use crate::stream::{AxisIn, Inlet};
use gatepress_hdl::prelude::*;

/// What one stage holds. With neither `valid` nor `ends_frame` it is a bubble.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Slot {
    /// A double.
    pub valid: Bit,
    /// That double is the 0.0 which evens an odd count: it has a code, but no residual.
    pub padding: Bit,
    /// No double: the frame is over.
    pub ends_frame: Bit,
    /// The frame is bad. It counts only with `ends_frame`.
    pub bad: Bit,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Admitted {
    pub slot: Slot,
    /// Void in a padding slot.
    pub value: Bits<64>,
}

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
enum Phase {
    Doubles,
    Padding,
    End,
}

#[derive(LogicBlock, Default)]
pub(super) struct Intake {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<64, 8>,
    /// It falls in the cycle after `ends_frame`.
    pub tables_ready: Signal<In, Bit>,
    /// The queues can take some more doubles.
    pub room: Signal<In, Bit>,
    pub output: Signal<Out, Admitted>,
    #[reset]
    phase: DFF<Phase>,
    #[reset]
    odd_count: DFF<Bit>,
    bad: DFF<Bit>,
    inlet: Inlet<64, 8>,
}

impl Logic for Intake {
    #[hdl_gen]
    fn update(&mut self) {
        let (phase, beat) = (self.phase.q.val(), self.inlet.output.data.val());
        let ready = phase == Phase::Doubles && self.tables_ready.val() && self.room.val();
        let taken = ready && self.inlet.output.valid.val();
        self.s_axis.link(&mut self.inlet.s_axis);
        self.inlet.open.next = self.tables_ready.val();
        self.inlet.output.ready.next = ready;

        let padding = phase == Phase::Padding && self.odd_count.q.val();
        let valid = padding || (taken && beat.keep.all());
        self.odd_count.d.next = self.odd_count.q.val() ^ valid;
        self.output.next.value = beat.data;
        self.output.next.slot = Slot {
            valid,
            padding,
            ends_frame: phase == Phase::End,
            bad: self.bad.q.val(),
        };

        match phase {
            Phase::Padding => self.phase.d.next = Phase::End,
            _ => self.phase.d.next = Phase::Doubles,
        }
        if taken && beat.last {
            self.phase.d.next = Phase::Padding;
            self.bad.d.next = beat.bad || (beat.keep.any() && !beat.keep.all());
        }
    }
}
