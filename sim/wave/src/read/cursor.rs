//! Walks through a dump by time steps or by clock edges.

use super::Changes;
use super::values::Values;
use crate::value::level;
use crate::{Error, Time, Value};

/// A place in a dump, with the values of the signals given to [`Dump::read`](crate::Dump::read).
pub struct Cursor {
    changes: Box<dyn Changes>,
    values: Values,
}

impl Cursor {
    pub(super) fn new(changes: Box<dyn Changes>, values: Values) -> Self {
        Self { changes, values }
    }

    /// Moves past the next time step and returns its time, or `None` at the end of the dump.
    pub fn advance(&mut self) -> Result<Option<Time>, Error> {
        self.values.begin_step();
        let time = self.changes.step(&mut self.values);
        self.values.end_step();
        time
    }

    /// The signals that the last step left with another value, in no particular order.
    pub fn changed(&self) -> &[usize] {
        self.values.changed()
    }

    /// A signal's value after the last step. Bits that the dump has not yet given are X.
    pub fn value(&self, signal: usize) -> Value<'_> {
        self.values.now(signal)
    }

    /// A signal's value before the last step.
    pub fn value_before(&self, signal: usize) -> Value<'_> {
        self.values.before(signal)
    }
}

/// A rise of the clock from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// Counts the dump's edges from 0.
    pub cycle: u64,
    pub time: Time,
    /// The clock has been X or Z since the edge before, as under `$dumpoff`, so edges may be missing.
    pub follows_gap: bool,
}

/// The values that flip-flops see: those just before the time step in which the clock rises.
pub struct Edges {
    cursor: Cursor,
    clock: usize,
    count: u64,
}

impl Edges {
    pub(super) fn new(cursor: Cursor, clock: usize) -> Self {
        Self {
            cursor,
            clock,
            count: 0,
        }
    }

    /// Moves to the next edge, or returns `None` at the end of the dump.
    pub fn advance(&mut self) -> Result<Option<Edge>, Error> {
        let mut follows_gap = false;
        while let Some(time) = self.cursor.advance()? {
            let before = level(self.cursor.value_before(self.clock).text[0]);
            match level(self.cursor.value(self.clock).text[0]) {
                Some(true) if before == Some(false) => {
                    self.count += 1;
                    return Ok(Some(Edge {
                        cycle: self.count - 1,
                        time,
                        follows_gap,
                    }));
                }
                None => follows_gap = self.count > 0,
                Some(_) => {}
            }
        }
        Ok(None)
    }

    /// A signal's value at the last edge.
    pub fn value(&self, signal: usize) -> Value<'_> {
        self.cursor.value_before(signal)
    }
}
