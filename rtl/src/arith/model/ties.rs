//! Finds the first rank with the same count as a given one, in two cycles however long the tie.
//!
//! One bit for each rank says that it *leads*: its count is below that of the rank before. The
//! leader of a rank is then the nearest set bit at or before it, or else rank 0.
//!
//! ```text
//! cycle 0: look in the rank's row of 16, and pick the last earlier row in use
//! cycle 1: take the highest bit of one or the other
//! cycle 2: split: the leader's count has risen, so the rank after it leads
//! cycle 4: settle: the leader still leads, unless it has joined the tie before
//! ```
//!
//! The next search may start in cycle 3, before the leader's bit is settled. The split hides that
//! bit from every later rank, and a search from the leader itself goes by `joined`.

use super::rows::{Row, RowWrite, Rows, row_and_column};
use crate::words::highest_one;
use gatepress_hdl::prelude::*;

/// The readers of the rows.
const HOME: usize = 0;
const EARLIER: usize = 1;
const SPLIT: usize = 2;
const SETTLED: usize = 3;

#[hdl_gen]
fn before(place: Bits<4>, row: Row) -> Row {
    row & !(bits::<16>(0xffff) << place)
}

#[derive(LogicBlock, Default)]
pub(super) struct Ties {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Holds through cycles 0 and 1.
    pub rank: Signal<In, Bits<8>>,
    /// In cycle 1, `pick` makes `leader` the rank's leader, or with `alone` the rank itself.
    pub pick: Signal<In, Bit>,
    pub alone: Signal<In, Bit>,
    pub leader: Signal<Out, Bits<8>>,
    pub split: Signal<In, Bit>,
    pub settle: Signal<In, Bit>,
    /// From cycle 4 until the next pick: the leader has the count of the rank before it.
    pub joined: Signal<In, Bit>,
    was_leader: DFF<Bit>,
    leads: DFF<Bit>,
    home_leaders: DFF<Row>,
    earlier_row: DFF<Bits<4>>,
    has_earlier_row: DFF<Bit>,
    #[reset]
    found: DFF<Bits<8>>,
    rows: Rows<4>,
}

impl Logic for Ties {
    #[hdl_gen]
    fn update(&mut self) {
        let (rank, leader, split) = (self.rank.val(), self.found.q.val(), self.split.val());
        let (home_row, home_column) = row_and_column(rank);
        self.leader.next = leader;

        self.rows.read[HOME].next = home_row;
        let home = self.rows.shown[HOME].val();
        let earlier_rows = before(home_row, self.rows.in_use.val());
        self.was_leader.d.next = rank == leader;
        self.leads.d.next = home.get_bit(home_column.index());
        self.home_leaders.d.next = before(home_column, home);
        self.earlier_row.d.next = highest_one(earlier_rows);
        self.has_earlier_row.d.next = earlier_rows.any();

        self.rows.read[EARLIER].next = self.earlier_row.q.val();
        if self.pick.val() {
            let home_leaders = self.home_leaders.q.val();
            let (row, column) = match (home_leaders.any(), self.has_earlier_row.q.val()) {
                (true, _) => (home_row, highest_one(home_leaders)),
                (false, true) => (
                    self.earlier_row.q.val(),
                    highest_one(self.rows.shown[EARLIER].val()),
                ),
                (false, false) => (bits(0), bits(0)),
            };
            let leads = if self.was_leader.q.val() {
                !self.joined.val()
            } else {
                self.leads.q.val()
            };
            self.found.d.next = match leads || self.alone.val() {
                true => rank,
                false => (bit_cast::<8, 4>(row) << 4) | bit_cast::<8, 4>(column),
            };
        }

        // After rank 255 comes rank 0, whose bit makes no difference.
        let (next_row, next_column) = row_and_column(leader + 1);
        self.rows.read[SPLIT].next = next_row;
        let (row, column) = row_and_column(leader);
        self.rows.read[SETTLED].next = row;
        let others = self.rows.shown[SETTLED]
            .val()
            .replace_bit(column.index(), false);
        self.rows.write.next = match split {
            true => RowWrite {
                valid: true,
                row: next_row,
                bits: self.rows.shown[SPLIT]
                    .val()
                    .replace_bit(next_column.index(), true),
                in_use: true,
            },
            false => RowWrite {
                valid: self.settle.val(),
                row,
                bits: others.replace_bit(column.index(), !self.joined.val()),
                in_use: others.any() || !self.joined.val(),
            },
        };
    }
}
