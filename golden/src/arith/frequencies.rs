//! The counts of a fixed model.

use std::io::Read;
use std::str::FromStr;

use super::frequency_file::{self, Entry};
use super::model::MAX_TOTAL;
use crate::{Error, Result};

/// A count for each byte value: all at least 1, and at most [`Self::MAX_TOTAL`] together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frequencies(Box<[u16; 256]>);

impl Frequencies {
    /// The end symbol takes the one count that the coder allows beyond this.
    pub const MAX_TOTAL: u16 = MAX_TOTAL - 1;

    /// Checks 256 counts, that of byte 0 first.
    pub fn new(counts: &[u32]) -> Result<Self> {
        let entry = |&count| Entry { count, line: None };
        Self::checked(&counts.iter().map(entry).collect::<Vec<_>>())
    }

    /// Reads a frequency file, as `docs/formats/arith.md` describes it. An error names the line.
    pub fn read(file: impl Read) -> Result<Self> {
        frequency_file::read_text(file)?.parse()
    }

    pub fn counts(&self) -> &[u16; 256] {
        &self.0
    }

    fn checked(entries: &[Entry]) -> Result<Self> {
        let found = entries.len();
        match (entries.get(256), entries.last()) {
            (Some(extra), _) => {
                return Err(extra.fault(format!(
                    "a 257th count, of {found} in all; a fixed model has 256, one for each byte"
                )));
            }
            (_, Some(last)) if found < 256 => {
                return Err(last.fault(format!(
                    "the counts end after {found}; a fixed model has 256, one for each byte"
                )));
            }
            (_, None) => {
                let cause = "no counts; a fixed model has 256, one for each byte";
                return Err(Error::Input(cause.to_owned()));
            }
            _ => {}
        }
        let mut so_far = 0;
        for (byte, entry) in entries.iter().enumerate() {
            if entry.count == 0 {
                return Err(entry.fault(format!(
                    "the count for byte {byte} is zero; each must be at least 1"
                )));
            }
            so_far += u64::from(entry.count);
            if so_far > Self::MAX_TOTAL.into() {
                let total: u64 = entries.iter().map(|entry| u64::from(entry.count)).sum();
                return Err(entry.fault(format!(
                    "the total passes {} at byte {byte} and ends at {total}; scale the counts down",
                    Self::MAX_TOTAL
                )));
            }
        }
        let counts = std::array::from_fn(|byte| entries[byte].count as u16);
        Ok(Self(Box::new(counts)))
    }
}

impl FromStr for Frequencies {
    type Err = Error;

    /// Parses the text of a frequency file.
    fn from_str(text: &str) -> Result<Self> {
        Self::checked(&frequency_file::entries(text)?)
    }
}
