//! Bit fields in.

use std::io::Read;

use super::ByteReader;
use crate::Result;

/// Unpacks fields of 0 to 32 bits. `MSB` is [`MSB_FIRST`](super::MSB_FIRST) or
/// [`LSB_FIRST`](super::LSB_FIRST).
///
/// Past the end of the input it supplies zeros and counts them, so a decoder can take a whole code
/// and then ask once whether it has [`overrun`](Self::overrun).
pub(crate) struct BitReader<R, const MSB: bool> {
    bytes: ByteReader<R>,
    /// The next `held` bits, at the end that comes first, and then zeros.
    window: u64,
    held: u32,
    /// The count of zeros that have entered the window from past the end.
    invented: u64,
}

impl<R: Read, const MSB: bool> BitReader<R, MSB> {
    pub(crate) fn new(input: R) -> Self {
        Self {
            bytes: ByteReader::new(input),
            window: 0,
            held: 0,
            invented: 0,
        }
    }

    /// The count of bits taken so far, those past the end included.
    #[inline]
    pub(crate) fn position(&self) -> u64 {
        self.bytes.position() * 8 + self.invented - u64::from(self.held)
    }

    /// The count of bits taken from past the end.
    #[inline]
    pub(crate) fn overrun(&self) -> u64 {
        self.invented.saturating_sub(self.held.into())
    }

    /// The count of real bits not yet taken, or 32 if there are more than that.
    #[inline]
    pub(crate) fn remaining(&mut self) -> Result<u32> {
        self.top_up()?;
        Ok(u64::from(self.held).saturating_sub(self.invented).min(32) as u32)
    }

    /// The next `width` bits, left in place.
    #[inline]
    pub(crate) fn peek(&mut self, width: u32) -> Result<u32> {
        debug_assert!(width <= 32);
        self.top_up()?;
        Ok(if MSB {
            self.window >> 1 >> (63 - width)
        } else {
            self.window & ((1 << width) - 1)
        } as u32)
    }

    /// Drops bits that were peeked at. One `peek` allows 32 in all.
    #[inline]
    pub(crate) fn skip(&mut self, width: u32) {
        if MSB {
            self.window <<= width;
        } else {
            self.window >>= width;
        }
        self.held -= width;
    }

    /// Takes the next `width` bits.
    #[inline]
    pub(crate) fn take(&mut self, width: u32) -> Result<u32> {
        let value = self.peek(width)?;
        self.skip(width);
        Ok(value)
    }

    /// Leaves at least 32 bits in the window.
    #[inline]
    fn top_up(&mut self) -> Result<()> {
        if self.held < 32 {
            match self.bytes.buffered_word() {
                Some(word) if MSB => self.append(u32::from_be_bytes(word), 32),
                Some(word) => self.append(u32::from_le_bytes(word), 32),
                None => self.top_up_bytewise()?,
            }
        }
        Ok(())
    }

    #[cold]
    fn top_up_bytewise(&mut self) -> Result<()> {
        while self.held < 32 {
            let byte = self.bytes.byte()?;
            if byte.is_none() {
                self.invented += 8;
            }
            self.append(byte.unwrap_or(0).into(), 8);
        }
        Ok(())
    }

    #[inline]
    fn append(&mut self, value: u32, width: u32) {
        let shift = if MSB {
            64 - width - self.held
        } else {
            self.held
        };
        self.window |= u64::from(value) << shift;
        self.held += width;
    }
}
