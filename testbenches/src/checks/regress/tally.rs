//! What some trials came to.

use serde::{Deserialize, Serialize};

/// The sum of trials in a row, up to and including the first that failed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tally {
    /// Each starts from a power-up of its own.
    pub trials: u64,
    pub cycles: u64,
    /// Those that ended as they must.
    pub frames: u64,
    /// Those of them that ended with `tuser`.
    pub bad_frames: u64,
    /// The one that opens each trial is not counted.
    pub resets: u64,
    pub input_bytes: u64,
    pub output_bytes: u64,
    /// The index of the trial that failed.
    pub failed: Option<u64>,
}

impl Tally {
    /// Adds the trials that come next. None counts after a failure, so the sum is the same however
    /// the trials were divided.
    pub fn merge(&mut self, later: &Self) {
        if self.failed.is_some() {
            return;
        }
        self.trials += later.trials;
        self.cycles += later.cycles;
        self.frames += later.frames;
        self.bad_frames += later.bad_frames;
        self.resets += later.resets;
        self.input_bytes += later.input_bytes;
        self.output_bytes += later.output_bytes;
        self.failed = later.failed;
    }
}
