//! What a sweep tries of a codec, where its options' ranges would mislead.

use super::options::{Options, Value};
use crate::Result;
use std::ops::RangeInclusive;

/// What a sweep knows before it chooses.
pub(crate) struct Survey {
    pub encodes: bool,
    pub largest_input: u64,
    /// The last value of each option that was given.
    pub given: Options,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sweeping {
    /// What to try of an option that was not given, where that is not its whole range. With no
    /// values, it keeps its default.
    pub usual: fn(&Survey, &str) -> Option<Vec<Value>>,
    /// Completes one choice, or refuses it.
    pub fit: fn(&Survey, Options) -> Result<Options>,
}

impl Default for Sweeping {
    fn default() -> Self {
        Self {
            usual: |_, _| None,
            fit: |_, options| Ok(options),
        }
    }
}

pub(crate) fn numbers(range: RangeInclusive<u32>) -> Vec<Value> {
    range.map(Value::Number).collect()
}
