//! A table of 256 words that can be read, changed and written back on every cycle.
//!
//! ```text
//! read_address --> [ram] --> [word] --> logic --> write_data
//!                    ^---------^-------------------'
//! ```
//!
//! `word` is a register. It shows two steps after its address, with every write made before then.

use crate::srank::write_through::WriteThroughRam;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct UpdateTable<const W: usize> {
    pub clk: Signal<In, Clock>,
    pub advance: Signal<In, Bit>,
    pub read_address: Signal<In, Bits<8>>,
    pub word: Signal<Out, Bits<W>>,
    /// A write may be repeated while `advance` is low.
    pub write_enable: Signal<In, Bit>,
    pub write_address: Signal<In, Bits<8>>,
    pub write_data: Signal<In, Bits<W>>,
    word_fetched: DFF<Bits<W>>,
    ram: WriteThroughRam<W>,
}

impl<const W: usize> Logic for UpdateTable<W> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, word_fetched);
        self.word.next = self.word_fetched.q.val();
        self.ram.clk.next = self.clk.val();
        self.ram.read_enable.next = self.advance.val();
        self.ram.read_address.next = self.read_address.val();
        self.ram.write_enable.next = self.write_enable.val();
        self.ram.write_address.next = self.write_address.val();
        self.ram.write_data.next = self.write_data.val();

        if self.advance.val() {
            self.word_fetched.d.next = self.ram.read_data.val();
            if self.write_enable.val() & (self.write_address.val() == self.ram.shown_address.val())
            {
                self.word_fetched.d.next = self.write_data.val();
            }
        }
    }
}
