//! A 40 by 16-bit product from three hard multipliers, cut in two cycles.
//!
//! ```text
//! wide, narrow --> [x] [x] [x] --| registers |--> [+] --> result
//! addend ------------------------|           |-----^
//! ```

use gatepress_hdl::prelude::*;

/// From the cycle after `start`, `result` is `wide * narrow / 2^16 + addend`, rounded down.
#[derive(LogicBlock, Default)]
pub(super) struct MultiplyAdd {
    pub clk: Signal<In, Clock>,
    pub start: Signal<In, Bit>,
    pub wide: Signal<In, Bits<40>>,
    pub narrow: Signal<In, Bits<16>>,
    pub addend: Signal<In, Bits<32>>,
    pub result: Signal<Out, Bits<40>>,
    low_product: DFF<Bits<16>>,
    middle_product: DFF<Bits<32>>,
    high_product: DFF<Bits<24>>,
    held_addend: DFF<Bits<32>>,
}

impl Logic for MultiplyAdd {
    #[hdl_gen]
    fn update(&mut self) {
        let (wide, narrow) = (self.wide.val(), self.narrow.val());
        if self.start.val() {
            self.low_product.d.next = (wide.get_bits::<16>(0) * narrow).get_bits::<16>(16);
            self.middle_product.d.next = wide.get_bits::<16>(16) * narrow;
            self.high_product.d.next = bit_cast(bit_cast::<16, 40>(wide >> 32) * narrow);
            self.held_addend.d.next = self.addend.val();
        }
        self.result.next = ((bit_cast::<40, 24>(self.high_product.q.val()) << 16)
            | bit_cast::<40, 16>(self.low_product.q.val()))
            + bit_cast::<40, 32>(self.middle_product.q.val())
            + bit_cast::<40, 32>(self.held_addend.q.val());
    }
}
