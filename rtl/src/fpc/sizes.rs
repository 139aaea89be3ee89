//! The sizes that an FPC core is built for.

use std::fmt;

/// The sizes of the tables and of a block: exact for an encoder, maxima for a decoder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sizes {
    table_log2: u32,
    block: u32,
}

/// A size that no FPC core can be built for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SizeError {
    TableLog2(u32),
    Block(u32),
}

impl Sizes {
    /// The largest that the FPC paper tries.
    pub const MAX_TABLE_LOG2: u32 = 25;
    pub const MAX_BLOCK: u32 = 32768;

    /// Two tables of `2^table_log2` words each, and blocks of `block` doubles.
    ///
    /// # Errors
    /// If a size is past its maximum, or `block` is odd or zero.
    pub fn new(table_log2: u32, block: u32) -> Result<Self, SizeError> {
        if table_log2 > Self::MAX_TABLE_LOG2 {
            return Err(SizeError::TableLog2(table_log2));
        }
        if !(2..=Self::MAX_BLOCK).contains(&block) || !block.is_multiple_of(2) {
            return Err(SizeError::Block(block));
        }
        Ok(Self { table_log2, block })
    }

    pub(super) fn table_log2(self) -> usize {
        self.table_log2 as usize
    }

    pub(super) fn block(self) -> usize {
        self.block as usize
    }

    /// The highest index of a table, which is also the mask of its hash.
    pub(super) fn top_index(self) -> u64 {
        (1 << self.table_log2) - 1
    }
}

impl fmt::Display for SizeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TableLog2(value) => write!(
                f,
                "table-log2 is {value}, but must be from 0 to {} for a core",
                Sizes::MAX_TABLE_LOG2
            ),
            Self::Block(value) => write!(
                f,
                "block is {value}, but must be an even count from 2 to {}",
                Sizes::MAX_BLOCK
            ),
        }
    }
}

impl std::error::Error for SizeError {}
