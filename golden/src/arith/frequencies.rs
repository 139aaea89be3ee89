//! The counts of a fixed model.

use std::fmt;
use std::io::{self, Read, Write};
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
        let entry = |&count: &u32| Entry {
            count: u64::from(count),
            line: None,
        };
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
        const ADVICE: &str = "`gatepress frequencies --histogram FILE` makes a model of any counts";
        let Histogram(counts) = Histogram::of(entries)?;
        let mut so_far = 0;
        for (byte, entry) in entries.iter().enumerate() {
            if entry.count == 0 {
                return Err(entry.fault(format!(
                    "the count for byte {byte} is zero, but each must be at least 1; {ADVICE}"
                )));
            }
            so_far += entry.count;
            if so_far > Self::MAX_TOTAL.into() {
                let total: u64 = counts.iter().sum();
                return Err(entry.fault(format!(
                    "the total passes {} at byte {byte} and ends at {total}; {ADVICE}",
                    Self::MAX_TOTAL
                )));
            }
        }
        Ok(Self(Box::new(counts.map(|count| count as u16))))
    }
}

/// The text of a frequency file.
impl fmt::Display for Frequencies {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "# A fixed model for arith: a count for each byte")?;
        for (row, counts) in self.0.chunks(16).enumerate() {
            counts
                .iter()
                .try_for_each(|count| write!(f, "{count:5},"))?;
            writeln!(f, "  # bytes {} to {}", 16 * row, 16 * row + 15)?;
        }
        Ok(())
    }
}

/// How often each byte occurs, with no limit on the counts. It counts the bytes written to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Histogram(Box<[u64; 256]>);

impl Default for Histogram {
    fn default() -> Self {
        Self(Box::new([0; 256]))
    }
}

impl Write for Histogram {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        bytes
            .iter()
            .for_each(|&byte| self.0[usize::from(byte)] += 1);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Histogram {
    /// Adds the counts of a frequency file, which may have zeros and any total.
    pub fn add_counts(&mut self, file: impl Read) -> Result<()> {
        let added = Self::of(&frequency_file::entries(&frequency_file::read_text(file)?)?)?;
        for (count, added) in self.0.iter_mut().zip(*added.0) {
            *count = count.saturating_add(added);
        }
        Ok(())
    }

    /// The nearest model: the counts scaled to the largest total, with 1 for the rarest bytes and for
    /// those never seen. There is none if nothing was counted.
    pub fn model(&self) -> Option<Frequencies> {
        let largest = u128::from(self.0.iter().copied().max().filter(|&count| count > 0)?);
        let scaled = |top: u16| {
            let nearest = |count| (u128::from(count) * u128::from(top) + largest / 2) / largest;
            self.0.map(|count| nearest(count).max(1) as u16)
        };
        let fits = |&top: &u16| {
            scaled(top).map(u32::from).iter().sum::<u32>() <= Frequencies::MAX_TOTAL.into()
        };
        let tops = Vec::from_iter(1..=Frequencies::MAX_TOTAL);
        Some(Frequencies(Box::new(scaled(
            tops.partition_point(fits) as u16
        ))))
    }

    fn of(entries: &[Entry]) -> Result<Self> {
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
        Ok(Self(Box::new(std::array::from_fn(|byte| {
            entries[byte].count
        }))))
    }
}

impl FromStr for Frequencies {
    type Err = Error;

    /// Parses the text of a frequency file.
    fn from_str(text: &str) -> Result<Self> {
        Self::checked(&frequency_file::entries(text)?)
    }
}
