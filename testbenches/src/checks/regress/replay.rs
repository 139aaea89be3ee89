//! Runs trials that have passed once more, for coverage or against mutants.
//!
//! Each thread compiles the netlist with only what is still open: the points not yet covered, or the
//! mutants not yet caught. Most go in the first trials, so it soon compiles again.

use super::plan::Plan;
use super::round::Round;
use super::tally::Tally;
use super::trial::Trial;
use crate::checks::coverage::{hits::Hits, probes::Probed};
use crate::checks::mutants::{choice, planted::Planted, report::Fate, report::Fates};
use crate::{Error, Result};
use gatepress_engine::{InstructionSet, Jit, Setup};
use gatepress_netlist::Netlist;
use rayon::ThreadPoolBuilder;
use std::iter;
use std::ops::Range;
use std::rc::Rc;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// More mutants in one netlist would slow each of them too much.
const MOST_PLANTED: usize = 256;
/// Enough to keep the lanes full with a few survivors.
const LONGEST_ROUND_LOG2: u32 = 5;

pub(super) struct Replay<'a> {
    pub plan: &'a Plan,
    pub netlist: &'a Netlist,
    pub trials: Range<u64>,
    pub jobs: usize,
    pub simd: Option<InstructionSet>,
    pub progress: &'a (dyn Fn(&Tally) + Sync),
}

type Trials<'a, 'b> = &'b mut dyn Iterator<Item = Result<Trial<'a>>>;

impl<'a> Replay<'a> {
    pub fn coverage(&self) -> Result<Hits> {
        let points = self.netlist.survey().points;
        let hits = Mutex::new(Hits::none(points.len()));
        let is_open = |&point: &usize| !points[point].is_tied_off && !lock(&hits).is_covered(point);
        self.on_threads(|trials| {
            let mut engine = None;
            for (turn, trial) in (0u64..).zip(trials) {
                let trial = trial?;
                // At turns 0, 2, 16, 128 and so on.
                if turn == 0 || turn.is_power_of_two() && turn.ilog2() % 3 == 1 {
                    let compile = |netlist: &Netlist, setup: &Setup| match turn {
                        0 => Jit::straight(netlist, setup),
                        _ => Jit::rehearsed(netlist, setup, |stand_in| _ = trial.run(stand_in)),
                    };
                    let open = Vec::from_iter((0..points.len()).filter(is_open));
                    engine = Probed::new(self.netlist, &points, open, compile)?;
                }
                let Some(engine) = &mut engine else { break };
                let tally = trial.run(engine)?;
                self.must_pass(&tally, "from a power-up of zeros, as coverage runs it")?;
                engine.finish_run(&mut lock(&hits));
            }
            Ok(())
        })?;
        Ok(lock(&hits).clone())
    }

    pub fn mutants(&self, count: usize) -> Result<Fates> {
        let seed = self.plan.seed;
        let mutants = choice::draw(self.netlist, seed, count);
        let fates = Mutex::new(vec![Fate::Unseen; mutants.len()]);
        let is_alive = |mutant: usize| lock(&fates)[mutant] != Fate::Caught;
        let note = |mutant: usize, fate: Fate| {
            let known = &mut lock(&fates)[mutant];
            *known = fate.max(*known);
        };
        self.on_threads(|trials| {
            for turn in 0.. {
                let alive = Vec::from_iter((0..mutants.len()).filter(|&own| is_alive(own)));
                let some = (&mut *trials).take(1 << LONGEST_ROUND_LOG2.min(turn));
                let some: Vec<_> = some
                    .map(|trial| trial.map(Rc::new))
                    .collect::<Result<_>>()?;
                if some.is_empty() || alive.is_empty() {
                    break;
                }
                for held in alive.chunks(MOST_PLANTED) {
                    let planted = Planted::new(self.netlist, &mutants, held);
                    for tally in Round::run(&planted, &some, self.simd, &is_alive, &note)? {
                        // If this failed, every mutant would seem to be caught.
                        self.must_pass(&tally, "with all its mutants turned off")?;
                    }
                }
            }
            Ok(())
        })?;
        let fates = lock(&fates).clone();
        Ok(Fates { seed, fates })
    }

    fn must_pass(&self, tally: &Tally, how: &str) -> Result<()> {
        (self.progress)(tally);
        tally.failed.map_or(Ok(()), |index| {
            Err(Error::Measure(format!(
                "the core passes trial {index}, but fails it {how}"
            )))
        })
    }

    /// Each trial goes to the first thread that asks.
    fn on_threads(&self, work: impl Fn(Trials<'a, '_>) -> Result<()> + Sync) -> Result<()> {
        let (left, plan) = (Mutex::new(self.trials.clone()), self.plan);
        let threads = self.trials.clone().take(self.jobs).count().max(1);
        let pool = ThreadPoolBuilder::new().num_threads(threads).build();
        let pool =
            pool.map_err(|error| Error::Measure(format!("cannot start threads: {error}")))?;
        let ends = pool.broadcast(|_| {
            let indices = iter::from_fn(|| lock(&left).next());
            work(&mut indices.map(|index| plan.trial(index))).inspect_err(|_| *lock(&left) = 0..0)
        });
        ends.into_iter().collect()
    }
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
