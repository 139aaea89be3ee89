//! What a checked run found.

use crate::{Core, CoreKind, Direction, Input, Mismatch, Verdict};
use gatepress_engine::stream::{FaultKind, Frame, Run};
use std::fmt;
use std::time::Duration;

/// The findings and the figures of a run. Bytes and `cycles` count the frames that ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    pub core: CoreKind,
    /// One for each input.
    pub frames: Vec<FrameReport>,
    /// From each frame's first accepted input beat to its last output beat, summed.
    pub cycles: u64,
    /// The cycles in no frame, such as those spent clearing tables.
    pub setup_cycles: u64,
    /// The cycles simulated. Fewer than the two above together where frames overlap.
    pub total_cycles: u64,
    /// The time in the engine and the stream driver.
    pub elapsed: Duration,
}

/// What became of one input.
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
    /// The name of the input.
    pub input: String,
    /// The input's place in its simulation, counted from 1.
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
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (offence, details) = match &self.cause {
            Cause::Scoreboard(mismatch) => ("differs from the golden codec", mismatch.to_string()),
            Cause::Stream(hang @ FaultKind::Hang { .. }) => ("hangs", format!("  {hang}")),
            Cause::Stream(fault) => ("breaks a stream rule", format!("  {fault}")),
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

impl Report {
    pub(super) fn new(core: &Core, inputs: &[Input], verdicts: Vec<Verdict>, run: &Run) -> Self {
        let mut verdicts = verdicts.into_iter();
        let frame_report = |(index, input): (usize, &Input)| {
            let failed = |cycle, cause| {
                Outcome::Failed(Failure {
                    core: core.kind(),
                    input: input.name().to_owned(),
                    frame: index + 1,
                    cycle,
                    cause,
                })
            };
            let fault = run.fault.filter(|fault| fault.frame == index);
            let outcome = match (verdicts.next(), fault) {
                (Some(Verdict::Mismatch(found)), _) => failed(found.time, Cause::Scoreboard(found)),
                (_, Some(fault)) => failed(fault.cycle, Cause::Stream(fault.kind)),
                (Some(Verdict::Match), None) => Outcome::Match,
                (Some(Verdict::Rejected(reason)), None) => Outcome::Rejected(reason),
                (None, None) => Outcome::NotRun,
            };
            FrameReport {
                name: input.name().to_owned(),
                outcome,
                figures: run.frames.get(index).copied(),
            }
        };
        Self {
            core: core.kind(),
            frames: inputs.iter().enumerate().map(frame_report).collect(),
            cycles: run.cycles(),
            setup_cycles: run.setup_cycles(),
            total_cycles: run.total_cycles,
            elapsed: run.elapsed,
        }
    }

    /// The report of separate simulations, as one.
    pub(super) fn sum(core: CoreKind, reports: Vec<Self>) -> Self {
        Self {
            core,
            cycles: reports.iter().map(|report| report.cycles).sum(),
            setup_cycles: reports.iter().map(|report| report.setup_cycles).sum(),
            total_cycles: reports.iter().map(|report| report.total_cycles).sum(),
            elapsed: reports.iter().map(|report| report.elapsed).sum(),
            frames: reports
                .into_iter()
                .flat_map(|report| report.frames)
                .collect(),
        }
    }

    /// Whether the core did as the golden codec does in every frame, bad frames included.
    pub fn matches(&self) -> bool {
        let agrees =
            |frame: &FrameReport| matches!(frame.outcome, Outcome::Match | Outcome::Rejected(_));
        self.frames.iter().all(agrees)
    }

    pub fn failures(&self) -> impl Iterator<Item = &Failure> {
        self.frames.iter().filter_map(|frame| match &frame.outcome {
            Outcome::Failed(failure) => Some(failure),
            _ => None,
        })
    }

    pub fn input_bytes(&self) -> u64 {
        self.ended().map(|frame| frame.input_bytes).sum()
    }

    pub fn output_bytes(&self) -> u64 {
        self.ended().map(|frame| frame.output_bytes).sum()
    }

    /// Cycles for each plain byte, if there were any.
    pub fn cycles_per_byte(&self) -> Option<f64> {
        self.per_plain_byte(self.cycles)
    }

    /// Compressed bits for each plain byte, if there were any.
    pub fn bits_per_byte(&self) -> Option<f64> {
        self.per_plain_byte(8 * self.plain_and_compressed_bytes().1)
    }

    /// The speed of the engine and the stream driver together.
    pub fn cycles_per_second(&self) -> f64 {
        self.total_cycles as f64 / self.elapsed.as_secs_f64().max(1e-9)
    }

    fn ended(&self) -> impl Iterator<Item = Frame> {
        self.frames.iter().filter_map(|frame| frame.figures)
    }

    fn plain_and_compressed_bytes(&self) -> (u64, u64) {
        match self.core.direction() {
            Direction::Encode => (self.input_bytes(), self.output_bytes()),
            Direction::Decode => (self.output_bytes(), self.input_bytes()),
        }
    }

    fn per_plain_byte(&self, count: u64) -> Option<f64> {
        let plain = self.plain_and_compressed_bytes().0;
        (plain > 0).then(|| count as f64 / plain as f64)
    }
}
