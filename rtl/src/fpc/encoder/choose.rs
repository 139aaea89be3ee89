//! Keeps the smaller XOR as the residual, and codes how many of its bytes must be sent.
//!
//! ```text
//! stage          5                     6
//! xors -> [compare, 64 bits] -> [select, find the top byte] -> code, residual
//! ```
//!
//! The comparison has a cycle to itself: it is a whole carry chain, and its result fans out to every bit.

use super::super::format::DFCM_BIT;
use super::intake::Slot;
use super::predict::Xors;
use gatepress_hdl::prelude::*;

/// The size code of a residual with this top byte. Four bytes are sent as five.
const SIZE_CODES: [u64; 8] = [1, 2, 3, 4, 4, 5, 6, 7];

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Coded {
    pub slot: Slot,
    pub code: Bits<4>,
    pub residual: Bits<64>,
}

#[derive(LogicBlock, Default)]
pub(super) struct Chooser {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Signal<In, Xors>,
    pub output: Signal<Out, Coded>,
    #[reset(slot = Slot::default())]
    xors: DFF<Xors>,
    use_dfcm: DFF<Bit>,
    #[reset(slot = Slot::default())]
    coded: DFF<Coded>,
}

impl Logic for Chooser {
    #[hdl_gen]
    fn update(&mut self) {
        self.xors.d.next = self.input.val();
        self.use_dfcm.d.next = self.input.val().dfcm < self.input.val().fcm;

        let (xors, use_dfcm) = (self.xors.q.val(), self.use_dfcm.q.val());
        let residual = if use_dfcm { xors.dfcm } else { xors.fcm };
        let mut size_code = bits::<4>(0);
        for byte in 0..8 {
            if residual.get_bits::<8>(8 * byte).any() {
                size_code = bits(SIZE_CODES[byte]);
            }
        }
        self.coded.d.next = Coded {
            slot: xors.slot,
            code: size_code.replace_bit(DFCM_BIT, use_dfcm),
            residual,
        };
        self.output.next = self.coded.q.val();
    }
}
