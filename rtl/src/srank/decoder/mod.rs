//! `srank-dec`: one byte a cycle in the hardware codings, and one every two cycles in `full`.
//!
//! ```text
//! s_axis -> [window] -+-> [codebook] -> [literals] -> [cache] -+-> [outlet] -> m_axis
//!              ^      +-> [header]          ^------------'     '-> [sums]
//!              |      '-> [runs]                                     |
//!              '------------- [sequencer] <--------------------------'
//! ```
//!
//! Each byte chooses the next one's line, so that loop through the block RAM sets the clock rate.
//! Codes are cut from the window while the RAM is busy. Only `full` has `literals`, and `hw` has no
//! `runs`.

mod cache;
mod codebook;
mod header;
mod literals;
mod outlet;
mod runs;
mod sequencer;
mod window;

use super::fletcher::Fletcher;
use super::options::{Options, stage_if};
use super::sweep::Sweep;
use crate::stream::{AxisIn, AxisOut};
use cache::RecallCache;
use codebook::CodeReader;
use header::HeaderCheck;
use literals::LiteralLookup;
use outlet::Outlet;
use runs::RunReader;
use rust_hdl::prelude::*;
use sequencer::Sequencer;
use window::BitWindow;

/// Decompresses srank files of one coding, of any order, with tables up to its own size.
#[derive(LogicBlock)]
pub struct Decoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<32, 4>,
    pub m_axis: AxisOut<8, 1>,
    sweep: Sweep,
    window: BitWindow,
    header: HeaderCheck,
    codebook: CodeReader,
    runs: Vec<RunReader>,
    sequencer: Sequencer,
    literals: Vec<LiteralLookup>,
    cache: RecallCache,
    sums: Fletcher,
    outlet: Outlet,
}

impl Decoder {
    pub fn new(options: Options) -> Self {
        let (coding, contexts_log2) = (options.coding, options.contexts_log2);
        with_defaults! {
            sweep: Sweep::new(coding, contexts_log2),
            header: HeaderCheck::new(coding, contexts_log2),
            codebook: CodeReader::new(coding),
            runs: stage_if(coding.has_runs(), || RunReader::new(coding)),
            sequencer: Sequencer::new(coding),
            literals: stage_if(coding.is_full(), LiteralLookup::default),
            cache: RecallCache::new(coding, contexts_log2);
            clk, rst, s_axis, m_axis, window, sums, outlet,
        }
    }
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.sweep.clk.next = self.clk.val();
        self.sweep.rst.next = self.rst.val();
        self.sweep.start.next = self.outlet.finished.val();
        self.sweep.last_used.next = self.header.context_mask.val();

        AxisIn::<32, 4>::link(&mut self.s_axis, &mut self.window.s_axis);
        self.window.clk.next = self.clk.val();
        self.window.rst.next = self.rst.val();
        self.window.clearing.next = self.sweep.active.val();
        self.window.open.next = self.sweep.done.val();
        self.window.take.next = self.sequencer.take.val();
        self.window.take_width.next = self.sequencer.take_width.val();
        self.window.discard.next = self.sequencer.discard.val();

        self.header.clk.next = self.clk.val();
        self.header.clearing.next = self.sweep.active.val();
        self.header.feed.next = self.sequencer.feed_header.val();
        self.header.field.next = self.window.status.val().ahead.get_bits::<8>(4);

        self.codebook.ahead.next = self.window.status.val().ahead;

        self.sequencer.clk.next = self.clk.val();
        self.sequencer.rst.next = self.rst.val();
        self.sequencer.start.next = self.sweep.done.val();
        self.sequencer.window.next = self.window.status.val();
        self.sequencer.header.next = self.header.progress.val();
        self.sequencer.code.next = self.codebook.code.val();
        self.sequencer.code_rank.next = self.codebook.rank.val();
        self.sequencer.escaped_to_end.next = self.cache.escaped_to_end.val();
        self.sequencer.escaped_to_run.next = self.cache.escaped_to_run.val();
        self.sequencer.checksum.next = (bit_cast::<16, 8>(self.sums.first.val()) << 8)
            | bit_cast::<16, 8>(self.sums.second.val());
        self.sequencer.finished.next = self.outlet.finished.val();

        self.sequencer.run_length.next.is_complete = false;
        self.sequencer.run_length.next.is_wrong = false;
        self.sequencer.run_is_empty.next = false;
        self.sequencer.run_is_ending.next = true;
        for i in 0..self.runs.len() {
            self.runs[i].clk.next = self.clk.val();
            self.runs[i].action.next = self.sequencer.run_action.val();
            self.runs[i].field.next = self.window.status.val().ahead.get_bits::<8>(4);
            self.runs[i].length_width.next = self.codebook.code.val().literal.get_bits::<5>(0);
            self.sequencer.run_length.next = self.runs[i].progress.val();
            self.sequencer.run_is_empty.next = self.runs[i].is_empty.val();
            self.sequencer.run_is_ending.next = self.runs[i].is_ending.val();
        }

        self.sequencer.may_issue.next = self.outlet.ready.val();
        self.cache.step.next = self.sequencer.issue.val();
        self.cache.rank.next = self.sequencer.rank.val();
        self.cache.literal.next = self.codebook.code.val().literal;
        for i in 0..self.literals.len() {
            self.literals[i].clk.next = self.clk.val();
            self.literals[i].rst.next = self.rst.val();
            self.literals[i].clearing.next = self.sweep.active.val();
            self.literals[i].clear_address.next = self.sweep.address.val().get_bits::<8>(0);
            self.literals[i].issue.next = self.sequencer.issue.val();
            self.literals[i].in_rank.next = self.sequencer.rank.val();
            self.literals[i].in_index.next = self.codebook.code.val().literal;
            self.literals[i].next_symbol.next = self.cache.next_symbol.val();
            self.literals[i].symbol.next = self.cache.symbol.val();
            self.sequencer.may_issue.next = self.outlet.ready.val() & !self.literals[i].step.val();
            self.cache.step.next = self.literals[i].step.val();
            self.cache.rank.next = self.literals[i].rank.val();
            self.cache.literal.next = self.literals[i].literal.val();
        }

        self.cache.clk.next = self.clk.val();
        self.cache.rst.next = self.rst.val();
        self.cache.clearing.next = self.sweep.active.val();
        self.cache.clear_address.next = self.sweep.address.val();
        self.cache.context_mask.next = self.header.context_mask.val();
        self.cache.prime.next = self.sequencer.in_header.val();
        self.cache.taken.next = self.outlet.ready.val();

        self.sums.clk.next = self.clk.val();
        self.sums.clear.next = self.sweep.active.val();
        self.sums.add.next = self.cache.has_symbol.val() & self.outlet.ready.val();
        self.sums.symbol.next = self.cache.symbol.val();

        self.outlet.clk.next = self.clk.val();
        self.outlet.rst.next = self.rst.val();
        self.outlet.valid.next = self.cache.has_symbol.val();
        self.outlet.symbol.next = self.cache.symbol.val();
        self.outlet.finish.next = self.sequencer.finish.val();
        self.outlet.bad.next = self.sequencer.bad.val();
        AxisOut::<8, 1>::link(&mut self.m_axis, &mut self.outlet.m_axis);
    }
}
