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

use super::alphabet::Alphabet;
use crate::stream::{Sink, Source};
use crate::words::shifted_in;
use gatepress_hdl::prelude::*;

const MOST_LENGTH_DIGITS: u64 = 12;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Item {
    pub is_literal: Bit,
    pub literal: Bits<8>,
    /// Otherwise the item is one byte long.
    pub is_copy: Bit,
    /// A copy's length, less the shortest allowed.
    pub length_code: Bits<24>,
    /// The bytes between the last one copied and the first one written.
    pub gap: Bits<24>,
}

#[derive(LogicBlock, Default)]
pub(super) struct Parser {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub distance_digits: Signal<In, Bits<4>>,
    /// No symbol is taken while an item waits.
    pub input: Sink<Bits<9>>,
    /// The tree of the next symbol.
    pub alphabet: Signal<Out, Alphabet>,
    /// If that is a digit of a distance, another follows it.
    pub more_distance: Signal<Out, Bit>,
    pub output: Source<Item>,
    /// A length has too many digits.
    pub fail: Signal<Out, Bit>,
    #[reset(Alphabet::Item)]
    expected: DFF<Alphabet>,
    #[reset]
    complete: DFF<Bit>,
    item: DFF<Item>,
    length_digits: DFF<Bits<4>>,
    /// Distance digits to come after the next one.
    gap_digits_left: DFF<Bits<3>>,
}

impl Logic for Parser {
    #[hdl_gen]
    fn update(&mut self) {
        let (symbol, item) = (self.input.data.val(), self.item.q.val());
        let (expected, length_digits) = (self.expected.q.val(), self.length_digits.q.val());
        self.input.ready.next = !self.complete.q.val();
        self.output.valid.next = self.complete.q.val();
        self.output.data.next = item;
        self.fail.next = expected == Alphabet::Length && length_digits == MOST_LENGTH_DIGITS;

        let (group, more) = (symbol.get_bits::<4>(3), symbol.get_bit(2));
        let (two_bits, three_bits) = (bit_cast::<24, 9>(symbol & 3), bit_cast::<24, 9>(symbol & 7));
        let is_copy = symbol.get_bit(8) && group != self.distance_digits.val();
        let following = match expected {
            Alphabet::Distance if self.gap_digits_left.q.val() == 0 => Alphabet::Item,
            Alphabet::Distance => Alphabet::Distance,
            Alphabet::Item if !is_copy => Alphabet::Item,
            _ if more => Alphabet::Length,
            _ => Alphabet::Distance,
        };

        self.alphabet.next = expected;
        self.more_distance.next = self.gap_digits_left.q.val().any();
        if self.output.ready.val() {
            self.complete.d.next = false;
        }
        if self.input.valid.val() && !self.complete.q.val() {
            self.expected.d.next = following;
            self.complete.d.next = following == Alphabet::Item;
            match expected {
                Alphabet::Item => {
                    let repeat_gap = shifted_in(two_bits, true);
                    self.item.d.next = Item {
                        is_literal: !symbol.get_bit(8),
                        literal: bit_cast(symbol),
                        is_copy,
                        length_code: two_bits,
                        gap: if is_copy { bits(0) } else { repeat_gap },
                    };
                    self.length_digits.d.next = 1.into();
                    self.gap_digits_left.d.next = bit_cast(group);
                }
                Alphabet::Length => {
                    self.item.d.next.length_code = (item.length_code << 2) | two_bits;
                    self.length_digits.d.next = length_digits + 1;
                }
                Alphabet::Distance => {
                    self.item.d.next.gap = (item.gap << 3) | three_bits;
                    self.gap_digits_left.d.next = self.gap_digits_left.q.val() - 1;
                }
            }
        }
    }
}
