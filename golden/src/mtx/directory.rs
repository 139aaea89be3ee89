//! The bytes of a font's table directory, which a TrueType font and its compact form share.

use std::fmt;

use super::cursor::{Cursor, Parsed};

const HEADER_BYTES: usize = 12;
const RECORD_BYTES: usize = 16;
pub(super) const TRUETYPE: [u8; 4] = [0, 1, 0, 0];
pub(super) const OPENTYPE: [u8; 4] = *b"OTTO";

/// A table's name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Tag(pub [u8; 4]);

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.escape_ascii().fmt(f)
    }
}

/// Where a table lies.
pub(super) struct Record {
    pub tag: Tag,
    pub checksum: u32,
    pub offset: u32,
    pub length: u32,
}

pub(super) fn length(tables: usize) -> usize {
    HEADER_BYTES + RECORD_BYTES * tables
}

pub(super) fn read(file: &[u8]) -> Parsed<Vec<Record>> {
    let mut input = Cursor::new(file, "the table directory");
    let (_version, count) = (input.u32()?, input.u16()?);
    let _search_fields = input.take(6)?;
    let mut record = || {
        Ok(Record {
            tag: Tag(input.array()?),
            checksum: input.u32()?,
            offset: input.u32()?,
            length: input.u32()?,
        })
    };
    (0..count).map(|_| record()).collect()
}

/// A file of these tables in this order, each padded to whole words. `amend` may change each record.
pub(super) fn write(
    version: [u8; 4],
    tables: &[(Tag, &[u8])],
    amend: impl Fn(&mut Record),
) -> Vec<u8> {
    let mut file = vec![0; length(tables.len())];
    let mut records = Vec::new();
    for &(tag, table) in tables {
        records.push(Record {
            tag,
            checksum: checksum(table),
            offset: file.len() as u32,
            length: table.len() as u32,
        });
        file.extend(table);
        file.resize(file.len().next_multiple_of(4), 0);
    }
    records.iter_mut().for_each(amend);
    records.sort_by_key(|record| record.tag);

    let count = tables.len() as u16;
    let (levels, record_bytes) = (count.ilog2() as u16, RECORD_BYTES as u16);
    let searched = record_bytes << levels;
    let fields = [count, searched, levels, record_bytes * count - searched];
    let mut directory = [&version, fields.map(u16::to_be_bytes).as_flattened()].concat();
    for record in records {
        directory.extend(record.tag.0);
        let words = [record.checksum, record.offset, record.length];
        directory.extend(words.map(u32::to_be_bytes).as_flattened());
    }
    file[..directory.len()].copy_from_slice(&directory);
    file
}

/// The sum of the big-endian words, the last one filled with zeros.
pub(super) fn checksum(bytes: &[u8]) -> u32 {
    let (words, rest) = bytes.as_chunks();
    let mut last = [0; 4];
    last[..rest.len()].copy_from_slice(rest);
    let words = words.iter().chain([&last]);
    words.fold(0, |sum, &word| sum.wrapping_add(u32::from_be_bytes(word)))
}
