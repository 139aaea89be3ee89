//! The table directory, which a TrueType font and its compact form share.

use std::collections::BTreeMap;

use read_fonts::tables::compute_checksum;
use read_fonts::types::Tag;
use read_fonts::{FontData, FontRef, ReadError, TableProvider};
use write_fonts::FontBuilder;

use super::cursor::{Damage, Parsed};

pub(super) const CVT: Tag = Tag::new(b"cvt ");
pub(super) const GLYF: Tag = Tag::new(b"glyf");
pub(super) const HDMX: Tag = Tag::new(b"hdmx");
pub(super) const HEAD: Tag = Tag::new(b"head");
pub(super) const LOCA: Tag = Tag::new(b"loca");
pub(super) const VDMX: Tag = Tag::new(b"VDMX");

/// The directory's 16-bit search fields cannot describe more.
const MAX_TABLES: usize = 4095;
/// What the words of a font with the right `checkSumAdjustment` add up to.
const FONT_CHECKSUM: u32 = 0xb1b0_afba;

/// What the file is, unless it claims to be one TrueType or OpenType font.
pub(super) fn other_kind(file: &[u8]) -> Option<&'static str> {
    Some(match file.first_chunk() {
        Some(b"\0\x01\0\0" | b"true" | b"OTTO") => return None,
        Some(b"ttcf") => "a font collection",
        Some(b"wOFF") => "a WOFF file",
        Some(b"wOF2") => "a WOFF2 file",
        _ if file.is_empty() => "an empty file",
        _ => "not a font of any known kind",
    })
}

/// A font whose tables all lie inside its file.
pub(super) struct Font<'a> {
    file: FontRef<'a>,
    pub tables: BTreeMap<Tag, &'a [u8]>,
}

impl<'a> TableProvider<'a> for Font<'a> {
    fn data_for_tag(&self, tag: Tag) -> Option<FontData<'a>> {
        self.tables.get(&tag).map(|bytes| FontData::new(bytes))
    }
}

/// Names the table that the font library could not read.
pub(super) fn checked<T>(name: &str, table: Result<T, ReadError>) -> Parsed<T> {
    table.map_err(|error| match error {
        ReadError::TableIsMissing(tag) => missing(tag),
        _ => Damage(format!("the {name} table is cut short or malformed")),
    })
}

fn missing(tag: Tag) -> Damage {
    Damage(format!("the {tag} table is missing"))
}

impl<'a> Font<'a> {
    pub fn read(bytes: &'a [u8]) -> Parsed<Self> {
        let unreadable = || Damage::new("the table directory is cut short or malformed");
        let file = FontRef::new(bytes).map_err(|_| unreadable())?;
        let directory = file.table_directory();
        let records = directory.table_records();
        if records.len() != usize::from(directory.num_tables()) || records.len() > MAX_TABLES {
            return Err(unreadable());
        }
        let mut tables = BTreeMap::new();
        for record in records {
            let (tag, length) = (record.tag(), record.length() as usize);
            let from_start = bytes.get(record.offset() as usize..).unwrap_or_default();
            let table = from_start.get(..length);
            let table = table.ok_or_else(|| Damage(format!("the {tag} table passes the end")))?;
            if tables.insert(tag, table).is_some() {
                return Err(Damage(format!("the {tag} table is listed twice")));
            }
        }
        // Two tables may share their bytes, but a small file must not stand for a huge one.
        let total: u64 = tables.values().map(|table| table.len() as u64).sum();
        if total > 2 * bytes.len() as u64 {
            return Err(Damage::new("the tables overlap"));
        }
        let font = Self { file, tables };
        checked("head", font.head())?;
        Ok(font)
    }

    pub fn table(&self, tag: Tag) -> Parsed<&'a [u8]> {
        self.tables.get(&tag).copied().ok_or_else(|| missing(tag))
    }

    /// The format has no compact form of such a font, and holds it as it is.
    pub fn has_only_cff_outlines(&self) -> bool {
        let has = |tag| self.tables.contains_key(&Tag::new(tag));
        !has(b"glyf") && (has(b"CFF ") || has(b"CFF2"))
    }

    pub fn bytes(&self) -> &'a [u8] {
        self.file.data().as_bytes()
    }

    pub fn glyph_count(&self) -> Parsed<usize> {
        Ok(checked("maxp", self.maxp())?.num_glyphs().into())
    }

    pub fn has_long_offsets(&self) -> Parsed<bool> {
        let head = checked("head", self.head())?;
        match (head.index_to_loc_format(), head.glyph_data_format()) {
            (format @ (0 | 1), 0) => Ok(format == 1),
            _ => Err(Damage::new("head names an unknown format of loca or glyf")),
        }
    }

    pub fn has_right_checksums(&self) -> bool {
        let adjustment = self.head().map_or(0, |head| head.checksum_adjustment());
        let mut records = self.file.table_directory().table_records().iter();
        compute_checksum(self.bytes()) == FONT_CHECKSUM
            && records.all(|record| {
                let left_out = if record.tag() == HEAD { adjustment } else { 0 };
                compute_checksum(self.tables[&record.tag()])
                    == record.checksum().wrapping_add(left_out)
            })
    }

    /// A TrueType file with right checksums, in which `replaced` stands in for the font's own tables.
    pub fn to_truetype(&self, replaced: Vec<(Tag, Vec<u8>)>) -> Vec<u8> {
        let mut builder = FontBuilder::new();
        for (&tag, &table) in &self.tables {
            builder.add_raw(tag, table);
        }
        for (tag, table) in replaced {
            builder.add_raw(tag, table);
        }
        builder.build()
    }

    /// The same for the first block, whose directory has no checksums and places `loca` nowhere.
    pub fn to_compact(&self, replaced: &[(Tag, Vec<u8>)]) -> Vec<u8> {
        let mut tables = self.tables.clone();
        tables.extend(replaced.iter().map(|(tag, table)| (*tag, &table[..])));
        let count = tables.len() as u16;
        let search_range = 16 << count.ilog2();
        let header = [
            1,
            0,
            count,
            search_range,
            count.ilog2() as u16,
            16 * count - search_range,
        ];
        let mut directory: Vec<u8> = header.into_iter().flat_map(u16::to_be_bytes).collect();
        let (start, mut body) = (directory.len() + 16 * tables.len(), Vec::new());
        for (tag, table) in tables {
            let offset = if tag == LOCA { 0 } else { start + body.len() };
            directory.extend(tag.to_be_bytes());
            directory.extend(
                [0, offset as u32, table.len() as u32]
                    .map(u32::to_be_bytes)
                    .concat(),
            );
            body.extend(table);
            body.resize(body.len().next_multiple_of(4), 0);
        }
        [directory, body].concat()
    }
}
