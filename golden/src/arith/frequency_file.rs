//! Reads a list of counts, or a histogram, as editors, spreadsheets and scripts save it.

use std::io::Read;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use crate::{Error, Result};

const MAX_FILE_BYTES: u64 = 1 << 20;
/// A double holds every whole number up to this.
const MAX_COUNT: f64 = (1_u64 << 53) as f64;

/// A count, and its line if it came from a file.
pub(super) struct Entry {
    pub(super) count: u64,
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

/// The counts in order of their bytes, from a list of them or from `byte,count` rows.
pub(super) fn entries(text: &str) -> Result<Vec<Entry>> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let words = words(&text)?;
    let lines = Vec::from_iter(words.chunk_by(|a, b| a.line == b.line));
    let is_pair = |line: &&[Word]| line.len() == 2;
    match lines.split_first() {
        Some((heading, rows)) if is_heading(heading) && lines.iter().take(2).any(is_pair) => {
            let name = heading[0].text.to_lowercase();
            let is_count_first = heading.len() == 2
                && ["count", "freq"]
                    .iter()
                    .any(|start| name.starts_with(start));
            by_byte(rows, is_count_first)
        }
        Some(_) if lines.iter().all(is_pair) => match by_byte(&lines, false) {
            Ok(_) if words.len() == 256 => Err(fault(
                words[0].line,
                "these may be 256 counts or 128 rows of a byte and its count; \
                 put one count on each line, or the heading byte,count above them",
            )),
            Err(_) if words.len() == 256 => words.iter().map(Word::entry).collect(),
            entries => entries,
        },
        _ => words.iter().map(Word::entry).collect(),
    }
}

struct Word<'a> {
    text: &'a str,
    line: usize,
}

impl Word<'_> {
    fn entry(&self) -> Result<Entry> {
        let count = count(self.text).map_err(|cause| fault(self.line, &cause))?;
        Ok(Entry {
            count,
            line: Some(self.line),
        })
    }

    fn byte(&self) -> Option<u8> {
        match self.text.strip_prefix("0x") {
            Some(digits) => u8::from_str_radix(digits, 16).ok(),
            None => count(self.text).ok()?.try_into().ok(),
        }
    }
}

/// pandas writes `,0` above a series that has no name.
fn is_heading(line: &[Word]) -> bool {
    let is_name = |word: &Word| word.text.starts_with(char::is_alphabetic);
    matches!(line, [only] if only.text == "0") || line.iter().all(is_name)
}

/// A byte that has no row has the count 0.
fn by_byte(rows: &[&[Word]], is_count_first: bool) -> Result<Vec<Entry>> {
    let mut entries = Vec::from_iter((0..256).map(|_| Entry {
        count: 0,
        line: None,
    }));
    for row in rows {
        if row.len() != 2 {
            let cause =
                "a row has a byte and its count, with no other column or thousands separator";
            return Err(fault(row[0].line, cause));
        }
        let (word, count) = (
            &row[usize::from(is_count_first)],
            &row[usize::from(!is_count_first)],
        );
        let not_a_byte = || format!("{} is not a byte from 0 to 255", shown(word.text));
        let byte = word.byte().ok_or_else(|| fault(word.line, &not_a_byte()))?;
        if let Some(earlier) = entries[usize::from(byte)].line {
            return Err(fault(
                word.line,
                &format!("byte {byte} already has a count, on line {earlier}"),
            ));
        }
        entries[usize::from(byte)] = count.entry()?;
    }
    Ok(entries)
}

fn words(text: &str) -> Result<Vec<Word<'_>>> {
    let (mut rest, mut line, mut words) = (text, 1, Vec::new());
    while let Some(first) = rest.chars().next() {
        let length = if is_separator(first) {
            first.len_utf8()
        } else if starts_line_comment(rest) {
            rest.find('\n').unwrap_or(rest.len())
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let inside = comment.find("*/");
            inside.ok_or_else(|| fault(line, "this /* comment is never closed"))? + "/**/".len()
        } else {
            let text = first_word(rest);
            words.push(Word { text, line });
            text.len()
        };
        line += rest[..length].matches('\n').count();
        rest = &rest[length..];
    }
    Ok(words)
}

/// Quotes come from spreadsheets, brackets from programs, and Ctrl-Z from DOS.
fn is_separator(character: char) -> bool {
    character.is_whitespace() || ",;\"[]{}\u{feff}\u{1a}".contains(character)
}

/// `sep=;` is the line by which a CSV file tells Excel its separator.
fn starts_line_comment(text: &str) -> bool {
    let starts_with_any = |marks: &[&str]| marks.iter().any(|mark| text.starts_with(mark));
    // A spreadsheet's failed formula is a cell.
    starts_with_any(&["#", "//", "sep="])
        && !starts_with_any(&["#N/A", "#DIV/0!", "#VALUE!", "#REF!"])
}

fn first_word(text: &str) -> &str {
    let ends_word = |&(at, character): &(usize, char)| {
        let rest = &text[at..];
        is_separator(character) || starts_line_comment(rest) || rest.starts_with("/*")
    };
    let end = text.char_indices().find(ends_word);
    &text[..end.map_or(text.len(), |(at, _)| at)]
}

fn shown(word: &str) -> String {
    let start: String = word.chars().take(24).collect();
    let more = if start.len() < word.len() { "..." } else { "" };
    format!("\"{}{more}\"", start.escape_debug())
}

/// Takes `12.0` and `1.2e+01` too, which is how numerical tools write 12.
fn count(word: &str) -> std::result::Result<u64, String> {
    let shown = || shown(word);
    let Some(number) = word.parse::<f64>().ok().filter(|number| !number.is_nan()) else {
        return Err(format!(
            "{} is not a count; start a comment or heading with #",
            shown()
        ));
    };
    if number < 0.0 || number.fract() != 0.0 || number > MAX_COUNT {
        return Err(format!("{} is not a whole number from 0 to 2^53", shown()));
    }
    if word.ends_with(".000") {
        return Err(format!(
            "{} may mean {number} or {number}000; write it without the point",
            shown()
        ));
    }
    Ok(number as u64)
}
