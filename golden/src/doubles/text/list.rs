//! Numbers in square brackets, as Python, NumPy and JSON write them, on lines of any length.

use std::io::{Bytes, Read};

use encoding_rs::Encoding;

use super::decimal::Parser;
use super::fault;
use super::lines::{Decoded, decode_start, decoded};
use super::number::{is_missing_value, is_number};
use crate::doubles::{Decimal, Options};
use crate::{Error, Result};

/// No number needs so many.
const MAX_WORD_BYTES: usize = 4096;

fn ends_word(c: char) -> bool {
    c.is_ascii_whitespace() || "[],".contains(c)
}

/// Whether a file starts as a list, and not as a table whose rows have labels in brackets.
pub(in crate::doubles) fn is_list(start: &[u8]) -> bool {
    let (text, mut depth) = (decode_start(start), 0);
    // NumPy prints `...` for the middle of a long array, which must get its own message.
    let is_item = |word| is_number(word) || is_missing_value(word) || word == "...";
    text.trim_start().starts_with('[')
        && text.split(ends_word).any(is_number)
        && text.split_inclusive(ends_word).all(|piece| {
            // The last piece may be cut short.
            let word = piece.strip_suffix(ends_word).unwrap_or_default();
            let fits = word.is_empty() || depth > 0 && is_item(word);
            depth += i32::from(piece.ends_with('[')) - i32::from(piece.ends_with(']'));
            fits
        })
}

pub(in crate::doubles) struct List<R> {
    bytes: Bytes<Decoded<R>>,
    parser: Parser,
    line: u64,
    depth: u64,
    /// The last bracket or comma, if no number has followed it.
    mark: Option<u8>,
}

impl<R: Read> List<R> {
    pub fn new(options: &Options, unmarked: Option<&'static Encoding>, input: R) -> Result<Self> {
        if options.decimal == Some(Decimal::Comma) || options.header == Some(true) {
            let cause = "a list in brackets has neither decimal commas nor a header";
            return Err(Error::Input(cause.into()));
        }
        Ok(Self {
            bytes: decoded(unmarked, input).bytes(),
            parser: Parser::with_points(options),
            line: 1,
            depth: 0,
            mark: None,
        })
    }

    pub fn next_bits(&mut self) -> Result<Option<u64>> {
        let mut word = Vec::new();
        while let Some(byte) = self.bytes.next().transpose().map_err(Error::Read)? {
            if !ends_word(byte.into()) && word.len() < MAX_WORD_BYTES {
                word.push(byte);
                continue;
            }
            let bits = (!word.is_empty()).then(|| self.value(&word)).transpose()?;
            self.follow(byte)?;
            if bits.is_some() {
                return Ok(bits);
            }
        }
        match (self.depth, &word[..]) {
            (0, []) => Ok(None),
            (0, _) => self.value(&word).map(Some),
            _ => Err(fault(self.line, "the file ends inside its list")),
        }
    }

    fn value(&mut self, word: &[u8]) -> Result<u64> {
        self.mark = None;
        let value = match word {
            _ if self.depth == 0 => Err("text follows the list".into()),
            b"..." => Err("`...` stands for values that were not printed; use numpy.save".into()),
            _ => self.parser.parse(&String::from_utf8_lossy(word)),
        };
        value
            .map(f64::to_bits)
            .map_err(|cause| fault(self.line, cause))
    }

    fn follow(&mut self, byte: u8) -> Result<()> {
        match (self.mark, byte) {
            (_, b'\n') => self.line += 1,
            _ if byte.is_ascii_whitespace() => {}
            (Some(b'[' | b','), b',') => {
                return Err(fault(self.line, "a value is left out before a comma"));
            }
            (_, b',') => self.mark = Some(byte),
            (_, b'[') => (self.mark, self.depth) = (Some(byte), self.depth + 1),
            (_, b']') if self.depth > 0 => (self.mark, self.depth) = (Some(byte), self.depth - 1),
            (_, b']') => return Err(fault(self.line, "a `]` closes nothing")),
            _ => return Err(fault(self.line, "a word is too long to be a number")),
        }
        Ok(())
    }
}
