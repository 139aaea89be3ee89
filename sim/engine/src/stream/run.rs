//! What the driver saw.

use super::Violation;
use std::time::Duration;

/// The record of one run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// The frames whose last output beat came, in order.
    pub frames: Vec<Frame>,
    /// Every cycle simulated, from the opening reset to a few idle cycles after the last beat.
    pub total_cycles: u64,
    /// The time in the engine and the driver. The time in the sink is left out.
    pub elapsed: Duration,
    /// What the design did wrong, which ended the run.
    pub fault: Option<Fault>,
    /// What the design said, if the fault is [`FaultKind::Assertion`].
    pub assertion: Option<String>,
}

impl Run {
    /// The sum of each frame's [`Frame::cycles`].
    pub fn cycles(&self) -> u64 {
        self.frames.iter().map(Frame::cycles).sum()
    }

    /// The cycles that belong to no frame, such as those spent clearing tables.
    pub fn setup_cycles(&self) -> u64 {
        let mut covered = 0;
        let mut uncovered_from = 0;
        for frame in &self.frames {
            // A design may take a frame's first beat before it has finished the frame before.
            covered += frame.last_output_cycle + 1 - frame.first_input_cycle.max(uncovered_from);
            uncovered_from = frame.last_output_cycle + 1;
        }
        self.total_cycles - covered
    }
}

/// One frame's way through a design. Cycles count from 0, which is the opening reset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    pub input_bytes: u64,
    pub output_bytes: u64,
    pub first_input_cycle: u64,
    pub first_output_cycle: u64,
    pub last_output_cycle: u64,
    /// Its last beat had `tuser` high.
    pub bad: bool,
}

impl Frame {
    /// From the first accepted input beat to the last output beat, both included.
    pub fn cycles(&self) -> u64 {
        self.last_output_cycle + 1 - self.first_input_cycle
    }
}

/// A design's offence against the stream contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The output frame that was due, counted from 0; the last one if none was.
    pub frame: usize,
    /// For a hang, the last cycle in which anything happened.
    pub cycle: u64,
    pub kind: FaultKind,
}

/// What a design did wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FaultKind {
    #[error("{stream}: {violation}")]
    Rule {
        stream: &'static str,
        violation: Violation,
    },
    #[error("no beat moved on either side in the next {cycles} cycles")]
    Hang { cycles: u64 },
    #[error("m_axis: output came for a frame that was never sent")]
    Unasked,
    #[error("an assertion failed")]
    Assertion,
}

/// Why a run could not go on, through no fault of the design's.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DriveError {
    #[error(transparent)]
    Engine(#[from] crate::Error),
    #[error("cannot read frame {}: {source}", frame + 1)]
    Read {
        frame: usize,
        source: std::io::Error,
    },
}
