//! Counts through the tables' addresses, so that each frame starts from a fresh model.
//!
//! ```text
//! start    _/^\______________
//! active   ___/^^^^^^^^^\____
//! address      top ... 0
//! done     _____________/^\__
//! ```

use super::options::{Coding, Context, low_ones};
use rust_hdl::prelude::*;

/// The move-to-front tables of the `full` coding have a word for each byte value.
const LIST_LOG2: usize = 8;

#[derive(LogicBlock)]
pub(super) struct Sweep {
    pub clk: Signal<In, Clock>,
    /// Starts a sweep of everything.
    pub rst: Signal<In, Bit>,
    /// Starts a sweep of the lists, and of the lines up to `last_used`, a run of low ones.
    pub start: Signal<In, Bit>,
    pub last_used: Signal<In, Context>,
    pub active: Signal<Out, Bit>,
    pub address: Signal<Out, Context>,
    pub done: Signal<Out, Bit>,
    sweeping: DFF<Bit>,
    cursor: DFF<Context>,
    swept: DFF<Bit>,
    last_of_lists: Constant<Context>,
    last_of_all: Constant<Context>,
}

impl Sweep {
    pub fn new(coding: Coding, lines_log2: usize) -> Self {
        let lists_log2 = if coding.is_full() { LIST_LOG2 } else { 0 };
        with_defaults! {
            last_of_lists: low_ones(lists_log2),
            last_of_all: low_ones(lines_log2.max(lists_log2));
            clk, rst, start, last_used, active, address, done, sweeping, cursor, swept,
        }
    }
}

impl Logic for Sweep {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, sweeping, cursor, swept);
        self.active.next = self.sweeping.q.val();
        self.address.next = self.cursor.q.val();
        self.done.next = self.swept.q.val();

        self.swept.d.next = false;
        if self.sweeping.q.val() {
            self.cursor.d.next = (self.cursor.q.val() - 1) & self.last_of_all.val();
            self.sweeping.d.next = self.cursor.q.val().any();
            self.swept.d.next = !self.cursor.q.val().any();
        }
        if self.start.val() {
            self.cursor.d.next =
                (self.last_used.val() | self.last_of_lists.val()) & self.last_of_all.val();
            self.sweeping.d.next = true;
        }
        if self.rst.val() {
            self.cursor.d.next = self.last_of_all.val();
            self.sweeping.d.next = true;
            self.swept.d.next = false;
        }
    }
}
