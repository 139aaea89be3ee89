//! Joins two doubles into one code byte and one run of up to 16 residual bytes.
//!
//! ```text
//! stage       7
//! first  --> [hold] ------------------------------.
//! second --> [shift 0..3 bytes] -> shift 0 or 5 -> OR -> bytes
//! ```
//!
//! The sizes 0, 1, 2, 3, 5, 6, 7, 8 are the code's low two bits plus five times its third, which
//! splits the shift in two. The first residual is zero above its size, so it needs no mask.
//! Pairs leave at least two cycles apart.

use super::super::format::{in_bits, residual_bytes};
use super::choose::Coded;
use super::intake::Slot;
use gatepress_hdl::prelude::*;

const LONG_SHIFT: u64 = 5 * 8;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Pair {
    /// That of the second double, or the end of the frame.
    pub slot: Slot,
    pub codes: Bits<8>,
    pub bytes: Bits<128>,
    /// How many of `bytes` count. Zero at the end of the frame.
    pub length: Bits<5>,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Second {
    slot: Slot,
    code: Bits<4>,
    shifted: Bits<88>,
    pair_length: Bits<5>,
}

#[derive(LogicBlock, Default)]
pub(super) struct Pairer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Signal<In, Coded>,
    pub output: Signal<Out, Pair>,
    /// Only while it waits for a second is its slot `valid`.
    // waive(toggle slot.padding): only the second of a pair is ever padding.
    #[reset(slot = Slot::default())]
    first: DFF<Coded>,
    #[reset(slot = Slot::default())]
    second: DFF<Second>,
}

impl Logic for Pairer {
    #[hdl_gen]
    fn update(&mut self) {
        let (input, first, second) = (self.input.val(), self.first.q.val(), self.second.q.val());
        let has_first = first.slot.valid;
        assert!(
            !(has_first && input.slot.ends_frame),
            "a frame's count is odd"
        );
        if has_first {
            let first_bytes = residual_bytes(first.code);
            let shift = in_bits(first.code.get_bits::<2>(0));
            self.second.d.next.code = input.code;
            self.second.d.next.shifted = bit_cast::<88, 64>(input.residual) << shift;
            self.second.d.next.pair_length = match input.slot.padding {
                true => first_bytes,
                false => first_bytes + residual_bytes(input.code),
            };
        } else {
            self.first.d.next = input;
            self.second.d.next.pair_length = bits(0);
        }
        self.first.d.next.slot.valid = has_first ^ input.slot.valid;
        self.second.d.next.slot = input.slot;
        self.second.d.next.slot.valid = has_first && input.slot.valid;

        let mut upper = bit_cast::<128, 88>(second.shifted);
        if first.code.get_bit(2) {
            upper = upper << LONG_SHIFT;
        }
        self.output.next = Pair {
            slot: second.slot,
            codes: (bit_cast::<8, 4>(first.code) << 4) | bit_cast::<8, 4>(second.code),
            bytes: upper | bit_cast::<128, 64>(first.residual),
            length: second.pair_length,
        };
    }
}
