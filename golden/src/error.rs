//! The ways in which a codec can fail.

use std::io;

/// The result of a codec.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a codec stopped. Each message is one line that names the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option is outside its range.
    #[error("{name} is {value}, but must be {allowed}")]
    Option {
        name: &'static str,
        value: String,
        allowed: &'static str,
    },
    /// The plain input is not something that the format can hold.
    #[error("{0}")]
    Input(String),
    /// The compressed input ends too soon.
    #[error("the {codec} data is truncated: it ends at byte {offset}, inside {inside}")]
    Truncated {
        codec: &'static str,
        offset: u64,
        inside: &'static str,
    },
    /// The compressed input breaks the format.
    #[error("the {codec} data is corrupt at byte {offset}: {cause}")]
    Corrupt {
        codec: &'static str,
        offset: u64,
        cause: String,
    },
    /// The input is well formed, but past a limit of the format or of the decoder's options.
    #[error("{0}")]
    Limit(String),
    /// The system refused the memory that the options or a header ask for.
    #[error("not enough memory for {purpose}: {} MiB", bytes.div_ceil(1 << 20))]
    OutOfMemory { purpose: String, bytes: u64 },
    /// The input could not be read.
    #[error("cannot read the input: {0}")]
    Read(io::Error),
    /// The output could not be written.
    #[error("cannot write the output: {0}")]
    Write(io::Error),
}

impl Error {
    pub(crate) fn option(name: &'static str, value: impl ToString, allowed: &'static str) -> Self {
        Self::Option {
            name,
            value: value.to_string(),
            allowed,
        }
    }

    /// Whether the data is at fault, so that a core given the same frame must end it with `tuser`.
    pub fn is_bad_frame(&self) -> bool {
        !matches!(
            self,
            Self::Option { .. } | Self::OutOfMemory { .. } | Self::Read(_) | Self::Write(_)
        )
    }
}
