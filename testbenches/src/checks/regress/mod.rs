//! A regression: made-up frames and traffic, checked against the golden codec.
//!
//! ```text
//! corners, files --> [mix] --> [plan] --trial--> [batch] --> engine --> [judge] --> Tally
//!                                 '--the trial that failed--> [shrink] --> Counterexample
//! ```

pub(crate) mod batch;
pub(crate) mod case;
mod damage;
mod jobs;
pub(crate) mod judge;
mod junit;
pub(crate) mod mix;
pub(crate) mod plan;
mod replay;
mod round;
mod shard;
mod shrink;
mod subject;
mod tally;
mod theme;
pub(crate) mod trial;

pub use junit::write_junit;
pub use shard::{Findings, Shard};
pub use shrink::Counterexample;
pub use subject::Subject;
pub use tally::Tally;

use super::coverage::waivers;
use crate::{Core, Error, Frames, Result};
use gatepress_engine::InstructionSet;
use plan::Plan;
use replay::Replay;
use std::ops::Range;

/// Numbered trials, each a simulation from a random power-up.
///
/// ```
/// use gatepress_testbenches::{Core, Regression, Subject};
///
/// let core: Core = "ahuff-enc --symbols 16".parse()?;
/// let regression = Regression::new(&core, 1, 200_000);
/// let tally = regression.run(Subject::Netlist(&core.netlist()?), regression.trials())?;
/// assert!(tally.failed.is_none() && tally.cycles >= 200_000);
/// # Ok::<(), gatepress_testbenches::Error>(())
/// ```
pub struct Regression<'a> {
    pub(crate) plan: Plan,
    pub(crate) jobs: usize,
    simd: Option<InstructionSet>,
    progress: &'a (dyn Fn(&Tally) + Sync),
    coverage: bool,
    mutants: usize,
}

impl<'a> Regression<'a> {
    /// Trials of at least `cycles` in all, on frames that follow from the seed.
    pub fn new(core: &Core, seed: u64, cycles: u64) -> Self {
        Self {
            plan: Plan::new(core, seed, cycles),
            jobs: 1,
            simd: InstructionSet::found().first().copied(),
            progress: &|_| {},
            coverage: false,
            mutants: 0,
        }
    }

    /// Puts a trial for each of these inputs before the others, which then also send pieces of their
    /// plain bytes.
    pub fn inputs(mut self, frames: &Frames) -> Result<Self> {
        self.plan.add_inputs(frames)?;
        Ok(self)
    }

    /// The names of the inputs in which the golden codec refuses a frame.
    pub fn bad_inputs(&self) -> impl Iterator<Item = &str> {
        self.plan.bad_inputs()
    }

    /// How many threads run trials. The result is the same with any number.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs, ..self }
    }

    /// Uses no wider vectors than these, or with `None` runs one trial at a time. The result is the
    /// same. By default a netlist runs in the widest that the processor has.
    pub fn simd(self, widest: Option<InstructionSet>) -> Self {
        let simd = (InstructionSet::found().into_iter()).find(|&set| Some(set) <= widest);
        Self { simd, ..self }
    }

    /// Has [`Self::run_shard`] run its trials again, for [`Findings::coverage`].
    pub fn coverage(self, coverage: bool) -> Self {
        Self { coverage, ..self }
    }

    /// Has [`Self::run_shard`] run its trials again on this many mutants, for [`Findings::mutants`].
    pub fn mutants(self, mutants: usize) -> Self {
        Self { mutants, ..self }
    }

    /// Is given each trial's own tally as it ends, and again for coverage and for mutants.
    pub fn progress(self, progress: &'a (dyn Fn(&Tally) + Sync)) -> Self {
        Self { progress, ..self }
    }

    /// The indices of all its trials.
    pub fn trials(&self) -> Range<u64> {
        0..self.plan.trial_count()
    }

    /// Runs those of `trials` that it has, up to the first that fails.
    pub fn run(&self, subject: Subject, trials: Range<u64>) -> Result<Tally> {
        let trials = trials.start..trials.end.min(self.plan.trial_count());
        jobs::run(
            &self.plan,
            subject,
            trials,
            self.jobs,
            self.simd,
            self.progress,
        )
    }

    /// Runs one share of the work. The shards' findings, merged in order, are those of the whole.
    pub fn run_shard(&self, subject: Subject, shard: Shard) -> Result<Findings> {
        let trials = shard.part(self.trials());
        let replay = self.replay(subject, trials.clone())?;
        let tally = self.run(subject, trials)?;
        let mut findings = Findings {
            tally,
            ..Findings::default()
        };
        if let Some(replay) = replay.filter(|_| findings.tally.failed.is_none()) {
            findings.hits = self.coverage.then(|| replay.coverage()).transpose()?;
            findings.fates = (self.mutants > 0)
                .then(|| replay.mutants(self.mutants))
                .transpose()?;
        }
        Ok(findings)
    }

    /// None if neither coverage nor mutants are wanted. It fails before a long run, not after it.
    fn replay<'b>(
        &'b self,
        subject: Subject<'b>,
        trials: Range<u64>,
    ) -> Result<Option<Replay<'b>>> {
        let netlist = match subject {
            _ if !self.coverage && self.mutants == 0 => return Ok(None),
            Subject::Netlist(netlist) => netlist,
            Subject::Engines(_) => {
                return Err(Error::Measure(
                    "coverage and mutants are of the core's Rust source, so they need the jit engine"
                        .to_owned(),
                ));
            }
        };
        if self.coverage {
            waivers::read(&netlist.source_files())?;
        }
        Ok(Some(Replay {
            plan: &self.plan,
            netlist,
            trials,
            jobs: self.jobs,
            simd: self.simd,
            progress: self.progress,
        }))
    }

    /// Shrinks the trial that [`Tally::failed`] names.
    ///
    /// # Panics
    /// If there is no such trial.
    pub fn shrink(&self, subject: Subject, trial: u64) -> Result<Counterexample> {
        assert!(self.trials().contains(&trial), "there is no trial {trial}");
        shrink::shrink(subject, self.plan.trial(trial)?)
    }
}
