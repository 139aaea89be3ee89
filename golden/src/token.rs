//! What a stretch of compressed bits stands for.

use std::fmt::Display;
use std::ops::Range;

/// One decision of a codec. A file's tokens cover each of its bits once, header and padding included.
pub struct Token<'a> {
    /// Its place in the compressed file, counted in the codec's [`BitOrder`]. May be empty.
    pub code_bits: Range<u64>,
    /// The plain bytes that it stands for. Empty for headers, end codes and padding.
    pub plain_bytes: Range<u64>,
    /// For people: `input byte 4102 'e', context 0x1a05, rank 1, code 110`.
    pub meaning: &'a dyn Display,
}

/// The end of a byte that a codec fills first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitOrder {
    MostSignificantFirst,
    LeastSignificantFirst,
}

impl BitOrder {
    /// The place in a file of bit `bit` (0 is the least significant) of byte `byte`.
    pub fn position(self, byte: u64, bit: u32) -> u64 {
        match self {
            Self::MostSignificantFirst => byte * 8 + u64::from(7 - bit),
            Self::LeastSignificantFirst => byte * 8 + u64::from(bit),
        }
    }
}
