//! What the check of a dump found.

use super::cause::DumpCause;
use super::skip::{DumpSkip, count_of_frames};
use crate::Core;
use gatepress_wave::Picture;
use std::fmt;

/// The text lists this many skips.
const SKIPS_SHOWN: usize = 8;

/// The findings, and the figures of the frames before the first fault. It displays as lines for people.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DumpReport {
    pub core: Core,
    /// The dump's file name.
    pub dump: String,
    /// Where the ports were found.
    pub scope: String,
    /// Each port and what it was taken from: a signal's dotted name, `!` and such a name, or a number.
    pub signals: Vec<(&'static str, String)>,
    pub against_vectors: bool,
    /// The frames that are right, the bad ones included.
    pub frames: u64,
    /// Those that the core rightly ended with `tuser`.
    pub bad_frames: u64,
    /// The frames that a reset cut off, which are no fault.
    pub reset_frames: u64,
    pub input_bytes: u64,
    pub output_bytes: u64,
    /// The rising clock edges that were read.
    pub cycles: u64,
    pub failure: Option<DumpFailure>,
    /// All that was not judged.
    pub skipped: Vec<DumpSkip>,
    /// What else a reader should know.
    pub notes: Vec<String>,
    /// The cycles around the failure.
    pub picture: Option<Picture>,
}

/// The first fault in a dump.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DumpFailure {
    /// The oldest unfinished frame, counted from 1.
    pub frame: u64,
    /// That frame's name in the vectors.
    pub vector: Option<String>,
    /// Counts the dump's rising clock edges from 0.
    pub cycle: u64,
    /// The time of that edge in the dump's own unit. Unknown for a dump that came through a pipe.
    pub time: Option<String>,
    pub cause: DumpCause,
}

impl DumpReport {
    pub fn matches(&self) -> bool {
        self.failure.is_none()
    }

    /// A headline and indented details, without the picture or the notes.
    pub fn summary(&self) -> String {
        let Self { dump, scope, .. } = self;
        let reference = if self.against_vectors {
            "the vectors"
        } else {
            "the golden codec"
        };
        let Some(failure) = &self.failure else {
            let mut frames = count_of_frames(self.frames);
            if self.bad_frames > 0 {
                frames += &format!(" ({} rightly ended with tuser)", self.bad_frames);
            }
            if self.reset_frames > 0 {
                frames += &format!(" and {} cut off by a reset", self.reset_frames);
            }
            return format!(
                "PASS: {} matches {reference} in {dump}{}\n  {}{frames}, {} bytes in, {} out, {} cycles",
                self.core,
                if self.skipped.is_empty() {
                    ""
                } else {
                    ", apart from what is skipped"
                },
                if scope.is_empty() {
                    String::new()
                } else {
                    format!("{scope}: ")
                },
                self.input_bytes,
                self.output_bytes,
                self.cycles
            );
        };
        let headline = failure.cause.headline(self.core.kind(), reference);
        let DumpFailure {
            frame,
            cycle,
            cause,
            ..
        } = failure;
        let vector = failure
            .vector
            .as_ref()
            .map_or(String::new(), |name| format!(", {name}"));
        let time = failure
            .time
            .as_ref()
            .map_or(String::new(), |time| format!(", time {time}"));
        format!("{headline} in {dump} (frame {frame}{vector}), at cycle {cycle}{time}\n  {cause}")
    }
}

impl fmt::Display for DumpReport {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.summary())?;
        for (port, source) in &self.signals {
            let namesake = format!("{}.{port}", self.scope);
            let is_tied_off = source.starts_with(|c: char| c.is_ascii_digit());
            if !source.eq_ignore_ascii_case(namesake.trim_start_matches('.')) && !is_tied_off {
                write!(f, "\n  {port} is {source}")?;
            }
        }
        for skip in self.skipped.iter().take(SKIPS_SHOWN) {
            write!(f, "\n  skipped: {}", skip.message)?;
        }
        if let more @ 1.. = self.skipped.len().saturating_sub(SKIPS_SHOWN) {
            write!(f, "\n  skipped: {more} more, which --json lists")?;
        }
        for note in &self.notes {
            write!(f, "\n  note: {note}")?;
        }
        if let Some(picture) = self.picture.as_ref().filter(|_| !self.matches()) {
            writeln!(f)?;
            for line in picture.text().lines() {
                write!(f, "\n  {line}")?;
            }
        }
        Ok(())
    }
}
