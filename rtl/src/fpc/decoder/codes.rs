//! Keeps a block's codes, and hands them out one a cycle as its residuals go by.
//!
//! ```text
//! stage                       1                  2
//! word of 32 codes -> [memory] -> [pick a code] -> size, use_dfcm
//! ```
//!
//! Reading starts as soon as the first word is in, so in all but the smallest blocks the first
//! code is waiting when the last word has been stored.

use super::super::Sizes;
use crate::memory::Ram;
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct CodeStore {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Begins a block of `count` doubles.
    pub start: Signal<In, Bit>,
    pub count: Signal<In, Bits<16>>,
    pub store: Signal<In, Bit>,
    pub word: Signal<In, Bits<128>>,
    pub valid: Signal<Out, Bit>,
    /// The residual's bytes.
    pub size: Signal<Out, Bits<4>>,
    pub use_dfcm: Signal<Out, Bit>,
    /// This is the block's last code.
    pub last: Signal<Out, Bit>,
    /// Moves on to the next code. Only while `valid`, and once all the words are stored.
    pub take: Signal<In, Bit>,
    advance: Signal<Local, Bit>,
    code: Signal<Local, Bits<4>>,
    write_address: DFF<Bits<10>>,
    reading: DFF<Bit>,
    index: DFF<Bits<15>>,
    last_index: DFF<Bits<15>>,
    valid_1: DFF<Bit>,
    nibble_1: DFF<Bits<5>>,
    last_1: DFF<Bit>,
    valid_2: DFF<Bit>,
    size_2: DFF<Bits<4>>,
    use_dfcm_2: DFF<Bit>,
    last_2: DFF<Bit>,
    words: Ram<Bits<128>, 10>,
}

impl CodeStore {
    pub(super) fn new(maxima: Sizes) -> Self {
        Self {
            clk: Default::default(),
            rst: Default::default(),
            start: Default::default(),
            count: Default::default(),
            store: Default::default(),
            word: Default::default(),
            valid: Default::default(),
            size: Default::default(),
            use_dfcm: Default::default(),
            last: Default::default(),
            take: Default::default(),
            advance: Default::default(),
            code: Default::default(),
            write_address: Default::default(),
            reading: Default::default(),
            index: Default::default(),
            last_index: Default::default(),
            valid_1: Default::default(),
            nibble_1: Default::default(),
            last_1: Default::default(),
            valid_2: Default::default(),
            size_2: Default::default(),
            use_dfcm_2: Default::default(),
            last_2: Default::default(),
            words: Ram::new(clog2(maxima.block().div_ceil(32))),
        }
    }
}

impl Logic for CodeStore {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, write_address, reading, index, last_index);
        dff_setup!(self, clk, valid_1, nibble_1, last_1);
        dff_setup!(self, clk, valid_2, size_2, use_dfcm_2, last_2);
        self.valid.next = self.valid_2.q.val();
        self.size.next = self.size_2.q.val();
        self.use_dfcm.next = self.use_dfcm_2.q.val();
        self.last.next = self.last_2.q.val();
        self.advance.next = self.take.val() | !self.valid_2.q.val();

        self.words.clk.next = self.clk.val();
        self.words.write_enable.next = self.store.val();
        self.words.write_address.next = self.write_address.q.val();
        self.words.write_data.next = self.word.val();
        self.words.read_enable.next = self.advance.val() & self.reading.q.val();
        self.words.read_address.next = self.index.q.val().get_bits::<10>(5);
        self.code.next = bit_cast::<4, 128>(
            self.words.read_data.val() >> (bit_cast::<7, 5>(self.nibble_1.q.val()) << 2),
        );

        if self.advance.val() {
            self.valid_1.d.next = self.reading.q.val();
            // A pair's first code is the high half of its byte.
            self.nibble_1.d.next = self.index.q.val().get_bits::<5>(0) ^ 1;
            self.last_1.d.next = self.index.q.val() == self.last_index.q.val();
            if self.reading.q.val() {
                self.index.d.next = self.index.q.val() + 1;
                self.reading.d.next = self.index.q.val() != self.last_index.q.val();
            }
            self.valid_2.d.next = self.valid_1.q.val();
            if self.valid_1.q.val() {
                self.size_2.d.next = (self.code.val() & 7) + ((self.code.val() >> 2) & 1);
                self.use_dfcm_2.d.next = self.code.val().get_bit(3);
                self.last_2.d.next = self.last_1.q.val();
            }
        }
        if self.store.val() {
            self.write_address.d.next = self.write_address.q.val() + 1;
            if !self.write_address.q.val().any() {
                self.reading.d.next = true;
            }
        }
        if self.start.val() {
            self.write_address.d.next = 0.into();
            self.index.d.next = 0.into();
            self.last_index.d.next = self.count.val().get_bits::<15>(0) - 1;
        }
        if self.rst.val() {
            self.reading.d.next = false;
            self.valid_1.d.next = false;
            self.valid_2.d.next = false;
        }
    }
}
