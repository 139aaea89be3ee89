//! Scales the code value to a count: `((offset + 1) * total - 1) / span`, rounded down.
//!
//! ```text
//! cycle 0: multiply    1: add    2 to 8: two quotient bits a cycle    9: done
//! ```
//!
//! This divisor is not known ahead, so here is the one true division of a symbol.

use rust_hdl::prelude::*;

/// Assumes that `total` holds for a cycle after `start`. `count` holds from `done` to the next start.
#[derive(LogicBlock, Default)]
pub(super) struct Target {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub start: Signal<In, Bit>,
    pub offset: Signal<In, Bits<16>>,
    /// The span less one.
    pub reach: Signal<In, Bits<16>>,
    pub total: Signal<In, Bits<14>>,
    pub count: Signal<Out, Bits<14>>,
    pub done: Signal<Out, Bit>,
    dividend: Signal<Local, Bits<30>>,
    brought_down: Signal<Local, Bits<19>>,
    less_once: Signal<Local, Bits<19>>,
    less_twice: Signal<Local, Bits<19>>,
    less_thrice: Signal<Local, Bits<19>>,
    /// Bit `n` is set in cycle `n + 1`.
    progress: DFF<Bits<9>>,
    dividing: DFF<Bit>,
    product: DFF<Bits<30>>,
    span: DFF<Bits<19>>,
    three_spans: DFF<Bits<19>>,
    remainder: DFF<Bits<16>>,
    /// The dividend's low bits leave at the top as the quotient's enter at the bottom.
    digits: DFF<Bits<14>>,
}

impl Logic for Target {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clk,
            progress,
            dividing,
            product,
            span,
            three_spans,
            remainder,
            digits
        );
        self.count.next = self.digits.q.val();
        self.done.next = self.progress.q.val().get_bit(8);
        self.progress.d.next = (self.progress.q.val() << 1).replace_bit(0, self.start.val());
        self.dividing.d.next = self.progress.q.val().get_bits::<7>(0).any();

        if self.start.val() {
            self.product.d.next =
                bit_cast::<30, 32>(self.offset.val() * bit_cast::<16, 14>(self.total.val()));
            self.span.d.next = bit_cast::<19, 16>(self.reach.val()) + 1;
        }
        self.dividend.next = self.product.q.val() + bit_cast::<30, 14>(self.total.val() - 1);
        if self.progress.q.val().get_bit(0) {
            self.remainder.d.next = self.dividend.val().get_bits::<16>(14);
            self.digits.d.next = self.dividend.val().get_bits::<14>(0);
            self.three_spans.d.next = self.span.q.val() + (self.span.q.val() << 1);
        }

        self.brought_down.next = (bit_cast::<19, 16>(self.remainder.q.val()) << 2)
            | bit_cast::<19, 2>(self.digits.q.val().get_bits::<2>(12));
        self.less_once.next = self.brought_down.val() - self.span.q.val();
        self.less_twice.next = self.brought_down.val() - (self.span.q.val() << 1);
        self.less_thrice.next = self.brought_down.val() - self.three_spans.q.val();
        if self.dividing.q.val() {
            if self.less_twice.val().get_bit(18) {
                if self.less_once.val().get_bit(18) {
                    self.remainder.d.next = bit_cast::<16, 19>(self.brought_down.val());
                    self.digits.d.next = self.digits.q.val() << 2;
                } else {
                    self.remainder.d.next = bit_cast::<16, 19>(self.less_once.val());
                    self.digits.d.next = (self.digits.q.val() << 2) | 1;
                }
            } else if self.less_thrice.val().get_bit(18) {
                self.remainder.d.next = bit_cast::<16, 19>(self.less_twice.val());
                self.digits.d.next = (self.digits.q.val() << 2) | 2;
            } else {
                self.remainder.d.next = bit_cast::<16, 19>(self.less_thrice.val());
                self.digits.d.next = (self.digits.q.val() << 2) | 3;
            }
        }
        if self.rst.val() {
            self.progress.d.next = 0.into();
            self.dividing.d.next = false;
        }
    }
}
