//! Why synthesis gave no result.

use std::io;

/// Each message is one line that names the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("there is no target `{0}`; the targets are ecp5, ice40 and xilinx")]
    UnknownTarget(String),
    #[error("the top module is `{0}`, but its name must be letters, digits and underscores")]
    TopName(String),
    #[error("`{program}` was not found on the PATH; install it with `{install}`")]
    MissingTool {
        program: &'static str,
        install: &'static str,
    },
    /// A tool could not start, refused the design, or was stopped.
    #[error("{program} failed: {message}")]
    Tool {
        program: &'static str,
        message: String,
    },
    #[error(
        "{design} does not fit the {part}: it needs {needs}, and the part has {available}{}",
        advice.as_ref().map_or(String::new(), |advice| format!("; {advice}"))
    )]
    #[non_exhaustive]
    DoesNotFit {
        design: String,
        part: &'static str,
        needs: String,
        available: u64,
        advice: Option<String>,
    },
    #[error("cannot use the working file {file}: {error}")]
    File { file: String, error: io::Error },
}

impl Error {
    pub(super) fn file(file: &str, error: io::Error) -> Self {
        let file = file.to_owned();
        Self::File { file, error }
    }
}
