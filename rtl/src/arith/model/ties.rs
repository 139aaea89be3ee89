//! Finds the first rank with the same count as a given one, in two cycles however long the tie.
//!
//! One bit for each rank says that it *leads*: its count is below that of the rank before. The
//! leader of a rank is then the nearest set bit at or before it.
//!
//! ```text
//! cycle 0: find: look in the rank's row of 16, and pick the last earlier row in use
//! cycle 1: take the highest bit of one or the other
//! cycle 2: leader
//! ```

use crate::arith::highest_one::HighestOne;
use crate::memory::LutRam;
use rust_hdl::prelude::*;

/// Assumes that rank 0 leads, that `find_rank` holds for two cycles, and that no `find` follows
/// directly on a `mark`, which is done in the cycle after it is given.
#[derive(LogicBlock, Default)]
pub(super) struct Ties {
    pub clk: Signal<In, Clock>,
    pub find: Signal<In, Bit>,
    pub find_rank: Signal<In, Bits<8>>,
    pub leader: Signal<Out, Bits<8>>,
    pub mark: Signal<In, Bit>,
    pub mark_rank: Signal<In, Bits<8>>,
    pub mark_leads: Signal<In, Bit>,
    row: DFF<Bits<4>>,
    column: DFF<Bits<4>>,
    marking: DFF<Bit>,
    leads: DFF<Bit>,
    picking: DFF<Bit>,
    home_leaders: DFF<Bits<16>>,
    found: DFF<Bits<8>>,
    rows_in_use: DFF<Bits<16>>,
    home_row: Signal<Local, Bits<4>>,
    marked_row: Signal<Local, Bits<16>>,
    leader_row: Signal<Local, Bits<4>>,
    rows: LutRam<Bits<16>, 4>,
    earlier_row: HighestOne,
    leader_column: HighestOne,
}

impl Logic for Ties {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, row, column, marking, leads, picking);
        dff_setup!(self, clk, home_leaders, found, rows_in_use);
        self.leader.next = self.found.q.val();
        self.marking.d.next = self.mark.val();
        self.leads.d.next = self.mark_leads.val();
        self.column.d.next = self.mark_rank.val().get_bits::<4>(0);
        self.picking.d.next = self.find.val();
        self.home_row.next = self.find_rank.val().get_bits::<4>(4);

        self.marked_row.next = self
            .rows
            .read_data
            .val()
            .replace_bit(self.column.q.val().index(), self.leads.q.val());
        self.rows.clk.next = self.clk.val();
        self.rows.read_address.next = self.row.q.val();
        if self.find.val() {
            self.rows.read_address.next = self.home_row.val();
        }
        self.rows.write_enable.next = self.marking.q.val();
        self.rows.write_address.next = self.row.q.val();
        self.rows.write_data.next = self.marked_row.val();
        if self.marking.q.val() {
            self.rows_in_use.d.next = self
                .rows_in_use
                .q
                .val()
                .replace_bit(self.row.q.val().index(), self.marked_row.val().any());
        }

        self.earlier_row.word.next =
            self.rows_in_use.q.val() & !(bits::<16>(0xffff) << self.home_row.val());
        if self.find.val() {
            self.home_leaders.d.next = self.rows.read_data.val()
                & !(bits::<16>(0xfffe) << self.find_rank.val().get_bits::<4>(0));
            self.row.d.next = self.earlier_row.place.val();
        } else if self.mark.val() {
            self.row.d.next = self.mark_rank.val().get_bits::<4>(4);
        }

        if self.home_leaders.q.val().any() {
            self.leader_row.next = self.home_row.val();
            self.leader_column.word.next = self.home_leaders.q.val();
        } else {
            self.leader_row.next = self.row.q.val();
            self.leader_column.word.next = self.rows.read_data.val();
        }
        if self.picking.q.val() {
            self.found.d.next = (bit_cast::<8, 4>(self.leader_row.val()) << 4)
                | bit_cast::<8, 4>(self.leader_column.place.val());
        }
    }
}
