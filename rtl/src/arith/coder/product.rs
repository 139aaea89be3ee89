//! A product from three hard multipliers of 18 bits, cut in two cycles.
//!
//! ```text
//! wide, narrow --> [x] [x] [x] --| registers |--> [+] --> result
//! ```
//!
//! Where the top four bits of `wide` are always zero, synthesis drops the third.

use gatepress_hdl::prelude::*;

const DIGIT_BITS: usize = 18;
const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;

pub(in crate::arith) type Wide = Bits<40>;
/// A count, or a span, which can be 2^16.
pub(in crate::arith) type Narrow = Bits<17>;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::arith) struct Factors {
    pub wide: Wide,
    pub narrow: Narrow,
}

/// `result` is the product of the last cycle's factors.
#[derive(LogicBlock, Default)]
pub(super) struct Product {
    pub clk: Signal<In, Clock>,
    pub factors: Signal<In, Factors>,
    pub result: Signal<Out, Bits<57>>,
    parts: [DFF<Bits<35>>; 3],
}

impl Logic for Product {
    #[hdl_gen]
    fn update(&mut self) {
        let Factors { wide, narrow } = self.factors.val();
        let mut placed = [0; 3];
        for (place, part) in self.parts.iter_mut().enumerate() {
            let digit = (wide.to_u64() >> (place * DIGIT_BITS)) & DIGIT_MASK;
            part.d.next = (digit * narrow.to_u64()).to_bits();
            placed[place] = part.q.val().to_u64() << (place * DIGIT_BITS);
        }
        // The outer two do not overlap.
        self.result.next = ((placed[2] | placed[0]) + placed[1]).to_bits();
    }
}
