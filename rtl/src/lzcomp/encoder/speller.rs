//! Spells each item as the symbols of the three trees, at one symbol a cycle.
//!
//! ```text
//! item --> [length code] --> [count digits] --> Item, Length.., Distance.. --> symbol
//! ```
//!
//! A copy's item symbol is `1 00gg gmll`: its distance has `g + 1` octal digits, `ll` is the top digit
//! of its length code in base 4, and `m` says that more follow.

use super::matcher::Item;
use super::sizes::{COUNT_BITS, Count};
use crate::stream::{Buffer, Sink, Source};
use gatepress_hdl::prelude::*;

/// From this gap on, the shortest copy has three bytes rather than two.
const FAR_GAP: u64 = 511;
const FIRST_COPY_SYMBOL: u64 = 256;

/// Whose symbol it is: one of the trees', or none at the end of a block.
#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
pub(super) enum Field {
    Item,
    Length,
    Distance,
    End,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Symbol {
    pub field: Field,
    pub value: Bits<9>,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Stage {
    valid: Bit,
    item: Item,
    /// A copy's length, less the shortest allowed.
    length_code: Count,
}

#[derive(LogicBlock, Default)]
pub(super) struct Speller {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<Item>,
    pub output: Source<Symbol>,
    #[reset(valid = false)]
    waiting: DFF<Stage>,
    #[reset(valid = false)]
    in_hand: DFF<Stage>,
    field: DFF<Field>,
    /// The places of the next digits, counted from the lowest.
    length_place: DFF<Bits<4>>,
    gap_place: DFF<Bits<4>>,
    symbols: Buffer<Symbol>,
}

/// The place of the highest digit that is not zero, for digits of `N` bits.
#[hdl_gen]
pub(super) fn top_place<const N: usize>(number: Count) -> Bits<4> {
    let mut top = bits(0);
    for place in 1..COUNT_BITS / N {
        if number.get_bits::<N>(N * place).any() {
            top = place.to_bits();
        }
    }
    top
}

#[hdl_gen]
fn digit_at<const N: usize>(number: Count, wanted: Bits<4>) -> Bits<9> {
    let mut digit = bits::<N>(0);
    for place in 0..COUNT_BITS / N {
        if wanted == place as u64 {
            digit = number.get_bits::<N>(N * place);
        }
    }
    bit_cast::<9, N>(digit)
}

impl Logic for Speller {
    #[hdl_gen]
    fn update(&mut self) {
        let (waiting, in_hand) = (self.waiting.q.val(), self.in_hand.q.val());
        let (field, item) = (self.field.q.val(), in_hand.item);
        let (length_place, gap_place) = (self.length_place.q.val(), self.gap_place.q.val());

        let more = length_place.any();
        let length_symbol = digit_at::<2>(in_hand.length_code, length_place).replace_bit(2, more);
        let value = match field {
            Field::Item if item.is_copy => {
                (bit_cast::<9, 4>(gap_place) << 3) | length_symbol | FIRST_COPY_SYMBOL
            }
            Field::Length => length_symbol,
            Field::Distance => digit_at::<3>(item.gap, gap_place),
            _ => bit_cast(item.literal),
        };
        self.symbols.input.data.next = Symbol { field, value };
        self.symbols.input.valid.next = in_hand.valid;
        self.output.link(&mut self.symbols.output);

        let is_last = !item.is_copy || (field == Field::Distance && !gap_place.any());
        let has_room = self.symbols.input.ready.val();
        let is_free = !in_hand.valid || (has_room && is_last);
        if is_free {
            self.in_hand.d.next = waiting;
            self.field.d.next = match waiting.item.is_end {
                true => Field::End,
                false => Field::Item,
            };
            self.length_place.d.next = top_place::<2>(waiting.length_code);
            self.gap_place.d.next = top_place::<3>(waiting.item.gap);
        } else if has_room && field == Field::Distance {
            self.gap_place.d.next = gap_place - 1;
        } else if has_room {
            self.field.d.next = if more { Field::Length } else { Field::Distance };
            self.length_place.d.next = length_place - 1;
        }

        // The trees take two cycles a symbol, so this stage can afford to fill only when it is empty.
        let offered = self.input.data.val();
        self.input.ready.next = !waiting.valid;
        if !waiting.valid {
            self.waiting.d.next = Stage {
                valid: self.input.valid.val(),
                item: offered,
                length_code: match offered.gap >= FAR_GAP {
                    true => offered.further - 2,
                    false => offered.further - 1,
                },
            };
        } else if is_free {
            self.waiting.d.next.valid = false;
        }
    }
}
