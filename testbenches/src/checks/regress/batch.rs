//! Runs trials on one thread.

use super::subject::{Scalar, Subject};
use super::tally::Tally;
use super::trial::Trial;
use crate::Result;

/// Runs every trial that `next` gives, and tells `done` each one's index and tally, in any order.
pub(crate) fn run<'a>(
    subject: Subject,
    next: &mut dyn FnMut() -> Result<Option<Trial<'a>>>,
    done: &mut dyn FnMut(u64, Tally),
) -> Result<()> {
    let mut scalar = Scalar::new(subject);
    while let Some(trial) = next()? {
        done(trial.index, trial.run(scalar.powered_up(&trial)?)?);
    }
    Ok(())
}
