//! Reads the comments `// waive(WHAT): REASON` of a design's source.

use crate::{Error, Result};
use gatepress_hdl::internal::{BranchKind, Place, SourceFile};
use gatepress_netlist::internal::{Point, Target};
use std::ops::Range;

const OPENING: &str = "waive(";
const FORMS: &str = "write `waive(WHAT): REASON`, where WHAT is if, else, arm, state NAME or toggle, \
                     which may go on with a name, bits such as [3] or [8..12], or both";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Waiver {
    /// The line that it speaks of.
    pub place: Place,
    subject: Subject,
    pub reason: String,
}

#[derive(Clone, Debug, PartialEq)]
enum Subject {
    Branch(BranchKind),
    /// An empty member stands for all.
    Toggle {
        member: String,
        bits: Range<usize>,
    },
    State(String),
}

impl Waiver {
    pub fn applies_to(&self, point: &Point) -> bool {
        point.place == Some(self.place)
            && match (&self.subject, &point.target) {
                (Subject::Branch(own), Target::Branch { kind, .. }) => own == kind,
                (Subject::Toggle { member, bits }, Target::Toggle { signal, bit }) => {
                    let is_whole_word = |rest: &str| rest.is_empty() || rest.ends_with(['.', '_']);
                    let is_named = signal.strip_suffix(member).is_some_and(is_whole_word);
                    (is_named || member.is_empty()) && bits.contains(&bit.unwrap_or(0))
                }
                (Subject::State(own), Target::State { name, .. }) => own == name,
                _ => false,
            }
    }
}

/// The waivers of all the files. One that is written wrongly is an error.
pub(crate) fn read(files: &[SourceFile]) -> Result<Vec<Waiver>> {
    let mut waivers = Vec::new();
    for file in files {
        let lines = Vec::from_iter(file.text.lines().map(split_comment));
        let place = |index: usize| Place {
            file: file.name,
            line: index as u32 + 1,
        };
        for (index, &(code, comment)) in lines.iter().enumerate() {
            let Some(text) = comment.and_then(|text| text.strip_prefix(OPENING)) else {
                continue;
            };
            let mut text = text.to_owned();
            if code.is_empty() {
                let goes_on = |&(code, more): &(&str, Option<&'static str>)| {
                    more.filter(|more| code.is_empty() && !more.starts_with(OPENING))
                };
                for more in lines[index + 1..].iter().map_while(goes_on) {
                    text = format!("{text} {more}");
                }
            }
            let (subject, reason) = parse(&text).ok_or_else(|| {
                Error::Measure(format!(
                    "the waiver at {} is unclear: {FORMS}",
                    place(index)
                ))
            })?;
            waivers.push(Waiver {
                place: place(index + lines_to_code(&lines[index..])),
                subject,
                reason: reason.to_owned(),
            });
        }
    }
    Ok(waivers)
}

fn split_comment(line: &'static str) -> (&'static str, Option<&'static str>) {
    match line.split_once("//") {
        Some((code, comment)) => (code.trim(), Some(comment.trim())),
        None => (line.trim(), None),
    }
}

/// How many lines come before the first that has code other than attributes.
fn lines_to_code(lines: &[(&str, Option<&str>)]) -> usize {
    let mut in_attribute = false;
    let is_skipped = |(code, _): &&(&str, _)| {
        let is_attribute = in_attribute || code.starts_with("#[");
        in_attribute = is_attribute && !code.ends_with(']');
        is_attribute || code.is_empty()
    };
    lines.iter().take_while(is_skipped).count()
}

/// From what follows the opening bracket.
fn parse(text: &str) -> Option<(Subject, &str)> {
    let (what, reason) = text.split_once("):")?;
    let kind_length = what.find([' ', '[']).unwrap_or(what.len());
    let subject = match (&what[..kind_length], what[kind_length..].trim()) {
        ("if", "") => Subject::Branch(BranchKind::If),
        ("else", "") => Subject::Branch(BranchKind::Else),
        ("arm", "") => Subject::Branch(BranchKind::Arm),
        ("state", name) if !name.is_empty() => Subject::State(name.to_owned()),
        ("toggle", part) => {
            let (member, bits) = match part.split_once('[') {
                Some((member, bits)) => (member, bit_range(bits.strip_suffix(']')?)?),
                None => (part, 0..usize::MAX),
            };
            let member = member.trim().replace('.', "_");
            Subject::Toggle { member, bits }
        }
        _ => return None,
    };
    (!reason.trim().is_empty()).then(|| (subject, reason.trim()))
}

/// One bit, or a range as Rust writes it.
fn bit_range(text: &str) -> Option<Range<usize>> {
    let through = |last: &str| last.parse::<usize>().ok()?.checked_add(1);
    let (start, end) = match text.split_once("..") {
        None => (text, through(text)?),
        Some((start, "")) => (start, usize::MAX),
        Some((start, end)) => match end.strip_prefix('=') {
            Some(last) => (start, through(last)?),
            None => (start, end.parse().ok()?),
        },
    };
    let start = if start.is_empty() {
        0
    } else {
        start.parse().ok()?
    };
    (start < end).then_some(start..end)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn waivers_of(text: &'static str) -> Result<Vec<Waiver>> {
        let (name, path) = ("own/src/lib.rs", "src/lib.rs");
        read(&[SourceFile { name, path, text }])
    }

    #[test]
    fn a_waiver_speaks_of_the_next_line_of_code_or_of_its_own() {
        let text = "// Prose.\r\n// waive(toggle a.b[2..=4]): it is\r\n// small\r\n// waive(state Idle): so\r\n\
                    #[reset(\r\n  a = 1\r\n)]\r\nfield: DFF<S>,\r\n_ => {} // waive(arm): no\r\n// Prose.";
        let found = waivers_of(text).unwrap();
        let found = found
            .iter()
            .map(|own| (own.place.line, own.subject.clone(), &*own.reason));
        let (member, bits) = ("a_b".to_owned(), 2..5);
        let expected = [
            (8, Subject::Toggle { member, bits }, "it is small"),
            (8, Subject::State("Idle".to_owned()), "so"),
            (9, Subject::Branch(BranchKind::Arm), "no"),
        ];
        assert_eq!(Vec::from_iter(found), expected);
    }

    #[test]
    fn an_unclear_waiver_is_an_error_that_names_its_line() {
        for text in [
            "\n// waive(if):",
            "\n// waive(if) never",
            "\n// waive(branch): never",
            "\n// waive(state): never",
            "\n// waive(toggle [4..2]): never",
            "\n// waive(toggle []): never",
            "\n// waive(toggle [x]): never",
        ] {
            let error = waivers_of(text).unwrap_err().to_string();
            assert!(error.contains("own/src/lib.rs:2"), "{text}: {error}");
        }
    }
}
