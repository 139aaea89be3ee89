//! What `hdmx` and `VDMX` share: each value is coded as its difference from a prediction, and a
//! table that this does not suit is stored as it is, with its version complemented.
//!
//! A difference of n is |n| ones, a zero and, unless n is 0, a sign. Bits fill a byte from the bottom.

use crate::mtx::directory::Tag;

use crate::mtx::cursor::{Cursor, Damage, Parsed};

#[derive(Default)]
pub(super) struct SurpriseWriter {
    pub bytes: Vec<u8>,
    bits: usize,
}

impl SurpriseWriter {
    pub fn write(&mut self, surprise: i16) {
        (0..surprise.unsigned_abs()).for_each(|_| self.bit(true));
        self.bit(false);
        if surprise != 0 {
            self.bit(surprise < 0);
        }
    }

    fn bit(&mut self, bit: bool) {
        self.bytes.resize(self.bits / 8 + 1, 0);
        self.bytes[self.bits / 8] |= u8::from(bit) << (self.bits % 8);
        self.bits += 1;
    }
}

/// Takes whole bytes from its cursor, which is so left at the byte after the last code.
pub(super) struct SurpriseReader<'c, 'a> {
    input: &'c mut Cursor<'a>,
    /// The unread bits of the last byte, under a marker bit.
    held: u16,
}

impl<'c, 'a> SurpriseReader<'c, 'a> {
    pub fn new(input: &'c mut Cursor<'a>) -> Self {
        Self { input, held: 1 }
    }

    /// The next difference, modulo 2^16 like the sum that it enters.
    pub fn read(&mut self) -> Parsed<i16> {
        let mut size = 0_u32;
        while self.bit()? {
            size += 1;
        }
        let is_negative = size != 0 && self.bit()?;
        Ok(if is_negative {
            size.wrapping_neg()
        } else {
            size
        } as i16)
    }

    fn bit(&mut self) -> Parsed<bool> {
        if self.held == 1 {
            self.held = 0x100 | u16::from(self.input.u8()?);
        }
        let bit = self.held & 1 == 1;
        self.held >>= 1;
        Ok(bit)
    }
}

fn is_marked(table: &[u8]) -> bool {
    matches!(table, [0x80..=0xff, _, ..])
}

fn with_version_complemented(table: &[u8]) -> Vec<u8> {
    match table {
        [high, low, rest @ ..] => [&[!high, !low], rest].concat(),
        _ => table.to_vec(),
    }
}

/// The table's compact form if it has one, and otherwise the table, marked as stored.
pub(super) fn compact_or_mark(tag: Tag, table: &[u8], compact: Option<Vec<u8>>) -> Parsed<Vec<u8>> {
    if is_marked(table) {
        return Err(Damage(format!("the {tag} table has an unknown version")));
    }
    Ok(compact.unwrap_or_else(|| with_version_complemented(table)))
}

/// The table as it was, if it was stored rather than compacted.
pub(super) fn unmarked(table: &[u8]) -> Option<Vec<u8>> {
    (is_marked(table) || table.len() < 2).then(|| with_version_complemented(table))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_fill_bytes_from_the_bottom() {
        let values = [0, 0, 0, 0, 1, 1, 0, 1, 1, 0, 0, 0, -2];
        let bytes = [0x90, 0x48, 0xb0];
        let mut writer = SurpriseWriter::default();
        let mut input = Cursor::new(&bytes, "");
        let mut reader = SurpriseReader::new(&mut input);
        for value in values {
            writer.write(value);
            assert_eq!(reader.read().unwrap(), value);
        }
        assert_eq!(writer.bytes, bytes);
    }
}
