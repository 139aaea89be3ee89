//! Makes a failed trial as small and as plain as it can, while it still fails.

use super::case::Case;
use super::subject::{Scalar, Subject};
use super::tally::Tally;
use super::trial::Trial;
use crate::{Direction, Error, Failure, Input, Result, Simulation};
use gatepress_engine::stream::{self, Ending, Random, Source, Traffic};
use std::cell::Cell;
use std::io;
use std::ops::Range;
use std::time::{Duration, Instant};

/// The effort is counted in cycles, so that a seed shrinks alike everywhere. Only a slow simulator
/// runs out of time first.
const MOST_CYCLES: u64 = 60_000_000;
const MOST_TIME: Duration = Duration::from_secs(20);
/// What a power-up and a run cost beside their cycles.
const CYCLES_TO_START: u64 = 2_000;
/// How often a fault that needs the right moment is tried at other moments.
const OTHER_MOMENTS: u64 = 24;

/// A small simulation that fails.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// The frames to send, in order. Equal frames have the same name.
    pub frames: Vec<Input>,
    /// Of the traffic, and of the random power-up.
    pub seed: u64,
    pub traffic: Traffic,
    /// What the scoreboard says of it.
    pub failure: Failure,
}

pub(super) fn shrink(subject: Subject, trial: Trial) -> Result<Counterexample> {
    let mut shrinker = Shrinker {
        scalar: Scalar::new(subject),
        best: trial,
        tally: Tally::default(),
        random: Random::new(0),
        cycles: 0,
        deadline: Instant::now(),
    };
    shrinker.drop_unsent_frames()?;
    // The time to build an engine does not count.
    shrinker.deadline = Instant::now() + MOST_TIME;
    loop {
        let before = shrinker.size();
        shrinker.calm_traffic()?;
        shrinker.drop_frames()?;
        shrinker.calm_traffic()?;
        shrinker.shorten_frames()?;
        if shrinker.size() == before {
            return shrinker.explain();
        }
    }
}

struct Shrinker<'a> {
    scalar: Scalar<'a>,
    best: Trial<'a>,
    tally: Tally,
    random: Random,
    cycles: u64,
    deadline: Instant,
}

impl<'a> Shrinker<'a> {
    fn size(&self) -> (usize, usize) {
        let bytes = self.best.cases.iter().map(|case| case.input.len());
        (self.best.order.len(), bytes.sum())
    }

    fn is_spent(&self) -> bool {
        self.cycles > MOST_CYCLES || Instant::now() > self.deadline
    }

    /// Keeps the candidate if it fails. Otherwise gives the cycles that it took.
    fn attempt(&mut self, candidate: Trial<'a>) -> Result<Option<u64>> {
        let candidate = without_unused_cases(candidate).settled();
        let tally = candidate.run(self.scalar.powered_up(&candidate)?)?;
        self.cycles += tally.cycles + CYCLES_TO_START;
        if tally.failed.is_none() {
            return Ok(Some(tally.cycles));
        }
        (self.best, self.tally) = (candidate, tally);
        Ok(None)
    }

    /// As [`Self::attempt`], but other frames shift every event, so the pauses and the reset get
    /// other chances to strike.
    fn adopts(&mut self, candidate: Trial<'a>) -> Result<bool> {
        if self.is_spent() {
            return Ok(false);
        }
        let Some(cycles) = self.attempt(candidate.clone())? else {
            return Ok(true);
        };
        let has_resets = !candidate.traffic.reset_cycles().is_empty();
        let has_luck = !candidate.traffic.spelling().is_empty();
        // A long candidate has had many chances already.
        let moments = OTHER_MOMENTS.min(MOST_CYCLES / 256 / (cycles + CYCLES_TO_START));
        for _ in (0..moments).filter(|_| has_luck) {
            let mut other = candidate.clone();
            other.seed = self.random.below(1000);
            if has_resets {
                // A core's first cycles are its set-up, so late moments are the likelier.
                let span = cycles >> self.random.below(8);
                let moment = cycles - 1 - self.random.below(span);
                other.traffic = other.traffic.reset_at(moment.max(1));
            }
            if self.attempt(other)?.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Keeps just the frames that were on offer, so that the traffic need not end them.
    fn drop_unsent_frames(&mut self) -> Result<()> {
        let mut candidate = self.best.clone();
        let source = Counted {
            trial: &self.best,
            opened: Cell::new(1),
        };
        let engine = self.scalar.powered_up(&candidate)?;
        // Whatever goes wrong here does so again in the attempt.
        _ = stream::drive(engine, &source, &mut candidate.judge(), &candidate.traffic);
        candidate.order.truncate(source.opened.get());
        candidate.traffic = candidate.traffic.until(u64::MAX);
        match self.attempt(candidate)? {
            None => Ok(()),
            Some(_) => Err(self.unrepeatable()),
        }
    }

    fn calm_traffic(&mut self) -> Result<()> {
        let last_reset = |traffic: &Traffic, before: u64| {
            let mut resets = traffic.reset_cycles().iter().copied();
            resets.rfind(|&cycle| cycle < before)
        };
        let steps: [&dyn Fn(Traffic, u64) -> Traffic; 8] = [
            &|_, _| Traffic::default(),
            &|traffic, _| traffic.resets([]),
            &|traffic, end| traffic.clone().resets(last_reset(&traffic, end)),
            &|traffic, _| traffic.short_beats(0.0),
            &|traffic, _| traffic.sparse(false),
            &|traffic, _| traffic.bursts(false, false),
            &|traffic, _| traffic.ending(Ending::WithData),
            &|traffic, _| match traffic.spelling().contains("either") {
                true => traffic.ending(Ending::EmptyBeat),
                false => traffic,
            },
        ];
        for step in steps {
            let traffic = step(self.best.traffic.clone(), self.tally.cycles);
            if traffic.spelling() != self.best.traffic.spelling() {
                let best = self.best.clone();
                self.adopts(Trial { traffic, ..best })?;
            }
        }
        Ok(())
    }

    fn drop_frames(&mut self) -> Result<()> {
        // The frame that failed, with a few before it, is the likeliest to do.
        let (whole, failed) = (self.best.clone(), self.tally.frames as usize);
        for first in [0, 1, 2, 4].map(|before| failed.saturating_sub(before)) {
            if first == 0 || first >= whole.order.len() {
                continue;
            }
            let mut candidate = whole.clone();
            candidate.order.drain(..first);
            if self.adopts(candidate)? {
                break;
            }
        }
        self.cut(self.best.order.len(), |shrinker, frames| {
            let mut candidate = shrinker.best.clone();
            candidate.order.drain(frames);
            Ok(!candidate.order.is_empty() && shrinker.adopts(candidate)?)
        })
    }

    fn shorten_frames(&mut self) -> Result<()> {
        let core = self.best.core;
        for index in 0..self.best.cases.len() {
            let case = self.best.cases[index].clone();
            // Cutting a compressed file would spoil it, so its plain bytes go first.
            if core.kind().direction() == Direction::Decode && !case.is_bad {
                self.shorten(index, case.expected, |plain| core.frame_for(plain).ok())?;
            }
            let frame = self.best.cases[index].input.clone();
            self.shorten(index, frame, |frame| Some(frame.to_vec()))?;
        }
        Ok(())
    }

    /// Cuts the bytes from which `frame_of` makes a case.
    fn shorten(
        &mut self,
        index: usize,
        mut bytes: Vec<u8>,
        frame_of: impl Fn(&[u8]) -> Option<Vec<u8>>,
    ) -> Result<()> {
        self.cut(bytes.len(), |shrinker, cut| {
            let shorter = [&bytes[..cut.start], &bytes[cut.end..]].concat();
            let old = &shrinker.best.cases[index];
            let max_output = 2 * old.expected.len() as u64 + (1 << 10);
            let frame = frame_of(&shorter).filter(|frame| frame.len() <= old.input.len());
            let case = frame.map(|frame| Case::new(shrinker.best.core, frame, max_output));
            shrinker.cycles += CYCLES_TO_START + shorter.len() as u64;
            let Some(case) = case.transpose()?.flatten() else {
                return Ok(false);
            };
            let mut candidate = shrinker.best.clone();
            candidate.cases[index] = case;
            let fails = shrinker.adopts(candidate)?;
            if fails {
                bytes = shorter;
            }
            Ok(fails)
        })
    }

    /// Offers `remove` ever smaller pieces of `length` items, from the end to the start.
    fn cut(
        &mut self,
        mut length: usize,
        mut remove: impl FnMut(&mut Self, Range<usize>) -> Result<bool>,
    ) -> Result<()> {
        let mut size = length.next_power_of_two();
        while size > 0 {
            let mut end = length;
            while end > 0 && !self.is_spent() {
                let start = end.saturating_sub(size);
                if remove(self, start..end)? {
                    length -= end - start;
                }
                end = start;
            }
            size = (size / 2)
                .min(length.next_power_of_two() / 2)
                .max(usize::from(size > 1));
        }
        Ok(())
    }

    fn explain(mut self) -> Result<Counterexample> {
        let trial = &self.best;
        let named = (1..).zip(&trial.cases);
        let named = Vec::from_iter(
            named.map(|(number, case)| Input::bytes(format!("frame-{number}.bin"), &case.input)),
        );
        let frames = Vec::from_iter(trial.order.iter().map(|&case| named[case as usize].clone()));
        let simulation = Simulation::new(trial.core).traffic(trial.traffic.clone());
        let report = simulation.run(self.scalar.powered_up(trial)?, &frames, &mut io::sink())?;
        let failure = report.failures().next().cloned();
        Ok(Counterexample {
            failure: failure.ok_or_else(|| self.unrepeatable())?,
            frames,
            seed: self.best.seed,
            traffic: self.best.traffic,
        })
    }

    fn unrepeatable(&self) -> Error {
        Error::Unrepeatable {
            trial: self.best.index,
        }
    }
}

/// A trial's frames, and how many of them the driver has come to.
struct Counted<'a> {
    trial: &'a Trial<'a>,
    opened: Cell<usize>,
}

impl Source for Counted<'_> {
    fn frame_count(&self) -> usize {
        self.trial.frame_count()
    }

    fn open(&self, frame: usize) -> io::Result<Box<dyn io::Read + '_>> {
        self.opened.update(|opened| opened.max(frame + 1));
        self.trial.open(frame)
    }
}

/// Also numbers the cases in the order in which they are first sent.
fn without_unused_cases(mut trial: Trial) -> Trial {
    let mut numbers = vec![None; trial.cases.len()];
    let mut cases = Vec::new();
    for case in &mut trial.order {
        *case = *numbers[*case as usize].get_or_insert_with(|| {
            cases.push(trial.cases[*case as usize].clone());
            cases.len() as u32 - 1
        });
    }
    Trial { cases, ..trial }
}
