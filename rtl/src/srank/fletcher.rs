//! The two Fletcher sums, modulo 255, at one byte a cycle.
//!
//! ```text
//! symbol --> [first] --> [second]
//! ```
//!
//! `first` includes a byte one cycle after `add`, and `second` one cycle later still.

use rust_hdl::prelude::*;

/// Adds modulo 255. `sum` is below 255, and so is `total`.
#[derive(LogicBlock, Default)]
struct AddModulo255 {
    pub sum: Signal<In, Bits<8>>,
    pub term: Signal<In, Bits<8>>,
    pub total: Signal<Out, Bits<8>>,
    /// `sum + term - 255`, with its sign. As `sum - !term` it runs beside the plain addition.
    reduced: Signal<Local, Bits<9>>,
}

impl Logic for AddModulo255 {
    #[hdl_gen]
    fn update(&mut self) {
        self.reduced.next = bit_cast::<9, 8>(self.sum.val()) - bit_cast::<9, 8>(!self.term.val());
        self.total.next = self.reduced.val().get_bits::<8>(0);
        if self.reduced.val().get_bit(8) {
            self.total.next = self.sum.val() + self.term.val();
        }
    }
}

#[derive(LogicBlock, Default)]
pub(super) struct Fletcher {
    pub clk: Signal<In, Clock>,
    pub clear: Signal<In, Bit>,
    pub add: Signal<In, Bit>,
    pub symbol: Signal<In, Bits<8>>,
    pub first: Signal<Out, Bits<8>>,
    pub second: Signal<Out, Bits<8>>,
    first_sum: DFF<Bits<8>>,
    second_sum: DFF<Bits<8>>,
    second_due: DFF<Bit>,
    first_adder: AddModulo255,
    second_adder: AddModulo255,
}

impl Logic for Fletcher {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, first_sum, second_sum, second_due);
        self.first.next = self.first_sum.q.val();
        self.second.next = self.second_sum.q.val();
        self.first_adder.sum.next = self.first_sum.q.val();
        self.first_adder.term.next = self.symbol.val();
        self.second_adder.sum.next = self.second_sum.q.val();
        self.second_adder.term.next = self.first_sum.q.val();

        self.second_due.d.next = self.add.val();
        if self.add.val() {
            self.first_sum.d.next = self.first_adder.total.val();
        }
        if self.second_due.q.val() {
            self.second_sum.d.next = self.second_adder.total.val();
        }
        if self.clear.val() {
            self.first_sum.d.next = 0.into();
            self.second_sum.d.next = 0.into();
        }
    }
}
