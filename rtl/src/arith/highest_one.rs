//! A priority encoder, in two steps of four so that it is a few gates deep.

use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct HighestOne {
    pub word: Signal<In, Bits<16>>,
    /// The place of the highest set bit, or 0 if there is none.
    pub place: Signal<Out, Bits<4>>,
    nibble: Signal<Local, Bits<4>>,
}

impl Logic for HighestOne {
    #[hdl_gen]
    fn update(&mut self) {
        if self.word.val().get_bits::<4>(12).any() {
            self.nibble.next = self.word.val().get_bits::<4>(12);
            self.place.next = 12.into();
        } else if self.word.val().get_bits::<4>(8).any() {
            self.nibble.next = self.word.val().get_bits::<4>(8);
            self.place.next = 8.into();
        } else if self.word.val().get_bits::<4>(4).any() {
            self.nibble.next = self.word.val().get_bits::<4>(4);
            self.place.next = 4.into();
        } else {
            self.nibble.next = self.word.val().get_bits::<4>(0);
            self.place.next = 0.into();
        }
        if self.nibble.val().get_bit(3) {
            self.place.next = self.place.val() | 3;
        } else if self.nibble.val().get_bit(2) {
            self.place.next = self.place.val() | 2;
        } else if self.nibble.val().get_bit(1) {
            self.place.next = self.place.val() | 1;
        }
    }
}
