//! Bit fields out.

use std::io::Write;

use super::ByteWriter;
use crate::Result;

/// Packs fields into bytes. `MSB` is [`MSB_FIRST`](super::MSB_FIRST) or
/// [`LSB_FIRST`](super::LSB_FIRST).
pub(crate) struct BitWriter<W, const MSB: bool> {
    bytes: ByteWriter<W>,
    /// Its low `held` bits are those of the unfinished byte.
    bits: u64,
    held: u32,
}

impl<W: Write, const MSB: bool> BitWriter<W, MSB> {
    pub(crate) fn new(output: W) -> Self {
        Self {
            bytes: ByteWriter::new(output),
            bits: 0,
            held: 0,
        }
    }

    /// The count of bits put so far.
    #[inline]
    pub(crate) fn position(&self) -> u64 {
        self.bytes.position() * 8 + u64::from(self.held)
    }

    /// Puts a field of `width` bits, 0 to 56. `value` must fit in it.
    #[inline]
    pub(crate) fn put(&mut self, value: u64, width: u32) -> Result<()> {
        debug_assert!(width <= 56 && value >> width == 0);
        let total = self.held + width;
        let word = if MSB {
            self.bits = self.bits << width | value;
            (self.bits << 1 << (63 - total)).to_be_bytes()
        } else {
            let bits = self.bits | value << self.held;
            self.bits = bits >> (total & !7);
            bits.to_le_bytes()
        };
        self.held = total % 8;
        self.bytes.put_prefix(word, total as usize / 8)
    }

    /// Puts zeros up to a whole byte, writes what is held, and flushes.
    pub(crate) fn finish(mut self) -> Result<()> {
        self.put(0, (8 - self.held) % 8)?;
        self.bytes.finish()
    }
}
