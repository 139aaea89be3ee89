//! The flags of `regress`, and their defaults.

use crate::args::{CoreFlags, CoreName, FrameSize, parse_count};
use crate::commands::sim::engine::{EngineArgs, Start};
use crate::files::PlainFormat;
use gatepress_engine::{EngineKind, InstructionSet};
use gatepress_testbenches::{Core, CoreKind};
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::{env, thread};

const SHARDS: &str = "Past one machine";
const SLURM_SHARDS: u32 = 16;

/// Check a core against the golden codec on made-up frames, pauses, resets and power-ups
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gatepress regress srank-enc
  gatepress regress fpc-enc --coverage --mutants 200
  gatepress regress fpc-dec a.fpc --table-log2 12 --cycles 1G --seed 7 --junit report.xml
  gatepress regress ahuff-enc --rtl my_core.v --top my_core
  gatepress regress arith-dec --cycles 100G --slurm --shards 50 --sbatch=--time=30 -o nightly")]
pub struct Args {
    /// The core
    #[arg(value_parser = CoreName)]
    pub core: CoreKind,
    /// Files of your own, as sim takes them; each is sent whole, and pieces of it join the other frames
    #[arg(value_name = "IN")]
    pub inputs: Vec<PathBuf>,
    /// Run at least this many cycles; K, M and G are powers of 1000 [default: 20M; 200K on model and icarus]
    #[arg(long, value_name = "N", value_parser = parse_count, allow_negative_numbers = true)]
    cycles: Option<u64>,
    /// Seeds the frames, the pauses, the resets and the power-ups
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// How many threads to use, in each shard; the result is the same [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// The widest vector instructions to run many trials at once with; the result is the same
    #[arg(long, value_name = "SET", default_value = "avx512")]
    pub simd: Simd,
    /// The folder for whatever the run leaves, such as a failure's frames [default: regress-CORE]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Write a JUnit report, with one test case for each shard
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Measure branches, toggles and states, and write lcov.info and coverage.html to the folder
    #[arg(long, conflicts_with = "rtl")]
    pub coverage: bool,
    /// Plant this many faults, one at a time, and list those with which the core still passes
    #[arg(long, value_name = "N", conflicts_with = "rtl", value_parser = clap::value_parser!(u32).range(1..))]
    pub mutants: Option<u32>,
    /// Run the shards as one Slurm job array, and wait for it
    #[arg(long, help_heading = SHARDS)]
    pub slurm: bool,
    /// An option for sbatch, such as --sbatch=--partition=night; may be repeated
    #[arg(long, value_name = "OPTION", requires = "slurm", allow_hyphen_values = true, help_heading = SHARDS)]
    pub sbatch: Vec<OsString>,
    /// Divide the run, and keep each part's result, so that running again does only what is left
    /// [default: 16 with --slurm]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000), help_heading = SHARDS)]
    shards: Option<u32>,
    /// Run only this one of the shards, counted from 1, and leave its result in the folder
    #[arg(long, value_name = "K", help_heading = SHARDS)]
    pub shard: Option<u32>,
    /// What the run that submitted this shard took the regression to be.
    #[arg(long, hide = true, requires = "shard")]
    pub fingerprint: Option<String>,
    #[command(flatten)]
    pub frame_size: FrameSize,
    #[command(flatten)]
    pub engine: EngineArgs,
    #[command(flatten)]
    pub format: PlainFormat,
    #[command(flatten)]
    pub flags: CoreFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Simd {
    Avx512,
    Avx2,
    None,
}

impl Simd {
    pub fn widest(self) -> Option<InstructionSet> {
        match self {
            Self::Avx512 => Some(InstructionSet::Avx512),
            Self::Avx2 => Some(InstructionSet::Avx2),
            Self::None => None,
        }
    }
}

impl Args {
    pub fn cycles(&self) -> u64 {
        self.cycles.unwrap_or(match self.engine.kind() {
            EngineKind::Model | EngineKind::Icarus => 200_000,
            _ => 20_000_000,
        })
    }

    /// For the progress bar: coverage and mutants each go through the trials again.
    pub fn cycles_of_all_passes(&self) -> u64 {
        let passes = 1 + u64::from(self.coverage) + u64::from(self.mutants.is_some());
        self.cycles().saturating_mul(passes)
    }

    /// The hardest power-up that the engine has.
    pub fn start(&self) -> Start {
        match self.engine.kind() {
            EngineKind::Model => Start::Zero,
            EngineKind::Icarus => Start::Unknown,
            _ => Start::Random,
        }
    }

    /// A cluster without cgroups lets a job see processors that it was not given.
    pub fn jobs(&self) -> usize {
        let given = || env::var("SLURM_CPUS_PER_TASK").ok()?.parse().ok();
        let all = || thread::available_parallelism().ok();
        let jobs = self.jobs.or_else(given).or_else(all);
        jobs.map_or(1, NonZeroUsize::get)
    }

    pub fn shards(&self) -> Option<u32> {
        self.shards.or(self.slurm.then_some(SLURM_SHARDS))
    }

    pub fn folder(&self) -> PathBuf {
        let default = || format!("regress-{}", self.core).into();
        self.output.clone().unwrap_or_else(default)
    }

    pub fn read_files(&self) -> Vec<PathBuf> {
        let named = self.inputs.iter().chain(&self.engine.rtl).cloned();
        named.chain(self.flags.files()).collect()
    }

    /// Every setting on which a shard's findings depend.
    pub fn identity(&self, core: &Core) -> String {
        let settings = (
            self.seed,
            self.cycles(),
            self.inputs.len(),
            self.coverage,
            self.mutants,
        );
        let options = core.options();
        format!("{core} {options:?} {settings:?} {:?}", self.engine.words())
    }
}
