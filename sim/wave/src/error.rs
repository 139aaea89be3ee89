//! The ways in which reading or comparing dumps can fail.

use std::path::PathBuf;

/// Why a dump could not be used. Each message is one line that names the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("cannot read {}: {cause}", path.display())]
    Read {
        path: PathBuf,
        cause: std::io::Error,
    },
    /// A VCD file breaks its format.
    #[error("{}, line {line}: {problem}", path.display())]
    Syntax {
        path: PathBuf,
        line: u64,
        problem: String,
    },
    /// A VCD file stops inside a value change, as when its simulator was killed.
    #[error("{} is cut off in the middle of line {line}", path.display())]
    Truncated { path: PathBuf, line: u64 },
    /// The file is no dump, is damaged, or lacks what was asked for.
    #[error("{} {problem}", path.display())]
    Dump { path: PathBuf, problem: String },
    /// An option is wrong, or leaves nothing to do.
    #[error("{0}")]
    Request(String),
}

/// The first few of some names, for a message.
pub(crate) fn some_of(names: impl IntoIterator<Item = String>) -> String {
    const SHOWN: usize = 8;
    let mut names = names.into_iter();
    let shown = names.by_ref().take(SHOWN).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
