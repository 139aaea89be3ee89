//! Divides by the total with a multiplication, closely enough for the format's quotients to be exact.
//!
//! The format asks for `span * count / total`, rounded down. An encoder scales the count and then
//! multiplies by the span. A decoder, which learns the count last, does it the other way round.
//!
//! Take `x` and `y` of at most 2^16. In units of a fraction's last place, `x * reciprocal` falls
//! short of `x / total` by less than 2, and cutting it to a fraction loses less than 1. So with 3
//! added it is too large, by at most 3 / 2^32. Times `y` that is under 2^-14, and so under
//! `1 / total`: the least by which `x * y / total` can lie below a whole number.

use super::product::{Factors, Narrow, Product, Wide};
use crate::arith::slice::{FRACTION_POINT, RECIPROCAL_POINT, Reciprocal};
use gatepress_hdl::prelude::*;

const MOST_LOST: u64 = 3;

#[hdl_gen]
fn rounded_up(product: u64) -> u64 {
    (product >> (RECIPROCAL_POINT - FRACTION_POINT)) + MOST_LOST
}

/// `quotient` is the last cycle's `value` over the total, with a fraction's bits after the point.
#[derive(LogicBlock, Default)]
pub(in crate::arith) struct Scale {
    pub clk: Signal<In, Clock>,
    pub value: Signal<In, Narrow>,
    pub reciprocal: Signal<In, Reciprocal>,
    pub quotient: Signal<Out, Wide>,
    product: Product,
}

impl Logic for Scale {
    #[hdl_gen]
    fn update(&mut self) {
        self.product.factors.next = Factors {
            wide: bit_cast(self.reciprocal.val()),
            narrow: self.value.val(),
        };
        self.quotient.next =
            bit_cast(rounded_up(self.product.result.val().to_u64()).to_bits::<64>());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MOST_FACTOR: u64 = 1 << 16;

    /// The error grows with `x`, apart from the last rounding, so the greatest are all tried.
    #[test]
    fn no_total_has_an_error_that_could_change_a_quotient() {
        for total in 257..=16383 {
            let reciprocal = (1 << RECIPROCAL_POINT) / total;
            let near = |end: u64| end - 200..=end;
            for x in near(200).chain(near(total)).chain(near(MOST_FACTOR)) {
                let scaled = rounded_up(x * reciprocal);
                let excess = (scaled * total).checked_sub(x << FRACTION_POINT);
                let is_harmless = |excess| excess * MOST_FACTOR < 1 << FRACTION_POINT;
                assert!(excess.is_some_and(is_harmless), "{x} / {total}");
                assert!(scaled < 1 << Wide::BITS);
            }
        }
    }
}
