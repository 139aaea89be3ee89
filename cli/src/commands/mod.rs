//! The commands, one module each. A module has `Args`, whose doc comment is its help, and `run`.

mod completions;
mod compress;
mod cores;
mod decompress;
mod frequencies;
mod regress;
mod sim;
mod sweep;
mod synth;
mod transcode;
mod vectors;
mod verilog;
mod wave;

use crate::{Status, cleanup};
use anyhow::{Context, Result};

#[derive(clap::Subcommand)]
pub enum Command {
    Cores(cores::Args),
    Compress(compress::Args),
    Decompress(decompress::Args),
    Frequencies(frequencies::Args),
    Sim(Box<sim::Args>),
    Regress(Box<regress::Args>),
    Verilog(verilog::Args),
    Synth(synth::Args),
    Sweep(sweep::Args),
    Vectors(vectors::Args),
    Wave(Box<wave::Args>),
    Completions(completions::Args),
}

impl Command {
    /// `parser` builds the one that made it.
    pub fn run(self, parser: fn() -> Result<clap::Command>) -> Result<Status> {
        cleanup::watch_signals().context("cannot watch for interrupts")?;
        cleanup::gather_temporary_files();
        match self {
            Self::Cores(args) => cores::run(&args),
            Self::Compress(args) => compress::run(&args),
            Self::Decompress(args) => decompress::run(&args),
            Self::Frequencies(args) => frequencies::run(&args),
            Self::Sim(args) => sim::run(&args),
            Self::Regress(args) => regress::run(&args),
            Self::Verilog(args) => verilog::run(&args),
            Self::Synth(args) => synth::run(&args),
            Self::Sweep(args) => sweep::run(&args),
            Self::Vectors(args) => vectors::run(&args),
            Self::Wave(args) => wave::run(&args),
            Self::Completions(args) => completions::run(&args, &mut parser()?),
        }
    }
}
