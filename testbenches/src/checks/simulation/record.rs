//! The frames of one simulation, kept small: a frame that matches leaves only its figures.

use super::outcome::{Cause, Failure, FrameReport, Outcome};
use crate::{CoreKind, Frames, Verdict};
use gatepress_engine::stream::{Frame, Run};
use std::collections::BTreeMap;
use std::ops::Range;

/// One for each frame that ended or went wrong.
#[derive(Clone, Debug, Default)]
pub(super) struct Verdicts {
    count: usize,
    /// Those that are not a match, by frame.
    others: BTreeMap<usize, Verdict>,
}

impl Verdicts {
    pub fn push(&mut self, verdict: Verdict) {
        if verdict != Verdict::Match {
            self.others.insert(self.count, verdict);
        }
        self.count += 1;
    }

    /// A mismatch ends the run, so it can only be the last.
    pub fn has_mismatch(&self) -> bool {
        matches!(self.others.values().next_back(), Some(Verdict::Mismatch(_)))
    }

    fn get(&self, frame: usize) -> Option<&Verdict> {
        (frame < self.count).then(|| self.others.get(&frame).unwrap_or(&Verdict::Match))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Record {
    pub core: CoreKind,
    pub frames: Frames,
    pub verdicts: Verdicts,
    pub run: Run,
}

impl Record {
    pub fn each_frame(&self) -> impl Iterator<Item = FrameReport> {
        let frames = self.frames.iter().enumerate();
        frames.map(|(index, frame)| FrameReport {
            name: frame.name().to_owned(),
            outcome: self.outcome(index),
            figures: self.run.frames.get(index).copied(),
        })
    }

    pub fn each_input(&self) -> impl Iterator<Item = FrameReport> {
        let gravity = |outcome: &Outcome| match outcome {
            Outcome::Failed(_) => 0,
            Outcome::NotRun => 1,
            Outcome::Rejected(_) => 2,
            Outcome::Match => 3,
        };
        self.frames.inputs().map(move |(name, frames)| {
            let outcomes = frames.clone().map(|frame| self.outcome(frame));
            FrameReport {
                name: name.to_owned(),
                outcome: outcomes.min_by_key(gravity).unwrap_or(Outcome::NotRun),
                figures: self.span(frames),
            }
        })
    }

    /// From the first input beat to the last output beat, both included.
    pub fn sustained_cycles(&self) -> u64 {
        let all = self.span(0..self.run.frames.len());
        all.map_or(0, |all| all.cycles())
    }

    /// The figures of these frames taken as one, if all of them ended.
    fn span(&self, frames: Range<usize>) -> Option<Frame> {
        let frames = self.run.frames.get(frames)?.iter().copied();
        frames.reduce(|mut all, next| {
            all.input_bytes += next.input_bytes;
            all.output_bytes += next.output_bytes;
            all.last_output_cycle = next.last_output_cycle;
            all.bad |= next.bad;
            all
        })
    }

    fn outcome(&self, frame: usize) -> Outcome {
        let failed = |cycle, cause| {
            let input = self.frames.get(frame);
            Outcome::Failed(Failure {
                core: self.core,
                input: input.map_or_else(String::new, |input| input.name().to_owned()),
                frame: frame + 1,
                cycle,
                cause,
            })
        };
        let fault = self.run.fault.filter(|fault| fault.frame == frame);
        match (self.verdicts.get(frame).cloned(), fault) {
            (Some(Verdict::Mismatch(found)), _) => failed(found.time, Cause::Scoreboard(found)),
            (_, Some(fault)) => {
                let assertion = self.run.assertion.clone().map(Cause::Assertion);
                failed(fault.cycle, assertion.unwrap_or(Cause::Stream(fault.kind)))
            }
            (Some(Verdict::Match), None) => Outcome::Match,
            (Some(Verdict::Rejected(reason)), None) => Outcome::Rejected(reason),
            (None, None) => Outcome::NotRun,
        }
    }
}
