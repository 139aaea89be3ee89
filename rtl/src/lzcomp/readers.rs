//! Reads each symbol with the tree of its alphabet.
//!
//! ```text
//!        .--> [item reader] -----.
//! head --+--> [length reader] ---+--> symbol, moves
//!        '--> [distance reader] -'
//! ```
//!
//! One reads at a time, while the others finish counting. A change of alphabet costs a cycle.

use super::alphabet::{Alphabet, OCTAL};
use super::header::MOST_ITEMS;
use crate::ahuff::{Head, Moves, SymbolReader};
use crate::stream::Source;
use gatepress_hdl::prelude::*;

/// A block has fewer than 2^23 copies, each with at most 11 symbols from one tree.
const WEIGHT_BITS: usize = 27;
const ALPHABETS: [Alphabet; 3] = [Alphabet::Item, Alphabet::Length, Alphabet::Distance];

/// The ports that are not described are those of a [`SymbolReader`].
#[derive(LogicBlock)]
pub(super) struct Readers {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Builds all three trees. The items' takes by far the longest.
    pub build: Signal<In, Bit>,
    pub item_symbols: Signal<In, Bits<10>>,
    pub busy: Signal<Out, Bit>,
    pub enable: Signal<In, Bit>,
    pub alphabet: Signal<In, Alphabet>,
    /// Another digit follows this one of a distance.
    pub more_distance: Signal<In, Bit>,
    pub head: Signal<In, Head>,
    pub moves: Signal<Out, Moves>,
    pub output: Source<Bits<9>>,
    pub starved: Signal<Out, Bit>,
    /// In the order of `ALPHABETS`.
    trees: [SymbolReader<WEIGHT_BITS, 9>; 3],
}

impl Default for Readers {
    fn default() -> Self {
        let trees = [MOST_ITEMS, OCTAL, OCTAL].map(SymbolReader::new);
        with_defaults!(Readers { trees })
    }
}

impl Logic for Readers {
    #[hdl_gen]
    fn update(&mut self) {
        let (mut moves, mut symbol) = (Moves::default(), bits::<9>(0));
        let (mut offered, mut starved) = (false, false);
        for (i, tree) in self.trees.iter_mut().enumerate() {
            let (chosen, own) = (self.alphabet.val() == ALPHABETS[i], tree.output.data.val());
            tree.build.next = self.build.val();
            tree.symbols.next = match ALPHABETS[i] {
                Alphabet::Item => self.item_symbols.val(),
                _ => bits(OCTAL as u64),
            };
            tree.enable.next = self.enable.val() && chosen;
            tree.chain.next = match ALPHABETS[i] {
                Alphabet::Item => !own.get_bit(8),
                Alphabet::Length => own.get_bit(2),
                Alphabet::Distance => self.more_distance.val(),
            };
            tree.head.next = self.head.val();
            tree.output.ready.next = self.output.ready.val();

            moves.take = moves.take | tree.moves.val().take;
            moves.take_one |= tree.moves.val().take_one;
            moves.commit |= tree.moves.val().commit;
            moves.rewind |= tree.moves.val().rewind;
            offered |= tree.output.valid.val();
            starved |= tree.starved.val();
            if chosen {
                symbol = own;
            }
        }
        self.busy.next = self.trees[0].busy.val();
        self.moves.next = moves;
        self.output.data.next = symbol;
        self.output.valid.next = offered;
        self.starved.next = starved;
    }
}
