//! A row's fields. A CSV library would not do: rows may also be split by runs of spaces, quotes may
//! follow a space, and a stray quote must neither open in a comment nor swallow the rest of the file.

use std::iter;

use super::fault;
use super::lines::{Line, MAX_LINE_BYTES};
use super::number::is_number;
use crate::Result;

/// What spreadsheets write for a failed formula. These are cells, not comments.
const SPREADSHEET_ERRORS: [&str; 7] = ["N/A", "DIV/0!", "VALUE!", "REF!", "NAME?", "NUM!", "NULL!"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Char(char),
    Spaces,
    /// A line is one field.
    None,
}

impl Separator {
    fn matches(self, c: char) -> bool {
        match self {
            Self::Char(separator) => c == separator,
            Self::Spaces => c.is_ascii_whitespace(),
            Self::None => false,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Row,
    /// Nothing but spaces and separators.
    Blank,
    /// It starts with `#`, or is a Markdown fence. Its fields are those after the mark.
    Comment {
        has_space: bool,
    },
}

pub(super) struct Record {
    /// Its first line.
    pub line: u64,
    pub kind: Kind,
    /// Whether a quotation mark lies in mid-field, as it does when the separator is the wrong one.
    pub has_stray_quote: bool,
    /// The fields, unquoted, back to back.
    text: String,
    ends: Vec<usize>,
}

/// Byte-order marks turn up where files were joined, and old programs end a file with control-Z.
fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}')
}

fn classify(text: &str) -> (Kind, &str) {
    let trimmed = text.trim_start_matches(is_padding);
    match trimmed.strip_prefix('#') {
        Some(rest) if is_spreadsheet_error(rest) => (Kind::Row, text),
        Some(rest) => {
            let has_space = !rest.starts_with(char::is_alphanumeric);
            (Kind::Comment { has_space }, rest)
        }
        None if trimmed.starts_with("```") => (Kind::Comment { has_space: true }, ""),
        None => (Kind::Row, text),
    }
}

/// The number in `field`, if only a comment follows it in `rest`, the line from that field on.
/// `12 #3 Main Street,1.5` has no comment, since no space follows the `#` and a number does.
fn value_before_comment<'a>(field: &str, rest: &'a str, separator: Separator) -> Option<&'a str> {
    let after = rest[field.len()..].trim_start_matches(' ');
    let has_mark = field.contains('#') || separator == Separator::Spaces && after.starts_with('#');
    let (value, comment) = has_mark.then(|| rest.split_once('#')).flatten()?;
    let mut later = comment.split(|c| separator.matches(c)).skip(1);
    let is_comment = comment.starts_with(' ') || !later.any(|field| is_number(field.trim()));
    (is_comment && is_number(value.trim()) && !is_spreadsheet_error(comment)).then_some(value)
}

fn is_spreadsheet_error(after_mark: &str) -> bool {
    SPREADSHEET_ERRORS
        .iter()
        .any(|error| after_mark.starts_with(error))
}

impl Record {
    /// The records of a sample, as far as they can be read.
    pub fn all_of(sample: &[Line], separator: Separator) -> Vec<Self> {
        let mut lines = sample.iter().cloned().map(Ok);
        iter::from_fn(|| Self::read(&mut lines, separator).ok()?).collect()
    }

    pub fn read(
        lines: &mut impl Iterator<Item = Result<Line>>,
        separator: Separator,
    ) -> Result<Option<Self>> {
        let Some(first) = lines.next().transpose()? else {
            return Ok(None);
        };
        let (kind, text) = classify(&first.text);
        let mut record = Self {
            line: first.number,
            kind,
            has_stray_quote: false,
            text: String::with_capacity(text.len()),
            ends: Vec::new(),
        };
        let mut is_quoted = record.add_line(text, false, separator);
        while is_quoted && kind == Kind::Row {
            let next = lines.next().transpose()?;
            let next = next.filter(|_| record.text.len() + record.ends.len() <= MAX_LINE_BYTES);
            let next =
                next.ok_or_else(|| fault(record.line, "a quotation mark is never closed"))?;
            record.text.push('\n');
            is_quoted = record.add_line(&next.text, true, separator);
        }
        record.ends.push(record.text.len());
        // A lone `""` is how a missing value is written in a file of one column.
        if kind == Kind::Row && record.filled_len() == 0 && text.trim() != "\"\"" {
            record.kind = Kind::Blank;
        }
        Ok(Some(record))
    }

    /// Adds a line's fields, leaving the last open, and tells whether it ends inside quotes.
    fn add_line(&mut self, mut rest: &str, mut is_quoted: bool, separator: Separator) -> bool {
        loop {
            if !is_quoted {
                let is_lead =
                    |c| is_padding(c) && (separator == Separator::Spaces || !separator.matches(c));
                rest = rest.trim_start_matches(is_lead);
                is_quoted = rest.starts_with('"');
                rest = &rest[usize::from(is_quoted)..];
            }
            let was_quoted = is_quoted;
            while is_quoted {
                let Some((inside, after)) = rest.split_once('"') else {
                    self.text.push_str(rest);
                    return true;
                };
                self.text.push_str(inside);
                // A doubled quote stands for one.
                is_quoted = after.starts_with('"');
                self.text.push_str(&after[..usize::from(is_quoted)]);
                rest = &after[usize::from(is_quoted)..];
            }
            let split = rest.split_once(|c| separator.matches(c));
            let field = split.map_or(rest, |(field, _)| field);
            if let Some(last) = value_before_comment(field, rest, separator) {
                self.text.push_str(last);
                return false;
            }
            self.has_stray_quote |=
                field.contains('"') || was_quoted && !field.chars().all(is_padding);
            self.text.push_str(field);
            let Some((_, after)) = split else {
                return false;
            };
            if separator == Separator::Spaces && after.chars().all(is_padding) {
                return false;
            }
            self.ends.push(self.text.len());
            rest = after;
        }
    }

    pub fn is_content(&self) -> bool {
        self.kind == Kind::Row
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The count of fields, without the empty ones at the end.
    pub fn filled_len(&self) -> usize {
        (0..self.len())
            .rfind(|&index| !self.field(index).is_empty())
            .map_or(0, |last| last + 1)
    }

    /// Without surrounding spaces; empty past the end of the row.
    pub fn field(&self, index: usize) -> &str {
        let Some(&end) = self.ends.get(index) else {
            return "";
        };
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.text[start..end].trim_matches(is_padding)
    }

    pub fn fields(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.field(index))
    }

    /// Whether it is a row with a number anywhere in it.
    pub fn has_number(&self) -> bool {
        self.is_content() && self.fields().any(is_number)
    }
}
