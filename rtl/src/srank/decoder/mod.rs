//! `srank-dec`: one byte a cycle, in every coding.
//!
//! ```text
//!              .--------------.   .------------------------------------------.
//!              v              |   v                                          |
//! s_axis -> [window] -+-> [sequencer] -> [literals] -> [cache] -+-> [sums] --'
//!                     '-> [header] -^         ^-----------'     '-> [holdback] -> m_axis
//! ```
//!
//! Each byte chooses the next one's line, so that loop through the block RAM sets the clock rate.
//! Codes are cut from the window while the RAM is busy. Only `full` has `literals`.

mod cache;
mod codebook;
mod header;
mod holdback;
mod literals;
mod paired;
mod runs;
mod sequencer;
mod window;

use super::fletcher::Fletcher;
use super::options::Options;
use crate::memory::Scrubber;
use crate::stream::{AxisIn, AxisOut};
use cache::RecallCache;
use gatepress_hdl::prelude::*;
use header::HeaderCheck;
use holdback::Holdback;
use literals::LiteralLookup;
use sequencer::Sequencer;
use window::BitWindow;

/// The cycles of scrubbing after a frame, in which the next one's magic is read.
const GAP: usize = 9;

/// Decompresses srank files of one coding, of any order, with tables up to its own size.
#[derive(LogicBlock)]
pub struct Decoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<32, 4>,
    pub m_axis: AxisOut<8, 1>,
    scrubber: Scrubber,
    window: BitWindow,
    header: HeaderCheck,
    sequencer: Sequencer,
    literals: Option<LiteralLookup>,
    cache: RecallCache,
    sums: Fletcher,
    holdback: Holdback,
}

impl Decoder {
    pub fn new(options: Options) -> Self {
        let (coding, contexts_log2) = (options.coding, options.contexts_log2);
        let scrubber = coding.scrubber(cache::rows_log2(coding, contexts_log2), GAP);
        with_defaults!(Decoder {
            header: HeaderCheck::new(coding, contexts_log2),
            sequencer: Sequencer::new(coding),
            literals: coding.is_full().then(|| LiteralLookup::new(&scrubber)),
            cache: RecallCache::new(coding, contexts_log2, &scrubber),
            scrubber,
        })
    }
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        let (scrub, window) = (self.scrubber.scrub.val(), self.window.status.val());
        let finished = self.holdback.finished.val();
        let (has_room, has_symbol) = (
            self.holdback.input.ready.val(),
            self.cache.output.valid.val(),
        );
        self.scrubber.renew.next = finished;

        self.s_axis.link(&mut self.window.s_axis);
        self.window.open.next = self.scrubber.ready.val();
        self.window.restart.next = finished;
        self.window.command.next = self.sequencer.command.val();

        self.header.in_header.next = self.sequencer.in_header.val();
        self.header.tables_ready.next = self.scrubber.ready.val();
        self.header.window.next = window;

        self.sequencer.window.next = window;
        self.sequencer.header.next = self.header.progress.val();
        self.sequencer.escape.next = self.cache.escape.val();
        self.sequencer.sums.next = self.sums.sums.val();
        self.sequencer.finished.next = finished;

        self.sequencer.may_issue.next = has_room;
        self.sequencer.is_drained.next = !has_symbol;
        self.cache.step.next = self.sequencer.issue.val();
        self.cache.amends.next = false;
        if let Some(literals) = &mut self.literals {
            literals.scrub.next = scrub;
            literals.issue.next = self.sequencer.issue.val();
            literals.has_room.next = has_room;
            literals.symbol.next = self.cache.next_symbol.val();
            self.sequencer.may_issue.next = has_room && !literals.amends.val();
            self.sequencer.is_drained.next = !has_symbol && !literals.is_busy.val();
            self.cache.step.next = literals.step.val();
            self.cache.amends.next = literals.amends.val();
        }
        self.cache.scrub.next = scrub;
        self.cache.context_mask.next = self.header.context_mask.val();
        self.cache.prime.next = self.sequencer.in_header.val();

        self.sums.clear.next = scrub.active;
        self.sums.add.next = has_symbol && has_room;
        self.sums.symbol.next = self.cache.output.data.val();

        self.cache.output.join(&mut self.holdback.input);
        self.holdback.finish.next = self.sequencer.finish.val();
        self.holdback.bad.next = self.sequencer.bad.val();
        self.m_axis.link(&mut self.holdback.m_axis);
    }
}
