//! Walks through a dump cycle by cycle.

use super::cursor::Cursor;
use super::moves::Moves;
use super::sampler::Sampler;
use crate::{Error, Time, Value};

/// A rise of the clock from 0 to 1, or a sample of a capture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// Counts the dump's edges from 0.
    pub cycle: u64,
    pub time: Time,
    /// Edges may be missing since the one before: the clock has been X or Z, as under `$dumpoff`, or
    /// a capture has moved on to its next window.
    pub follows_gap: bool,
}

enum Pace {
    /// The clock's number in the cursor.
    Clock(usize),
    Samples(Sampler),
}

/// The values that flip-flops see: those just before the time step in which the clock rises.
pub struct Edges {
    moves: Moves,
    pace: Pace,
    count: u64,
}

impl Edges {
    pub(super) fn of_clock(cursor: Cursor, clock: usize) -> Self {
        Self::new(cursor, Pace::Clock(clock))
    }

    pub(super) fn of_samples(cursor: Cursor, sampler: Sampler) -> Self {
        Self::new(cursor, Pace::Samples(sampler))
    }

    fn new(cursor: Cursor, pace: Pace) -> Self {
        Self {
            moves: Moves::new(cursor),
            pace,
            count: 0,
        }
    }

    /// Moves to the next edge, or returns `None` at the end of the dump.
    pub fn advance(&mut self) -> Result<Option<Edge>, Error> {
        self.moves.begin_edge();
        let found = match &mut self.pace {
            Pace::Clock(clock) => next_rise(&mut self.moves, *clock)?,
            Pace::Samples(sampler) => sampler.advance(&mut self.moves)?,
        };
        self.moves.end_edge();
        Ok(found.map(|(time, follows_gap)| {
            let cycle = self.count;
            self.count += 1;
            Edge {
                cycle,
                time,
                follows_gap: follows_gap && cycle > 0,
            }
        }))
    }

    /// A signal's value at the last edge.
    #[inline]
    pub fn value(&self, signal: usize) -> Value<'_> {
        self.moves.cursor.value_before(signal)
    }

    /// Has [`Self::moved`] look at the first `count` signals. It must come before the first edge.
    pub(crate) fn follow(&mut self, count: usize) {
        self.moves.follow(count);
    }

    /// The followed signals whose values at the last two edges differ.
    pub(crate) fn moved(&self) -> &[usize] {
        self.moves.moved()
    }
}

/// The time of the clock's next rise, and whether it was unknown on the way.
fn next_rise(moves: &mut Moves, clock: usize) -> Result<Option<(Time, bool)>, Error> {
    let mut was_unknown = false;
    while let Some(time) = moves.advance()? {
        let before = moves.cursor.value_before(clock).level();
        match moves.cursor.value(clock).level() {
            Some(true) if before == Some(false) => return Ok(Some((time, was_unknown))),
            None => was_unknown = true,
            Some(_) => {}
        }
    }
    Ok(None)
}
