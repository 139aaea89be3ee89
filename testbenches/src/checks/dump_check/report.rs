//! What the check of a dump found.

use crate::{Core, Mismatch};
use gatepress_engine::stream::Violation;
use gatepress_wave::Picture;
use std::fmt;

/// The findings, and the figures of the frames before the first fault. It displays as lines for people.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DumpReport {
    pub core: Core,
    /// The dump's file name.
    pub dump: String,
    /// Where the ports were found.
    pub scope: String,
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

/// What is wrong in a dump.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DumpCause {
    #[error("{}", .0.to_string().trim_start())]
    Scoreboard(Mismatch),
    #[error("{stream}: {violation}")]
    Rule {
        stream: &'static str,
        violation: Violation,
    },
    #[error("rst is X or Z")]
    UnknownReset,
    #[error("m_axis: output came for a frame that was never sent")]
    Unasked,
    #[error("the core took {frames} frames and finished none")]
    Unanswered { frames: usize },
    #[error(
        "the dump ends inside a frame, after {input_bytes} bytes in ({}) and {output_bytes} out; \
         no beat moved in its last {idle_cycles} cycles",
        if *.input_ended { "the whole input" } else { "no tlast yet" }
    )]
    CutShort {
        /// With those of a beat still on offer.
        input_bytes: u64,
        input_ended: bool,
        output_bytes: u64,
        idle_cycles: u64,
    },
    #[error("the clock was X or Z inside the frame, as under $dumpoff, so beats may be missing")]
    Gap,
    #[error("input byte {offset} is not the vectors' stimulus")]
    Stimulus { offset: u64 },
    #[error("the vectors have only {expected} frames")]
    ExtraFrame { expected: usize },
    #[error("the dump ends, but the vectors have {expected} frames")]
    MissingFrames { expected: usize },
}

impl DumpCause {
    /// A word for programs.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Scoreboard(_) => "mismatch",
            Self::Rule {
                violation: Violation::Unknown(_),
                ..
            }
            | Self::UnknownReset => "unknown_value",
            Self::Rule { .. } | Self::Unasked | Self::Unanswered { .. } => "handshake",
            Self::CutShort { .. } | Self::Gap | Self::MissingFrames { .. } => "cut_short",
            Self::Stimulus { .. } | Self::ExtraFrame { .. } => "stimulus",
        }
    }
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
            let mut frames = format!(
                "{} frame{}",
                self.frames,
                if self.frames == 1 { "" } else { "s" }
            );
            if self.bad_frames > 0 {
                frames += &format!(" ({} rightly ended with tuser)", self.bad_frames);
            }
            if self.reset_frames > 0 {
                frames += &format!(" and {} cut off by a reset", self.reset_frames);
            }
            return format!(
                "PASS: {} matches {reference} in {dump}\n  {}{frames}, {} bytes in, {} out, {} cycles",
                self.core,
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
        let kind = self.core.kind();
        let headline = match failure.cause {
            DumpCause::Scoreboard(_) => format!("{kind} differs from {reference}"),
            DumpCause::Rule {
                stream: "s_axis", ..
            }
            | DumpCause::UnknownReset => {
                format!("the input of {kind} breaks a stream rule")
            }
            DumpCause::Stimulus { .. } | DumpCause::ExtraFrame { .. } => {
                format!("the input of {kind} differs from the vectors")
            }
            DumpCause::CutShort { .. } | DumpCause::Gap | DumpCause::MissingFrames { .. } => {
                format!("the run of {kind} is cut short")
            }
            _ => format!("{kind} breaks a stream rule"),
        };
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
