//! Narrows the interval to each symbol's slice and doubles it back, in six cycles and no division.
//!
//! ```text
//! reciprocal --> [Scale, Sum] --unit--> [Multiply, Narrow] --> [Measure] --> [Shift] --> step
//!                     ^          slice ------^                                  |
//!                     '------------------------- low, reach --------------------'
//! ```
//!
//! The format asks for `span * count / total`, rounded down. The model supplies `2^48 / total`
//! ahead of time, and from it comes `unit`: `span / total` with 32 bits after the point, too large
//! by at most 3 in its last place. Times a count under 2^14, that error stays below `1 / total`,
//! the least by which the true quotient can miss a whole number, so the result is exact.
//!
//! `unit` needs no symbol, so a decoder has it ready by the time its search ends.

use super::multiply_add::MultiplyAdd;
use crate::arith::slice::{Reciprocal, Slice};
use crate::stream::{Sink, Source};
use crate::words::highest_one;
use gatepress_hdl::prelude::*;

const QUARTER: u64 = 0x4000;
const HALF: u64 = 2 * QUARTER;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::arith) struct Step {
    /// The bottom of the narrowed interval. It is there a cycle before the step is valid.
    pub low: Bits<16>,
    /// How many times the interval doubles, 0 to 16.
    pub shift: Bits<5>,
    /// This is the end symbol's step, or the closing one.
    pub ending: Bit,
    pub closing: Bit,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Scale,
    Sum,
    Multiply,
    Narrow,
    Measure,
    Shift,
    Close,
    Ended,
}

/// Takes one reciprocal and then one slice for each symbol, and gives one step. After the end
/// symbol it gives one more step, which holds the closing bits, and then waits for `rst`.
#[derive(LogicBlock, Default)]
pub(in crate::arith) struct Interval {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub reciprocals: Sink<Reciprocal>,
    pub slices: Sink<Slice>,
    pub steps: Source<Step>,
    /// The interval after the latest step: `low` is under one half, and `reach` is `high - low`.
    pub low: Signal<Out, Bits<16>>,
    pub reach: Signal<Out, Bits<16>>,
    #[reset(Phase::Scale)]
    phase: DFF<Phase>,
    #[reset(closing = false)]
    step: DFF<Step>,
    #[reset]
    wide_low: DFF<Bits<16>>,
    #[reset(Bits::mask())]
    wide_reach: DFF<Bits<16>>,
    unit: DFF<Bits<40>>,
    narrow_high: DFF<Bits<16>>,
    narrow_reach: DFF<Bits<16>>,
    scale: MultiplyAdd,
    lower_bound: MultiplyAdd,
    upper_bound: MultiplyAdd,
}

impl Logic for Interval {
    #[hdl_gen]
    fn update(&mut self) {
        let (phase, step, low) = (self.phase.q.val(), self.step.q.val(), self.wide_low.q.val());
        let (reciprocal, slice) = (self.reciprocals.data.val(), self.slices.data.val());
        let has_slice = phase == Phase::Multiply && self.slices.valid.val();
        self.reciprocals.ready.next = phase == Phase::Scale;
        self.slices.ready.next = phase == Phase::Multiply;
        self.steps.valid.next = phase == Phase::Shift;
        self.steps.data.next = step;
        self.low.next = low;
        self.reach.next = self.wide_reach.q.val();

        // The span, `reach + 1`, can need 17 bits, so its last 1 goes by way of the addend. The 3
        // makes up for three roundings down: of the reciprocal, the product and that addend.
        self.scale.start.next = phase == Phase::Scale;
        self.scale.wide.next = reciprocal;
        self.scale.narrow.next = self.wide_reach.q.val();
        self.scale.addend.next = bit_cast::<32, 24>(reciprocal.get_bits::<24>(16)) + 3;

        self.lower_bound.start.next = has_slice;
        self.lower_bound.wide.next = self.unit.q.val();
        self.lower_bound.narrow.next = bit_cast(slice.lower);
        self.lower_bound.addend.next = bit_cast::<32, 16>(low) << 16;

        self.upper_bound.start.next = has_slice;
        self.upper_bound.wide.next = self.unit.q.val();
        self.upper_bound.narrow.next = bit_cast(slice.upper);
        self.upper_bound.addend.next = bit_cast::<32, 16>(low - 1) << 16;

        match phase {
            Phase::Scale if self.reciprocals.valid.val() => self.phase.d.next = Phase::Sum,
            Phase::Sum => {
                self.unit.d.next = self.scale.result.val();
                self.phase.d.next = Phase::Multiply;
            }
            Phase::Multiply if has_slice => {
                self.step.d.next.ending = slice.is_end;
                self.phase.d.next = Phase::Narrow;
            }
            Phase::Narrow => {
                self.step.d.next.low = self.lower_bound.result.val().get_bits::<16>(16);
                self.narrow_high.d.next = self.upper_bound.result.val().get_bits::<16>(16);
                self.phase.d.next = Phase::Measure;
            }
            Phase::Measure => {
                // Doubling stops at the first bit where the ends differ, unless the next bit is 1 in
                // `low` and 0 in `high`: then they lie in the middle half, and a bit is owed.
                let high = self.narrow_high.q.val();
                let stops = (step.low ^ high) & !((step.low & !high) << 1);
                self.narrow_reach.d.next = high - step.low;
                self.step.d.next.shift = match (step.closing, step.low == high) {
                    (true, _) => bits(1),
                    (false, true) => bits(16),
                    (false, false) => bit_cast(!highest_one(stops)),
                };
                self.phase.d.next = Phase::Shift;
            }
            Phase::Shift if self.steps.ready.val() => {
                self.wide_low.d.next = (step.low << step.shift) & (HALF - 1);
                self.wide_reach.d.next = !(!self.narrow_reach.q.val() << step.shift);
                self.phase.d.next = match (step.closing, step.ending) {
                    (true, _) => Phase::Ended,
                    (false, true) => Phase::Close,
                    (false, false) => Phase::Scale,
                };
            }
            Phase::Close => {
                // A file ends on the start of a quarter that lies wholly inside the interval.
                let is_high = (low & QUARTER).any();
                self.step.d.next.low = if is_high { bits(HALF) } else { bits(QUARTER) };
                self.step.d.next.closing = true;
                self.phase.d.next = Phase::Measure;
            }
            _ => {}
        }
    }
}
