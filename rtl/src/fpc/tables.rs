//! The two hash tables. Each recalls the word that last followed the history up to now.
//!
//! ```text
//! word -+-> [write at hash]
//!       '-> next hash -> [read] -> recall, for the next word
//! ```
//!
//! Both happen at one edge, so when the hash repeats the memory has no answer. Comparing the hashes
//! before that edge would lengthen the decoder's loop; after it, the comparison hides in the
//! memory's own delay. For the same loop's sake, choosing the answer is left to the reader.

use super::sizes::Sizes;
use crate::memory::{FreshRam, Scrub, Scrubber};
use gatepress_hdl::prelude::*;

const HASH_BITS: usize = Sizes::MAX_TABLE_LOG2 as usize;
/// The cycles that the tables rest after a frame. Five keep the tags of 2^10 words to a byte.
const GAP: usize = 5;

pub(super) type Hash = Bits<HASH_BITS>;

/// When the answer for a double shows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Timing {
    /// Before its step, straight from the memory: a decoder needs it to find the double.
    Ahead,
    /// In the cycle after its step, from registers, which allows a faster clock.
    Behind,
}

/// A double, and its difference from the one before.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Double {
    pub value: Bits<64>,
    pub stride: Bits<64>,
}

/// A table's answer: `last` if the hash `repeats`, or else zero if `word` `is_stale`, or else `word`.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Recall {
    /// The word before, or zero at the start of a frame.
    pub last: Bits<64>,
    pub repeats: Bit,
    pub word: Bits<64>,
    pub is_stale: Bit,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct History {
    hash: Hash,
    last_hash: Hash,
    last_word: Bits<64>,
}

/// The next hash is `hash << HASH_SHIFT ^ word >> WORD_SHIFT`.
#[derive(LogicBlock)]
struct Table<const HASH_SHIFT: u64, const WORD_SHIFT: u64> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub scrub: Signal<In, Scrub>,
    pub hash_mask: Signal<In, Hash>,
    pub step: Signal<In, Bit>,
    pub word: Signal<In, Bits<64>>,
    pub recall: Signal<Out, Recall>,
    history: DFF<History>,
    /// The history a cycle ago, if the answers come behind.
    earlier: Option<DFF<History>>,
    memory: FreshRam<Bits<64>, HASH_BITS>,
}

impl<const HASH_SHIFT: u64, const WORD_SHIFT: u64> Table<HASH_SHIFT, WORD_SHIFT> {
    fn new(sizes: Sizes, timing: Timing, scrubber: &Scrubber) -> Self {
        let memory = match timing {
            Timing::Ahead => FreshRam::new(sizes.table_log2(), scrubber),
            Timing::Behind => FreshRam::registered(sizes.table_log2(), scrubber),
        };
        let earlier = (timing == Timing::Behind).then(DFF::default);
        with_defaults!(Table { memory, earlier })
    }
}

impl<const HASH_SHIFT: u64, const WORD_SHIFT: u64> Logic for Table<HASH_SHIFT, WORD_SHIFT> {
    #[hdl_gen]
    fn update(&mut self) {
        let (history, word) = (self.history.q.val(), self.word.val());
        let hashed_bits = bit_cast::<HASH_BITS, 64>(word >> WORD_SHIFT);
        let next_hash = ((history.hash << HASH_SHIFT) ^ hashed_bits) & self.hash_mask.val();

        self.memory.scrub.next = self.scrub.val();
        self.memory.write_enable.next = self.step.val();
        self.memory.write_address.next = history.hash;
        self.memory.write_data.next = word;
        self.memory.read_enable.next = self.step.val();
        self.memory.read_address.next = next_hash;

        let mut shown = history;
        if let Some(earlier) = &mut self.earlier {
            shown = earlier.q.val();
            earlier.d.next = history;
        }
        self.recall.next = Recall {
            last: shown.last_word,
            repeats: shown.hash == shown.last_hash,
            word: self.memory.read_data.val(),
            is_stale: self.memory.is_stale.val(),
        };

        if self.rst.val() || self.scrub.val().active {
            self.history.d.next = History::default();
        } else if self.step.val() {
            self.history.d.next = History {
                hash: next_hash,
                last_hash: history.hash,
                last_word: word,
            };
        }
    }
}

#[derive(LogicBlock)]
pub(super) struct Tables {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Low after a reset, and for a few cycles after `renew`.
    pub ready: Signal<Out, Bit>,
    /// The highest index that this frame uses.
    pub hash_mask: Signal<In, Hash>,
    /// Learns `double`.
    pub step: Signal<In, Bit>,
    pub double: Signal<In, Double>,
    /// Forgets the frame, whose answers are void from the next cycle on.
    pub renew: Signal<In, Bit>,
    pub fcm: Signal<Out, Recall>,
    pub dfcm: Signal<Out, Recall>,
    scrubber: Scrubber,
    values: Table<6, 48>,
    strides: Table<2, 40>,
}

impl Tables {
    pub(super) fn new(sizes: Sizes, timing: Timing) -> Self {
        let scrubber = Scrubber::new(sizes.table_log2(), GAP);
        with_defaults!(Tables {
            values: Table::new(sizes, timing, &scrubber),
            strides: Table::new(sizes, timing, &scrubber),
            scrubber,
        })
    }
}

impl Logic for Tables {
    #[hdl_gen]
    fn update(&mut self) {
        self.scrubber.renew.next = self.renew.val();
        self.ready.next = self.scrubber.ready.val();
        assert!(
            self.scrubber.ready.val() || !(self.step.val() || self.renew.val()),
            "the tables are used while they are scrubbed"
        );

        self.values.scrub.next = self.scrubber.scrub.val();
        self.values.hash_mask.next = self.hash_mask.val();
        self.values.step.next = self.step.val();
        self.values.word.next = self.double.val().value;
        self.fcm.next = self.values.recall.val();

        self.strides.scrub.next = self.scrubber.scrub.val();
        self.strides.hash_mask.next = self.hash_mask.val();
        self.strides.step.next = self.step.val();
        self.strides.word.next = self.double.val().stride;
        self.dfcm.next = self.strides.recall.val();
    }
}
