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
use crate::arith::highest_one::HighestOne;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum IntervalPhase {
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
    /// `2^48 / total`, rounded down.
    pub reciprocal: Signal<In, Bits<40>>,
    pub reciprocal_valid: Signal<In, Bit>,
    pub reciprocal_ready: Signal<Out, Bit>,
    pub slice_lower: Signal<In, Bits<14>>,
    pub slice_upper: Signal<In, Bits<14>>,
    pub slice_is_end: Signal<In, Bit>,
    pub slice_valid: Signal<In, Bit>,
    pub slice_ready: Signal<Out, Bit>,
    /// The bottom of the narrowed interval. It is there a cycle before `step_valid`.
    pub step_low: Signal<Out, Bits<16>>,
    /// How many times the interval doubles, 0 to 16.
    pub step_shift: Signal<Out, Bits<5>>,
    /// This is the end symbol's step, or the closing one.
    pub step_ending: Signal<Out, Bit>,
    pub step_closing: Signal<Out, Bit>,
    pub step_valid: Signal<Out, Bit>,
    pub step_ready: Signal<In, Bit>,
    /// The interval after the latest step: `low` is under one half, and `reach` is `high - low`.
    pub low: Signal<Out, Bits<16>>,
    pub reach: Signal<Out, Bits<16>>,
    phase: DFF<IntervalPhase>,
    ending: DFF<Bit>,
    closing: DFF<Bit>,
    wide_low: DFF<Bits<16>>,
    wide_reach: DFF<Bits<16>>,
    unit: DFF<Bits<40>>,
    narrow_low: DFF<Bits<16>>,
    narrow_high: DFF<Bits<16>>,
    narrow_reach: DFF<Bits<16>>,
    shift: DFF<Bits<5>>,
    scale: MultiplyAdd,
    lower_bound: MultiplyAdd,
    upper_bound: MultiplyAdd,
    first_stop: HighestOne,
}

impl Logic for Interval {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clk, phase, ending, closing, wide_low, wide_reach, unit
        );
        dff_setup!(self, clk, narrow_low, narrow_high, narrow_reach, shift);
        self.reciprocal_ready.next = self.phase.q.val() == IntervalPhase::Scale;
        self.slice_ready.next = self.phase.q.val() == IntervalPhase::Multiply;
        self.step_valid.next = self.phase.q.val() == IntervalPhase::Shift;
        self.step_low.next = self.narrow_low.q.val();
        self.step_shift.next = self.shift.q.val();
        self.step_ending.next = self.ending.q.val();
        self.step_closing.next = self.closing.q.val();
        self.low.next = self.wide_low.q.val();
        self.reach.next = self.wide_reach.q.val();

        // The span, `reach + 1`, can need 17 bits, so its last 1 goes by way of the addend. The 3
        // makes up for three roundings down: of the reciprocal, the product and that addend.
        self.scale.clk.next = self.clk.val();
        self.scale.start.next = self.reciprocal_ready.val();
        self.scale.wide.next = self.reciprocal.val();
        self.scale.narrow.next = self.wide_reach.q.val();
        self.scale.addend.next = bit_cast::<32, 24>(self.reciprocal.val().get_bits::<24>(16)) + 3;

        self.lower_bound.clk.next = self.clk.val();
        self.lower_bound.start.next = self.slice_ready.val() & self.slice_valid.val();
        self.lower_bound.wide.next = self.unit.q.val();
        self.lower_bound.narrow.next = bit_cast::<16, 14>(self.slice_lower.val());
        self.lower_bound.addend.next = bit_cast::<32, 16>(self.wide_low.q.val()) << 16;

        self.upper_bound.clk.next = self.clk.val();
        self.upper_bound.start.next = self.slice_ready.val() & self.slice_valid.val();
        self.upper_bound.wide.next = self.unit.q.val();
        self.upper_bound.narrow.next = bit_cast::<16, 14>(self.slice_upper.val());
        self.upper_bound.addend.next = bit_cast::<32, 16>(self.wide_low.q.val() - 1) << 16;

        // Doubling stops at the first bit where the ends differ, unless the next bit is 1 in `low`
        // and 0 in `high`: then they lie in the middle half, and a bit is owed.
        self.first_stop.word.next = (self.narrow_low.q.val() ^ self.narrow_high.q.val())
            & !((self.narrow_low.q.val() & !self.narrow_high.q.val()) << 1);

        match self.phase.q.val() {
            IntervalPhase::Scale => {
                if self.reciprocal_valid.val() {
                    self.phase.d.next = IntervalPhase::Sum;
                }
            }
            IntervalPhase::Sum => {
                self.unit.d.next = self.scale.result.val();
                self.phase.d.next = IntervalPhase::Multiply;
            }
            IntervalPhase::Multiply => {
                if self.slice_valid.val() {
                    self.ending.d.next = self.slice_is_end.val();
                    self.phase.d.next = IntervalPhase::Narrow;
                }
            }
            IntervalPhase::Narrow => {
                self.narrow_low.d.next = self.lower_bound.result.val().get_bits::<16>(16);
                self.narrow_high.d.next = self.upper_bound.result.val().get_bits::<16>(16);
                self.phase.d.next = IntervalPhase::Measure;
            }
            IntervalPhase::Measure => {
                self.narrow_reach.d.next = self.narrow_high.q.val() - self.narrow_low.q.val();
                if self.closing.q.val() {
                    self.shift.d.next = 1.into();
                } else if self.narrow_low.q.val() == self.narrow_high.q.val() {
                    self.shift.d.next = 16.into();
                } else {
                    self.shift.d.next = bit_cast::<5, 4>(!self.first_stop.place.val());
                }
                self.phase.d.next = IntervalPhase::Shift;
            }
            IntervalPhase::Shift => {
                if self.step_ready.val() {
                    self.wide_low.d.next = (self.narrow_low.q.val() << self.shift.q.val()) & 0x7fff;
                    self.wide_reach.d.next = !((!self.narrow_reach.q.val()) << self.shift.q.val());
                    if self.closing.q.val() {
                        self.phase.d.next = IntervalPhase::Ended;
                    } else if self.ending.q.val() {
                        self.phase.d.next = IntervalPhase::Close;
                    } else {
                        self.phase.d.next = IntervalPhase::Scale;
                    }
                }
            }
            IntervalPhase::Close => {
                // A file ends on the start of a quarter that lies wholly inside the interval.
                self.narrow_low.d.next = 0x4000.into();
                if self.wide_low.q.val().get_bit(14) {
                    self.narrow_low.d.next = 0x8000.into();
                }
                self.closing.d.next = true;
                self.phase.d.next = IntervalPhase::Measure;
            }
            _ => self.phase.d.next = IntervalPhase::Ended,
        }
        if self.rst.val() {
            self.phase.d.next = IntervalPhase::Scale;
            self.closing.d.next = false;
            self.wide_low.d.next = 0.into();
            self.wide_reach.d.next = 0xffff.into();
        }
    }
}
