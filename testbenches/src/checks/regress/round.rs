//! Runs some trials on every mutant of one netlist: each pair in a vector lane, or else one at a time.

use super::judge::Judge;
use super::tally::Tally;
use super::trial::Trial;
use crate::Result;
use crate::checks::mutants::{planted::Planted, report::Fate};
use gatepress_engine::stream::{Finish, Job, Jobs, LaneDriver, Sink};
use gatepress_engine::{InstructionSet, Jit, PowerUp, Setup};
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

type Shared<'a> = Rc<Trial<'a>>;
/// A trial, and its mutant or none for the sound design.
type Run<'a> = (Shared<'a>, Option<usize>);

pub(super) struct Round<'a, 'b> {
    planted: &'b Planted<'b>,
    is_alive: &'b dyn Fn(usize) -> bool,
    note: &'b dyn Fn(usize, Fate),
    waiting: VecDeque<Run<'a>>,
    /// By lane.
    running: Vec<Option<(Run<'a>, Judge<Shared<'a>>)>>,
    /// Those that the lanes found too long.
    dropped: Vec<Run<'a>>,
    /// By trial.
    sound: BTreeMap<u64, Tally>,
    passed: Vec<(u64, usize, Tally)>,
}

impl<'a, 'b> Round<'a, 'b> {
    /// Tells `note` what befalls the mutants that are alive. Gives the tallies of the sound design.
    pub fn run(
        planted: &'b Planted,
        trials: &[Shared<'a>],
        simd: Option<InstructionSet>,
        is_alive: &'b dyn Fn(usize) -> bool,
        note: &'b dyn Fn(usize, Fate),
    ) -> Result<Vec<Tally>> {
        let designs = || {
            [None]
                .into_iter()
                .chain(planted.held.iter().copied().map(Some))
        };
        let runs = trials
            .iter()
            .flat_map(|trial| designs().map(|mutant| (trial.clone(), mutant)));
        let mut round = Self {
            planted,
            is_alive,
            note,
            waiting: runs.collect(),
            running: Vec::new(),
            dropped: Vec::new(),
            sound: BTreeMap::new(),
            passed: Vec::new(),
        };
        let lanes = simd.map(|set| LaneDriver::new(&planted.netlist, set));
        if let Some(mut lanes) = lanes.transpose()?.flatten() {
            lanes.drive(&mut round);
        }
        round.run_the_rest()?;
        for (trial, mutant, tally) in &round.passed {
            if *tally != round.sound[trial] {
                note(*mutant, Fate::Retimed);
            }
        }
        Ok(round.sound.into_values().collect())
    }

    fn run_the_rest(&mut self) -> Result<()> {
        let is_long = !self.waiting.is_empty();
        self.waiting.extend(self.dropped.drain(..));
        let Some((first, _)) = self.waiting.front() else {
            return Ok(());
        };
        let setup = Setup {
            power_up: PowerUp::Random(0),
            ..Setup::default()
        };
        let netlist = &self.planted.netlist;
        let mut engine = match is_long {
            true => Jit::rehearsed(netlist, &setup, |stand_in| _ = first.run(stand_in))?,
            false => Jit::straight(netlist, &setup)?,
        };
        while let Some((trial, mutant)) = self.next() {
            let tally = trial.run(&mut self.planted.start(&mut engine, mutant, trial.seed))?;
            self.enter(trial.index, mutant, tally);
        }
        Ok(())
    }

    fn next(&mut self) -> Option<Run<'a>> {
        let mut waiting = std::iter::from_fn(|| self.waiting.pop_front());
        waiting.find(|(_, mutant)| mutant.is_none_or(self.is_alive))
    }

    fn enter(&mut self, trial: u64, mutant: Option<usize>, tally: Tally) {
        match mutant {
            None => _ = self.sound.insert(trial, tally),
            Some(mutant) if tally.failed.is_some() => (self.note)(mutant, Fate::Caught),
            Some(mutant) => self.passed.push((trial, mutant, tally)),
        }
    }
}

impl<'a> Jobs<'a> for Round<'a, '_> {
    fn start(&mut self, lane: usize) -> Option<Job<'a>> {
        let (trial, mutant) = self.next()?;
        let judge = Judge::new(trial.clone());
        self.running
            .resize_with(self.running.len().max(lane + 1), || None);
        self.running[lane] = Some(((trial.clone(), mutant), judge));
        Some(Job {
            traffic: trial.traffic.clone(),
            power_up: trial.seed,
            source: trial,
        })
    }

    fn hold(&mut self, lane: usize, values: &mut [u64]) {
        let ((_, mutant), _) = self.running[lane].as_ref().expect("the lane runs");
        self.planted.select(*mutant, values);
    }

    fn sink(&mut self, lane: usize) -> &mut dyn Sink {
        &mut self.running[lane].as_mut().expect("the lane runs").1
    }

    fn finish(&mut self, lane: usize, finish: Finish) {
        let ((trial, mutant), judge) = self.running[lane].take().expect("the lane runs");
        let tally = match finish {
            Finish::Passed { total_cycles } => judge.finish(trial.index, total_cycles, false),
            Finish::Failed => judge.finish(trial.index, 0, true),
            Finish::Dropped => return self.dropped.push((trial, mutant)),
        };
        self.enter(trial.index, mutant, tally);
    }
}
