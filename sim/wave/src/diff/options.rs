//! The settings of a comparison.

use crate::{Patterns, Time};
use std::ops::RangeInclusive;

/// What to compare. By default, every signal that both dumps have, at every change.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Compares what each dump holds at the rising edges of this signal, whatever their times. A
    /// capture that lacks the signal gives its samples.
    pub clock: Option<String>,
    /// Takes only the first dump's signals in this scope, and names them from there.
    pub scope_a: Option<String>,
    /// The same for the second dump.
    pub scope_b: Option<String>,
    /// Unless empty, takes only the signals that match.
    pub signals: Patterns,
    pub ignore: Patterns,
    /// The first time to compare. With a clock, it is the first dump's time.
    pub from: Option<Time>,
    /// The last time to compare.
    pub to: Option<Time>,
    /// The cycles to compare; needs a clock.
    pub cycles: Option<RangeInclusive<u64>>,
    /// Starts each dump at the first edge after this reset is released; `!name` is active low. Needs a
    /// clock.
    pub align_reset: Option<String>,
    /// How many cycles later things happen in the second dump, after any such start; needs a clock.
    pub offset: i64,
    /// A bit that is neither 0 nor 1 in one dump equals whatever the other has.
    pub ignore_x: bool,
    /// A signal that only one dump has counts as a difference.
    pub strict: bool,
    /// How many signals' first differences to report.
    pub limit: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            clock: None,
            scope_a: None,
            scope_b: None,
            signals: Patterns::default(),
            ignore: Patterns::default(),
            from: None,
            to: None,
            cycles: None,
            align_reset: None,
            offset: 0,
            ignore_x: false,
            strict: false,
            limit: 10,
        }
    }
}
