//! The trials of a regression. Each follows from the seed and its own index alone.

use super::case::Case;
use super::mix::Mix;
use super::theme::Theme;
use super::trial::Trial;
use crate::{Core, Direction, Error, Frames, Result};
use gatepress_engine::stream::{Ending, Random, Traffic};

/// Long enough for a core's set-up and a trial's golden outputs to cost little, and short enough for
/// a run to have many power-ups.
const TRIAL_CYCLES: u64 = 1 << 17;
/// A file and its golden output are held in memory.
const LONGEST_FILE: u64 = 64 << 20;

pub(crate) struct Plan {
    core: Core,
    pub seed: u64,
    cycles: u64,
    trial_cycles: u64,
    mix: Mix,
    /// The name and the frames of each input. Each is a trial, and they come first.
    inputs: Vec<(String, Vec<Case>)>,
}

impl Plan {
    pub fn new(core: &Core, seed: u64, cycles: u64) -> Self {
        Self {
            core: core.clone(),
            seed,
            cycles,
            // A large table may take most of its core's patience to clear.
            trial_cycles: TRIAL_CYCLES.max(core.own_patience(0).min(1 << 24)),
            mix: Mix::new(core),
            inputs: Vec::new(),
        }
    }

    pub fn add_inputs(&mut self, frames: &Frames) -> Result<()> {
        for ((name, _), frames) in frames.inputs().zip(frames.apart()) {
            let too_long = || {
                Error::Option(format!(
                    "{name}: a regression takes files of up to {} MiB, plain or packed; sim takes any",
                    LONGEST_FILE >> 20
                ))
            };
            if frames.size() > LONGEST_FILE {
                return Err(too_long());
            }
            let (mut cases, mut plain) = (Vec::new(), Vec::new());
            for frame in frames.iter() {
                let case = Case::new(&self.core, frame.start(LONGEST_FILE)?, 2 * LONGEST_FILE)?;
                let case = case.ok_or_else(too_long)?;
                plain.extend_from_slice(match self.core.kind().direction() {
                    Direction::Encode => &case.input,
                    Direction::Decode => &case.expected,
                });
                cases.push(case);
            }
            self.mix.add_file(plain);
            self.inputs.push((name.to_owned(), cases));
        }
        Ok(())
    }

    pub fn bad_inputs(&self) -> impl Iterator<Item = &str> {
        let inputs = self.inputs.iter();
        let bad = inputs.filter(|(_, cases)| cases.iter().any(|case| case.is_bad));
        bad.map(|(name, _)| name.as_str())
    }

    pub fn trial_count(&self) -> u64 {
        self.inputs.len() as u64 + self.cycles.div_ceil(self.trial_cycles)
    }

    pub fn trial(&self, index: u64) -> Result<Trial<'_>> {
        let first = Random::new(self.seed).next_u64();
        let mut random = Random::new(Random::new(first ^ index).next_u64());
        // Short enough to read in a command.
        let seed = random.below(1_000_000);
        let (traffic, cases, order) = match index.checked_sub(self.inputs.len() as u64) {
            None => {
                let traffic = Traffic::default().bursts(true, true).ending(Ending::Either);
                let (_, cases) = &self.inputs[index as usize];
                (
                    traffic,
                    cases.clone(),
                    Vec::from_iter(0..cases.len() as u32),
                )
            }
            Some(turn) => {
                let cycles = (self.trial_cycles).min(self.cycles - turn * self.trial_cycles);
                let theme = Theme::of_trial(turn);
                let cases = theme.cases(&self.mix, &mut random)?;
                let traffic = theme.traffic(&self.core, cycles, &mut random);
                let order = theme.order(&self.core, &cases, cycles, &mut random);
                (traffic, cases, order)
            }
        };
        let trial = Trial {
            core: &self.core,
            index,
            seed,
            traffic,
            cases,
            order,
        };
        Ok(trial.settled())
    }
}
