//! One predictor's hash table: for each word, recalls the word that last followed the same history.
//!
//! ```text
//! stage    1                      2                       3
//! word -> [read at hash] -------> [write at hash] ------> word, recalled
//!          '-> next hash           ^- forward, if the hash repeats -'
//! ```
//!
//! The hash comes from the input alone, so the memory is in no loop. A word is written at the edge
//! where the next one is read, which is the only hazard.

use super::super::sizes::{Sizes, constant};
use crate::memory::Ram;
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct HistoryTable {
    pub clk: Signal<In, Clock>,
    /// Zeroes the hash, and the word at `clear_index`.
    pub clear: Signal<In, Bit>,
    pub clear_index: Signal<In, Bits<20>>,
    pub valid: Signal<In, Bit>,
    pub in_word: Signal<In, Bits<64>>,
    /// `in_word`, two cycles later.
    pub word: Signal<Out, Bits<64>>,
    pub recalled: Signal<Out, Bits<64>>,
    hash_1: DFF<Bits<20>>,
    write_2: DFF<Bit>,
    hash_2: DFF<Bits<20>>,
    word_2: DFF<Bits<64>>,
    forward_2: DFF<Bit>,
    word_3: DFF<Bits<64>>,
    recalled_3: DFF<Bits<64>>,
    hash_shift: Constant<Bits<6>>,
    word_shift: Constant<Bits<6>>,
    hash_mask: Constant<Bits<20>>,
    words: Ram<Bits<64>, 20>,
}

impl HistoryTable {
    /// The next hash is `hash << hash_shift ^ word >> word_shift`.
    pub(super) fn new(sizes: Sizes, hash_shift: usize, word_shift: usize) -> Self {
        Self {
            clk: Default::default(),
            clear: Default::default(),
            clear_index: Default::default(),
            valid: Default::default(),
            in_word: Default::default(),
            word: Default::default(),
            recalled: Default::default(),
            hash_1: Default::default(),
            write_2: Default::default(),
            hash_2: Default::default(),
            word_2: Default::default(),
            forward_2: Default::default(),
            word_3: Default::default(),
            recalled_3: Default::default(),
            hash_shift: constant(hash_shift),
            word_shift: constant(word_shift),
            hash_mask: sizes.top_index(),
            words: Ram::new(sizes.table_log2()),
        }
    }
}

impl Logic for HistoryTable {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, hash_1, write_2, hash_2, word_2, forward_2);
        dff_setup!(self, clk, word_3, recalled_3);
        self.word.next = self.word_3.q.val();
        self.recalled.next = self.recalled_3.q.val();

        self.words.clk.next = self.clk.val();
        self.words.read_enable.next = self.valid.val();
        self.words.read_address.next = self.hash_1.q.val();
        self.words.write_enable.next = self.write_2.q.val();
        self.words.write_address.next = self.hash_2.q.val();
        self.words.write_data.next = self.word_2.q.val();

        self.write_2.d.next = self.valid.val() | self.clear.val();
        self.forward_2.d.next = self.write_2.q.val() & (self.hash_1.q.val() == self.hash_2.q.val());
        if self.clear.val() {
            self.hash_1.d.next = 0.into();
            self.hash_2.d.next = self.clear_index.val() & self.hash_mask.val();
            self.word_2.d.next = 0.into();
        } else if self.valid.val() {
            self.hash_1.d.next = ((self.hash_1.q.val() << self.hash_shift.val())
                ^ bit_cast::<20, 64>(self.in_word.val() >> self.word_shift.val()))
                & self.hash_mask.val();
            self.hash_2.d.next = self.hash_1.q.val();
            self.word_2.d.next = self.in_word.val();
        }

        self.word_3.d.next = self.word_2.q.val();
        self.recalled_3.d.next = self.words.read_data.val();
        if self.forward_2.q.val() {
            self.recalled_3.d.next = self.word_3.q.val();
        }
    }
}
