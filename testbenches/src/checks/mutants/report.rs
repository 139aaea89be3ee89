//! What became of each mutant.

use super::choice::{Mutant, draw};
use gatepress_hdl::internal::Place;
use gatepress_netlist::Netlist;
use serde::{Deserialize, Serialize};
use std::fmt;

/// The fate of a mutant in several trials is the greatest of its fates in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Fate {
    Unseen,
    /// Its frames were right, but they took other cycles.
    Retimed,
    Caught,
}

/// The fate of each mutant of a seed, in the order that they are drawn.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Fates {
    pub seed: u64,
    pub fates: Vec<Fate>,
}

impl Fates {
    pub fn merge(&mut self, other: &Self) {
        (self.fates.iter_mut().zip(&other.fates)).for_each(|(own, &other)| *own = other.max(*own));
    }
}

/// How many planted faults a regression noticed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Mutants {
    pub total: usize,
    pub caught: usize,
    /// In the order of the source.
    pub survivors: Vec<Survivor>,
}

/// A fault with which the core still passes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Survivor {
    /// `package/path:line`. There is none in a design that is wholly on rust-hdl's own macros.
    pub source: Option<String>,
    pub fault: String,
    /// The core is slower or faster with it, which a regression does not judge.
    pub changes_timing: bool,
}

impl Mutants {
    pub(crate) fn new(netlist: &Netlist, Fates { seed, fates }: &Fates) -> Self {
        let mutants = draw(netlist, *seed, fates.len());
        let total = mutants.len();
        let all = mutants.into_iter().zip(fates);
        let mut alive = Vec::from_iter(all.filter(|(_, fate)| **fate != Fate::Caught));
        alive.sort_by_key(|(mutant, _)| mutant.place);
        let survivor = |(mutant, fate): (Mutant, &Fate)| Survivor {
            source: mutant.place.as_ref().map(Place::to_string),
            fault: mutant.text,
            changes_timing: *fate == Fate::Retimed,
        };
        Self {
            total,
            caught: total - alive.len(),
            survivors: alive.into_iter().map(survivor).collect(),
        }
    }
}

impl fmt::Display for Survivor {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(source) = &self.source {
            write!(f, "{source}: ")?;
        }
        let timing = if self.changes_timing {
            " (changes timing)"
        } else {
            ""
        };
        write!(f, "{}{timing}", self.fault)
    }
}
