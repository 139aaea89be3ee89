//! Compares two dumps by signal name, at every change or cycle by cycle.

mod by_change;
mod by_cycle;
mod findings;
mod options;
mod pairs;
mod report;
mod window;

pub use options::Options;
pub use report::{Difference, EarlyEnd, Report, ShapeDifference};

use crate::{Dump, Error};
use findings::Findings;
use pairs::Pairs;
use window::Window;

/// Compares `a` with `b`. It is an error, never a match, if that leaves nothing to compare.
pub fn compare(a: Dump, b: Dump, options: &Options) -> Result<Report, Error> {
    let window = Window::new(options)?;
    let is_by_cycle = is_by_cycle(&a, &b, options)?;
    let pairs = Pairs::new(&a, &b, options)?;
    let files = [&a, &b].map(|dump| dump.path().display().to_string());
    let mut findings = Findings::new(&pairs, [&a, &b], options);
    let moments = if is_by_cycle {
        by_cycle::walk([a, b], &pairs, options.offset, &window, &mut findings)?
    } else {
        let [side_a, side_b] = &pairs.sides;
        let cursors = [a.read(&side_a.signals)?, b.read(&side_b.signals)?];
        by_change::walk(cursors, &window, &mut findings)?
    };
    let [a, b] = files;
    if moments == 0 {
        let moment = if is_by_cycle {
            "rising clock edge"
        } else {
            "time step"
        };
        let within = match (window.is_whole(), options.offset) {
            (false, _) => " in that window",
            (true, 0) => "",
            (true, _) => " at that offset",
        };
        let problem = format!("{a} and {b} have no {moment} in common{within}");
        return Err(Error::Request(problem));
    }
    if !window.is_whole() {
        findings
            .notes
            .push("what lies outside the window was not compared".into());
    }
    if pairs.leaves_some_out {
        findings
            .notes
            .push("signals outside the scopes and patterns were not compared".into());
    }
    let differing_signals = findings.differing + pairs.misshapen.len();
    let [only_in_a, only_in_b] = pairs.sides.each_ref().map(|side| side.unpaired.clone());
    let may_match = only_in_a.is_empty() && only_in_b.is_empty() || !options.strict;
    Ok(Report {
        matches: differing_signals == 0 && findings.early_end.is_none() && may_match,
        a,
        b,
        signals: pairs.names.len() + pairs.misshapen.len(),
        cycles: is_by_cycle.then_some(moments),
        offset: findings.offset,
        differing_signals,
        ignored_x: findings.ignored_x(),
        differences: findings.differences,
        shapes: pairs.misshapen.clone(),
        early_end: findings.early_end,
        only_in_a,
        only_in_b,
        notes: findings.notes,
    })
}

/// Two captures have cycles without a clock.
fn is_by_cycle(a: &Dump, b: &Dump, options: &Options) -> Result<bool, Error> {
    let need = match options {
        Options { clock: Some(_), .. } => return Ok(true),
        Options {
            cycles: Some(_), ..
        } => "a window of cycles",
        Options {
            align_reset: Some(_),
            ..
        } => "aligning on a reset",
        Options { offset: 0, .. } => return Ok(false),
        _ => "an offset",
    };
    if a.is_capture() && b.is_capture() {
        return Ok(true);
    }
    Err(Error::Request(format!(
        "{need} needs a clock; name it with --clock"
    )))
}
