//! What a check passed over.

use std::ops::RangeInclusive;

/// A part of a dump that was not judged, or not to its end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DumpSkip {
    pub kind: SkipKind,
    /// How many frames it is known to touch.
    pub frames: u64,
    /// The first and the last cycle, where both are known.
    pub cycles: Option<RangeInclusive<u64>>,
    /// What it is, for people.
    pub message: String,
}

/// Why something was not judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum SkipKind {
    /// A port has no signal.
    Port,
    /// The check was told to start later.
    BeforeFrom,
    /// Outputs mean nothing until the core has been reset.
    BeforeReset,
    /// Frames may have begun before the dump, or before a gap ended.
    PartialStart,
    /// A reset cut frames off.
    Reset,
    /// Cycles are missing from the dump.
    Gap,
    /// A capture, or a file that was cut off, ends inside frames.
    PartialEnd,
    /// The check had as many frames as it was told to expect.
    AfterFrames,
}

impl DumpSkip {
    pub(super) fn new(kind: SkipKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            frames: 0,
            cycles: None,
            message: message.into(),
        }
    }

    /// `what` follows the count of frames, or stands alone if there are none.
    pub(super) fn of(kind: SkipKind, frames: u64, cycles: RangeInclusive<u64>, what: &str) -> Self {
        let count = match frames {
            0 => String::new(),
            _ => count_of_frames(frames) + " ",
        };
        let message = format!("cycles {}..{}: {count}{what}", cycles.start(), cycles.end());
        Self {
            kind,
            frames,
            cycles: Some(cycles),
            message,
        }
    }
}

pub(super) fn count_of_frames(frames: u64) -> String {
    format!("{frames} frame{}", if frames == 1 { "" } else { "s" })
}
