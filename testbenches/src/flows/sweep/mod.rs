//! Compression against memory, over a codec's sizes, orders and codings, on the user's own data.
//!
//! ```no_run
//! use gatepress_testbenches::sweep::Sweep;
//! use gatepress_testbenches::{CoreKind, Input};
//!
//! let sweep = Sweep::new(CoreKind::find("srank-enc")?).option("contexts-log2", "11..14".as_ref())?;
//! let results = sweep.run(&[Input::file("README.md".as_ref())?])?;
//! println!("{results}");
//! std::fs::write("sweep.html", results.html())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod figures;
mod grid;
mod measure;
mod page;
mod plot;
mod results;
mod scale;
mod spreadsheet;
mod table;

pub use results::{Choice, File, Hardware, Results};

use crate::synth::Target;
use crate::{Core, CoreKind, Direction, Failure, Input, Options, Value};
use grid::Axis;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::num::NonZeroU64;
use std::sync::atomic::{AtomicU64, Ordering};

type Result<T> = std::result::Result<T, Error>;

/// Why a sweep gave no results.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("every input is empty, so there is nothing to compare")]
    NoData,
    /// The golden codec refused an input.
    #[error("{name}: {error}")]
    Input {
        name: String,
        error: gatepress_golden::Error,
    },
    /// A core differed from its golden codec while its cycles were being counted.
    #[error("{0}")]
    Mismatch(Box<Failure>),
    #[error("cannot start the worker threads: {0}")]
    Threads(String),
    #[error(transparent)]
    Bench(#[from] crate::Error),
}

/// The part of a sweep that is running, and what its progress counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Counts cores.
    Elaborating,
    /// Counts plain bytes.
    Compressing,
    /// Counts cores.
    Synthesizing,
    /// Counts choices.
    Simulating,
}

/// The choices to try. An option that is not given takes all its values if it has few.
pub struct Sweep<'a> {
    kind: CoreKind,
    given: Vec<Axis>,
    jobs: usize,
    frame_size: Option<NonZeroU64>,
    target: Option<Target>,
    progress: &'a (dyn Fn(Stage, u64, u64) + Sync),
}

impl<'a> Sweep<'a> {
    /// Memory, area and speed will be those of this core.
    pub fn new(kind: CoreKind) -> Self {
        Self {
            kind,
            given: Vec::new(),
            jobs: 0,
            frame_size: None,
            target: None,
            progress: &|_, _, _| {},
        }
    }

    /// Limits an option to the values of a word such as `12`, `11..14` or `hw,hw-runs`.
    pub fn option(mut self, name: &str, values: &OsStr) -> Result<Self> {
        let axis = Axis::parse(self.kind.codec().option(name)?, values)?;
        self.given.retain(|given| given.name() != axis.name());
        self.given.push(axis);
        Ok(self)
    }

    /// Turns to the decoder core if the encoder core cannot write the files that `compress` would with
    /// the options so far, as with lzcomp's thorough parse.
    pub fn or_decoder(self) -> Self {
        let defaults = self.kind.codec().complete(&Options::default());
        let can_write = self.kind.own_choices().all(|(name, choices)| {
            let is_own = |value: &Value| choices.iter().any(|&choice| *value == choice.into());
            match self.given.iter().find(|axis| axis.name() == name) {
                Some(axis) => axis.values.iter().all(is_own),
                None => defaults.iter().filter_map(|all| all.get(name)).all(is_own),
            }
        });
        let decoder = CoreKind::of(self.kind.codec(), Direction::Decode);
        let kind = decoder.filter(|_| !can_write).unwrap_or(self.kind);
        Self { kind, ..self }
    }

    /// How many threads to use. The default, 0, means one for each processor.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs, ..self }
    }

    /// Cuts the inputs into frames of this many bytes, and simulates each choice's core on them to
    /// count its sustained cycles.
    pub fn frame_size(self, bytes: NonZeroU64) -> Self {
        let frame_size = Some(bytes);
        Self { frame_size, ..self }
    }

    /// Also synthesizes each choice's core, and simulates it on the inputs to count its cycles.
    pub fn synth(self, target: Target) -> Self {
        let target = Some(target);
        Self { target, ..self }
    }

    /// Is told, from any thread, how much of a stage is done and how much it has in all.
    pub fn progress(self, progress: &'a (dyn Fn(Stage, u64, u64) + Sync)) -> Self {
        Self { progress, ..self }
    }

    /// Compresses each of these plain files, or each of their frames, on its own with every choice.
    pub fn run(&self, inputs: &[Input]) -> Result<Results> {
        let largest = inputs.iter().map(Input::size).max().unwrap_or(0);
        if largest == 0 {
            return Err(Error::NoData);
        }
        let largest = match self.frame_size {
            Some(size) => self
                .kind
                .codec()
                .check_frame_size(size)
                .map(|()| largest.min(size.get()))?,
            None => largest,
        };
        let survey = grid::survey(self.kind, &self.given, largest);
        let axes = grid::axes(self.kind, &self.given, &survey);
        let cores = grid::cores(self.kind, &axes, &survey)?;
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.jobs)
            .build();
        let pool = pool.map_err(|error| Error::Threads(error.to_string()))?;
        let choices = pool.install(|| self.measure(&cores, inputs))?;
        Ok(Results::new(
            self.kind,
            axes,
            inputs,
            choices,
            self.target,
            self.frame_size,
        ))
    }

    fn measure(&self, cores: &[Core], inputs: &[Input]) -> Result<Vec<Choice>> {
        // Choices that differ only in options that do not shape the core share its figures.
        let distinct = BTreeMap::from_iter(cores.iter().map(|core| (core.to_string(), core)));

        // One at a time, since a core holds its memories in full while it is elaborated.
        let advance = self.stage(Stage::Elaborating, distinct.len() as u64);
        let mut memory_bits = BTreeMap::new();
        for (name, core) in &distinct {
            memory_bits.insert(name, measure::memory_bits(core)?);
            advance(1);
        }

        let plain_bytes: u64 = inputs.iter().map(Input::size).sum();
        let advance = self.stage(Stage::Compressing, plain_bytes * cores.len() as u64);
        let compress = |core: &Core| {
            let size = |input| measure::compressed_bytes(core, input, self.frame_size, &advance);
            let sizes = inputs.par_iter().map(size).collect::<Result<_>>()?;
            let memory_bits = memory_bits[&core.to_string()];
            Ok(Choice::new(core, memory_bits, sizes, plain_bytes))
        };
        let mut choices: Vec<_> = cores.par_iter().map(compress).collect::<Result<_>>()?;

        let mut built = BTreeMap::new();
        if let Some(target) = self.target {
            let advance = self.stage(Stage::Synthesizing, distinct.len() as u64);
            let synthesize = |(name, core): (&String, &&Core)| {
                let hardware = measure::hardware(core, target).inspect(|_| advance(1))?;
                Ok((name.clone(), hardware))
            };
            built = distinct.par_iter().map(synthesize).collect::<Result<_>>()?;
        } else if self.frame_size.is_none() {
            return Ok(choices);
        }

        let advance = self.stage(Stage::Simulating, cores.len() as u64);
        let simulate = |(choice, core): (&mut Choice, &Core)| {
            let per_byte = |cycles| cycles as f64 / plain_bytes as f64;
            let sustained = |size| measure::sustained_cycles(core, inputs, size).map(per_byte);
            choice.sustained_cycles_per_byte = self.frame_size.map(sustained).transpose()?;
            match built.get(&core.to_string()) {
                Some(Ok(area)) => {
                    let cycles_per_byte = match choice.sustained_cycles_per_byte {
                        Some(sustained) => sustained,
                        None => per_byte(measure::cycles(core, inputs)?),
                    };
                    choice.hardware = Some(Hardware::new(area, cycles_per_byte));
                }
                Some(Err(cause)) => choice.does_not_fit = Some(cause.clone()),
                None => {}
            }
            advance(1);
            Ok(())
        };
        let simulated: Result<()> = choices.par_iter_mut().zip(cores).try_for_each(simulate);
        simulated.map(|()| choices)
    }

    /// Announces a stage, and gives the function that adds to its progress.
    fn stage(&self, stage: Stage, total: u64) -> impl Fn(u64) + Sync {
        (self.progress)(stage, 0, total);
        let done = AtomicU64::new(0);
        move |more| (self.progress)(stage, done.fetch_add(more, Ordering::Relaxed) + more, total)
    }
}
