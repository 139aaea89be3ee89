//! Walks two dumps side by side, an edge of each at a time.

use super::findings::{Findings, Moment};
use super::pairs::{Pairs, Side};
use super::report::counted;
use super::window::Window;
use crate::{Dump, Edge, Edges, Error};

const LETTERS: [char; 2] = ['A', 'B'];

/// Returns how many cycles it compared.
pub(super) fn walk(
    [a, b]: [Dump; 2],
    pairs: &Pairs,
    offset: i64,
    window: &Window,
    findings: &mut Findings<'_>,
) -> Result<u64, Error> {
    let (edges_a, first_a) = start(a, &pairs.sides[0], offset.min(0).unsigned_abs())?;
    let (edges_b, first_b) = start(b, &pairs.sides[1], offset.max(0).unsigned_abs())?;
    let (mut edges, mut now) = ([edges_a, edges_b], [first_a, first_b]);
    if let [Some(a), Some(b)] = now {
        findings.offset = Some(b.cycle as i64 - a.cycle as i64);
        for (letter, edge) in LETTERS.into_iter().zip([a, b]) {
            if edge.cycle > 0 {
                let cycles = counted(edge.cycle, "cycle");
                findings.notes.push(format!(
                    "lining up passes over the first {cycles} of {letter}"
                ));
            }
        }
    }
    let (mut moments, mut last, mut outlived) = (0, None, None);
    let mut has_gap = [false; 2];
    loop {
        match (now, last) {
            ([Some(a), _], _) if window.is_over_at(a.time) || a.cycle > *window.cycles.end() => {
                break;
            }
            ([Some(a), Some(_)], _) if a.time < window.from || a.cycle < *window.cycles.start() => {
            }
            ([Some(a), Some(b)], _) => {
                let moment = Moment {
                    times: [a.time, b.time],
                    cycles: Some([a.cycle, b.cycle]),
                };
                let due = last.map(|_| edges.each_ref().map(Edges::moved));
                findings.compare(moment, due, |pair| {
                    [edges[0].value(pair), edges[1].value(pair)]
                });
                (moments, last) = (moments + 1, Some(moment));
                for (side, edge) in [a, b].into_iter().enumerate() {
                    if edge.follows_gap && !std::mem::replace(&mut has_gap[side], true) {
                        let (letter, cycle) = (LETTERS[side], edge.cycle);
                        findings.notes.push(format!(
                            "{letter} may lack cycles, first before its cycle {cycle}"
                        ));
                    }
                }
            }
            ([None, None], _) | (_, None) => break,
            // One dump has ended. Idle cycles at the end of the other are no difference.
            ([a, b], Some(last)) => {
                let cycle_a =
                    |b: Edge| b.cycle.saturating_add_signed(-findings.offset.unwrap_or(0));
                let is_past = |b| {
                    window.to.is_some_and(|to| last.times[0] >= to)
                        || cycle_a(b) > *window.cycles.end()
                };
                if b.is_some_and(is_past) {
                    break;
                }
                let ended = usize::from(a.is_some());
                let moved = edges[1 - ended].moved().iter();
                if let Some(&pair) = moved.filter(|&&pair| !findings.has_differed(pair)).min() {
                    findings.end_early(ended, last, pair);
                    return Ok(moments);
                }
                outlived = Some((ended, last));
            }
        }
        now = [edges[0].advance()?, edges[1].advance()?];
    }
    if let Some((side, last)) = outlived {
        findings.end_idle(side, last);
    }
    Ok(moments)
}

/// A dump's edges, standing `lead` cycles past its first, or past the release of its reset.
fn start(dump: Dump, side: &Side, lead: u64) -> Result<(Edges, Option<Edge>), Error> {
    let (path, count) = (dump.path().to_owned(), side.signals.len());
    let mut signals = side.signals.clone();
    signals.extend(side.reset.iter().map(|(reset, _)| reset.clone()));
    let mut edges = match &side.clock {
        Some(clock) => dump.edges(clock, &signals)?,
        None => dump.samples(&signals)?,
    };
    edges.follow(count);
    let mut edge = edges.advance()?;
    if let Some((reset, active)) = &side.reset {
        for (level, verb) in [(*active, "asserts"), (!*active, "releases")] {
            while edge.is_some() && edges.value(count).level() != Some(level) {
                edge = edges.advance()?;
            }
            if edge.is_none() {
                let (name, polarity) = (reset.path(), if *active { "high" } else { "low" });
                let problem = format!(
                    "never {verb} `{name}`, taken as active {polarity}; a `!` before its name means active low"
                );
                return Err(Error::Dump { path, problem });
            }
        }
    }
    for _ in 0..lead {
        edge = edges.advance()?;
        if edge.is_none() {
            break;
        }
    }
    Ok((edges, edge))
}
