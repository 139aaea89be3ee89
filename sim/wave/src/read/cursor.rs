//! Walks through a dump by time steps.

use super::format::Changes;
use super::values::Values;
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
    #[inline]
    pub fn value(&self, signal: usize) -> Value<'_> {
        self.values.now(signal)
    }

    /// A signal's value before the last step.
    #[inline]
    pub fn value_before(&self, signal: usize) -> Value<'_> {
        self.values.before(signal)
    }
}
