//! What the design did in a rehearsal, as a guide to which branches pay.
//!
//! A profile only steers the choice among equivalent programs. A misleading one costs speed, never a bit.

use super::place::Place;
use super::word::{Expr, Word, Words};
use crate::stream::Random;
use rustc_hash::FxHashMap;

/// How many cycles make a profile.
pub(super) const WATCHED_CYCLES: usize = 1 << 17;
/// Cycles are sampled in runs, which show whether a condition follows a pattern.
const RUN_CYCLES: usize = 32;
const MOST_SAMPLES: usize = 6000;
/// How many earlier outcomes of a branch a processor is taken to remember.
const HISTORY: usize = 3;

/// The registers, and after them the pins, as some cycles began.
#[derive(Clone, Default)]
pub(super) struct Profile {
    pub samples: Vec<Vec<u64>>,
    pub register_words: usize,
}

impl Profile {
    /// Where a place is in each sample. Memories are not sampled.
    pub fn column(&self, place: Place) -> Option<usize> {
        match place {
            Place::Register(word) => Some(word),
            Place::Pin(word) => Some(self.register_words + word),
            Place::Table(_) => None,
        }
    }
}

/// Samples cycles evenly over a run of unknown length, by thinning them out whenever it has too many.
pub(super) struct Sampler {
    pub cycle: usize,
    /// One run in this many is kept.
    stride: u64,
    samples: Vec<(usize, Vec<u64>)>,
}

impl Sampler {
    pub fn new() -> Self {
        Self {
            cycle: 0,
            stride: 1,
            samples: Vec::new(),
        }
    }

    /// Whether the coming cycle is one to keep.
    pub fn is_due(&self) -> bool {
        is_kept(self.cycle / RUN_CYCLES, self.stride)
    }

    pub fn pass(&mut self, sample: impl FnOnce() -> Vec<u64>) {
        if self.is_due() {
            self.samples.push((self.cycle / RUN_CYCLES, sample()));
        }
        self.cycle += 1;
        if self.samples.len() >= MOST_SAMPLES {
            self.stride *= 2;
            (self.samples).retain(|&(run, _)| is_kept(run, self.stride));
        }
    }

    /// The start of a long run is left out, as it is spent on filling tables and pipelines.
    pub fn into_samples(self) -> impl Iterator<Item = Vec<u64>> {
        let first = match self.cycle {
            WATCHED_CYCLES => WATCHED_CYCLES / RUN_CYCLES / 8,
            _ => 0,
        };
        (self.samples.into_iter()).filter_map(move |(run, sample)| (run >= first).then_some(sample))
    }
}

/// By lot, as even steps could fall in with a design's blocks and see only one part of each.
fn is_kept(run: usize, stride: u64) -> bool {
    Random::new(run as u64).next_u64().is_multiple_of(stride)
}

/// The sampled cycles that reach one block of the code.
pub(super) struct Visits<'a> {
    samples: Vec<&'a [u64]>,
    profile: &'a Profile,
    /// `None` for a word that needs a memory's contents, which are not sampled.
    columns: FxHashMap<Word, Option<Vec<u64>>>,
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
            profile,
            columns: FxHashMap::default(),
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
            profile: self.profile,
            columns: FxHashMap::default(),
        }
    }

    /// `None` where the rehearsal saw too little to tell.
    pub fn odds(&mut self, words: &Words, subject: Word, labels: &[u64]) -> Option<Odds> {
        let taken = self
            .arms_taken(words, subject, labels)
            .filter(|taken| taken.len() > 4 * HISTORY)?;
        let mut chances = vec![0f32; labels.len() + 1];
        taken
            .iter()
            .for_each(|&arm| chances[arm] += 1.0 / taken.len() as f32);

        // A processor guesses the arm that has most often followed the same history, or failing that
        // any history. Only what came before may count, or few visits would seem to show a pattern.
        let arms = labels.len() + 1;
        let (mut counts, mut overall) = (FxHashMap::default(), vec![0; arms]);
        let mut misses = 0;
        for sequence in taken.windows(HISTORY + 1) {
            let (earlier, arm) = (&sequence[..HISTORY], sequence[HISTORY]);
            let after_these = counts.entry(earlier).or_insert_with(|| vec![0; arms]);
            let guess = (0..arms)
                .max_by_key(|&arm| (after_these[arm], overall[arm], chances[arm].to_bits()));
            misses += usize::from(guess != Some(arm));
            after_these[arm] += 1;
            overall[arm] += 1;
        }
        let misses = misses as f32 / (taken.len() - HISTORY) as f32;
        Some(Odds { chances, misses })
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
            Expr::Load(place) => {
                let column = self.profile.column(place)?;
                self.samples.iter().map(|sample| sample[column]).collect()
            }
            Expr::Fetch(..) => return None,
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
