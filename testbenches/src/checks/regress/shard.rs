//! A share of a regression, which a process of its own can run, and what it finds.

use super::tally::Tally;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// One of several shares of a regression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: u32,
    count: u32,
}

impl Shard {
    /// All of a regression.
    pub const WHOLE: Self = Self {
        number: 1,
        count: 1,
    };

    /// None unless `number` is from 1 to `count`.
    pub fn new(number: u32, count: u32) -> Option<Self> {
        let shard = Self { number, count };
        (1..=count).contains(&number).then_some(shard)
    }

    /// The `count` shards that make up the whole, in order.
    pub fn all(count: u32) -> impl Iterator<Item = Self> {
        (1..=count).map(move |number| Self { number, count })
    }

    /// Counted from 1.
    pub fn number(self) -> u32 {
        self.number
    }

    /// Its share of any numbered work. The shares follow one another.
    pub(crate) fn part(self, all: Range<u64>) -> Range<u64> {
        let length = u128::from(all.end - all.start);
        let edge = |number| (length * u128::from(number) / u128::from(self.count)) as u64;
        all.start + edge(self.number - 1)..all.start + edge(self.number)
    }
}

/// What a shard found, or several in a row.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Findings {
    pub tally: Tally,
}

impl Findings {
    /// Adds those of a later shard.
    pub fn merge(&mut self, later: &Self) {
        self.tally.merge(&later.tally);
    }
}
