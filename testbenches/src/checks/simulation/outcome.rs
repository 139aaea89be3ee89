//! What became of one frame.

use crate::{CoreKind, Mismatch};
use gatepress_engine::stream::{FaultKind, Frame};
use std::fmt;

/// What became of one frame, or of one input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FrameReport {
    pub name: String,
    pub outcome: Outcome,
    /// Its bytes and cycles, if it ended.
    pub figures: Option<Frame>,
}

/// How one frame went.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    Match,
    /// The core and the golden codec both found the input bad, for this reason.
    Rejected(String),
    Failed(Failure),
    /// An earlier frame failed.
    NotRun,
}

/// A core's fault. It displays as a headline and indented details.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    pub core: CoreKind,
    /// The name of the frame.
    pub input: String,
    /// The frame's place in its simulation, counted from 1.
    pub frame: usize,
    pub cycle: u64,
    pub cause: Cause,
}

/// Which check a core failed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    Scoreboard(Mismatch),
    Stream(FaultKind),
    /// What a failed assertion in the design said.
    Assertion(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (offence, details) = match &self.cause {
            Cause::Scoreboard(mismatch) => ("differs from the golden codec", mismatch.to_string()),
            Cause::Stream(hang @ FaultKind::Hang { .. }) => ("hangs", format!("  {hang}")),
            Cause::Stream(fault) => ("breaks a stream rule", format!("  {fault}")),
            Cause::Assertion(message) => ("fails an assertion", format!("  {message}")),
        };
        let Self {
            core,
            input,
            frame,
            cycle,
            ..
        } = self;
        write!(
            f,
            "{core} {offence} in {input} (frame {frame}), at cycle {cycle}\n{details}"
        )
    }
}
