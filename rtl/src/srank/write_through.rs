//! A block RAM of 256 words whose reads see a write made at the same edge.
//!
//! ```text
//! write --+--> [ram] ---------+--> read_data
//!         '--> [last write] --'
//! ```
//!
//! The addresses are compared after the edge, while the RAM is busy, so either may arrive late.

use crate::memory::Ram;
use rust_hdl::prelude::*;

/// `read_data` shows a word one cycle after its address, and holds between reads.
#[derive(LogicBlock, Default)]
pub(super) struct WriteThroughRam<const W: usize> {
    pub clk: Signal<In, Clock>,
    pub read_enable: Signal<In, Bit>,
    pub read_address: Signal<In, Bits<8>>,
    pub read_data: Signal<Out, Bits<W>>,
    /// The address of `read_data`.
    pub shown_address: Signal<Out, Bits<8>>,
    pub write_enable: Signal<In, Bit>,
    pub write_address: Signal<In, Bits<8>>,
    pub write_data: Signal<In, Bits<W>>,
    address_read: DFF<Bits<8>>,
    wrote: DFF<Bit>,
    address_written: DFF<Bits<8>>,
    data_written: DFF<Bits<W>>,
    words: Ram<Bits<W>, 8>,
}

impl<const W: usize> Logic for WriteThroughRam<W> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clk,
            address_read,
            wrote,
            address_written,
            data_written
        );
        self.words.clk.next = self.clk.val();
        self.words.read_enable.next = self.read_enable.val();
        self.words.read_address.next = self.read_address.val();
        self.words.write_enable.next = self.write_enable.val();
        self.words.write_address.next = self.write_address.val();
        self.words.write_data.next = self.write_data.val();

        if self.read_enable.val() {
            self.address_read.d.next = self.read_address.val();
            self.wrote.d.next = self.write_enable.val();
            self.address_written.d.next = self.write_address.val();
            self.data_written.d.next = self.write_data.val();
        }
        self.shown_address.next = self.address_read.q.val();
        self.read_data.next = self.words.read_data.val();
        if self.wrote.q.val() & (self.address_written.q.val() == self.address_read.q.val()) {
            self.read_data.next = self.data_written.q.val();
        }
    }
}
