//! Plain cycles, which an engine may run without the driver.
//!
//! In nearly every cycle, either nothing moves or a full beat from the middle of a frame does, and no
//! rule is broken. An engine that compiles the driver's part in such a cycle along with the design
//! needs no call for each. It stops before any other cycle, and leaves that to the driver.

use crate::Error;

/// No stretch is longer.
pub const MOST_CYCLES: usize = 2047;

/// What the driver would do after a cycle whose inputs it has set.
pub struct Stretch<'a> {
    pub cycles: usize,
    pub supply: Supply<'a>,
    /// Whether each cycle after the first is a pause. Empty if none ever is.
    pub output_pauses: &'a [u8],
    /// The data of an output beat that was on offer in the cycle before, and did not move.
    pub waiting: Option<&'a [u64]>,
}

/// The input side of a [`Stretch`].
pub struct Supply<'a> {
    /// Each whole beat of these is a plain one.
    pub bytes: &'a [u8],
    /// Whether to pause, each time that no beat is on offer. Empty if never.
    pub pauses: &'a [u8],
    /// The seed of what the port carries in a pause.
    pub garbage: u64,
    /// No frame is left.
    pub is_exhausted: bool,
}

/// How much of a [`Supply`] has gone.
pub struct Used {
    pub offered_bytes: usize,
    pub taken_bytes: usize,
    pub pauses: usize,
    /// The next seed.
    pub garbage: u64,
}

pub enum Coasted<'a> {
    NotNow,
    Ran(Progress<'a>),
}

/// What an engine did of a [`Stretch`], whose first cycle counts as 0.
pub struct Progress<'a> {
    pub cycles: usize,
    pub used: Used,
    /// The output beats, and the cycle of each.
    pub bytes: &'a [u8],
    pub beat_cycles: &'a [u16],
    pub waiting: Option<&'a [u64]>,
    /// The last cycle in which a beat moved on either side.
    pub last_activity: Option<usize>,
    /// An assertion failed in the cycle after those that are counted.
    pub failure: Option<Error>,
}
