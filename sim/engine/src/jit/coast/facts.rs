//! What a profile suggests will stay true from one cycle to the next. Nothing here is yet proved.

use super::super::place::Place;
use super::super::profile::Profile;
use super::super::word::{Expr, Op, Word, Words};
use rustc_hash::FxHashMap;

/// The share of cycles that may be left to the slower code.
const MOST_UNSTEADY: f32 = 0.002;
/// A register of more bits holds data, which may well change later in a run.
const WIDEST_CONTROL: u32 = 4;

/// The bits of a place that `mask` picks have this value.
#[derive(Clone, Copy, Default)]
pub(super) struct Fact {
    pub mask: u64,
    pub value: u64,
    /// The bits that are worth a check in each cycle, if they cannot be proved.
    pub guardable: u64,
}

impl Fact {
    pub fn holds(self, word: u64) -> bool {
        word & self.mask == self.value
    }

    /// Its bits that may be otherwise in `word`.
    pub fn unproven(self, words: &Words, word: Word) -> u64 {
        self.value & !words.certain(word) | self.mask & !self.value & words.possible(word)
    }

    pub fn forget(&mut self, bits: u64) {
        self.mask &= !bits;
        self.value &= !bits;
    }
}

#[derive(Clone, Default)]
pub(super) struct Facts {
    pub bits: FxHashMap<Place, Fact>,
    /// Registers with the same leader, which is one of them, are equal.
    pub leaders: FxHashMap<Place, Place>,
}

impl Facts {
    /// For those places in `words` that `is_sampled`. A few samples that stand in the way of many facts
    /// are taken out of `profile`.
    pub fn seen(words: &Words, is_sampled: impl Fn(Place) -> bool, profile: &mut Profile) -> Self {
        let columns = Vec::from_iter(words.loads().filter_map(|(place, word)| {
            let column = profile.column(place).filter(|_| is_sampled(place))?;
            Some((place, words.possible(word), column))
        }));
        drop_outliers(profile, columns.iter().map(|&(.., column)| column));

        let (mut facts, mut firsts) = (Self::default(), FxHashMap::default());
        for (place, possible, column) in columns {
            let values = Vec::from_iter(profile.samples.iter().map(|sample| sample[column]));
            let varied = (values.iter()).fold(0, |varied, value| varied | value ^ values[0]);
            let mask = possible & !varied;
            let is_control = varied == 0 && possible.count_ones() <= WIDEST_CONTROL;
            let fact = Fact {
                mask,
                value: values[0] & mask,
                guardable: if is_control { mask } else { 0 },
            };
            facts.bits.insert(place, fact);
            if varied != 0 && matches!(place, Place::Register(_)) {
                let leader = firsts.entry((possible, values)).or_insert(place);
                facts.leaders.insert(place, *leader);
            }
        }
        for (place, bit) in flags(words) {
            (facts.bits.entry(place)).and_modify(|fact| fact.guardable |= bit);
        }
        facts
    }

    /// Only those about pins and control.
    pub fn without_data(&self, words: &Words) -> Self {
        let mut bits = self.bits.clone();
        for (place, word) in words.loads() {
            if matches!(place, Place::Register(_))
                && words.possible(word).count_ones() > WIDEST_CONTROL
            {
                bits.entry(place)
                    .and_modify(|fact| fact.forget(!fact.guardable));
            }
        }
        Self {
            bits,
            ..Self::default()
        }
    }
}

/// Drops the few samples that keep the most columns from being constant.
fn drop_outliers(profile: &mut Profile, columns: impl Iterator<Item = usize>) {
    let samples = &profile.samples;
    let most = (MOST_UNSTEADY * samples.len() as f32) as usize;
    let mut outliers = Vec::from_iter(columns.map(|column| {
        // Boyer and Moore's vote finds the value that most samples have, if there is one.
        let vote = |(usual, lead), sample: &Vec<u64>| match sample[column] {
            value if lead == 0 || value == usual => (value, lead + 1),
            _ => (usual, lead - 1),
        };
        let (usual, _) = samples.iter().fold((0, 0), vote);
        let unusual = (0..samples.len()).filter(|&index| samples[index][column] != usual);
        Vec::from_iter(unusual.take(most + 1))
    }));
    outliers.sort_by_key(Vec::len);
    let (mut is_dropped, mut dropped) = (vec![false; samples.len()], 0);
    for indices in outliers {
        let more = indices.iter().filter(|&&index| !is_dropped[index]).count();
        if dropped + more <= most {
            dropped += more;
            indices
                .into_iter()
                .for_each(|index| is_dropped[index] = true);
        }
    }
    let mut is_dropped = is_dropped.into_iter();
    profile.samples.retain(|_| is_dropped.next() == Some(false));
}

/// The single bits that are read out of wider places, as from a memory's word that holds a struct.
fn flags(words: &Words) -> impl Iterator<Item = (Place, u64)> {
    words
        .all()
        .filter(|&word| words.is_bit(word))
        .filter_map(|word| {
            let (shifted, _) = words.with_constant(word, Op::And).unwrap_or((word, 1));
            let (whole, low) = words
                .with_constant(shifted, Op::Shr)
                .unwrap_or((shifted, 0));
            match words.expr(whole) {
                Expr::Load(place) => Some((place, 1 << (low % 64))),
                _ => None,
            }
        })
}
