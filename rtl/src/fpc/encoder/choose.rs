//! Keeps the smaller XOR as the residual, and codes how many of its bytes must be sent.
//!
//! ```text
//! stage              5                     6
//! fcm_xor, dfcm_xor -> [compare, 64 bits] -> [select, find the top byte] -> code, residual
//! ```
//!
//! The comparison has a cycle to itself: it is a whole carry chain, and its result fans out to every bit.

use super::slot::Slot;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Chooser {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub in_slot: Signal<In, Slot>,
    pub fcm_xor: Signal<In, Bits<64>>,
    pub dfcm_xor: Signal<In, Bits<64>>,
    pub slot: Signal<Out, Slot>,
    /// The top bit says DFCM. The others, 0 to 7, stand for 0, 1, 2, 3, 5, 6, 7 or 8 bytes.
    pub code: Signal<Out, Bits<4>>,
    pub residual: Signal<Out, Bits<64>>,
    smaller: Signal<Local, Bits<64>>,
    size_code: Signal<Local, Bits<4>>,
    slot_5: DFF<Slot>,
    fcm_xor_5: DFF<Bits<64>>,
    dfcm_xor_5: DFF<Bits<64>>,
    use_dfcm_5: DFF<Bit>,
    slot_6: DFF<Slot>,
    code_6: DFF<Bits<4>>,
    residual_6: DFF<Bits<64>>,
}

impl Logic for Chooser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, slot_5, fcm_xor_5, dfcm_xor_5, use_dfcm_5);
        dff_setup!(self, clk, slot_6, code_6, residual_6);
        self.slot.next = self.slot_6.q.val();
        self.code.next = self.code_6.q.val();
        self.residual.next = self.residual_6.q.val();

        self.slot_5.d.next = self.in_slot.val();
        self.fcm_xor_5.d.next = self.fcm_xor.val();
        self.dfcm_xor_5.d.next = self.dfcm_xor.val();
        self.use_dfcm_5.d.next = self.dfcm_xor.val() < self.fcm_xor.val();

        self.smaller.next = self.fcm_xor_5.q.val();
        if self.use_dfcm_5.q.val() {
            self.smaller.next = self.dfcm_xor_5.q.val();
        }
        if self.smaller.val().get_bits::<8>(56).any() {
            self.size_code.next = 7.into();
        } else if self.smaller.val().get_bits::<8>(48).any() {
            self.size_code.next = 6.into();
        } else if self.smaller.val().get_bits::<8>(40).any() {
            self.size_code.next = 5.into();
        } else if self.smaller.val().get_bits::<16>(24).any() {
            self.size_code.next = 4.into();
        } else if self.smaller.val().get_bits::<8>(16).any() {
            self.size_code.next = 3.into();
        } else if self.smaller.val().get_bits::<8>(8).any() {
            self.size_code.next = 2.into();
        } else if self.smaller.val().get_bits::<8>(0).any() {
            self.size_code.next = 1.into();
        } else {
            self.size_code.next = 0.into();
        }
        self.slot_6.d.next = self.slot_5.q.val();
        self.code_6.d.next = self.size_code.val().replace_bit(3, self.use_dfcm_5.q.val());
        self.residual_6.d.next = self.smaller.val();

        if self.rst.val() {
            self.slot_5.d.next.valid = false;
            self.slot_5.d.next.ends_frame = false;
            self.slot_6.d.next.valid = false;
            self.slot_6.d.next.ends_frame = false;
        }
    }
}
