//! Runs trials that have passed once more, for coverage or against mutants.
//!
//! Each thread compiles the netlist with only what is still open: the points not yet covered, or the
//! mutants not yet caught. Most go in the first trials, so it compiles again, ever more seldom.

use super::plan::Plan;
use super::tally::Tally;
use super::trial::Trial;
use crate::checks::coverage::{hits::Hits, probes::Probed};
use crate::checks::mutants::{choice, planted::Planted, report::Fate, report::Fates};
use crate::{Error, Result};
use gatepress_engine::{Engine, Jit, Setup};
use gatepress_netlist::Netlist;
use rayon::ThreadPoolBuilder;
use std::iter;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// More mutants in one engine would slow each of them too much.
const MOST_PLANTED: usize = 256;

type Compile<'a> = &'a dyn Fn(&Netlist, &Setup) -> Result<Jit>;

pub(super) struct Replay<'a> {
    pub plan: &'a Plan,
    pub netlist: &'a Netlist,
    pub trials: Range<u64>,
    pub jobs: usize,
    pub progress: &'a (dyn Fn(&Tally) + Sync),
}

impl Replay<'_> {
    pub fn coverage(&self) -> Result<Hits> {
        let points = self.netlist.survey().points;
        let hits = Mutex::new(Hits::none(points.len()));
        let build = |compile: Compile| {
            let is_open =
                |&point: &usize| !points[point].is_tied_off && !lock(&hits).is_covered(point);
            let open = Vec::from_iter((0..points.len()).filter(is_open));
            let engine =
                (!open.is_empty()).then(|| Probed::new(self.netlist, &points, open, compile));
            engine.into_iter().collect()
        };
        self.each_trial(build, |trial, engine: &mut Probed| {
            let tally = must_pass(
                trial,
                engine,
                "from a power-up of zeros, as coverage runs it",
            )?;
            engine.finish_run(&mut lock(&hits));
            Ok(tally)
        })?;
        Ok(lock(&hits).clone())
    }

    pub fn mutants(&self, count: usize) -> Result<Fates> {
        let seed = self.plan.seed;
        let mutants = choice::draw(self.netlist, seed, count);
        let fates = Mutex::new(vec![Fate::Unseen; mutants.len()]);
        let is_alive = |&mutant: &usize| lock(&fates)[mutant] != Fate::Caught;
        let build = |compile: Compile| {
            let alive = Vec::from_iter((0..mutants.len()).filter(is_alive));
            let plant =
                |held: &[usize]| Planted::new(self.netlist, &mutants, held.to_vec(), compile);
            alive.chunks(MOST_PLANTED).map(plant).collect()
        };
        self.each_trial(build, |trial, engine: &mut Planted| {
            // If this failed, every mutant would seem to be caught.
            let sound = engine.start_as(None, trial.seed);
            let sound = must_pass(trial, sound, "with all its mutants turned off")?;
            for mutant in engine.held().to_vec().into_iter().filter(is_alive) {
                let fate = match trial.run(engine.start_as(Some(mutant), trial.seed))? {
                    tally if tally.failed.is_some() => Fate::Caught,
                    tally if tally != sound => Fate::Retimed,
                    _ => Fate::Unseen,
                };
                let known = &mut lock(&fates)[mutant];
                *known = fate.max(*known);
            }
            Ok(sound)
        })?;
        let fates = lock(&fates).clone();
        Ok(Fates { seed, fates })
    }

    /// Visits each trial with each of a thread's engines. When `build` gives none, nothing is open.
    fn each_trial<E>(
        &self,
        build: impl Fn(Compile) -> Result<Vec<E>> + Sync,
        visit: impl Fn(&Trial, &mut E) -> Result<Tally> + Sync,
    ) -> Result<()> {
        let left = Mutex::new(self.trials.clone());
        let work = || {
            let mut engines = Vec::new();
            for (turn, index) in (0u64..).zip(iter::from_fn(|| lock(&left).next())) {
                let trial = self.plan.trial(index)?;
                // The stand-in ends the rehearsal by failing.
                let rehearse = |stand_in: &mut dyn Engine| _ = trial.run(stand_in);
                // At turns 0, 2, 16, 128 and so on.
                if turn == 0 {
                    engines = build(&|netlist, setup| Ok(Jit::straight(netlist, setup)?))?;
                } else if turn.is_power_of_two() && turn.ilog2() % 3 == 1 {
                    engines =
                        build(&|netlist, setup| Ok(Jit::rehearsed(netlist, setup, rehearse)?))?;
                }
                let tallies = engines.iter_mut().map(|engine| visit(&trial, engine));
                match tallies.collect::<Result<Vec<_>>>()?.first() {
                    Some(tally) => (self.progress)(tally),
                    None => break,
                }
            }
            Ok(())
        };
        let threads = self.trials.clone().take(self.jobs.max(1)).count();
        let pool = ThreadPoolBuilder::new().num_threads(threads.max(1)).build();
        let pool =
            pool.map_err(|error| Error::Measure(format!("cannot start threads: {error}")))?;
        let ends = pool.broadcast(|_| work().inspect_err(|_| *lock(&left) = 0..0));
        ends.into_iter().collect()
    }
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

fn must_pass(trial: &Trial, engine: &mut dyn Engine, how: &str) -> Result<Tally> {
    let (tally, core) = (trial.run(engine)?, &trial.core);
    match tally.failed {
        Some(index) => Err(Error::Measure(format!(
            "{core} passes trial {index}, but fails it {how}"
        ))),
        None => Ok(tally),
    }
}
