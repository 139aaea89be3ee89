//! Divides ahead of need. The adaptive total rises by one with each symbol, so a chain of slow
//! dividers can work on the next several totals at once and finish one for each symbol.
//!
//! ```text
//! next total --> [STEPS bits] --> [STEPS bits] --> ... --> 2^48 / total
//! ```
//!
//! All stages make one quotient bit a cycle and hand on together, every `STEPS + 1` cycles at best.

use rust_hdl::prelude::*;

const QUOTIENT_BITS: usize = 40;

/// One link of the chain: a restoring divider that adds `STEPS` bits to a quotient.
#[derive(LogicBlock, Default)]
struct DividerStage<const STEPS: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub steps: Signal<In, Bits<4>>,
    pub load: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    pub in_divisor: Signal<In, Bits<14>>,
    pub in_remainder: Signal<In, Bits<14>>,
    pub in_quotient: Signal<In, Bits<40>>,
    pub in_valid: Signal<In, Bit>,
    pub out_divisor: Signal<Out, Bits<14>>,
    pub out_remainder: Signal<Out, Bits<14>>,
    pub out_quotient: Signal<Out, Bits<40>>,
    pub out_valid: Signal<Out, Bit>,
    difference: Signal<Local, Bits<15>>,
    divisor: DFF<Bits<14>>,
    remainder: DFF<Bits<14>>,
    earlier_bits: DFF<Bits<40>>,
    own_bits: DFF<Bits<STEPS>>,
    valid: DFF<Bit>,
}

impl<const STEPS: usize> Logic for DividerStage<STEPS> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, divisor, remainder, earlier_bits, own_bits, valid);
        self.out_divisor.next = self.divisor.q.val();
        self.out_remainder.next = self.remainder.q.val();
        self.out_quotient.next = (self.earlier_bits.q.val() << self.steps.val())
            | bit_cast::<40, STEPS>(self.own_bits.q.val());
        self.out_valid.next = self.valid.q.val();

        self.difference.next = (bit_cast::<15, 14>(self.remainder.q.val()) << 1)
            - bit_cast::<15, 14>(self.divisor.q.val());
        if self.step.val() {
            self.own_bits.d.next =
                (self.own_bits.q.val() << 1).replace_bit(0, !self.difference.val().get_bit(14));
            self.remainder.d.next = bit_cast::<14, 15>(self.difference.val());
            if self.difference.val().get_bit(14) {
                self.remainder.d.next = self.remainder.q.val() << 1;
            }
        } else if self.load.val() {
            self.divisor.d.next = self.in_divisor.val();
            self.remainder.d.next = self.in_remainder.val();
            self.earlier_bits.d.next = self.in_quotient.val();
            self.valid.d.next = self.in_valid.val();
        }
        if self.rst.val() {
            self.valid.d.next = false;
        }
    }
}

/// After `start`, streams the reciprocals of `total`, `total + 1` and so on up to 16383.
///
/// Assumes that `total` is over 256, and that the last run has fed in 16383 or been reset.
#[derive(LogicBlock)]
pub(super) struct Reciprocals<const STEPS: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub start: Signal<In, Bit>,
    pub total: Signal<In, Bits<14>>,
    pub reciprocal: Signal<Out, Bits<40>>,
    pub valid: Signal<Out, Bit>,
    pub ready: Signal<In, Bit>,
    hand_on: Signal<Local, Bit>,
    next_total: DFF<Bits<14>>,
    feeding: DFF<Bit>,
    stepping: DFF<Bit>,
    steps_left: DFF<Bits<4>>,
    steps: Constant<Bits<4>>,
    stages: Vec<DividerStage<STEPS>>,
}

impl<const STEPS: usize> Default for Reciprocals<STEPS> {
    fn default() -> Self {
        const { assert!(QUOTIENT_BITS.is_multiple_of(STEPS) && STEPS < 16) };
        Self {
            clk: Default::default(),
            rst: Default::default(),
            start: Default::default(),
            total: Default::default(),
            reciprocal: Default::default(),
            valid: Default::default(),
            ready: Default::default(),
            hand_on: Default::default(),
            next_total: Default::default(),
            feeding: Default::default(),
            stepping: Default::default(),
            steps_left: Default::default(),
            steps: Constant::new(STEPS.to_bits()),
            stages: Vec::from_iter((0..QUOTIENT_BITS / STEPS).map(|_| Default::default())),
        }
    }
}

impl<const STEPS: usize> Logic for Reciprocals<STEPS> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, next_total, feeding, stepping, steps_left);
        // The last stage has the last word.
        for i in 0..self.stages.len() {
            self.reciprocal.next = self.stages[i].out_quotient.val();
            self.valid.next = self.stages[i].out_valid.val() & !self.stepping.q.val();
        }
        self.hand_on.next = !self.stepping.q.val() & (self.ready.val() | !self.valid.val());

        for i in 0..self.stages.len() {
            self.stages[i].clk.next = self.clk.val();
            self.stages[i].rst.next = self.rst.val();
            self.stages[i].steps.next = self.steps.val();
            self.stages[i].load.next = self.hand_on.val();
            self.stages[i].step.next = self.stepping.q.val();
        }
        // 2^48 is 256 followed by one zero for each quotient bit.
        self.stages[0].in_divisor.next = self.next_total.q.val();
        self.stages[0].in_remainder.next = 256.into();
        self.stages[0].in_quotient.next = 0.into();
        self.stages[0].in_valid.next = self.feeding.q.val();
        for i in 1..self.stages.len() {
            self.stages[i].in_divisor.next = self.stages[i - 1].out_divisor.val();
            self.stages[i].in_remainder.next = self.stages[i - 1].out_remainder.val();
            self.stages[i].in_quotient.next = self.stages[i - 1].out_quotient.val();
            self.stages[i].in_valid.next = self.stages[i - 1].out_valid.val();
        }

        if self.stepping.q.val() {
            self.steps_left.d.next = self.steps_left.q.val() - 1;
            self.stepping.d.next = self.steps_left.q.val() != 1;
        } else if self.hand_on.val() {
            self.steps_left.d.next = self.steps.val();
            self.stepping.d.next = true;
            self.next_total.d.next = self.next_total.q.val() + 1;
            self.feeding.d.next = self.feeding.q.val() & !self.next_total.q.val().all();
        }
        if self.start.val() {
            self.next_total.d.next = self.total.val();
            self.feeding.d.next = true;
        }
        if self.rst.val() {
            self.feeding.d.next = false;
            self.stepping.d.next = false;
        }
    }
}
