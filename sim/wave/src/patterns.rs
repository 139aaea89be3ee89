//! Picks signals by name.

use crate::Error;
use globset::{GlobBuilder, GlobMatcher};

/// Glob patterns over dotted names.
///
/// A pattern matches a whole name, or its end from any dot on, so `m_axis_*` finds
/// `top.m_axis_tdata`. A `*` also matches dots. A name with brackets, such as `line[3]`, matches itself.
#[derive(Clone, Debug, Default)]
pub struct Patterns(Vec<GlobMatcher>);

impl Patterns {
    pub fn new(patterns: &[impl AsRef<str>]) -> Result<Self, Error> {
        let compile = |pattern: &str| match GlobBuilder::new(pattern).build() {
            Ok(glob) => Ok(glob.compile_matcher()),
            Err(error) => Err(Error::Request(format!(
                "`{pattern}` is not a signal pattern: {}",
                error.kind()
            ))),
        };
        let globs = patterns.iter().map(|pattern| compile(pattern.as_ref()));
        globs.collect::<Result<_, _>>().map(Self)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether any pattern matches.
    pub fn matches(&self, name: &str) -> bool {
        self.0.iter().any(|glob| matches(glob, name))
    }

    /// Fails if some pattern matches none of `names`, since that is most likely a typing error.
    pub fn require_matches(&self, names: &[impl AsRef<str>]) -> Result<(), Error> {
        let is_idle = |glob: &&GlobMatcher| !names.iter().any(|name| matches(glob, name.as_ref()));
        match self.0.iter().find(is_idle) {
            Some(idle) => Err(Error::Request(format!(
                "no signal matches `{}`",
                idle.glob()
            ))),
            None => Ok(()),
        }
    }
}

fn matches(glob: &GlobMatcher, name: &str) -> bool {
    endings(name).any(|ending| glob.is_match(ending) || glob.glob().glob() == ending)
}

/// `a.b.c`, `b.c` and `c`.
pub(crate) fn endings(name: &str) -> impl Iterator<Item = &str> {
    let after_dots = name.match_indices('.').map(|(dot, _)| &name[dot + 1..]);
    std::iter::once(name).chain(after_dots)
}
