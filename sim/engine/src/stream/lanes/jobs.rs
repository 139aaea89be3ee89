//! What the lanes are given to do, and what they give back.

use crate::stream::{Sink, Source, Traffic};
use std::rc::Rc;

/// A run for a lane.
pub struct Job<'a> {
    pub source: Rc<dyn Source + 'a>,
    pub traffic: Traffic,
    /// The seed of its random power-up.
    pub power_up: u64,
}

/// How a lane's run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    Passed {
        total_cycles: u64,
    },
    /// It met a fault, or its sink stopped it.
    Failed,
    /// It is so much longer than the others that it is better run alone.
    Dropped,
}

/// Where lanes get their runs, and leave what comes of them.
pub trait Jobs<'a> {
    /// A run for a lane that is free. After the first `None` no more are asked for.
    fn start(&mut self, lane: usize) -> Option<Job<'a>>;

    /// Sets the inputs that are no stream ports, for the whole of the run that a lane has just been given.
    fn hold(&mut self, _lane: usize, _values: &mut [u64]) {}

    /// It is not told of progress.
    fn sink(&mut self, lane: usize) -> &mut dyn Sink;

    fn finish(&mut self, lane: usize, finish: Finish);
}
