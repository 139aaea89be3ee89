//! The two Fletcher sums, modulo 255, at one byte a cycle.
//!
//! ```text
//! symbol --> [first] --> [second]
//! ```
//!
//! `first` includes a byte one cycle after `add`, and `second` one cycle later still.

use gatepress_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Sums {
    pub first: Bits<8>,
    pub second: Bits<8>,
}

/// `sum` is below 255, and so is the result.
#[hdl_gen]
fn add_modulo_255(sum: Bits<8>, term: Bits<8>) -> Bits<8> {
    // `sum + term - 255`, with its sign. In this form it runs beside the plain addition.
    let reduced = bit_cast::<9, 8>(sum) - bit_cast::<9, 8>(!term);
    if reduced.get_bit(8) {
        sum + term
    } else {
        bit_cast(reduced)
    }
}

#[derive(LogicBlock, Default)]
pub(super) struct Fletcher {
    pub clk: Signal<In, Clock>,
    pub clear: Signal<In, Bit>,
    pub add: Signal<In, Bit>,
    pub symbol: Signal<In, Bits<8>>,
    pub sums: Signal<Out, Sums>,
    total: DFF<Sums>,
    second_due: DFF<Bit>,
}

impl Logic for Fletcher {
    #[hdl_gen]
    fn update(&mut self) {
        let Sums { first, second } = self.total.q.val();
        self.sums.next = self.total.q.val();
        self.second_due.d.next = self.add.val();
        if self.add.val() {
            self.total.d.next.first = add_modulo_255(first, self.symbol.val());
        }
        if self.second_due.q.val() {
            self.total.d.next.second = add_modulo_255(second, first);
        }
        if self.clear.val() {
            self.total.d.next = Sums::default();
        }
    }
}
