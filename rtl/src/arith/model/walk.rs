//! Visits every rank, from 255 down at one a cycle, to give it a fresh or a halved count.
//!
//! ```text
//! [fetch] --> counts RAM --> [old count] --> [1, or half rounded up] --> rank, count, differs
//! ```

use crate::arith::slice::Count;
use gatepress_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Visit {
    pub valid: Bit,
    pub rank: Bits<8>,
    pub count: Count,
}

#[derive(LogicBlock, Default)]
pub(super) struct Walk {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub start: Signal<In, Bit>,
    /// Every count becomes 1. Held for the whole walk.
    pub fresh: Signal<In, Bit>,
    pub fetch: Signal<Out, Bit>,
    pub fetch_rank: Signal<Out, Bits<8>>,
    pub fetched_count: Signal<In, Count>,
    pub visit: Signal<Out, Visit>,
    /// The count is not that of the next rank up. True for rank 255.
    pub differs: Signal<Out, Bit>,
    pub last: Signal<Out, Bit>,
    #[reset]
    fetching: DFF<Bit>,
    next_rank: DFF<Bits<8>>,
    #[reset]
    loading: DFF<Bit>,
    old_count: DFF<Count>,
    #[reset]
    halving: DFF<Bit>,
    #[reset(valid = false)]
    given: DFF<Visit>,
    previous_count: DFF<Count>,
}

impl Logic for Walk {
    #[hdl_gen]
    fn update(&mut self) {
        let given = self.given.q.val();
        self.fetch.next = self.fetching.q.val();
        self.fetch_rank.next = self.next_rank.q.val();
        self.visit.next = given;
        self.differs.next = given.count != self.previous_count.q.val();
        self.last.next = given.valid && !self.halving.q.val();

        self.loading.d.next = self.fetching.q.val();
        self.halving.d.next = self.loading.q.val();
        self.given.d.next.valid = self.halving.q.val();
        if self.fetching.q.val() {
            self.next_rank.d.next = self.next_rank.q.val() - 1;
            self.fetching.d.next = self.next_rank.q.val().any();
        }
        if self.loading.q.val() {
            self.old_count.d.next = self.fetched_count.val();
        }
        if self.halving.q.val() {
            let half = (self.old_count.q.val() + 1) >> 1;
            self.previous_count.d.next = given.count;
            self.given.d.next.count = if self.fresh.val() { bits(1) } else { half };
        }
        if given.valid {
            self.given.d.next.rank = given.rank - 1;
        }
        if self.start.val() {
            self.fetching.d.next = true;
            self.next_rank.d.next = Bits::mask();
            self.given.d.next.rank = Bits::mask();
            self.given.d.next.count = 0.into();
        }
    }
}
