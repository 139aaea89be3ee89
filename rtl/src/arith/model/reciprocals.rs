//! Divides ahead of need. The adaptive total rises by one with each symbol, so a chain of slow
//! dividers can work on the next several totals at once and finish one for each symbol.
//!
//! ```text
//! next total --> [STEPS bits] --> [STEPS bits] --> ... --> 2^48 / total
//! ```
//!
//! All stages make one quotient bit a cycle and hand on together, every `STEPS + 1` cycles at best.

use crate::arith::slice::{COUNT_BITS, Count, Reciprocal};
use crate::stream::Source;
use crate::words::shifted_in;
use gatepress_hdl::prelude::*;

const QUOTIENT_BITS: usize = Reciprocal::BITS;
/// 2^48 is this followed by one zero for each quotient bit.
const FIRST_REMAINDER: u64 = 1 << (48 - QUOTIENT_BITS);

/// One link of the chain: a restoring division, to whose quotient this link adds `STEPS` bits.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Division<const STEPS: usize> {
    valid: Bit,
    divisor: Count,
    remainder: Count,
    earlier_bits: Reciprocal,
    own_bits: Bits<STEPS>,
}

/// After `start`, streams the reciprocals of `total`, `total + 1` and so on up to 16383.
///
/// Assumes that `total` is over 256, and that the last run has fed in 16383 or been reset.
#[derive(LogicBlock)]
pub(super) struct Reciprocals<const STEPS: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub start: Signal<In, Bit>,
    pub total: Signal<In, Count>,
    pub output: Source<Reciprocal>,
    next_total: DFF<Count>,
    #[reset]
    feeding: DFF<Bit>,
    #[reset]
    stepping: DFF<Bit>,
    steps_left: DFF<Bits<4>>,
    stages: Vec<DFF<Division<STEPS>>>,
}

impl<const STEPS: usize> Reciprocals<STEPS> {
    pub fn new() -> Self {
        const { assert!(QUOTIENT_BITS.is_multiple_of(STEPS) && STEPS < 16) };
        let stages = Vec::from_iter((0..QUOTIENT_BITS / STEPS).map(|_| DFF::default()));
        with_defaults!(Reciprocals { stages })
    }
}

impl<const STEPS: usize> Logic for Reciprocals<STEPS> {
    #[hdl_gen]
    fn update(&mut self) {
        let (stepping, next_total) = (self.stepping.q.val(), self.next_total.q.val());
        let has_result = self.stages[QUOTIENT_BITS / STEPS - 1].q.val().valid;
        let hand_on = !stepping && (self.output.ready.val() || !has_result);

        let mut handed = Division {
            valid: self.feeding.q.val(),
            divisor: next_total,
            remainder: bits(FIRST_REMAINDER),
            earlier_bits: bits(0),
            own_bits: bits(0),
        };
        for stage in &mut self.stages {
            let own = stage.q.val();
            let doubled = bit_cast::<15, COUNT_BITS>(own.remainder) << 1;
            let difference = doubled - bit_cast::<15, COUNT_BITS>(own.divisor);
            let fits = !difference.get_bit(COUNT_BITS);
            if stepping {
                stage.d.next.own_bits = shifted_in(own.own_bits, fits);
                stage.d.next.remainder = bit_cast(if fits { difference } else { doubled });
            } else if hand_on {
                stage.d.next = handed;
                stage.d.next.own_bits = own.own_bits;
            }
            stage.d.next.valid &= !self.rst.val();
            handed = own;
            handed.earlier_bits =
                (own.earlier_bits << STEPS as u64) | bit_cast::<QUOTIENT_BITS, STEPS>(own.own_bits);
        }
        self.output.data.next = handed.earlier_bits;
        self.output.valid.next = has_result && !stepping;

        if stepping {
            self.steps_left.d.next = self.steps_left.q.val() - 1;
            self.stepping.d.next = self.steps_left.q.val() != 1;
        } else if hand_on {
            self.steps_left.d.next = STEPS.to_bits();
            self.stepping.d.next = true;
            self.next_total.d.next = next_total + 1;
            self.feeding.d.next &= !next_total.all();
        }
        if self.start.val() {
            self.next_total.d.next = self.total.val();
            self.feeding.d.next = true;
        }
    }
}
