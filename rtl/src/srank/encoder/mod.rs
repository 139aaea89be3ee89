//! `srank-enc`: one byte a cycle, in every coding.
//!
//! ```text
//! s_axis -> [intake] -+-> [cache] ----+-> [codebook] -> [skid] -> [runs] -> [framer] -> [packer] -> m_axis
//!                     +-> [literals] -'                                        ^
//!                     '-> [sums] ----------------------------------------------'
//! ```
//!
//! Everything before the skid buffer moves in step, on its registered `in_ready`; everything after
//! it, on that of the output port. Only `full` has `literals`, and `hw` has no `runs`.

mod bank;
mod cache;
mod codebook;
mod framer;
mod intake;
mod literals;
mod packer;
mod runs;
mod table;

use super::fletcher::Fletcher;
use super::options::{Options, stage_if};
use super::sweep::Sweep;
use crate::stream::{AxisIn, AxisOut, Skid};
use cache::RankCache;
use codebook::{Code, CodeWriter};
use framer::Framer;
use intake::Intake;
use literals::LiteralIndexer;
use packer::Packer;
use runs::RunCoder;
use rust_hdl::prelude::*;

/// Compresses each frame of bytes to a whole srank file.
#[derive(LogicBlock)]
pub struct Encoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub m_axis: AxisOut<32, 4>,
    sweep: Sweep,
    intake: Intake,
    sums: Fletcher,
    cache: RankCache,
    literals: Vec<LiteralIndexer>,
    codebook: CodeWriter,
    codes: Skid<Code>,
    runs: Vec<RunCoder>,
    framer: Framer,
    packer: Packer,
}

impl Encoder {
    pub fn new(options: Options) -> Self {
        let (coding, context_bits) = (options.coding, options.context_bits());
        with_defaults! {
            sweep: Sweep::new(coding, bank::lines_log2(context_bits)),
            intake: Intake::new(context_bits),
            cache: RankCache::new(coding, context_bits),
            literals: stage_if(coding.is_full(), LiteralIndexer::default),
            codebook: CodeWriter::new(coding),
            runs: stage_if(coding.has_runs(), || RunCoder::new(coding)),
            framer: Framer::new(&options);
            clk, rst, s_axis, m_axis, sums, codes, packer,
        }
    }
}

impl Logic for Encoder {
    #[hdl_gen]
    fn update(&mut self) {
        // The skid buffer is empty once a frame has finished, so nothing stalls a sweep.
        self.sweep.clk.next = self.clk.val();
        self.sweep.rst.next = self.rst.val();
        self.sweep.start.next = self.framer.finished.val();
        self.sweep.last_used.next = 0x3ffff.into();

        AxisIn::<8, 1>::link(&mut self.s_axis, &mut self.intake.s_axis);
        self.intake.clk.next = self.clk.val();
        self.intake.rst.next = self.rst.val();
        self.intake.open.next = self.sweep.done.val();
        self.intake.advance.next = self.codes.in_ready.val();

        self.sums.clk.next = self.clk.val();
        self.sums.clear.next = self.sweep.active.val();
        self.sums.add.next = self.intake.is_symbol.val() & self.codes.in_ready.val();
        self.sums.symbol.next = self.intake.symbol.val();

        self.cache.clk.next = self.clk.val();
        self.cache.rst.next = self.rst.val();
        self.cache.clearing.next = self.sweep.active.val();
        self.cache.clear_address.next = self.sweep.address.val();
        self.cache.advance.next = self.codes.in_ready.val();
        self.cache.in_is_symbol.next = self.intake.is_symbol.val();
        self.cache.in_is_end.next = self.intake.is_end.val();
        self.cache.in_symbol.next = self.intake.symbol.val();
        self.cache.in_context.next = self.intake.context.val();

        self.codebook.is_end.next = self.cache.is_end.val();
        self.codebook.rank.next = self.cache.rank.val();
        self.codebook.predicted.next = self.cache.predicted.val();
        self.codebook.runner_up.next = self.cache.updated.val().rank1;
        self.codebook.literal.next = self.cache.updated.val().rank0;
        for i in 0..self.literals.len() {
            self.literals[i].clk.next = self.clk.val();
            self.literals[i].clearing.next = self.sweep.active.val();
            self.literals[i].clear_address.next = self.sweep.address.val().get_bits::<8>(0);
            self.literals[i].advance.next = self.codes.in_ready.val();
            self.literals[i].valid.next = self.intake.is_symbol.val();
            self.literals[i].symbol.next = self.intake.symbol.val();
            self.codebook.literal.next = self.literals[i].index.val();
        }

        self.codes.clk.next = self.clk.val();
        self.codes.rst.next = self.rst.val();
        self.codes.in_valid.next = self.cache.is_symbol.val() | self.cache.is_end.val();
        self.codes.in_data.next = self.codebook.code.val();

        self.codes.out_ready.next = self.framer.in_ready.val();
        self.framer.in_valid.next = self.codes.out_valid.val();
        self.framer.in_field.next = self.codes.out_data.val().field;
        for i in 0..self.runs.len() {
            self.runs[i].clk.next = self.clk.val();
            self.runs[i].rst.next = self.rst.val();
            self.runs[i].in_valid.next = self.codes.out_valid.val();
            self.runs[i].in_code.next = self.codes.out_data.val();
            self.runs[i].advance.next = self.framer.in_ready.val();
            self.codes.out_ready.next = self.runs[i].in_ready.val();
            self.framer.in_valid.next = self.runs[i].out_valid.val();
            self.framer.in_field.next = self.runs[i].out_field.val();
        }

        self.framer.clk.next = self.clk.val();
        self.framer.rst.next = self.rst.val();
        self.framer.start.next = self.intake.has_beat.val();
        self.framer.first_sum.next = self.sums.first.val();
        self.framer.second_sum.next = self.sums.second.val();
        self.framer.advance.next = self.packer.ready.val();

        self.packer.clk.next = self.clk.val();
        self.packer.rst.next = self.rst.val();
        self.packer.valid.next = self.framer.out_valid.val();
        self.packer.field.next = self.framer.out_field.val();
        AxisOut::<32, 4>::link(&mut self.m_axis, &mut self.packer.m_axis);
    }
}
