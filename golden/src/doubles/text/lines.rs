//! Numbered lines, from UTF-8, UTF-16 or a legacy code page, with any kind of line end.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{BufRead, BufReader, ErrorKind, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use super::fault;
use crate::{Error, Result};

/// The longest line, and the longest row of several lines.
pub(super) const MAX_LINE_BYTES: usize = 1 << 20;
/// The look ahead ends after this many lines that are neither blank nor comments, or this many bytes.
const SAMPLE_LINES: usize = 1000;
const SAMPLE_BYTES: usize = 1 << 18;
/// However long they are: a title, a header and some data.
const LEAST_SAMPLE_LINES: usize = 4;

#[derive(Clone)]
pub(super) struct Line {
    pub number: u64,
    pub text: String,
}

/// The kind of UTF-16 that `start` is in, if it lacks a byte-order mark but every other byte is zero.
pub(in crate::doubles) fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let units = start.as_chunks().0;
    let mostly = |test: fn(&&[u8; 2]) -> bool| units.iter().filter(test).count() * 2 > units.len();
    if Encoding::for_bom(start).is_some() {
        None
    } else if mostly(|unit| matches!(unit, [1..=127, 0])) {
        Some(UTF_16LE)
    } else {
        mostly(|unit| matches!(unit, [0, 1..=127])).then_some(UTF_16BE)
    }
}

/// A file's first bytes as text. A byte-order mark overrides the encoding that they seem to have.
pub(in crate::doubles) fn decode_start(start: &[u8]) -> Cow<'_, str> {
    unmarked_utf16(start).unwrap_or(UTF_8).decode(start).0
}

/// A file with UTF-16 turned into UTF-8, and without a byte-order mark.
pub(super) type Decoded<R> = BufReader<DecodeReaderBytes<R, Vec<u8>>>;

pub(super) fn decoded<R: Read>(unmarked: Option<&'static Encoding>, input: R) -> Decoded<R> {
    let mut decoder = DecodeReaderBytesBuilder::new();
    decoder
        .encoding(unmarked)
        .utf8_passthru(true)
        .strip_bom(true);
    BufReader::new(decoder.build(input))
}

pub(super) struct Lines<R> {
    input: Decoded<R>,
    ahead: VecDeque<Line>,
    count: u64,
    is_after_return: bool,
}

impl<R: Read> Lines<R> {
    pub fn new(unmarked: Option<&'static Encoding>, input: R) -> Self {
        Self {
            input: decoded(unmarked, input),
            ahead: VecDeque::new(),
            count: 0,
            is_after_return: false,
        }
    }

    /// The first lines, which the iterator will still give.
    pub fn look_ahead(&mut self) -> Result<Vec<Line>> {
        let (mut filled, mut bytes) = (0, 0);
        while (filled < SAMPLE_LINES && bytes < SAMPLE_BYTES
            || self.ahead.len() < LEAST_SAMPLE_LINES)
            && let Some(line) = self.read_line()?
        {
            filled += usize::from(line.text.trim_start().starts_with(|c| c != '#'));
            bytes += line.text.len() + 1;
            self.ahead.push_back(line);
        }
        Ok(self.ahead.iter().cloned().collect())
    }

    /// Drops the lines before one that the look ahead has seen.
    pub fn skip_to(&mut self, number: u64) {
        self.ahead.retain(|line| line.number >= number);
    }

    fn read_line(&mut self) -> Result<Option<Line>> {
        let mut bytes = Vec::new();
        loop {
            let buffer = match self.input.fill_buf() {
                Ok([]) if bytes.is_empty() => return Ok(None),
                Ok([]) => break,
                Ok(buffer) => buffer,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(Error::Read(error)),
            };
            if std::mem::take(&mut self.is_after_return) && buffer[0] == b'\n' {
                self.input.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            bytes.extend(&buffer[..end.unwrap_or(buffer.len())]);
            self.is_after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| end + 1);
            self.input.consume(used);
            if bytes.len() > MAX_LINE_BYTES {
                return Err(fault(
                    self.count + 1,
                    "the line is over 1 MiB; is this a text file?",
                ));
            }
            if end.is_some() {
                break;
            }
        }
        self.count += 1;
        // Digits are the same in every code page, so this guess can only affect a column's name.
        let text = String::from_utf8(bytes).unwrap_or_else(|error| {
            WINDOWS_1252
                .decode_without_bom_handling(error.as_bytes())
                .0
                .into_owned()
        });
        let number = self.count;
        Ok(Some(Line { number, text }))
    }
}

impl<R: Read> Iterator for Lines<R> {
    type Item = Result<Line>;

    fn next(&mut self) -> Option<Self::Item> {
        (self.ahead.pop_front().map(Ok)).or_else(|| self.read_line().transpose())
    }
}
