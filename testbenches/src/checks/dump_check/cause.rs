//! What can be wrong in a dump.

use super::skip::count_of_frames;
use crate::{CoreKind, Mismatch};
use gatepress_engine::stream::{FaultKind, Violation};

/// A fault and its cycle.
pub(super) type Finding = (u64, DumpCause);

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
    #[error("{}", FaultKind::Unasked)]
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
    #[error("the dump ends, but --frames expects {}", count_of_frames(*.expected))]
    TooFewFrames { expected: u64 },
    #[error("{}", FaultKind::Hang { cycles: *.cycles })]
    Hang { cycles: u64 },
    #[error("m_axis: a good frame ended before its input did")]
    EndedEarly,
    /// No frame is right, and this one is wrong unless the dump starts too late to judge it.
    #[error(
        "the dump shows no reset first, so it may lack this frame's start, or hold an earlier \
         frame's output; if it does not:\n  {0}"
    )]
    Unproven(Box<DumpCause>),
}

impl DumpCause {
    /// A word for programs.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Scoreboard(_) | Self::EndedEarly => "mismatch",
            Self::Hang { .. } => "hang",
            Self::Unproven(_) => "unproven",
            Self::Rule {
                violation: Violation::Unknown(_),
                ..
            }
            | Self::UnknownReset => "unknown_value",
            Self::Rule { .. } | Self::Unasked | Self::Unanswered { .. } => "handshake",
            Self::CutShort { .. }
            | Self::Gap
            | Self::MissingFrames { .. }
            | Self::TooFewFrames { .. } => "cut_short",
            Self::Stimulus { .. } | Self::ExtraFrame { .. } => "stimulus",
        }
    }

    /// The scoreboard's findings, if they are part of it.
    pub fn mismatch(&self) -> Option<&Mismatch> {
        match self {
            Self::Scoreboard(mismatch) => Some(mismatch),
            Self::Unproven(cause) => cause.mismatch(),
            _ => None,
        }
    }

    /// Whether the dump lacks something, which is no fault of the core's.
    pub(super) fn is_cut_short(&self) -> bool {
        self.kind() == "cut_short"
    }

    pub(super) fn headline(&self, core: CoreKind, reference: &str) -> String {
        match self {
            Self::Scoreboard(_) | Self::EndedEarly => format!("{core} differs from {reference}"),
            Self::Rule {
                stream: "s_axis",
                violation,
            } if *violation != Violation::Unknown("tready") => {
                format!("the input of {core} breaks a stream rule")
            }
            Self::UnknownReset => format!("the input of {core} breaks a stream rule"),
            Self::Stimulus { .. } | Self::ExtraFrame { .. } => {
                format!("the input of {core} differs from the vectors")
            }
            Self::Hang { .. } => format!("{core} hangs"),
            Self::Unproven(_) => format!("no frame shows that {core} is right"),
            _ if self.is_cut_short() => format!("the run of {core} is cut short"),
            _ => format!("{core} breaks a stream rule"),
        }
    }
}
