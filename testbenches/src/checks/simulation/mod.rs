//! Runs a core on an engine, under the stream driver and the scoreboard.

mod jobs;
pub(crate) mod junit;
mod outcome;
mod record;
mod rehearsal;
mod report;
mod sink;

pub use outcome::{Cause, Failure, FrameReport, Outcome};
pub use report::Report;

use crate::{Core, DEFAULT_MAX_OUTPUT, Error, Frames, Input, Result};
use gatepress_engine::Engine;
use gatepress_engine::stream::{self, DriveError, Traffic};
use sink::CheckingSink;
use std::io::{self, Write};

/// The settings of a checked run.
pub struct Simulation<'a> {
    core: &'a Core,
    traffic: Traffic,
    max_output: u64,
    progress: &'a (dyn Fn(u64) + Sync),
}

impl<'a> Simulation<'a> {
    pub fn new(core: &'a Core) -> Self {
        Self {
            core,
            traffic: Traffic::default(),
            max_output: DEFAULT_MAX_OUTPUT,
            progress: &|_| {},
        }
    }

    /// The pauses, endings and reset. The patience is always the core's own.
    pub fn traffic(self, traffic: Traffic) -> Self {
        Self { traffic, ..self }
    }

    /// The most bytes in one output frame.
    pub fn max_output(self, max_output: u64) -> Self {
        Self { max_output, ..self }
    }

    /// Is told often how many more input bytes the core has taken.
    pub fn progress(self, progress: &'a (dyn Fn(u64) + Sync)) -> Self {
        Self { progress, ..self }
    }

    /// Sends the inputs back to back, one frame each, up to the first failure.
    ///
    /// `output` gets every byte that the core writes, even in frames that are bad or cut by a reset.
    pub fn run(
        &self,
        engine: &mut dyn Engine,
        inputs: &[Input],
        output: &mut dyn Write,
    ) -> Result<Report> {
        self.run_frames(engine, &Frames::whole(inputs), output)
    }

    /// As [`Self::run`], for inputs that may have been cut.
    pub fn run_frames(
        &self,
        engine: &mut dyn Engine,
        frames: &Frames,
        output: &mut dyn Write,
    ) -> Result<Report> {
        let patience = self.core.patience(frames.longest());
        let traffic = self.traffic.clone().patience(patience);
        let traffic = traffic.sparse(self.core.packs_input() || self.traffic.is_sparse());
        let mut sink = CheckingSink::new(self, frames, output)?;
        let run = stream::drive(engine, frames, &mut sink, &traffic);
        let run = run.map_err(|error| match error {
            DriveError::Engine(error) => Error::Engine(error),
            DriveError::Read { frame, source } if let Some(input) = frames.get(frame) => {
                input.unreadable(source)
            }
            other => Error::Engine(io::Error::other(other).into()),
        })?;
        let verdicts = sink.into_verdicts()?;
        Ok(Report::new(self.core.kind(), frames, verdicts, run))
    }
}
