//! Picks signals by name.

use crate::Error;
use globset::{GlobBuilder, GlobMatcher};

/// Glob patterns over dotted names.
///
/// A pattern matches a whole name, or its end from any dot on, so `m_axis_*` finds
/// `top.m_axis_tdata`. A `*` also matches dots, and a `/` counts as one. Brackets are a class of
/// characters and also match themselves, so `lane[1].*` finds both `lane1.valid` and `lane[1].valid`.
#[derive(Clone, Debug, Default)]
pub struct Patterns(Vec<Pattern>);

#[derive(Clone, Debug)]
struct Pattern {
    text: String,
    glob: GlobMatcher,
}

impl Patterns {
    pub fn new(patterns: &[impl AsRef<str>]) -> Result<Self, Error> {
        let patterns = patterns.iter().map(|text| Pattern::new(text.as_ref()));
        patterns.collect::<Result<_, _>>().map(Self)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether any pattern matches.
    pub fn matches(&self, name: &str) -> bool {
        self.0.iter().any(|pattern| pattern.matches(name))
    }

    /// Fails if some pattern matches none of `names`, since that is most likely a typing error.
    pub fn require_matches(&self, names: &[impl AsRef<str>]) -> Result<(), Error> {
        let is_idle = |pattern: &&Pattern| !names.iter().any(|name| pattern.matches(name.as_ref()));
        match self.0.iter().find(is_idle) {
            Some(idle) => Err(Error::Request(format!("no signal matches `{}`", idle.text))),
            None => Ok(()),
        }
    }
}

impl Pattern {
    fn new(text: &str) -> Result<Self, Error> {
        let glob = GlobBuilder::new(&with_literal_brackets(text)).build();
        let glob = glob.map_err(|error| {
            Error::Request(format!(
                "`{text}` is not a signal pattern: {}",
                error.kind()
            ))
        })?;
        Ok(Self {
            text: text.to_owned(),
            glob: glob.compile_matcher(),
        })
    }

    fn matches(&self, name: &str) -> bool {
        let name = without_slashes(name);
        let escaped = self.text.starts_with('\\').then(|| dotted(&self.text));
        let literal = escaped.as_ref().unwrap_or(&self.text);
        endings(&name).any(|ending| self.glob.is_match(ending) || ending == literal)
    }
}

/// Spells each `[...]` as a choice between that class and those very characters.
fn with_literal_brackets(pattern: &str) -> String {
    let is_class = |class: &str| GlobBuilder::new(class).build().is_ok();
    let pattern = without_slashes(pattern);
    let (mut glob, mut rest) = (String::new(), pattern.as_str());
    while let Some(first) = rest.chars().next() {
        let length = match (first, rest.get(2..).and_then(|tail| tail.find(']'))) {
            ('[', Some(end)) => end + 3,
            ('\\', _) => rest.chars().take(2).map(char::len_utf8).sum(),
            _ => first.len_utf8(),
        };
        let (piece, tail) = rest.split_at(length);
        match piece.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
            None => glob.push_str(piece),
            Some(inside) => {
                let inside = inside.replace(['[', ']', '{', '}', ','], "?");
                glob += &match is_class(piece) {
                    true => format!("{{{piece},\\[{inside}\\]}}"),
                    false => format!("\\[{inside}\\]"),
                };
            }
        }
        rest = tail;
    }
    glob
}

/// A name as dumps are taken to spell it: with dots between scopes, and no backslashes.
pub(crate) fn dotted(name: &str) -> String {
    without_slashes(&name.replace('\\', ""))
}

fn without_slashes(name: &str) -> String {
    let parts = name.split('/').map(|part| part.trim_matches('.'));
    Vec::from_iter(parts.filter(|part| !part.is_empty())).join(".")
}

/// `a.b.c`, `b.c` and `c`.
pub(crate) fn endings(name: &str) -> impl Iterator<Item = &str> {
    let after_dots = name.match_indices('.').map(|(dot, _)| &name[dot + 1..]);
    std::iter::once(name).chain(after_dots)
}
