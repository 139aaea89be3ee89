//! The Rust that a design was compiled from.

use std::fmt;

/// A line of Rust. The file is named by its package and its path in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub file: &'static str,
    pub line: u32,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// A file of Rust as it was compiled, so that a report can show it where the file is not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SourceFile {
    /// As in a [`Place`].
    pub name: &'static str,
    /// As `file!()` gives it.
    pub path: &'static str,
    pub text: &'static str,
}
