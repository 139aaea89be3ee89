//! Runs trials on one thread: many at once in vector lanes where it can, or else one at a time.

use super::judge::Judge;
use super::subject::{Scalar, Subject};
use super::tally::Tally;
use super::trial::Trial;
use crate::Result;
use gatepress_engine::stream::{Finish, Job, Jobs, LaneDriver, Sink};
use gatepress_engine::{Error, InstructionSet};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Runs the trials that `next` gives, and tells `done` each one's index and tally, in any order. It may
/// leave out those after one that fails.
pub(crate) fn run<'a>(
    subject: Subject,
    simd: Option<InstructionSet>,
    next: &mut dyn FnMut() -> Result<Option<Trial<'a>>>,
    done: &mut dyn FnMut(u64, Tally),
) -> Result<()> {
    let mut scalar = Scalar::new(subject);
    let driver = match (subject, simd) {
        (Subject::Netlist(netlist), Some(set)) => LaneDriver::new(netlist, set)?,
        _ => None,
    };
    let Some(mut driver) = driver else {
        while let Some(trial) = next()? {
            done(trial.index, trial.run(scalar.powered_up(&trial)?)?);
        }
        return Ok(());
    };
    let mut batch = Batch {
        next,
        done,
        running: Vec::new(),
        unsettled: BTreeMap::new(),
        supply: Ok(()),
    };
    driver.drive(&mut batch);
    batch.supply?;
    for (index, (trial, finish)) in batch.unsettled {
        let tally = trial.run(scalar.powered_up(&trial)?)?;
        let has_failed = tally.failed.is_some();
        if finish == Finish::Failed && !has_failed {
            return Err(Error::Design(format!(
                "trial {index} fails in a vector lane but passes alone, which is a fault in \
                 gatepress; --simd none avoids it"
            ))
            .into());
        }
        done(index, tally);
        if has_failed {
            break;
        }
    }
    Ok(())
}

type Shared<'a> = Rc<Trial<'a>>;

struct Batch<'a, 'b> {
    next: &'b mut dyn FnMut() -> Result<Option<Trial<'a>>>,
    done: &'b mut dyn FnMut(u64, Tally),
    /// By lane.
    running: Vec<Option<(Shared<'a>, Judge<Shared<'a>>)>>,
    /// Those that did not pass, by index. They get their tally from a run alone.
    unsettled: BTreeMap<u64, (Shared<'a>, Finish)>,
    /// Whether `next` has given an error.
    supply: Result<()>,
}

impl<'a> Jobs<'a> for Batch<'a, '_> {
    fn start(&mut self, lane: usize) -> Option<Job<'a>> {
        if !self.unsettled.is_empty() {
            return None;
        }
        let trial = (self.next)().map_err(|error| self.supply = Err(error));
        let trial = Rc::new(trial.ok()??);
        let job = Job {
            source: trial.clone(),
            traffic: trial.traffic.clone(),
            power_up: trial.seed,
        };
        if self.running.len() <= lane {
            self.running.resize_with(lane + 1, || None);
        }
        self.running[lane] = Some((trial.clone(), Judge::new(trial)));
        Some(job)
    }

    fn sink(&mut self, lane: usize) -> &mut dyn Sink {
        &mut self.running[lane].as_mut().expect("the lane runs").1
    }

    fn finish(&mut self, lane: usize, finish: Finish) {
        let (trial, judge) = self.running[lane].take().expect("the lane runs");
        match finish {
            Finish::Passed { total_cycles } => {
                (self.done)(trial.index, judge.finish(trial.index, total_cycles, false));
            }
            _ => _ = self.unsettled.insert(trial.index, (trial, finish)),
        }
    }
}
