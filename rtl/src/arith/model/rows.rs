//! One bit for each of 256 places, in 16 rows, all of which a reset clears at once.
//!
//! The rows are in LUT RAM, which has no reset. A register for each says whether it is in use, and a
//! row that is not reads as zeros.

use crate::memory::LutRam;
use gatepress_hdl::prelude::*;

pub(super) type Row = Bits<16>;

#[hdl_gen]
pub(super) fn row_and_column(place: Bits<8>) -> (Bits<4>, Bits<4>) {
    (place.get_bits::<4>(4), place.get_bits::<4>(0))
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct RowWrite {
    pub valid: Bit,
    pub row: Bits<4>,
    pub bits: Row,
    /// May be false only if `bits` is zero.
    pub in_use: Bit,
}

/// Each of `READERS` ports shows a row within the cycle.
#[derive(LogicBlock)]
pub(super) struct Rows<const READERS: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub read: [Signal<In, Bits<4>>; READERS],
    pub shown: [Signal<Out, Row>; READERS],
    pub write: Signal<In, RowWrite>,
    pub in_use: Signal<Out, Bits<16>>,
    #[reset]
    used_rows: DFF<Bits<16>>,
    copies: [LutRam<Row, 4>; READERS],
}

impl<const READERS: usize> Default for Rows<READERS> {
    fn default() -> Self {
        with_defaults!(Rows {
            read: std::array::from_fn(|_| Signal::default()),
            shown: std::array::from_fn(|_| Signal::default()),
            copies: std::array::from_fn(|_| LutRam::default()),
        })
    }
}

impl<const READERS: usize> Logic for Rows<READERS> {
    #[hdl_gen]
    fn update(&mut self) {
        let (write, in_use) = (self.write.val(), self.used_rows.q.val());
        self.in_use.next = in_use;
        if write.valid {
            self.used_rows.d.next = in_use.replace_bit(write.row.index(), write.in_use);
        }
        for (reader, copy) in self.copies.iter_mut().enumerate() {
            let row = self.read[reader].val();
            copy.write_enable.next = write.valid;
            copy.write_address.next = write.row;
            copy.write_data.next = write.bits;
            copy.read_address.next = row;
            self.shown[reader].next = match in_use.get_bit(row.index()) {
                true => copy.read_data.val(),
                false => bits(0),
            };
        }
    }
}
