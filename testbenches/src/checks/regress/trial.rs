//! One simulation of a regression, from power-up to its last frame.

use super::case::Case;
use super::judge::{Judge, Script};
use super::tally::Tally;
use crate::{Core, Error, Result};
use gatepress_engine::Engine;
use gatepress_engine::stream::{self, DriveError, Source, Traffic};
use std::io::{self, Read};

#[derive(Clone, Debug)]
pub(crate) struct Trial<'a> {
    pub core: &'a Core,
    pub index: u64,
    /// Of the random power-up, and of the traffic.
    pub seed: u64,
    pub traffic: Traffic,
    /// A golden codec is about as slow as a core, so each case is sent several times.
    pub cases: Vec<Case>,
    /// Frame `i` is `cases[order[i]]`. The traffic may end the trial before the last.
    pub order: Vec<u32>,
}

impl Trial<'_> {
    /// Gives the traffic the trial's seed, and the patience and the holes that `sim` has with this core.
    pub fn settled(mut self) -> Self {
        let lengths = self.cases.iter().map(|case| case.input.len() as u64);
        let patience = self.core.patience(lengths.max().unwrap_or(0));
        let is_sparse = self.core.packs_input() || self.traffic.is_sparse();
        self.traffic = (self.traffic.seed(self.seed).patience(patience)).sparse(is_sparse);
        self
    }

    pub fn case(&self, frame: usize) -> &Case {
        &self.cases[self.order[frame] as usize]
    }

    pub fn judge(&self) -> Judge<&Self> {
        Judge::new(self)
    }

    /// Runs it from whatever state the engine is in.
    pub fn run(&self, engine: &mut dyn Engine) -> Result<Tally> {
        let mut judge = self.judge();
        let run = stream::drive(engine, self, &mut judge, &self.traffic);
        let run = run.map_err(|error| match error {
            DriveError::Engine(error) => Error::Engine(error),
            other => Error::Engine(io::Error::other(other).into()),
        })?;
        Ok(judge.finish(self.index, run.total_cycles, run.fault.is_some()))
    }
}

impl Script for Trial<'_> {
    fn core(&self) -> &Core {
        self.core
    }

    fn case(&self, frame: usize) -> &Case {
        Trial::case(self, frame)
    }
}

impl Source for Trial<'_> {
    fn frame_count(&self) -> usize {
        self.order.len()
    }

    fn open(&self, frame: usize) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(&self.case(frame).input[..]))
    }
}
