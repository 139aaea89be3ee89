//! Finds the signals that differ from one edge to the next, at a cost that follows their changes.

use super::cursor::Cursor;
use crate::value::Held;
use crate::{Error, Time, Value};

/// A cursor that can say what moved between two of its steps, however many lie between them.
pub(super) struct Moves {
    pub cursor: Cursor,
    /// For each followed signal, its value at the last edge, and whether it is in `moved`.
    followed: Vec<(Held, bool)>,
    moved: Vec<usize>,
}

impl Moves {
    pub fn new(cursor: Cursor) -> Self {
        Self {
            cursor,
            followed: Vec::new(),
            moved: Vec::new(),
        }
    }

    /// Follows the first `count` signals.
    pub fn follow(&mut self, count: usize) {
        let held = |signal| (self.cursor.value_before(signal).0.clone(), false);
        self.followed = (0..count).map(held).collect();
    }

    pub fn begin_edge(&mut self) {
        self.moved.clear();
    }

    /// An edge sees the values before a step, so a step's changes count once it is left.
    pub fn advance(&mut self) -> Result<Option<Time>, Error> {
        for &signal in self.cursor.changed() {
            if let Some((_, listed @ false)) = self.followed.get_mut(signal) {
                *listed = true;
                self.moved.push(signal);
            }
        }
        self.cursor.advance()
    }

    pub fn end_edge(&mut self) {
        self.moved.retain(|&signal| {
            let ((held, listed), now) =
                (&mut self.followed[signal], self.cursor.value_before(signal));
            let has_moved = now != Value(held);
            *listed = false;
            held.copy(now.0);
            has_moved
        });
    }

    pub fn moved(&self) -> &[usize] {
        &self.moved
    }
}
