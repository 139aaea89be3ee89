//! Gathers symbols into items, and says which tree codes the next symbol.
//!
//! ```text
//! Item --literal, repeat-----------------------------------> item
//!   '----copy--> Length (while more) --> Distance (1 to 8) --^
//! ```
//!
//! An item symbol from 256 up is `1 0ggg gmll`. With `g` below the block's count of distance digits, it
//! starts a copy whose distance has `g + 1` digits; `ll` are the top bits of its length, and `m` says
//! that more follow. The three symbols after those repeat the byte 2, 4 or 6 back.

use super::Alphabet;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Parser {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub distance_digits: Signal<In, Bits<4>>,
    pub symbol: Signal<In, Bits<9>>,
    pub symbol_valid: Signal<In, Bit>,
    pub accept: Signal<Out, Bit>,
    /// The tree of the first symbol that has not been accepted by the end of this cycle.
    pub alphabet: Signal<Out, Alphabet>,
    /// The item holds, and no symbol is accepted, until `item_done`.
    pub item_valid: Signal<Out, Bit>,
    pub item_done: Signal<In, Bit>,
    pub is_literal: Signal<Out, Bit>,
    pub literal: Signal<Out, Bits<8>>,
    /// Otherwise the item is one byte long.
    pub is_copy: Signal<Out, Bit>,
    /// A copy's length, less the shortest allowed.
    pub length_code: Signal<Out, Bits<24>>,
    /// The bytes between the last one copied and the first one written.
    pub gap: Signal<Out, Bits<24>>,
    /// A length has more than 12 digits.
    pub fail: Signal<Out, Bit>,
    group: Signal<Local, Bits<4>>,
    starts_copy: Signal<Local, Bit>,
    following: Signal<Local, Alphabet>,
    expected: DFF<Alphabet>,
    complete: DFF<Bit>,
    item_symbol: DFF<Bits<9>>,
    item_is_copy: DFF<Bit>,
    item_length: DFF<Bits<24>>,
    item_gap: DFF<Bits<24>>,
    length_digits: DFF<Bits<4>>,
    /// Distance digits to come after the next one.
    gap_digits_left: DFF<Bits<3>>,
}

impl Logic for Parser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, expected, complete, item_symbol, item_is_copy);
        dff_setup!(
            self,
            clk,
            item_length,
            item_gap,
            length_digits,
            gap_digits_left
        );
        self.item_valid.next = self.complete.q.val();
        self.is_literal.next = !self.item_symbol.q.val().get_bit(8);
        self.literal.next = self.item_symbol.q.val().get_bits::<8>(0);
        self.is_copy.next = self.item_is_copy.q.val();
        self.length_code.next = self.item_length.q.val();
        self.gap.next = self.item_gap.q.val();
        self.fail.next =
            (self.expected.q.val() == Alphabet::Length) & (self.length_digits.q.val() == 12);

        self.group.next = self.symbol.val().get_bits::<4>(3);
        self.starts_copy.next =
            self.symbol.val().get_bit(8) & (self.group.val() != self.distance_digits.val());
        self.following.next = Alphabet::Distance;
        if self.expected.q.val() == Alphabet::Distance {
            if self.gap_digits_left.q.val() == 0 {
                self.following.next = Alphabet::Item;
            }
        } else if (self.expected.q.val() == Alphabet::Item) & !self.starts_copy.val() {
            self.following.next = Alphabet::Item;
        } else if self.symbol.val().get_bit(2) {
            self.following.next = Alphabet::Length;
        }

        self.accept.next = self.symbol_valid.val() & !self.complete.q.val();
        self.alphabet.next = self.expected.q.val();
        if self.item_done.val() {
            self.complete.d.next = false;
        }
        if self.accept.val() {
            self.alphabet.next = self.following.val();
            self.expected.d.next = self.following.val();
            self.complete.d.next = self.following.val() == Alphabet::Item;
            if self.expected.q.val() == Alphabet::Item {
                self.item_symbol.d.next = self.symbol.val();
                self.item_is_copy.d.next = self.starts_copy.val();
                self.item_length.d.next = bit_cast::<24, 2>(self.symbol.val().get_bits::<2>(0));
                self.length_digits.d.next = 1.into();
                self.gap_digits_left.d.next = self.group.val().get_bits::<3>(0);
                self.item_gap.d.next = 0.into();
                if !self.starts_copy.val() {
                    self.item_gap.d.next =
                        (bit_cast::<24, 2>(self.symbol.val().get_bits::<2>(0)) << 1) | 1;
                }
            } else if self.expected.q.val() == Alphabet::Length {
                self.item_length.d.next = (self.item_length.q.val() << 2)
                    | bit_cast::<24, 2>(self.symbol.val().get_bits::<2>(0));
                self.length_digits.d.next = self.length_digits.q.val() + 1;
            } else {
                self.item_gap.d.next = (self.item_gap.q.val() << 3)
                    | bit_cast::<24, 3>(self.symbol.val().get_bits::<3>(0));
                self.gap_digits_left.d.next = self.gap_digits_left.q.val() - 1;
            }
        }
        if self.rst.val() {
            self.expected.d.next = Alphabet::Item;
            self.complete.d.next = false;
        }
    }
}
