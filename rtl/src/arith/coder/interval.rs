//! Narrows the interval to each symbol's bounds and doubles it back, in three cycles.
//!
//! ```text
//! lower, upper --> [multiply] --> [add to low] --> [count doublings, shift] --> step
//!                      ^               ^                      |
//!                      '---- span -----'------ low -----------'
//! ```

use super::product::{Factors, Narrow, Product};
use crate::arith::slice::FRACTION_POINT;
use crate::words::highest_one;
use gatepress_hdl::prelude::*;

const QUARTER: u64 = 0x4000;
const HALF: u64 = 2 * QUARTER;
const WHOLE: u64 = 2 * HALF;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::arith) struct Step {
    /// The bottom of the narrowed interval.
    pub low: Bits<16>,
    /// How many times the interval doubles, 0 to 16.
    pub shift: Bits<5>,
    /// This is the end symbol's step, or the closing one.
    pub ending: Bit,
    pub closing: Bit,
}

/// Gives a step two cycles after each `start`, and can start again in the cycle after that. Two
/// cycles after the end symbol's step comes one more, which holds the closing bits.
#[derive(LogicBlock, Default)]
pub(in crate::arith) struct Interval {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub start: Signal<In, Bit>,
    /// Each product is `span * count / total` for that bound, as `Scale` explains.
    pub lower: Signal<In, Factors>,
    pub upper: Signal<In, Factors>,
    pub is_end: Signal<In, Bit>,
    pub stepping: Signal<Out, Bit>,
    pub step: Signal<Out, Step>,
    /// The interval after the latest step. `low` is under one half.
    pub low: Signal<Out, Bits<16>>,
    pub span: Signal<Out, Narrow>,
    #[reset]
    multiplied: DFF<Bit>,
    #[reset]
    narrowed: DFF<Bit>,
    ending: DFF<Bit>,
    #[reset]
    ended: DFF<Bit>,
    #[reset]
    closing: DFF<Bit>,
    #[reset]
    wide_low: DFF<Bits<16>>,
    #[reset(bits(WHOLE))]
    wide_span: DFF<Narrow>,
    narrow_low: DFF<Bits<16>>,
    narrow_high: DFF<Bits<16>>,
    lower_product: Product,
    upper_product: Product,
}

impl Logic for Interval {
    #[hdl_gen]
    fn update(&mut self) {
        let (wide_low, narrowed) = (self.wide_low.q.val(), self.narrowed.q.val());
        let (ending, closing) = (self.ending.q.val(), self.closing.q.val());
        self.low.next = wide_low;
        self.span.next = self.wide_span.q.val();

        self.lower_product.factors.next = self.lower.val();
        self.upper_product.factors.next = self.upper.val();
        self.multiplied.d.next = self.start.val();
        if self.start.val() {
            self.ending.d.next = self.is_end.val();
        }

        self.narrowed.d.next = self.multiplied.q.val() || self.ended.q.val();
        if self.multiplied.q.val() {
            let lower = self
                .lower_product
                .result
                .val()
                .get_bits::<16>(FRACTION_POINT);
            let upper = self
                .upper_product
                .result
                .val()
                .get_bits::<16>(FRACTION_POINT);
            self.narrow_low.d.next = wide_low + lower;
            self.narrow_high.d.next = (wide_low - 1) + upper;
        } else if self.ended.q.val() {
            // A file ends on the start of a quarter that lies wholly inside the interval. The half
            // that starts there doubles once, and so lets out the closing bits.
            let (low, high) = match (wide_low & QUARTER).any() {
                true => (bits(HALF), bits(WHOLE - 1)),
                false => (bits(QUARTER), bits(QUARTER + HALF - 1)),
            };
            self.narrow_low.d.next = low;
            self.narrow_high.d.next = high;
            self.closing.d.next = true;
        }

        // Doubling stops at the first bit where the ends differ, unless the next bit is 1 in `low`
        // and 0 in `high`: then they lie in the middle half, and a bit is owed.
        let (low, high) = (self.narrow_low.q.val(), self.narrow_high.q.val());
        let doublings = !highest_one((low ^ high) & !((low & !high) << 1));
        let is_one_value = low == high;
        let span = bit_cast::<17, 16>(high) - bit_cast::<17, 16>(low) + 1;
        self.stepping.next = narrowed;
        self.step.next = Step {
            low,
            shift: if is_one_value {
                bits(16)
            } else {
                bit_cast(doublings)
            },
            ending,
            closing,
        };
        self.ended.d.next = narrowed && ending && !closing;
        if narrowed {
            // One value counts 15 doublings here, which leave nothing of `low` either.
            self.wide_low.d.next = (low << doublings) & (HALF - 1);
            self.wide_span.d.next = if is_one_value {
                bits(WHOLE)
            } else {
                span << doublings
            };
        }
    }
}
