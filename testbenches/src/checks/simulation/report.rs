//! What a checked run found.

use super::outcome::{Failure, FrameReport, Outcome};
use super::record::{Record, Verdicts};
use crate::{CoreKind, Direction, Frames};
use gatepress_engine::stream::{Frame, Run};
use std::time::Duration;

/// The findings and the figures of a run. Bytes and `cycles` count the frames that ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    pub core: CoreKind,
    /// One for each input. An input that was cut has the gravest outcome of its frames, and their
    /// figures taken as one; [`Self::each_frame`] gives them singly.
    pub frames: Vec<FrameReport>,
    /// From each frame's first accepted input beat to its last output beat, summed. A cycle counts
    /// once for each frame in flight.
    pub cycles: u64,
    /// From the run's first accepted input beat to its last output beat, both included.
    pub sustained_cycles: u64,
    /// The cycles in no frame, such as those spent clearing tables.
    pub setup_cycles: u64,
    /// The cycles simulated. Fewer than `cycles` and `setup_cycles` together where frames overlap.
    pub total_cycles: u64,
    /// The time in the engine and the stream driver.
    pub elapsed: Duration,
    records: Vec<Record>,
}

impl Report {
    pub(super) fn new(core: CoreKind, frames: &Frames, verdicts: Verdicts, run: Run) -> Self {
        let record = Record {
            core,
            frames: frames.clone(),
            verdicts,
            run,
        };
        Self::of(core, vec![record])
    }

    /// The report of separate simulations, as one.
    pub(super) fn sum(core: CoreKind, reports: Vec<Self>) -> Self {
        let records = reports.into_iter().flat_map(|report| report.records);
        Self::of(core, records.collect())
    }

    fn of(core: CoreKind, records: Vec<Record>) -> Self {
        let runs = || records.iter().map(|record| &record.run);
        Self {
            core,
            frames: records.iter().flat_map(Record::each_input).collect(),
            cycles: runs().map(Run::cycles).sum(),
            sustained_cycles: records.iter().map(Record::sustained_cycles).sum(),
            setup_cycles: runs().map(Run::setup_cycles).sum(),
            total_cycles: runs().map(|run| run.total_cycles).sum(),
            elapsed: runs().map(|run| run.elapsed).sum(),
            records,
        }
    }

    /// Every frame that was to be sent. Unless the inputs were cut, these are [`Self::frames`].
    pub fn each_frame(&self) -> impl Iterator<Item = FrameReport> {
        self.records.iter().flat_map(Record::each_frame)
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

    /// [`Self::sustained_cycles`] for each plain byte, if there were any: the core's true rate.
    pub fn sustained_cycles_per_byte(&self) -> Option<f64> {
        self.per_plain_byte(self.sustained_cycles)
    }

    /// [`Self::cycles`] for each plain byte, if there were any.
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

    fn ended(&self) -> impl Iterator<Item = &Frame> {
        self.records.iter().flat_map(|record| &record.run.frames)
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
