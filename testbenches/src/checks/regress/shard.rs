//! A share of a regression, which a process of its own can run, and what it finds.

use super::tally::Tally;
use crate::Result;
use crate::checks::coverage::{hits::Hits, report::Coverage};
use crate::checks::mutants::report::{Fates, Mutants};
use gatepress_netlist::Netlist;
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
    pub(super) hits: Option<Hits>,
    pub(super) fates: Option<Fates>,
}

impl Findings {
    /// Adds those of a later shard.
    pub fn merge(&mut self, later: &Self) {
        self.tally.merge(&later.tally);
        merge_into(&mut self.hits, &later.hits, Hits::merge);
        merge_into(&mut self.fates, &later.fates, Fates::merge);
        if self.tally.failed.is_some() {
            (self.hits, self.fates) = (None, None);
        }
    }

    /// The coverage of the netlist that was run, if it was asked for and no trial failed.
    pub fn coverage(&self, netlist: &Netlist) -> Result<Option<Coverage>> {
        let hits = self.hits.as_ref();
        hits.map(|hits| Coverage::new(netlist, hits)).transpose()
    }

    /// The mutants of the netlist that was run, if they were asked for and no trial failed.
    pub fn mutants(&self, netlist: &Netlist) -> Option<Mutants> {
        let fates = self.fates.as_ref();
        fates.map(|fates| Mutants::new(netlist, fates))
    }
}

fn merge_into<T: Clone>(sum: &mut Option<T>, more: &Option<T>, merge: fn(&mut T, &T)) {
    if let Some(more) = more {
        merge(sum.get_or_insert_with(|| more.clone()), more);
    }
}
