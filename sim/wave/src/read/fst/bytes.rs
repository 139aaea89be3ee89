//! Takes FST's numbers off the front of a slice.

use crate::read::decoder::Decoded;

pub(super) const WORD: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Bytes<'a>(pub &'a [u8]);

#[cold]
pub(super) fn contradiction<T>() -> Decoded<T> {
    Err("its blocks contradict each other".into())
}

impl<'a> Bytes<'a> {
    #[inline]
    pub fn take(&mut self, count: usize) -> Decoded<&'a [u8]> {
        self.0.split_off(..count).map_or_else(contradiction, Ok)
    }

    pub fn take_last(&mut self, count: usize) -> Decoded<&'a [u8]> {
        let start = self.0.len().checked_sub(count);
        let last = start.and_then(|start| self.0.split_off(start..));
        last.map_or_else(contradiction, Ok)
    }

    #[inline]
    pub fn byte(&mut self) -> Decoded<u8> {
        self.0
            .split_off_first()
            .copied()
            .map_or_else(contradiction, Ok)
    }

    pub fn word(&mut self) -> Decoded<u64> {
        let bytes = self.take(WORD)?.iter();
        Ok(bytes.fold(0, |word, &byte| word << 8 | u64::from(byte)))
    }

    /// Seven bits to a byte, the lowest first.
    #[inline(always)]
    pub fn varint(&mut self) -> Decoded<u64> {
        match *self.0 {
            [small @ ..0x80, ref rest @ ..] => {
                self.0 = rest;
                Ok(small.into())
            }
            _ => self.long_varint(),
        }
    }

    fn long_varint(&mut self) -> Decoded<u64> {
        let mut number = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        contradiction()
    }

    /// The same, where the last bit is the sign.
    pub fn signed_varint(&mut self) -> Decoded<i64> {
        let before = self.0.len();
        let number = self.varint()?;
        let spare = 64usize.saturating_sub(7 * (before - self.0.len()));
        Ok((number << spare) as i64 >> spare)
    }
}
