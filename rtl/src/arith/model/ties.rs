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

use crate::memory::LutRam;
use crate::words::highest_one;
use gatepress_hdl::prelude::*;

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
    rows: LutRam<Bits<16>, 4>,
}

impl Logic for Ties {
    #[hdl_gen]
    fn update(&mut self) {
        let (row, in_use) = (self.row.q.val(), self.rows_in_use.q.val());
        let (leaders, home_leaders) = (self.rows.read_data.val(), self.home_leaders.q.val());
        let home_row = self.find_rank.val().get_bits::<4>(4);
        let home_column = self.find_rank.val().get_bits::<4>(0);
        self.leader.next = self.found.q.val();
        self.marking.d.next = self.mark.val();
        self.leads.d.next = self.mark_leads.val();
        self.column.d.next = self.mark_rank.val().get_bits::<4>(0);
        self.picking.d.next = self.find.val();

        let marked = leaders.replace_bit(self.column.q.val().index(), self.leads.q.val());
        self.rows.read_address.next = if self.find.val() { home_row } else { row };
        self.rows.write_enable.next = self.marking.q.val();
        self.rows.write_address.next = row;
        self.rows.write_data.next = marked;
        if self.marking.q.val() {
            self.rows_in_use.d.next = in_use.replace_bit(row.index(), marked.any());
        }

        if self.find.val() {
            self.home_leaders.d.next = leaders & !(bits::<16>(0xfffe) << home_column);
            self.row.d.next = highest_one(in_use & !(bits::<16>(0xffff) << home_row));
        } else if self.mark.val() {
            self.row.d.next = self.mark_rank.val().get_bits::<4>(4);
        }
        if self.picking.q.val() {
            let (leader_row, candidates) = match home_leaders.any() {
                true => (home_row, home_leaders),
                false => (row, leaders),
            };
            self.found.d.next =
                (bit_cast::<8, 4>(leader_row) << 4) | bit_cast::<8, 4>(highest_one(candidates));
        }
    }
}
