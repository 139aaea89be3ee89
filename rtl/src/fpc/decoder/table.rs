//! One predictor's hash table, inside the decoding loop.
//!
//! ```text
//! word -+-> [write at hash]
//!       '-> next hash -> [read] -> recalled, in the next cycle
//! ```
//!
//! Both happen at one edge, so when the hash repeats the memory has no answer. Comparing the
//! hashes before that edge would lengthen the loop; after it, the comparison hides in the memory's
//! own delay.

use super::super::sizes::{Sizes, constant};
use crate::memory::Ram;
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct LoopTable {
    pub clk: Signal<In, Clock>,
    /// Starts a new history, whose first step `repeats`.
    pub restart: Signal<In, Bit>,
    /// Stores `word` at `clear_index`.
    pub clear: Signal<In, Bit>,
    pub clear_index: Signal<In, Bits<20>>,
    pub hash_mask: Signal<In, Bits<20>>,
    /// Stores `word`, and recalls what followed the history that it ends.
    pub step: Signal<In, Bit>,
    pub word: Signal<In, Bits<64>>,
    pub recalled: Signal<Out, Bits<64>>,
    /// `recalled` is void: the answer is the last `word`.
    pub repeats: Signal<Out, Bit>,
    next_hash: Signal<Local, Bits<20>>,
    hash: DFF<Bits<20>>,
    last_hash: DFF<Bits<20>>,
    hash_shift: Constant<Bits<6>>,
    word_shift: Constant<Bits<6>>,
    words: Ram<Bits<64>, 20>,
}

impl LoopTable {
    /// The next hash is `hash << hash_shift ^ word >> word_shift`.
    pub(super) fn new(maxima: Sizes, hash_shift: usize, word_shift: usize) -> Self {
        Self {
            clk: Default::default(),
            restart: Default::default(),
            clear: Default::default(),
            clear_index: Default::default(),
            hash_mask: Default::default(),
            step: Default::default(),
            word: Default::default(),
            recalled: Default::default(),
            repeats: Default::default(),
            next_hash: Default::default(),
            hash: Default::default(),
            last_hash: Default::default(),
            hash_shift: constant(hash_shift),
            word_shift: constant(word_shift),
            words: Ram::new(maxima.table_log2()),
        }
    }
}

impl Logic for LoopTable {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, hash, last_hash);
        self.recalled.next = self.words.read_data.val();
        self.repeats.next = self.hash.q.val() == self.last_hash.q.val();
        self.next_hash.next = ((self.hash.q.val() << self.hash_shift.val())
            ^ bit_cast::<20, 64>(self.word.val() >> self.word_shift.val()))
            & self.hash_mask.val();

        self.words.clk.next = self.clk.val();
        self.words.read_enable.next = self.step.val();
        self.words.read_address.next = self.next_hash.val();
        self.words.write_enable.next = self.step.val() | self.clear.val();
        self.words.write_data.next = self.word.val();
        self.words.write_address.next = self.hash.q.val();
        if self.clear.val() {
            self.words.write_address.next = self.clear_index.val();
        }

        if self.restart.val() {
            self.hash.d.next = 0.into();
            self.last_hash.d.next = 0.into();
        } else if self.step.val() {
            self.hash.d.next = self.next_hash.val();
            self.last_hash.d.next = self.hash.q.val();
        }
    }
}
