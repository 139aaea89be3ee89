//! Scales the code value to a count: `((offset + 1) * total - 1) / span`, rounded down.
//!
//! ```text
//! cycle 0: multiply    1: add    2 to 8: two quotient bits a cycle    9: done
//! ```
//!
//! This divisor is not known ahead, so here is the one true division of a symbol.

use crate::arith::slice::{COUNT_BITS, Count};
use crate::words::shifted_in;
use gatepress_hdl::prelude::*;

/// The sign of a trial subtraction.
const SIGN: usize = 18;

/// Assumes that `total` holds for a cycle after `start`. `count` holds from `done` to the next start.
#[derive(LogicBlock, Default)]
pub(super) struct Target {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub start: Signal<In, Bit>,
    pub offset: Signal<In, Bits<16>>,
    /// The span less one.
    pub reach: Signal<In, Bits<16>>,
    pub total: Signal<In, Count>,
    pub count: Signal<Out, Count>,
    pub done: Signal<Out, Bit>,
    /// Bit `n` is set in cycle `n + 1`.
    #[reset]
    progress: DFF<Bits<9>>,
    #[reset]
    dividing: DFF<Bit>,
    product: DFF<Bits<30>>,
    span: DFF<Bits<19>>,
    three_spans: DFF<Bits<19>>,
    remainder: DFF<Bits<16>>,
    /// The dividend's low bits leave at the top as the quotient's enter at the bottom.
    digits: DFF<Count>,
}

impl Logic for Target {
    #[hdl_gen]
    fn update(&mut self) {
        let (progress, total) = (self.progress.q.val(), self.total.val());
        let (span, digits) = (self.span.q.val(), self.digits.q.val());
        self.count.next = digits;
        self.done.next = progress.get_bit(8);
        self.progress.d.next = shifted_in(progress, self.start.val());
        self.dividing.d.next = progress.get_bits::<7>(0).any();

        if self.start.val() {
            self.product.d.next = bit_cast(self.offset.val() * bit_cast::<16, 14>(total));
            self.span.d.next = bit_cast::<19, 16>(self.reach.val()) + 1;
        }
        if progress.get_bit(0) {
            let dividend = self.product.q.val() + bit_cast::<30, 14>(total - 1);
            self.remainder.d.next = dividend.get_bits::<16>(COUNT_BITS);
            self.digits.d.next = bit_cast(dividend);
            self.three_spans.d.next = span + (span << 1);
        }
        if self.dividing.q.val() {
            let brought_down = (bit_cast::<19, 16>(self.remainder.q.val()) << 2)
                | bit_cast::<19, 2>(digits.get_bits::<2>(COUNT_BITS - 2));
            let less_once = brought_down - span;
            let less_twice = brought_down - (span << 1);
            let less_thrice = brought_down - self.three_spans.q.val();
            let (remainder, digit) = match less_twice.get_bit(SIGN) {
                true if less_once.get_bit(SIGN) => (brought_down, bits::<COUNT_BITS>(0)),
                true => (less_once, bits(1)),
                false if less_thrice.get_bit(SIGN) => (less_twice, bits(2)),
                false => (less_thrice, bits(3)),
            };
            self.remainder.d.next = bit_cast(remainder);
            self.digits.d.next = (digits << 2) | digit;
        }
    }
}
