//! One bit for each position: whether its node weighs the same as the one ahead of it.
//!
//! ```text
//! position, the one behind --> [even positions] --.
//!                          '-> [odd positions] ---+--> a row of 32
//! ```
//!
//! A count changes the bits of two neighbours, which fall in different halves. Each half is stored
//! twice, so that one row can be edited while another is read.

use super::node::{CROWN, Node};
use crate::memory::LutRam;
use gatepress_hdl::prelude::*;

#[derive(LogicBlock)]
struct Half {
    pub clk: Signal<In, Clock>,
    pub read_row: Signal<In, Bits<5>>,
    pub row: Signal<Out, Bits<16>>,
    pub write: Signal<In, Bit>,
    pub write_pair: Signal<In, Bits<9>>,
    pub tied: Signal<In, Bit>,
    read: LutRam<Bits<16>, 5>,
    edited: LutRam<Bits<16>, 5>,
}

impl Half {
    fn new(rows_log2: usize) -> Self {
        let (read, edited) = (LutRam::new(rows_log2), LutRam::new(rows_log2));
        with_defaults!(Half { read, edited })
    }
}

impl Logic for Half {
    #[hdl_gen]
    fn update(&mut self) {
        let pair = self.write_pair.val();
        let (row, column) = (pair.get_bits::<5>(4), pair.get_bits::<4>(0));
        self.read.read_address.next = self.read_row.val();
        self.row.next = self.read.read_data.val();

        self.edited.read_address.next = row;
        let chosen = bits::<16>(1) << column;
        let mark = if self.tied.val() { chosen } else { bits(0) };
        let word = (self.edited.read_data.val() & !chosen) | mark;
        self.read.write_enable.next = self.write.val();
        self.read.write_address.next = row;
        self.read.write_data.next = word;
        self.edited.write_enable.next = self.write.val();
        self.edited.write_address.next = row;
        self.edited.write_data.next = word;
    }
}

#[derive(LogicBlock)]
pub(super) struct Ties {
    pub clk: Signal<In, Clock>,
    pub read_row: Signal<In, Bits<5>>,
    /// Follows `read_row` within the cycle.
    pub row: Signal<Out, Bits<CROWN>>,
    /// Sets the bit of `position` to `tied`, and that of `behind`, which is the next, to `behind_tied`.
    pub write: Signal<In, Bit>,
    pub position: Signal<In, Node>,
    pub behind: Signal<In, Node>,
    pub tied: Signal<In, Bit>,
    pub behind_tied: Signal<In, Bit>,
    even: Half,
    odd: Half,
}

impl Ties {
    pub(super) fn new(node_bits: usize) -> Self {
        let rows_log2 = node_bits - clog2(CROWN);
        let (even, odd) = (Half::new(rows_log2), Half::new(rows_log2));
        with_defaults!(Ties { even, odd })
    }
}

impl Logic for Ties {
    #[hdl_gen]
    fn update(&mut self) {
        let (tied, behind_tied) = (self.tied.val(), self.behind_tied.val());
        let is_odd = self.position.val().get_bit(0);
        self.even.write.next = self.write.val();
        self.even.write_pair.next = self.behind.val().get_bits::<9>(1);
        self.even.tied.next = if is_odd { behind_tied } else { tied };
        self.odd.write.next = self.write.val();
        self.odd.write_pair.next = self.position.val().get_bits::<9>(1);
        self.odd.tied.next = if is_odd { tied } else { behind_tied };

        self.even.read_row.next = self.read_row.val();
        self.odd.read_row.next = self.read_row.val();
        let mut row = bits::<CROWN>(0);
        for i in 0..CROWN / 2 {
            row = row.replace_bit(2 * i, self.even.row.val().get_bit(i));
            row = row.replace_bit(2 * i + 1, self.odd.row.val().get_bit(i));
        }
        self.row.next = row;
    }
}
