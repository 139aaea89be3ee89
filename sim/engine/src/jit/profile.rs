//! What the design did in a rehearsal, as a guide to which branches pay.
//!
//! A profile only steers the choice among equivalent programs. A misleading one costs speed, never a bit.

use super::place::Place;
use super::word::{Expr, Word, Words};
use crate::stream::Random;
use rustc_hash::FxHashMap;

/// How many cycles make a profile.
const WATCHED_CYCLES: usize = 1 << 17;
/// So many at the start of a long run are left out, as they are spent on clearing tables.
const OPENING_CYCLES: usize = 12_000;
/// Cycles are sampled in runs, which show whether a condition follows a pattern.
const RUN_CYCLES: usize = 32;
const MOST_SAMPLES: usize = 3000;
/// How many earlier outcomes of a branch a processor is taken to remember.
const HISTORY: usize = 3;
/// Beyond this many, histories share their counts.
const MOST_HISTORIES: usize = 509;

/// The registers, and after them the pins, as some cycles began.
#[derive(Default)]
pub(super) struct Profile {
    pub samples: Vec<Vec<u64>>,
    pub register_words: usize,
}

/// What each register and pin held in every sample.
pub(super) type Columns = FxHashMap<Place, Vec<u64>>;

impl Profile {
    /// For the places that `words` load.
    pub fn columns(&self, words: &Words) -> Columns {
        let column = |place| {
            let index = match place {
                Place::Register(word) => word,
                Place::Pin(word) => self.register_words + word,
                Place::Table(_) => unreachable!("a table is fetched from, never loaded"),
            };
            self.samples.iter().map(|sample| sample[index]).collect()
        };
        words
            .loads()
            .map(|(place, _)| (place, column(place)))
            .collect()
    }
}

/// Samples cycles evenly over a run of unknown length, by thinning them out whenever it has too many.
pub(super) struct Sampler {
    cycle: usize,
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

    pub fn is_done(&self) -> bool {
        self.cycle == WATCHED_CYCLES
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

    pub fn into_samples(self) -> impl Iterator<Item = Vec<u64>> {
        let first = if self.is_done() {
            OPENING_CYCLES / RUN_CYCLES
        } else {
            0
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
    /// Their places in each of the profile's columns.
    samples: Vec<usize>,
    profile: &'a Columns,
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
    pub fn all(profile: &'a Columns) -> Self {
        Self {
            samples: (0..profile.values().next().map_or(0, Vec::len)).collect(),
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

        // A processor guesses the arm that has most often followed the same history. Only what came
        // before may count, or few visits would seem to show a pattern.
        let arms = chances.len();
        let likeliest = (0..arms).max_by_key(|&arm| chances[arm].to_bits())?;
        let histories = arms.saturating_pow(HISTORY as u32).min(MOST_HISTORIES);
        let (mut counts, mut guesses) = (vec![0u32; histories * arms], vec![likeliest; histories]);
        let mut misses = 0;
        for sequence in taken.windows(HISTORY + 1) {
            let history =
                (sequence[..HISTORY].iter()).fold(0, |history, &arm| history * arms + arm);
            let (history, arm) = (history % histories, sequence[HISTORY]);
            let (counts, guess) = (&mut counts[history * arms..][..arms], &mut guesses[history]);
            misses += usize::from(*guess != arm);
            counts[arm] += 1;
            if counts[arm] > counts[*guess] {
                *guess = arm;
            }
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
                let column = self.profile.get(&place)?;
                self.samples.iter().map(|&sample| column[sample]).collect()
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
