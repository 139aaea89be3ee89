//! Runs a core on an engine, under the stream driver and the scoreboard.

mod jobs;
mod junit;
mod rehearsal;
mod report;
mod sink;

pub use report::{Cause, Failure, FrameReport, Outcome, Report};

use crate::{Core, DEFAULT_MAX_OUTPUT, Error, Input, Result};
use gatepress_engine::Engine;
use gatepress_engine::stream::{self, DriveError, Source, Traffic};
use sink::CheckingSink;
use std::io::{self, Read, Write};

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
        let longest = inputs.iter().map(Input::size).max().unwrap_or(0);
        let traffic = self.traffic.clone().patience(self.core.patience(longest));
        let mut sink = CheckingSink::new(self, inputs, output)?;
        let run =
            stream::drive(engine, &Frames(inputs), &mut sink, &traffic).map_err(
                |error| match error {
                    DriveError::Engine(error) => Error::Engine(error),
                    DriveError::Read { frame, source } => inputs[frame].unreadable(source),
                    other => Error::Engine(io::Error::other(other).into()),
                },
            )?;
        Ok(Report::new(self.core, inputs, sink.into_verdicts()?, &run))
    }
}

struct Frames<'a>(&'a [Input]);

impl Source for Frames<'_> {
    fn frame_count(&self) -> usize {
        self.0.len()
    }

    fn open(&self, frame: usize) -> io::Result<Box<dyn Read + '_>> {
        Ok(self.0[frame].open()?)
    }
}
