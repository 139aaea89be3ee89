//! Reads a list of counts as editors, spreadsheets and scripts save it.

use std::io::Read;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use crate::{Error, Result};

const MAX_FILE_BYTES: u64 = 1 << 20;

/// A count, and its line if it came from a file.
pub(super) struct Entry {
    pub(super) count: u32,
    pub(super) line: Option<usize>,
}

impl Entry {
    pub(super) fn fault(&self, cause: String) -> Error {
        match self.line {
            Some(line) => fault(line, &cause),
            None => Error::Input(cause),
        }
    }
}

fn fault(line: usize, cause: &str) -> Error {
    Error::Input(format!("line {line}: {cause}"))
}

/// Bytes that are not UTF-8 are replaced, so a comment may be in any code page.
pub(super) fn read_text(file: impl Read) -> Result<String> {
    let mut bytes = Vec::new();
    let mut capped = file.take(MAX_FILE_BYTES + 1);
    capped.read_to_end(&mut bytes).map_err(Error::Read)?;
    if capped.limit() == 0 {
        let cause = "the file is over 1 MiB, too large to be a list of 256 counts";
        return Err(Error::Limit(cause.to_owned()));
    }
    let unmarked = match bytes[..] {
        [0, 1..=127, ..] => UTF_16BE,
        [1..=127, 0, ..] => UTF_16LE,
        _ => UTF_8,
    };
    // A byte-order mark overrides the guess.
    Ok(unmarked.decode(&bytes).0.into_owned())
}

pub(super) fn entries(text: &str) -> Result<Vec<Entry>> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let (mut rest, mut line, mut entries) = (&text[..], 1, Vec::new());
    while let Some(first) = rest.chars().next() {
        let length = if is_separator(first) {
            first.len_utf8()
        } else if starts_line_comment(rest) {
            rest.find('\n').unwrap_or(rest.len())
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let inside = comment.find("*/");
            inside.ok_or_else(|| fault(line, "this /* comment is never closed"))? + "/**/".len()
        } else {
            let word = first_word(rest);
            entries.push(Entry {
                count: count(word).map_err(|cause| fault(line, &cause))?,
                line: Some(line),
            });
            word.len()
        };
        line += rest[..length].matches('\n').count();
        rest = &rest[length..];
    }
    Ok(entries)
}

/// Quotes come from spreadsheets, brackets from programs, and Ctrl-Z from DOS.
fn is_separator(character: char) -> bool {
    character.is_whitespace() || ",;\"[]{}\u{feff}\u{1a}".contains(character)
}

/// `sep=;` is the line by which a CSV file tells Excel its separator.
fn starts_line_comment(text: &str) -> bool {
    ["#", "//", "sep="]
        .iter()
        .any(|mark| text.starts_with(mark))
}

fn first_word(text: &str) -> &str {
    let ends_word = |&(at, character): &(usize, char)| {
        let rest = &text[at..];
        is_separator(character) || starts_line_comment(rest) || rest.starts_with("/*")
    };
    let end = text.char_indices().find(ends_word);
    &text[..end.map_or(text.len(), |(at, _)| at)]
}

/// Takes `12.0` and `1.2e+01` too, which is how numerical tools write 12.
fn count(word: &str) -> std::result::Result<u32, String> {
    let shown = || {
        let start: String = word.chars().take(24).collect();
        let more = if start.len() < word.len() { "..." } else { "" };
        format!("\"{}{more}\"", start.escape_debug())
    };
    let Some(number) = word.parse::<f64>().ok().filter(|number| !number.is_nan()) else {
        return Err(format!(
            "{} is not a count; start a comment or heading with #",
            shown()
        ));
    };
    if number < 0.0 || number.fract() != 0.0 || number > u32::MAX.into() {
        return Err(format!("{} is not a whole number from 1 to 16127", shown()));
    }
    if word.ends_with(".000") {
        return Err(format!(
            "{} may mean {number} or {number}000; write it without the point",
            shown()
        ));
    }
    Ok(number as u32)
}
