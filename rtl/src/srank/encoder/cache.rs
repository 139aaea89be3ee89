//! Ranks each byte among the three most recent bytes of its context.
//!
//! ```text
//!  read       fetch      pick       rank        write
//! context -> [banks] -> [select] -> [search] -> [write back] -> rank
//!                          ^-----------+-------------'
//! ```
//!
//! One byte a cycle, four cycles of latency. A read misses the writes of the four slots ahead of
//! it, so those are forwarded: without that, a run of one byte would see a stale line. Contexts are
//! compared at `read`, which leaves only a search and a selection in the loop.

use super::bank::BankedLines;
use crate::srank::line::{Line, LineSearch, Rank};
use crate::srank::options::{Coding, Context, low_ones};
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct RankCache {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub clearing: Signal<In, Bit>,
    pub clear_address: Signal<In, Context>,
    pub advance: Signal<In, Bit>,
    pub in_is_symbol: Signal<In, Bit>,
    pub in_is_end: Signal<In, Bit>,
    pub in_symbol: Signal<In, Bits<8>>,
    pub in_context: Signal<In, Context>,
    pub is_symbol: Signal<Out, Bit>,
    pub is_end: Signal<Out, Bit>,
    pub rank: Signal<Out, Rank>,
    /// Rank 0 before the update.
    pub predicted: Signal<Out, Bits<8>>,
    pub updated: Signal<Out, Line>,
    /// Bit n: the slot n + 1 ahead of the one being read writes the same line.
    clash: Signal<Local, Bits<4>>,
    /// A bit for each stage, from `fetch` up to `write`.
    valid_by_stage: DFF<Bits<4>>,
    end_by_stage: DFF<Bits<4>>,
    context_fetch: DFF<Context>,
    symbol_fetch: DFF<Bits<8>>,
    clash_fetch: DFF<Bits<4>>,
    context_pick: DFF<Context>,
    symbol_pick: DFF<Bits<8>>,
    clash_pick: DFF<Bits<4>>,
    /// The newest line from the slots three and four ahead.
    forwarded_pick: DFF<Line>,
    context_rank: DFF<Context>,
    symbol_rank: DFF<Bits<8>>,
    line_rank: DFF<Line>,
    context_write: DFF<Context>,
    line_write: DFF<Line>,
    rank_write: DFF<Rank>,
    predicted_write: DFF<Bits<8>>,
    line_written: DFF<Line>,
    banks: BankedLines,
    search: LineSearch,
    fresh: Constant<Line>,
    mask: Constant<Context>,
}

impl RankCache {
    pub fn new(coding: Coding, context_bits: usize) -> Self {
        with_defaults! {
            banks: BankedLines::new(context_bits),
            fresh: Constant::new(coding.fresh_line()),
            mask: low_ones(context_bits);
            clk, rst, clearing, clear_address, advance, in_is_symbol, in_is_end, in_symbol,
            in_context, is_symbol, is_end, rank, predicted, updated, clash, valid_by_stage,
            end_by_stage, context_fetch, symbol_fetch, clash_fetch, context_pick, symbol_pick,
            clash_pick, forwarded_pick, context_rank, symbol_rank, line_rank, context_write,
            line_write, rank_write, predicted_write, line_written, search,
        }
    }
}

impl Logic for RankCache {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, valid_by_stage, end_by_stage, line_written);
        dff_setup!(self, clk, context_fetch, symbol_fetch, clash_fetch);
        dff_setup!(
            self,
            clk,
            context_pick,
            symbol_pick,
            clash_pick,
            forwarded_pick
        );
        dff_setup!(self, clk, context_rank, symbol_rank, line_rank);
        dff_setup!(
            self,
            clk,
            context_write,
            line_write,
            rank_write,
            predicted_write
        );
        self.is_symbol.next = self.valid_by_stage.q.val().get_bit(3);
        self.is_end.next = self.end_by_stage.q.val().get_bit(3);
        self.rank.next = self.rank_write.q.val();
        self.predicted.next = self.predicted_write.q.val();
        self.updated.next = self.line_write.q.val();

        self.banks.clk.next = self.clk.val();
        self.banks.advance.next = self.advance.val();
        self.banks.read_context.next = self.in_context.val();
        self.banks.shown_context.next = self.context_pick.q.val() & self.mask.val();
        self.banks.will_write.next = self.valid_by_stage.q.val().get_bit(2);
        self.banks.will_write_context.next = self.context_rank.q.val() & self.mask.val();
        self.banks.will_clear.next = self.clearing.val();
        self.banks.write_context.next = self.context_write.q.val();
        self.banks.write_line.next = self.line_write.q.val();
        self.search.line.next = self.line_rank.q.val();
        self.search.symbol.next = self.symbol_rank.q.val();

        self.clash.next = bits::<4>(0)
            .replace_bit(0, self.in_context.val() == self.context_fetch.q.val())
            .replace_bit(1, self.in_context.val() == self.context_pick.q.val())
            .replace_bit(2, self.in_context.val() == self.context_rank.q.val())
            .replace_bit(3, self.in_context.val() == self.context_write.q.val());

        if self.advance.val() {
            self.valid_by_stage.d.next =
                (self.valid_by_stage.q.val() << 1).replace_bit(0, self.in_is_symbol.val());
            self.end_by_stage.d.next =
                (self.end_by_stage.q.val() << 1).replace_bit(0, self.in_is_end.val());

            self.context_fetch.d.next = self.in_context.val();
            self.symbol_fetch.d.next = self.in_symbol.val();
            self.clash_fetch.d.next = self.clash.val() & self.valid_by_stage.q.val();

            self.context_pick.d.next = self.context_fetch.q.val();
            self.symbol_pick.d.next = self.symbol_fetch.q.val();
            self.clash_pick.d.next = self.clash_fetch.q.val();
            self.forwarded_pick.d.next = self.line_written.q.val();
            if self.clash_fetch.q.val().get_bit(2) {
                self.forwarded_pick.d.next = self.line_write.q.val();
            }

            self.context_rank.d.next = self.context_pick.q.val();
            self.symbol_rank.d.next = self.symbol_pick.q.val();
            if self.clash_pick.q.val().get_bit(0) {
                self.line_rank.d.next = self.search.updated.val();
            } else if self.clash_pick.q.val().get_bit(1) {
                self.line_rank.d.next = self.line_write.q.val();
            } else if self.clash_pick.q.val().get_bits::<2>(2).any() {
                self.line_rank.d.next = self.forwarded_pick.q.val();
            } else {
                self.line_rank.d.next = self.banks.line.val();
            }

            self.context_write.d.next = self.context_rank.q.val();
            self.line_write.d.next = self.search.updated.val();
            self.rank_write.d.next = self.search.rank.val();
            self.predicted_write.d.next = self.line_rank.q.val().rank0;
            if self.clearing.val() {
                self.context_write.d.next = self.clear_address.val() & self.mask.val();
                self.line_write.d.next = self.fresh.val();
            }
            self.line_written.d.next = self.line_write.q.val();
        }
        if self.rst.val() {
            self.valid_by_stage.d.next = 0.into();
            self.end_by_stage.d.next = 0.into();
        }
    }
}
