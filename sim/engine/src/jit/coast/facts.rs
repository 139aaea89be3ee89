//! What a profile suggests will stay true from one cycle to the next. Nothing here is yet proved.

use super::super::place::Place;
use super::super::profile::Profile;
use super::super::word::{Word, Words};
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
    /// It is worth a check in each cycle, if it cannot be proved.
    pub is_guardable: bool,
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
        let sampled = || words.loads().filter(|&(place, _)| is_sampled(place));
        let columns = profile.columns(words);
        drop_outliers(profile, sampled().map(|(place, _)| &columns[&place][..]));

        let columns = profile.columns(words);
        let (mut facts, mut firsts) = (Self::default(), FxHashMap::default());
        for (place, word) in sampled() {
            let (possible, values) = (words.possible(word), &columns[&place]);
            let varied = (values.iter()).fold(0, |varied, value| varied | value ^ values[0]);
            let mask = possible & !varied;
            let fact = Fact {
                mask,
                value: values[0] & mask,
                is_guardable: varied == 0 && possible.count_ones() <= WIDEST_CONTROL,
            };
            facts.bits.insert(place, fact);
            if varied != 0 && matches!(place, Place::Register(_)) {
                let leader = firsts.entry((possible, values)).or_insert(place);
                facts.leaders.insert(place, *leader);
            }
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
                bits.entry(place).and_modify(|fact| fact.forget(u64::MAX));
            }
        }
        Self {
            bits,
            ..Self::default()
        }
    }
}

/// Drops the few samples that keep the most columns from being constant.
fn drop_outliers<'a>(profile: &mut Profile, columns: impl Iterator<Item = &'a [u64]>) {
    let samples = &profile.samples;
    let most = (MOST_UNSTEADY * samples.len() as f32) as usize;
    let mut outliers = Vec::from_iter(columns.map(|column| {
        // Boyer and Moore's vote finds the value that most samples have, if there is one.
        let vote = |(usual, lead), &value: &u64| match value {
            value if lead == 0 || value == usual => (value, lead + 1),
            _ => (usual, lead - 1),
        };
        let (usual, _) = column.iter().fold((0, 0), vote);
        let unusual = (0..samples.len()).filter(|&index| column[index] != usual);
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
