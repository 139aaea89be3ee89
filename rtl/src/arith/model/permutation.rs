//! A table of 256 bytes in which, after a reset, each holds its own address until it is written.

use super::rows::{RowWrite, Rows, row_and_column};
use crate::memory::Ram;
use gatepress_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::arith) struct Entry {
    pub valid: Bit,
    pub address: Bits<8>,
    pub value: Bits<8>,
}

/// `value` is that at the last cycle's `address`, with the last cycle's write made.
#[derive(LogicBlock, Default)]
pub(in crate::arith) struct Permutation {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub address: Signal<In, Bits<8>>,
    pub value: Signal<Out, Bits<8>>,
    pub write: Signal<In, Entry>,
    is_stored: DFF<Bit>,
    otherwise: DFF<Bits<8>>,
    values: Ram<Bits<8>, 8>,
    written: Rows<2>,
}

impl Logic for Permutation {
    #[hdl_gen]
    fn update(&mut self) {
        let (address, write) = (self.address.val(), self.write.val());
        self.values.read_enable.next = true;
        self.values.read_address.next = address;
        self.values.write_enable.next = write.valid;
        self.values.write_address.next = write.address;
        self.values.write_data.next = write.value;

        let (row, column) = row_and_column(write.address);
        self.written.read[0].next = row;
        self.written.write.next = RowWrite {
            valid: write.valid,
            row,
            bits: self.written.shown[0]
                .val()
                .replace_bit(column.index(), true),
            in_use: true,
        };

        let (row, column) = row_and_column(address);
        let collides = write.valid && write.address == address;
        self.written.read[1].next = row;
        self.is_stored.d.next = self.written.shown[1].val().get_bit(column.index()) && !collides;
        self.otherwise.d.next = if collides { write.value } else { address };
        self.value.next = match self.is_stored.q.val() {
            true => self.values.read_data.val(),
            false => self.otherwise.q.val(),
        };
    }
}
