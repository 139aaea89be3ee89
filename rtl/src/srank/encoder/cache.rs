//! Ranks each byte among the three most recent bytes of its context.
//!
//! ```text
//!                  read       fetch      pick       rank        write
//!                 context -> [banks] -> [select] -> [search] -> [write back] -> rank
//! coming -> [visits] -------> new? ------^  ^----------+-------------'
//! ```
//!
//! One byte a cycle, four cycles of latency. A read misses the writes of the four slots ahead of
//! it, so those are forwarded: without that, a run of one byte would see a stale line. Contexts are
//! compared at `read`, which leaves only a search and a selection in the loop.

use super::bank::{BANK_LOG2, Bank};
use super::intake::Slot;
use crate::memory::{Latency, Scrub, Scrubber};
use crate::srank::line::{Line, LineSearch, Rank};
use crate::srank::options::{Coding, Context};
use crate::srank::visits::{Visit, Visits};
use gatepress_hdl::prelude::*;

pub(super) type Map = Visits<16>;

const STAGES: usize = 4;
const FETCH: usize = 0;
const PICK: usize = 1;
const RANK: usize = 2;
const WRITE: usize = 3;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Ranked {
    pub is_symbol: Bit,
    pub is_end: Bit,
    pub rank: Rank,
    /// Rank 0 before the update.
    pub predicted: Bits<8>,
    pub updated: Line,
}

#[derive(LogicBlock)]
pub(super) struct RankCache {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub scrub: Signal<In, Scrub>,
    pub advance: Signal<In, Bit>,
    /// The context of the slot two behind `slot`.
    pub coming: Signal<In, Context>,
    pub slot: Signal<In, Slot>,
    pub ranked: Signal<Out, Ranked>,
    /// The slots from `fetch` up to `write`.
    slots: [DFF<Slot>; STAGES],
    /// Bit n: the slot n + 1 ahead of this one writes the same line.
    clash_fetch: DFF<Bits<STAGES>>,
    /// The same, but bit 2 chooses `forwarded`.
    clash_pick: DFF<Bits<3>>,
    /// At `pick`: the newest line from the slots three and four ahead, or else a fresh one.
    forwarded: DFF<Line>,
    /// At `rank`.
    line: DFF<Line>,
    /// At `write`.
    result: DFF<Ranked>,
    written: DFF<Line>,
    banks: Vec<Bank>,
    visits: Map,
    search: LineSearch,
    _fresh: Line,
}

impl RankCache {
    pub fn new(coding: Coding, context_bits: usize, scrubber: &Scrubber) -> Self {
        with_defaults!(RankCache {
            banks: Bank::all(context_bits),
            visits: Map::new(context_bits, Latency::Three, scrubber),
            _fresh: coding.fresh_line(),
        })
    }
}

impl Logic for RankCache {
    #[hdl_gen]
    fn update(&mut self) {
        let (advance, read, fetch) = (
            self.advance.val(),
            self.slot.val(),
            self.slots[FETCH].q.val(),
        );
        let (pick, rank) = (self.slots[PICK].q.val(), self.slots[RANK].q.val());
        let (write, updated) = (self.slots[WRITE].q.val(), self.result.q.val().updated);
        self.ranked.next = Ranked {
            is_symbol: write.is_symbol,
            is_end: write.is_end,
            ..self.result.q.val()
        };
        self.search.line.next = self.line.q.val();
        self.search.symbol.next = rank.symbol;
        self.visits.scrub.next = self.scrub.val();
        self.visits.visit.next = Visit {
            advance,
            coming: self.coming.val(),
            line: fetch.context,
            marks: fetch.is_symbol,
        };

        let mut stored = self.banks[0].line.val();
        for (i, bank) in self.banks.iter_mut().enumerate() {
            bank.advance.next = advance;
            bank.read_context.next = read.context;
            bank.will_write.next = rank.is_symbol && rank.context.index() >> BANK_LOG2 == i;
            bank.write_context.next = write.context;
            bank.write_line.next = updated;
            if pick.context.index() >> BANK_LOG2 == i {
                stored = bank.line.val();
            }
        }

        let (mut entering, mut clash) = (read, bits::<STAGES>(0));
        for (i, slot) in self.slots.iter_mut().enumerate() {
            if advance {
                slot.d.next = entering;
            }
            if self.rst.val() {
                slot.d.next.is_symbol = false;
                slot.d.next.is_end = false;
            }
            entering = slot.q.val();
            clash = clash.replace_bit(i, entering.is_symbol && entering.context == read.context);
        }

        if advance {
            let (clash_fetch, clash_pick) = (self.clash_fetch.q.val(), self.clash_pick.q.val());
            self.clash_fetch.d.next = clash;
            let is_forwarded = (clash_fetch >> 2).any() || self.visits.is_new.val();
            self.clash_pick.d.next = bit_cast(clash_fetch.replace_bit(2, is_forwarded));
            self.forwarded.d.next = match (clash_fetch.get_bit(2), clash_fetch.get_bit(3)) {
                (true, _) => updated,
                (_, true) => self.written.q.val(),
                _ => self._fresh,
            };
            self.line.d.next = match (clash_pick.get_bit(0), clash_pick.get_bit(1)) {
                (true, _) => self.search.updated.val(),
                (_, true) => updated,
                _ if clash_pick.get_bit(2) => self.forwarded.q.val(),
                _ => stored,
            };
            self.result.d.next.rank = self.search.rank.val();
            self.result.d.next.predicted = self.line.q.val().rank0;
            self.result.d.next.updated = self.search.updated.val();
            self.written.d.next = updated;
        }
    }
}
