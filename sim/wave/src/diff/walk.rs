//! Walks two dumps side by side. Each walk returns how many moments it compared.

use super::{Difference, EarlyEnd, Options};
use crate::{Cursor, Edges, Error, Time, Timescale, Value};
use std::ops::RangeInclusive;

pub(super) struct Window {
    from: Time,
    to: Option<Time>,
    cycles: RangeInclusive<u64>,
}

impl Window {
    pub fn new(options: &Options) -> Result<Self, Error> {
        let window = Self {
            from: options.from.unwrap_or_default(),
            to: options.to,
            cycles: options.cycles.clone().unwrap_or(0..=u64::MAX),
        };
        if options.cycles.is_some() && options.clock.is_none() {
            return Err(Error::Request("a window of cycles needs a clock".into()));
        }
        if window.is_over_at(window.from) || window.cycles.is_empty() {
            return Err(Error::Request("the window ends before it starts".into()));
        }
        Ok(window)
    }

    pub fn is_whole(&self) -> bool {
        self.from == Time::default() && self.to.is_none() && self.cycles == (0..=u64::MAX)
    }

    fn is_over_at(&self, time: Time) -> bool {
        self.to.is_some_and(|to| time > to)
    }
}

/// Where in the two dumps a comparison is made.
#[derive(Clone, Copy)]
struct Moment {
    times: [Time; 2],
    cycle: Option<u64>,
}

/// The first difference of each signal.
pub(super) struct Findings<'a> {
    names: &'a [String],
    timescales: [Timescale; 2],
    limit: usize,
    has_differed: Vec<bool>,
    pub differing: usize,
    pub differences: Vec<Difference>,
    pub early_end: Option<EarlyEnd>,
}

impl<'a> Findings<'a> {
    pub fn new(names: &'a [String], timescales: [Timescale; 2], limit: usize) -> Self {
        Self {
            names,
            timescales,
            limit,
            has_differed: vec![false; names.len()],
            differing: 0,
            differences: Vec::new(),
            early_end: None,
        }
    }

    fn compare(&mut self, signal: usize, moment: Moment, a: Value<'_>, b: Value<'_>) {
        if a == b || std::mem::replace(&mut self.has_differed[signal], true) {
            return;
        }
        self.differing += 1;
        if self.differences.len() < self.limit {
            self.differences.push(Difference {
                signal: self.names[signal].clone(),
                cycle: moment.cycle,
                time_a: self.timescales[0].show(moment.times[0]),
                time_b: self.timescales[1].show(moment.times[1]),
                a: a.to_string(),
                b: b.to_string(),
            });
        }
    }

    fn end_early(&mut self, side: usize, last: Moment, signal: usize) {
        self.early_end = Some(EarlyEnd {
            side: ['a', 'b'][side],
            time: self.timescales[side].show(last.times[side]),
            cycle: last.cycle,
            signal: self.names[signal].clone(),
        });
    }
}

pub(super) fn changes(
    mut cursors: [Cursor; 2],
    window: &Window,
    findings: &mut Findings<'_>,
) -> Result<u64, Error> {
    let at = |time| Moment {
        times: [time; 2],
        cycle: None,
    };
    let count = findings.names.len();
    // Each cursor has read the step at its time in `next`, which the walk may not have reached.
    let mut next = [cursors[0].advance()?, cursors[1].advance()?];
    let mut reached: [Option<Time>; 2] = [None; 2];
    let mut due_signals = Vec::new();
    let mut moments = 0;
    while let Some(time) = next.into_iter().flatten().min() {
        let ended = next.iter().position(Option::is_none);
        let opens = moments == 0 && time >= window.from;
        if opens && ended.is_some() {
            break;
        }
        if opens && time > window.from && reached != [None; 2] {
            moments += 1;
            for signal in 0..count {
                let [a, b] = cursors.each_ref().map(|cursor| cursor.value_before(signal));
                findings.compare(signal, at(window.from), a, b);
            }
        }
        if window.is_over_at(time) {
            break;
        }
        let due = next.map(|next| next == Some(time));
        if time >= window.from {
            moments += 1;
            due_signals.clear();
            due_signals.extend(0..if opens { count } else { 0 });
            for side in (0..2).filter(|&side| due[side]) {
                due_signals.extend(cursors[side].changed());
            }
            due_signals.sort_unstable();
            if let (Some(side), Some(&signal)) = (ended, due_signals.first()) {
                findings.end_early(side, at(reached[side].unwrap_or_default()), signal);
                break;
            }
            for &signal in &due_signals {
                let [a, b] = [0, 1].map(|side| match due[side] {
                    true => cursors[side].value(signal),
                    false => cursors[side].value_before(signal),
                });
                findings.compare(signal, at(time), a, b);
            }
        }
        for side in (0..2).filter(|&side| due[side]) {
            reached[side] = Some(time);
            next[side] = cursors[side].advance()?;
        }
    }
    Ok(moments)
}

pub(super) fn cycles(
    mut edges: [Edges; 2],
    window: &Window,
    findings: &mut Findings<'_>,
) -> Result<u64, Error> {
    let count = findings.names.len();
    let mut moments = 0;
    let mut last = None;
    // The values at the last common edge.
    let mut held: Vec<Vec<u8>> = vec![Vec::new(); count];
    loop {
        let (a, b) = (edges[0].advance()?, edges[1].advance()?);
        let Some(edge) = a.or(b) else {
            return Ok(moments);
        };
        let is_past_time = match (a, last) {
            (None, Some(Moment { times, .. })) => window.to.is_some_and(|to| times[0] >= to),
            _ => window.is_over_at(edge.time),
        };
        if is_past_time || edge.cycle > *window.cycles.end() {
            return Ok(moments);
        }
        if let (Some(a), Some(b)) = (a, b) {
            let moment = Moment {
                times: [a.time, b.time],
                cycle: Some(a.cycle),
            };
            if a.time >= window.from && window.cycles.contains(&a.cycle) {
                moments += 1;
                last = Some(moment);
                for (signal, held) in held.iter_mut().enumerate() {
                    let (a, b) = (edges[0].value(signal), edges[1].value(signal));
                    findings.compare(signal, moment, a, b);
                    a.text.clone_into(held);
                }
            }
            continue;
        }
        // One dump has ended. Idle cycles at the end of the other are no difference.
        let Some(last) = last else {
            return Ok(moments);
        };
        let ended = usize::from(a.is_some());
        let has_moved = |&signal: &usize| {
            let value = edges[1 - ended].value(signal);
            !findings.has_differed[signal] && !value.text.eq_ignore_ascii_case(&held[signal])
        };
        if let Some(signal) = (0..count).find(has_moved) {
            findings.end_early(ended, last, signal);
            return Ok(moments);
        }
    }
}
