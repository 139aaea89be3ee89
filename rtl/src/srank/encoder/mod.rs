//! `srank-enc`: one byte a cycle, in every coding.
//!
//! ```text
//! s_axis -> [intake] -+-> [cache] ----+-> [codebook] -> [codes] -> [runs] -> [framer] -> [packer] -> m_axis
//!                     +-> [literals] -'                                         ^
//!                     '-> [sums] -----------------------------------------------'
//! ```
//!
//! Everything before the skid buffer `codes` moves in step, on its registered `ready`; everything after
//! it, on that of the output port. Only `full` has `literals`, and `hw` has no `runs`.

mod bank;
mod cache;
mod codebook;
mod framer;
mod intake;
mod literals;
mod packer;
mod runs;

use super::fletcher::Fletcher;
use super::options::Options;
use crate::memory::Scrubber;
use crate::stream::{AxisIn, AxisOut, Buffer};
use cache::{Map, RankCache};
use codebook::{Code, CodeWriter};
use framer::Framer;
use gatepress_hdl::prelude::*;
use intake::Intake;
use literals::LiteralIndexer;
use packer::Packer;
use runs::RunCoder;

/// The cycles of scrubbing after a frame, in which the next one's header leaves.
const GAP: usize = 5;

/// Compresses each frame of bytes to a whole srank file.
#[derive(LogicBlock)]
pub struct Encoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    // waive(toggle tkeep[0]): every beat has a byte.
    pub m_axis: AxisOut<32, 4>,
    scrubber: Scrubber,
    intake: Intake,
    sums: Fletcher,
    cache: RankCache,
    literals: Option<LiteralIndexer>,
    codebook: CodeWriter,
    codes: Buffer<Code>,
    runs: Option<RunCoder>,
    framer: Framer,
    packer: Packer,
}

impl Encoder {
    pub fn new(options: Options) -> Self {
        let (coding, context_bits) = (options.coding, options.context_bits());
        let scrubber = coding.scrubber(context_bits - Map::COLUMN_BITS, GAP);
        with_defaults!(Encoder {
            intake: Intake::new(context_bits),
            cache: RankCache::new(coding, context_bits, &scrubber),
            literals: coding.is_full().then(|| LiteralIndexer::new(&scrubber)),
            codebook: CodeWriter::new(coding),
            runs: coding.has_runs().then(|| RunCoder::new(coding)),
            framer: Framer::new(&options),
            scrubber,
        })
    }
}

impl Logic for Encoder {
    #[hdl_gen]
    fn update(&mut self) {
        let (advance, scrub) = (self.codes.input.ready.val(), self.scrubber.scrub.val());
        let (slot, ranked) = (self.intake.slot.val(), self.cache.ranked.val());
        self.scrubber.renew.next = self.framer.finished.val();

        self.s_axis.link(&mut self.intake.s_axis);
        self.intake.tables_ready.next = self.scrubber.ready.val();
        self.intake.advance.next = advance;

        self.sums.clear.next = scrub.active;
        self.sums.add.next = slot.is_symbol && advance;
        self.sums.symbol.next = slot.symbol;

        self.cache.scrub.next = scrub;
        self.cache.advance.next = advance;
        self.cache.coming.next = self.intake.coming.val();
        self.cache.slot.next = slot;

        self.codebook.ranked.next = ranked;
        self.codebook.literal.next = ranked.updated.rank0;
        if let Some(literals) = &mut self.literals {
            literals.scrub.next = scrub;
            literals.advance.next = advance;
            literals.next_symbol.next = self.intake.next_symbol.val();
            literals.slot.next = slot;
            self.codebook.literal.next = literals.index.val();
        }
        self.codes.input.valid.next = ranked.is_symbol || ranked.is_end;
        self.codes.input.data.next = self.codebook.code.val();

        if let Some(runs) = &mut self.runs {
            self.codes.output.join(&mut runs.input);
            runs.output.join(&mut self.framer.input);
        } else {
            self.codes.output.ready.next = self.framer.input.ready.val();
            self.framer.input.valid.next = self.codes.output.valid.val();
            self.framer.input.data.next = self.codes.output.data.val().field;
        }
        self.framer.start.next = self.intake.has_beat.val();
        self.framer.sums.next = self.sums.sums.val();
        self.framer.output.join(&mut self.packer.input);
        self.m_axis.link(&mut self.packer.m_axis);
    }
}
