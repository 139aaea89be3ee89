//! Visits every rank, from 255 down at one a cycle, to give it a fresh or a halved count.
//!
//! ```text
//! [fetch] --> counts RAM --> [old count] --> [1, or half rounded up] --> rank, count, differs
//! ```

use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Walk {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub start: Signal<In, Bit>,
    /// Every count becomes 1. Held for the whole walk.
    pub fresh: Signal<In, Bit>,
    pub fetch: Signal<Out, Bit>,
    pub fetch_rank: Signal<Out, Bits<8>>,
    pub fetched_count: Signal<In, Bits<14>>,
    pub valid: Signal<Out, Bit>,
    pub rank: Signal<Out, Bits<8>>,
    pub count: Signal<Out, Bits<14>>,
    /// The count is not that of `rank + 1`. True for rank 255.
    pub differs: Signal<Out, Bit>,
    pub last: Signal<Out, Bit>,
    fetching: DFF<Bit>,
    next_rank: DFF<Bits<8>>,
    loading: DFF<Bit>,
    old_count: DFF<Bits<14>>,
    halving: DFF<Bit>,
    new_count: DFF<Bits<14>>,
    previous_count: DFF<Bits<14>>,
    giving: DFF<Bit>,
    given_rank: DFF<Bits<8>>,
}

impl Logic for Walk {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, fetching, next_rank, loading, old_count, halving);
        dff_setup!(self, clk, new_count, previous_count, giving, given_rank);
        self.fetch.next = self.fetching.q.val();
        self.fetch_rank.next = self.next_rank.q.val();
        self.valid.next = self.giving.q.val();
        self.rank.next = self.given_rank.q.val();
        self.count.next = self.new_count.q.val();
        self.differs.next = self.new_count.q.val() != self.previous_count.q.val();
        self.last.next = self.giving.q.val() & !self.halving.q.val();

        self.loading.d.next = self.fetching.q.val();
        self.halving.d.next = self.loading.q.val();
        self.giving.d.next = self.halving.q.val();
        if self.fetching.q.val() {
            self.next_rank.d.next = self.next_rank.q.val() - 1;
            self.fetching.d.next = self.next_rank.q.val().any();
        }
        if self.loading.q.val() {
            self.old_count.d.next = self.fetched_count.val();
        }
        if self.halving.q.val() {
            self.previous_count.d.next = self.new_count.q.val();
            self.new_count.d.next = (self.old_count.q.val() + 1) >> 1;
            if self.fresh.val() {
                self.new_count.d.next = 1.into();
            }
        }
        if self.giving.q.val() {
            self.given_rank.d.next = self.given_rank.q.val() - 1;
        }
        if self.start.val() {
            self.fetching.d.next = true;
            self.next_rank.d.next = 255.into();
            self.given_rank.d.next = 255.into();
            self.new_count.d.next = 0.into();
        }
        if self.rst.val() {
            self.fetching.d.next = false;
            self.loading.d.next = false;
            self.halving.d.next = false;
            self.giving.d.next = false;
        }
    }
}
