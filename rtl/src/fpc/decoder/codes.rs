//! Keeps a block's codes, and hands them out one a cycle as its residuals go by.
//!
//! ```text
//! word of 32 codes -> [memory] -> [pick a code] -> size, use_dfcm
//! ```
//!
//! Reading starts as soon as the first word is in, so in all but the smallest blocks the first
//! code is waiting when the last word has been stored.

use super::super::format::{DFCM_BIT, residual_bytes};
use super::super::sizes::Sizes;
use crate::memory::Ram;
use crate::stream::Source;
use gatepress_hdl::prelude::*;

const WORD_CODES_LOG2: usize = 5;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Code {
    /// The residual's bytes.
    pub size: Bits<5>,
    pub use_dfcm: Bit,
    pub ends_block: Bit,
}

/// The code whose word is being read.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Fetch {
    valid: Bit,
    nibble: Bits<WORD_CODES_LOG2>,
    ends_block: Bit,
}

#[derive(LogicBlock)]
pub(super) struct CodeStore {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Begins a block, whose header is in `word`.
    pub start: Signal<In, Bit>,
    /// Adds the codes in `word`.
    pub store: Signal<In, Bit>,
    pub word: Signal<In, Bits<128>>,
    /// Not to be taken until all the words are stored.
    pub output: Source<Code>,
    words_stored: DFF<Bits<10>>,
    #[reset]
    reading: DFF<Bit>,
    index: DFF<Bits<15>>,
    last_index: DFF<Bits<15>>,
    #[reset(valid = false)]
    fetch: DFF<Fetch>,
    code: DFF<Code>,
    #[reset]
    has_code: DFF<Bit>,
    words: Ram<Bits<128>, 10>,
}

impl CodeStore {
    pub(super) fn new(maxima: Sizes) -> Self {
        let words = Ram::new(clog2(maxima.block()).saturating_sub(WORD_CODES_LOG2));
        with_defaults!(CodeStore { words })
    }
}

impl Logic for CodeStore {
    #[hdl_gen]
    fn update(&mut self) {
        let (index, reading, fetch) =
            (self.index.q.val(), self.reading.q.val(), self.fetch.q.val());
        let advance = self.output.ready.val() || !self.has_code.q.val();
        self.output.valid.next = self.has_code.q.val();
        self.output.data.next = self.code.q.val();

        self.words.write_enable.next = self.store.val();
        self.words.write_address.next = self.words_stored.q.val();
        self.words.write_data.next = self.word.val();
        self.words.read_enable.next = advance && reading;
        self.words.read_address.next = index.get_bits::<10>(WORD_CODES_LOG2);

        if advance {
            let ends_block = index == self.last_index.q.val();
            self.fetch.d.next = Fetch {
                valid: reading,
                // A pair's first code is the high half of its byte.
                nibble: index.get_bits::<WORD_CODES_LOG2>(0) ^ 1,
                ends_block,
            };
            if reading {
                self.index.d.next = index + 1;
                self.reading.d.next = !ends_block;
            }
            self.has_code.d.next = fetch.valid;
        }
        if advance && fetch.valid {
            let place = bit_cast::<7, WORD_CODES_LOG2>(fetch.nibble) << 2;
            let code = bit_cast::<4, 128>(self.words.read_data.val() >> place);
            self.code.d.next = Code {
                size: residual_bytes(code),
                use_dfcm: code.get_bit(DFCM_BIT),
                ends_block: fetch.ends_block,
            };
        }
        if self.store.val() {
            self.words_stored.d.next = self.words_stored.q.val() + 1;
            if !self.words_stored.q.val().any() {
                self.reading.d.next = true;
            }
        }
        if self.start.val() {
            self.words_stored.d.next = bits(0);
            self.index.d.next = bits(0);
            self.last_index.d.next = self.word.val().get_bits::<15>(0) - 1;
        }
    }
}
