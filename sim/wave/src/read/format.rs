//! What the reader of each format provides.

use super::capture::Marks;
use super::signals::Declaration;
use super::values::Values;
use crate::{Error, Time, Timescale};

/// The value changes of one format.
pub(super) trait Changes: Send {
    /// Applies all the changes of the next time step, and returns its time.
    fn step(&mut self, values: &mut Values) -> Result<Option<Time>, Error>;
}

/// What a format's reader makes of a file's header.
pub(super) struct Opened {
    pub timescale: Timescale,
    pub declarations: Vec<Declaration>,
    pub changes: Box<dyn Changes>,
    pub capture: Option<Marks>,
    pub notes: Vec<String>,
}

impl Opened {
    pub fn new(
        timescale: Timescale,
        declarations: Vec<Declaration>,
        changes: impl Changes + 'static,
    ) -> Self {
        Self {
            timescale,
            declarations,
            changes: Box::new(changes),
            capture: None,
            notes: Vec::new(),
        }
    }
}
