//! Turns residuals back into doubles, one a cycle.
//!
//! ```text
//!           .----------------------- [fcm table] <--------.
//!           v                                             |
//! residual XOR prediction ---------------------------> value --> [last] --> [outlet] --> m_axis
//!           ^                                             |
//!           '-- last + <-- [dfcm table] <-- value - last -'
//! ```
//!
//! The lower loop, from the memory through both carry chains and back to its address, is the core's
//! critical path. Whether the memory's word counts is known late, so the double is worked out both
//! with it and without, and chosen at the very end.
//!
//! A double waits in `last` until the next one or the end of the frame, which tells its `tlast`.

use super::super::sizes::Sizes;
use super::super::tables::{Double, Hash, Tables, Timing};
use super::parse::Token;
use crate::stream::{AxisOut, Beat, Outlet, Sink};
use gatepress_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct Restorer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<Token>,
    pub hash_mask: Signal<In, Hash>,
    pub tables_ready: Signal<Out, Bit>,
    pub m_axis: AxisOut<64, 8>,
    token: DFF<Token>,
    #[reset]
    has_token: DFF<Bit>,
    #[reset]
    has_last: DFF<Bit>,
    tables: Tables,
    outlet: Outlet<64, 8>,
}

impl Restorer {
    pub(super) fn new(maxima: Sizes) -> Self {
        let tables = Tables::new(maxima, Timing::Ahead);
        with_defaults!(Restorer { tables })
    }
}

#[hdl_gen]
fn restored(value: Bits<64>, last: Bits<64>) -> Double {
    let stride = value - last;
    Double { value, stride }
}

impl Logic for Restorer {
    #[hdl_gen]
    fn update(&mut self) {
        let (fcm, dfcm) = (self.tables.fcm.val(), self.tables.dfcm.val());
        let (token, last) = (self.token.q.val(), fcm.last);
        let (chosen, from_memory) = match token.use_dfcm {
            true => (dfcm, last + dfcm.word),
            false => (fcm, fcm.word),
        };
        let base = if token.use_dfcm { last } else { bits(0) };
        let repeated = if chosen.repeats { chosen.last } else { bits(0) };
        let double = match chosen.repeats || chosen.is_stale {
            true => restored(token.residual ^ (base + repeated), last),
            false => restored(token.residual ^ from_memory, last),
        };

        let is_due = self.has_token.q.val() && self.tables.ready.val();
        let advance = self.outlet.input.ready.val() && self.tables.ready.val();
        let is_used = self.has_token.q.val() && advance;
        self.tables.hash_mask.next = self.hash_mask.val();
        self.tables.double.next = double;
        self.tables.step.next = is_used && !token.ends_frame;
        self.tables.renew.next = is_used && token.ends_frame;
        self.tables_ready.next = self.tables.ready.val();

        let has_last = self.has_last.q.val();
        self.outlet.input.valid.next = is_due && (has_last || token.ends_frame);
        self.outlet.input.data.next = Beat {
            data: last,
            keep: if has_last { Bits::mask() } else { bits(0) },
            last: token.ends_frame,
            bad: token.bad,
        };
        self.m_axis.link(&mut self.outlet.m_axis);

        let input = self.input.data.val();
        self.input.ready.next = advance;
        if advance {
            self.has_token.d.next = self.input.valid.val();
            self.token.d.next = input;
        }
        if is_used {
            self.has_last.d.next = !token.ends_frame;
        }
    }
}
