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

use super::slot::Slot;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Pairer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub in_slot: Signal<In, Slot>,
    pub code: Signal<In, Bits<4>>,
    pub residual: Signal<In, Bits<64>>,
    /// The slot of a pair's second double, or the end of the frame.
    pub slot: Signal<Out, Slot>,
    pub codes: Signal<Out, Bits<8>>,
    pub bytes: Signal<Out, Bits<128>>,
    /// How many of `bytes` count. Zero at the end of the frame.
    pub length: Signal<Out, Bits<5>>,
    size: Signal<Local, Bits<5>>,
    has_first: DFF<Bit>,
    first_code: DFF<Bits<4>>,
    first_size: DFF<Bits<5>>,
    first_residual: DFF<Bits<64>>,
    slot_7: DFF<Slot>,
    second_code_7: DFF<Bits<4>>,
    second_residual_7: DFF<Bits<88>>,
    length_7: DFF<Bits<5>>,
}

impl Logic for Pairer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, has_first, first_code, first_size, first_residual);
        dff_setup!(
            self,
            clk,
            slot_7,
            second_code_7,
            second_residual_7,
            length_7
        );
        self.size.next = bit_cast::<5, 3>(self.code.val().get_bits::<3>(0))
            + bit_cast::<5, 1>(self.code.val().get_bits::<1>(2));

        self.slot_7.d.next = self.in_slot.val();
        self.slot_7.d.next.valid = self.in_slot.val().valid & self.has_first.q.val();
        self.has_first.d.next = self.has_first.q.val() ^ self.in_slot.val().valid;
        if self.has_first.q.val() {
            self.second_code_7.d.next = self.code.val();
            self.second_residual_7.d.next = bit_cast::<88, 64>(self.residual.val())
                << (bit_cast::<5, 4>(self.first_code.q.val()) << 3);
            self.length_7.d.next = self.first_size.q.val() + self.size.val();
            if self.in_slot.val().padding {
                self.length_7.d.next = self.first_size.q.val();
            }
        } else {
            self.first_code.d.next = self.code.val();
            self.first_size.d.next = self.size.val();
            self.first_residual.d.next = self.residual.val();
            self.length_7.d.next = 0.into();
        }

        self.slot.next = self.slot_7.q.val();
        self.length.next = self.length_7.q.val();
        self.codes.next = (bit_cast::<8, 4>(self.first_code.q.val()) << 4)
            | bit_cast::<8, 4>(self.second_code_7.q.val());
        self.bytes.next = bit_cast::<128, 88>(self.second_residual_7.q.val());
        if self.first_code.q.val().get_bit(2) {
            self.bytes.next = self.bytes.val() << 40;
        }
        self.bytes.next = self.bytes.val() | bit_cast::<128, 64>(self.first_residual.q.val());

        if self.rst.val() {
            self.has_first.d.next = false;
            self.slot_7.d.next.valid = false;
            self.slot_7.d.next.ends_frame = false;
        }
    }
}
