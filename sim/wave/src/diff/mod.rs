//! Compares two dumps by signal name, at every change or cycle by cycle.

mod pairs;
mod report;
mod walk;

pub use report::{Difference, EarlyEnd, Report, ShapeDifference};

use crate::{Dump, Error, Patterns, Time};
use pairs::Pairs;
use std::ops::RangeInclusive;
use walk::{Findings, Window};

/// What to compare. By default, every signal that both dumps have, at every change.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Compares what each dump holds at the rising edges of this signal, whatever their times.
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
            strict: false,
            limit: 10,
        }
    }
}

/// Compares `a` with `b`. It is an error, never a match, if that leaves nothing to compare.
pub fn compare(a: Dump, b: Dump, options: &Options) -> Result<Report, Error> {
    let window = Window::new(options)?;
    let pairs = Pairs::new(&a, &b, options)?;
    let files = [&a, &b].map(|dump| dump.path().display().to_string());
    let mut findings = Findings::new(&pairs.names, [a.timescale(), b.timescale()], options.limit);
    let [signals_a, signals_b] = &pairs.signals;
    let moments = match &pairs.clocks {
        None => {
            let cursors = [a.read(signals_a)?, b.read(signals_b)?];
            walk::changes(cursors, &window, &mut findings)?
        }
        Some([clock_a, clock_b]) => {
            let edges = [a.edges(clock_a, signals_a)?, b.edges(clock_b, signals_b)?];
            walk::cycles(edges, &window, &mut findings)?
        }
    };
    let Findings {
        differences,
        differing,
        early_end,
        ..
    } = findings;
    let [a, b] = files;
    if moments == 0 {
        let moment = pairs.clocks.map_or("time step", |_| "rising clock edge");
        let within = if window.is_whole() {
            ""
        } else {
            " in that window"
        };
        let problem = format!("{a} and {b} have no {moment} in common{within}");
        return Err(Error::Request(problem));
    }
    let [only_in_a, only_in_b] = pairs.unpaired;
    let differing_signals = differing + pairs.misshapen.len();
    let all_paired = only_in_a.is_empty() && only_in_b.is_empty();
    Ok(Report {
        matches: differing_signals == 0 && early_end.is_none() && (all_paired || !options.strict),
        a,
        b,
        signals: pairs.names.len() + pairs.misshapen.len(),
        cycles: pairs.clocks.map(|_| moments),
        differing_signals,
        differences,
        shapes: pairs.misshapen,
        early_end,
        only_in_a,
        only_in_b,
    })
}
