//! The options, and the header byte that records one of them.

use super::CODEC;
use crate::{Error, Result};

/// The length of a file's header.
pub const HEADER_BYTES: usize = 1;
/// The most doubles in a block.
pub const MAX_BLOCK: u32 = 32768;

/// The options of FPC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Each of the two tables has 2^this entries: 0 to 28. The default is 10.
    pub table_log2: u32,
    /// The doubles in a block: even, from 2 to [`MAX_BLOCK`]. The default is 1024.
    pub block: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            table_log2: 10,
            block: 1024,
        }
    }
}

impl Options {
    pub(super) const LARGEST: Self = Self {
        table_log2: 28,
        block: MAX_BLOCK,
    };

    /// Checked options.
    pub fn new(table_log2: u32, block: u32) -> Result<Self> {
        let options = Self { table_log2, block };
        options.validate().map(|()| options)
    }

    /// Names the first option that is out of range.
    pub fn validate(&self) -> Result<()> {
        if self.table_log2 > Self::LARGEST.table_log2 {
            return Err(Error::option("table-log2", self.table_log2, "from 0 to 28"));
        }
        if !(2..=MAX_BLOCK).contains(&self.block) || !self.block.is_multiple_of(2) {
            return Err(Error::option(
                "block",
                self.block,
                "an even number from 2 to 32768",
            ));
        }
        Ok(())
    }

    /// Options with which to decode the file that starts with `file`. The header sets no bound on
    /// the blocks, so `block` is [`MAX_BLOCK`].
    pub fn from_header(file: &[u8]) -> Result<Self> {
        let &table_log2 = file.first().ok_or(Error::Truncated {
            codec: CODEC,
            offset: 0,
            inside: "the header",
        })?;
        Self::new(table_log2.into(), MAX_BLOCK).map_err(|error| Error::Corrupt {
            codec: CODEC,
            offset: 0,
            cause: error.to_string(),
        })
    }
}
