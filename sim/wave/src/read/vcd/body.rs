//! The value changes of a VCD file.

use super::codes::Codes;
use super::words::Words;
use crate::read::format::Changes;
use crate::read::values::{Values, is_bit, quote, real_text};
use crate::{Error, Time, Timescale, digits};

pub(super) struct Body {
    words: Words,
    codes: Codes,
    timescale: Timescale,
    /// The time of the step that is being read.
    time: Option<Time>,
    /// A vector's value, kept while its identifier is read.
    value: Vec<u8>,
}

impl Changes for Body {
    fn step(&mut self, values: &mut Values) -> Result<Option<Time>, Error> {
        while self.words.advance()? {
            match self.words.word()[0] {
                b'#' => {
                    let next = self.read_time()?;
                    if let Some(finished) = self.time.replace(next).filter(|&time| time < next) {
                        return Ok(Some(finished));
                    }
                }
                b'$' => self.command(values)?,
                first => {
                    self.time.get_or_insert_default();
                    self.change(first, values)?;
                    self.plain_changes(values);
                }
            }
        }
        Ok(self.time.take())
    }
}

impl Body {
    pub fn new(words: Words, codes: Codes, timescale: Timescale) -> Self {
        Self {
            words,
            codes,
            timescale,
            time: None,
            value: Vec::new(),
        }
    }

    fn read_time(&self) -> Result<Time, Error> {
        let word = self.words.word();
        let problem = match (self.timescale.decimal_ticks(&word[1..]), self.time) {
            (None, _) => format!("{} is not a time", quote(word)),
            (Some(next), Some(last)) if next < last => {
                let (last, next) = (self.timescale.show(last), self.timescale.show(next));
                format!("time runs backwards, from {last} to {next}")
            }
            (Some(next), _) => return Ok(next),
        };
        Err(self.words.bad_change(problem))
    }

    fn command(&mut self, values: &mut Values) -> Result<(), Error> {
        match self.words.word() {
            b"$dumpvars" | b"$dumpall" | b"$dumpon" | b"$dumpoff" => values.restating = true,
            b"$end" => values.restating = self.time.unwrap_or_default() == Time::default(),
            b"$var" | b"$scope" | b"$enddefinitions" => {
                let problem = "a declaration follows `$enddefinitions`";
                return Err(self.words.syntax(problem.into()));
            }
            _ => drop(self.words.arguments()?),
        }
        Ok(())
    }

    /// The fast path: takes lines for as long as each is one plain change. Anything else, and any
    /// fault, is left to be read word by word.
    #[inline(never)]
    fn plain_changes(&mut self, values: &mut Values) {
        let (mut rest, mut lines) = (self.words.rest(), 0);
        while let Some((number, digits, after)) = plain_value(rest)
            && let Some(&identifier) = after.first_chunk()
            && let Some((code, length)) = self.codes.find_leading(identifier)
        {
            let result = match digits.len() {
                count @ ..=64 => values.set_number(code, number, count),
                _ => values.set_bits(code, digits),
            };
            if result.is_err() {
                break;
            }
            rest = &after[length..];
            lines += 1;
        }
        self.words.skip(self.words.rest().len() - rest.len(), lines);
    }

    #[inline]
    fn change(&mut self, first: u8, values: &mut Values) -> Result<(), Error> {
        let word = self.words.word();
        let is_scalar = is_bit(first);
        if is_scalar && word.len() > 1 {
            let code = self.code(&word[1..])?;
            let result = values.set_bits(code, &[first]);
            return result.map_err(|problem| self.words.bad_change(problem));
        }
        let prefix = first.to_ascii_lowercase();
        if !is_scalar && !matches!(prefix, b'b' | b'r' | b's') {
            let problem = format!("{} is not a value change", quote(word));
            return Err(self.words.bad_change(problem));
        }
        word[usize::from(!is_scalar)..].clone_into(&mut self.value);
        self.words.advance()?;
        let code = self.code(self.words.word())?;
        if !values.wants(code) {
            return Ok(());
        }
        let result = match prefix {
            b's' => values.set_text(code, &unescape(&self.value)),
            b'r' => match String::from_utf8_lossy(&self.value).parse() {
                Ok(real) => values.set_text(code, &real_text(real)),
                Err(_) => Err(format!("{} is not a real number", quote(&self.value))),
            },
            // PyMTL writes Python's `0b` after VCD's own `b`.
            _ => values.set_bits(code, self.value.strip_prefix(b"0b").unwrap_or(&self.value)),
        };
        result.map_err(|problem| self.words.bad_change(problem))
    }

    #[inline]
    fn code(&self, identifier: &[u8]) -> Result<usize, Error> {
        self.codes.find(identifier).ok_or_else(|| {
            let problem = format!("no `$var` has the identifier {}", quote(identifier));
            self.words.bad_change(problem)
        })
    }
}

/// The value after a line end, if it is binary digits: their low 64 bits, the digits themselves, and the
/// text from its identifier on.
#[inline]
fn plain_value(text: &[u8]) -> Option<(u64, &[u8], &[u8])> {
    match text {
        [b'\n', digit @ (b'0' | b'1'), after @ ..] => {
            Some((u64::from(digit & 1), &text[1..2], after))
        }
        [b'\n', b'b', text @ ..] => {
            let (number, count) = digits::leading(text).filter(|&(_, count)| count > 0)?;
            let (digits, after) = text.split_at(count);
            Some((number, digits, after.strip_prefix(b" ")?))
        }
        _ => None,
    }
}

/// Strings use C's escapes, so that they hold no white space.
fn unescape(mut rest: &[u8]) -> Vec<u8> {
    let number =
        |digits: &[u8], radix| u8::from_str_radix(str::from_utf8(digits).ok()?, radix).ok();
    let mut text = Vec::new();
    loop {
        let (byte, length) = match *rest {
            [] => return text,
            [b'\\', b'x', _, _, ..] => (number(&rest[2..4], 16), 4),
            [b'\\', b'0'..=b'3', _, _, ..] => (number(&rest[1..4], 8), 4),
            [b'\\', letter, ..] => {
                let control = b"abtnvfr".iter().position(|&known| known == letter);
                (Some(control.map_or(letter, |index| 7 + index as u8)), 2)
            }
            _ => (None, 1),
        };
        text.push(byte.unwrap_or(rest[0]));
        rest = &rest[if byte.is_some() { length } else { 1 }..];
    }
}
