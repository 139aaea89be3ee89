//! What a user can say about a file of doubles.

use std::num::NonZeroUsize;
use std::str::FromStr;

use crate::{Error, Result};

/// How to read a file of doubles. What is left out is worked out from the file, if that is safe.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The file's format, whatever its name and content suggest.
    pub format: Option<Format>,
    /// The column to read, needed when several hold numbers.
    pub column: Option<Column>,
    /// The decimal mark of a text file.
    pub decimal: Option<Decimal>,
    /// Whether a text table's first row is its header, whatever that row holds.
    pub header: Option<bool>,
    /// Reads every column of a text table, row by row.
    pub all_columns: bool,
    /// Reads an empty cell of a text file, and words such as `n/a`, as NaN.
    pub missing_as_nan: bool,
}

impl Options {
    /// The first flag given that only a text file can take.
    pub(super) fn text_flag(&self) -> Option<&'static str> {
        let flags = [
            (self.decimal.is_some(), "--decimal"),
            (self.header.is_some(), "--header"),
            (self.missing_as_nan, "--missing-as-nan"),
        ];
        flags
            .into_iter()
            .find_map(|(is_given, flag)| is_given.then_some(flag))
    }
}

/// A way of storing doubles. Parsed from `raw`, `npy`, and `text` or `csv`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Eight little-endian bytes each.
    Raw,
    /// A NumPy array of float64.
    Npy,
    /// A column of a text or CSV file.
    Text,
}

/// A column of a table. Parsed as a number if it is all digits, and otherwise as a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// Counted from 1.
    Number(NonZeroUsize),
    /// As the header row has it; letter case matters only if it tells two columns apart.
    Name(String),
}

/// The mark before a number's fraction. Parsed from `point` and `comma`, or the mark itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    /// `1.5`
    Point,
    /// `1,5`
    Comma,
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "raw" => Ok(Self::Raw),
            "npy" => Ok(Self::Npy),
            "text" | "csv" => Ok(Self::Text),
            _ => Err(Error::option("input-format", text, "raw, npy, text or csv")),
        }
    }
}

impl FromStr for Column {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        if !text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Self::Name(text.to_owned()));
        }
        let refusal =
            |_| Error::option("column", format!("`{text}`"), "a name, or a number from 1");
        text.parse().map(Self::Number).map_err(refusal)
    }
}

impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(Error::option("decimal", text, "point or comma")),
        }
    }
}
