//! What the design did in a rehearsal, as a guide to which branches pay.
//!
//! A profile only steers the choice among equivalent programs. A misleading one costs speed, never a bit.

use super::Jit;
use super::place::Place;
use super::word::{Expr, Word, Words};
use crate::{Engine, Error, Pins};
use std::collections::HashMap;

const REHEARSAL_CYCLES: usize = 1 << 17;
/// Cycles are sampled in runs, which show whether a condition follows a pattern.
const RUN_CYCLES: usize = 64;
const MOST_SAMPLES: usize = 2048;
/// How many earlier outcomes of a branch a processor is taken to remember.
const HISTORY: usize = 3;

/// The pins and the registers as some cycles began.
#[derive(Default)]
pub(super) struct Profile {
    samples: Vec<Vec<u64>>,
    pin_words: usize,
}

/// Samples cycles evenly over a run of unknown length, by thinning them out whenever it has too many.
pub(super) struct Rehearsal {
    engine: Jit,
    register_words: usize,
    cycle: usize,
    /// One run in this many is kept.
    stride: usize,
    samples: Vec<(usize, Vec<u64>)>,
}

impl Rehearsal {
    pub fn new(engine: Jit, register_words: usize) -> Self {
        Self {
            engine,
            register_words,
            cycle: 0,
            stride: 1,
            samples: Vec::new(),
        }
    }

    pub fn finish(self) -> Profile {
        let samples = self.samples.into_iter().map(|(_, sample)| sample).collect();
        Profile {
            samples,
            pin_words: self.engine.pins().words(),
        }
    }
}

impl Engine for Rehearsal {
    fn pins(&self) -> &Pins {
        self.engine.pins()
    }

    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        if self.cycle == REHEARSAL_CYCLES {
            return Err(Error::Design("the rehearsal is over".to_owned()));
        }
        if self.samples.len() == MOST_SAMPLES {
            self.stride *= 2;
            self.samples
                .retain(|(run, _)| run.is_multiple_of(self.stride));
        }
        let run = self.cycle / RUN_CYCLES;
        if run.is_multiple_of(self.stride) {
            let registers = &self.engine.state.words()[..self.register_words];
            self.samples.push((
                run,
                [&values[..self.engine.pins().words()], registers].concat(),
            ));
        }
        self.cycle += 1;
        self.engine.cycle(values)
    }
}

/// The sampled cycles that reach one block of the code.
pub(super) struct Visits<'a> {
    samples: Vec<&'a [u64]>,
    pin_words: usize,
    /// `None` for a word that needs a memory's contents, which are not sampled.
    columns: HashMap<Word, Option<Vec<u64>>>,
}

/// How a branch would fare.
pub(super) struct Odds {
    /// For each label, and last for every other value.
    pub chances: Vec<f32>,
    /// The share of visits in which a processor would guess wrong.
    pub misses: f32,
}

impl<'a> Visits<'a> {
    pub fn all(profile: &'a Profile) -> Self {
        let samples = profile.samples.iter().map(Vec::as_slice).collect();
        Self {
            samples,
            pin_words: profile.pin_words,
            columns: HashMap::new(),
        }
    }

    /// The visits that go on to arm `arm` of a branch.
    pub fn of_arm(&mut self, words: &Words, subject: Word, labels: &[u64], arm: usize) -> Self {
        let arms = self.arms_taken(words, subject, labels).unwrap_or_default();
        let taking = self
            .samples
            .iter()
            .zip(arms)
            .filter(|&(_, taken)| taken == arm);
        Self {
            samples: taking.map(|(sample, _)| *sample).collect(),
            pin_words: self.pin_words,
            columns: HashMap::new(),
        }
    }

    /// `None` where the rehearsal saw too little to tell.
    pub fn odds(&mut self, words: &Words, subject: Word, labels: &[u64]) -> Option<Odds> {
        let taken = self
            .arms_taken(words, subject, labels)
            .filter(|taken| taken.len() > 4 * HISTORY)?;
        let mut chances = vec![0.0; labels.len() + 1];
        taken
            .iter()
            .for_each(|&arm| chances[arm] += 1.0 / taken.len() as f32);

        // The best guess after a given history is the arm that most often follows it.
        let mut sequences: Vec<_> = taken.windows(HISTORY + 1).collect();
        sequences.sort_unstable();
        let best = |alike: &[&[usize]]| alike.chunk_by(|a, b| a == b).map(<[_]>::len).max();
        let hits: usize = sequences
            .chunk_by(|a, b| a[..HISTORY] == b[..HISTORY])
            .filter_map(best)
            .sum();
        Some(Odds {
            chances,
            misses: 1.0 - hits as f32 / sequences.len() as f32,
        })
    }

    fn arms_taken(&mut self, words: &Words, subject: Word, labels: &[u64]) -> Option<Vec<usize>> {
        let mut path = vec![subject];
        while let Some(&word) = path.last() {
            if self.columns.contains_key(&word) {
                path.pop();
            } else if let Some(operand) = words
                .expr(word)
                .operands()
                .find(|operand| !self.columns.contains_key(operand))
            {
                path.push(operand);
            } else {
                self.columns.insert(word, self.evaluate(words.expr(word)));
            }
        }
        let arm = |value: &u64| {
            labels
                .iter()
                .position(|label| label == value)
                .unwrap_or(labels.len())
        };
        Some(self.columns[&subject].as_ref()?.iter().map(arm).collect())
    }

    fn evaluate(&self, expr: Expr) -> Option<Vec<u64>> {
        let of = |word: Word| self.columns[&word].as_deref();
        let visits = 0..self.samples.len();
        Some(match expr {
            Expr::Constant(value) => vec![value; visits.len()],
            Expr::Load(Place::Pin(word)) => {
                self.samples.iter().map(|sample| sample[word]).collect()
            }
            Expr::Load(Place::Register(word)) => self
                .samples
                .iter()
                .map(|sample| sample[self.pin_words + word])
                .collect(),
            Expr::Load(Place::Table(_)) | Expr::Fetch(..) => return None,
            Expr::Binary(op, a, b) => of(a)?
                .iter()
                .zip(of(b)?)
                .map(|(&a, &b)| op.apply(a, b))
                .collect(),
            Expr::Select(condition, a, b) => {
                let (condition, a, b) = (of(condition)?, of(a)?, of(b)?);
                visits
                    .map(|visit| {
                        if condition[visit] == 1 {
                            a[visit]
                        } else {
                            b[visit]
                        }
                    })
                    .collect()
            }
        })
    }
}
