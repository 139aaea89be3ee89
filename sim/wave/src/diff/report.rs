//! What a comparison found.

use crate::error::some_of;
use serde::Serialize;
use std::fmt;

/// The outcome of [`compare`](super::compare). It prints as a few lines for people.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    #[serde(rename = "match")]
    pub matches: bool,
    /// The first file's name.
    pub a: String,
    /// The second file's name.
    pub b: String,
    /// How many signals were compared.
    pub signals: usize,
    /// How many cycles were compared, if there was a clock.
    pub cycles: Option<u64>,
    /// How many cycles later than the first dump's the second's were taken, if there was a clock.
    pub offset: Option<i64>,
    /// How many signals differ, in value or in shape.
    pub differing_signals: usize,
    /// The first difference of each signal, the earliest first, up to the limit.
    pub differences: Vec<Difference>,
    pub shapes: Vec<ShapeDifference>,
    pub early_end: Option<EarlyEnd>,
    pub only_in_a: Vec<String>,
    pub only_in_b: Vec<String>,
    /// The signals that are equal only because their unknown bits were ignored.
    pub ignored_x: Vec<String>,
    /// Whatever else was not compared, or was assumed.
    pub notes: Vec<String>,
}

/// A signal with different values.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    pub signal: String,
    /// As the first dump counts.
    pub cycle: Option<u64>,
    pub cycle_b: Option<u64>,
    /// In the first dump's own unit.
    pub time_a: String,
    pub time_b: String,
    /// The first dump's value.
    pub a: String,
    pub b: String,
}

/// A signal with different widths or kinds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ShapeDifference {
    pub signal: String,
    pub a: String,
    pub b: String,
}

/// One dump ends while a signal of the other has yet to change.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct EarlyEnd {
    /// `a` or `b`: the dump that ends.
    pub side: char,
    pub time: String,
    pub cycle: Option<u64>,
    pub signal: String,
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { a, b, .. } = self;
        let signals = counted(self.signals as u64, "signal");
        match (self.matches, self.differing_signals) {
            (true, _) => write!(out, "{a} and {b} are equal on {signals}")?,
            (false, 0) => write!(
                out,
                "{a} and {b} differ, though not in values, on {signals}"
            )?,
            (false, count) => write!(out, "{a} and {b} differ in {count} of {signals}")?,
        }
        if let Some(cycles) = self.cycles {
            write!(out, " over {}", counted(cycles, "cycle"))?;
        }
        let unpaired = self.only_in_a.len() + self.only_in_b.len();
        if unpaired > 0 {
            write!(out, ", with {unpaired} unpaired and not compared")?;
        }
        for shape in &self.shapes {
            write!(
                out,
                "\n  {} is {} in A, {} in B",
                shape.signal, shape.a, shape.b
            )?;
        }
        for difference in &self.differences {
            write!(out, "\n  {difference}")?;
        }
        let unlisted = self.differing_signals - self.shapes.len() - self.differences.len();
        if unlisted > 0 {
            write!(out, "\n  and {}", counted(unlisted as u64, "more signal"))?;
        }
        if let Some(end) = &self.early_end {
            let (short, long) = if end.side == 'a' {
                ('A', 'B')
            } else {
                ('B', 'A')
            };
            write!(out, "\n  {short} ends at ")?;
            match end.cycle {
                Some(cycle) => write!(out, "cycle {cycle} ({})", end.time)?,
                None => write!(out, "{}", end.time)?,
            }
            write!(out, ", but {} changes later in {long}", end.signal)?;
        }
        for (label, names) in [
            ("only in A", &self.only_in_a),
            ("only in B", &self.only_in_b),
            ("equal only with X ignored", &self.ignored_x),
        ] {
            if !names.is_empty() {
                write!(out, "\n  {label}: {}", some_of(names.iter().cloned()))?;
            }
        }
        self.notes
            .iter()
            .try_for_each(|note| write!(out, "\n  note: {note}"))
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { time_a, time_b, .. } = self;
        match self.cycle.zip(self.cycle_b) {
            Some((a, b)) if a == b => write!(out, "at cycle {a} ({time_a} in A, {time_b} in B)")?,
            Some((a, b)) => write!(out, "at cycle {a} of A ({time_a}) and {b} of B ({time_b})")?,
            None => write!(out, "at {time_a}")?,
        }
        write!(out, ": {} is {} in A, {} in B", self.signal, self.a, self.b)
    }
}

pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
