//! A font as its tables, and the few fields of them that the codec reads.

use std::collections::BTreeMap;

use super::cursor::{Cursor, Damage, Parsed};
use super::directory::{self, OPENTYPE, Record, TRUETYPE, Tag, checksum};

pub(super) const CVT: Tag = Tag(*b"cvt ");
pub(super) const GLYF: Tag = Tag(*b"glyf");
pub(super) const HDMX: Tag = Tag(*b"hdmx");
pub(super) const HEAD: Tag = Tag(*b"head");
pub(super) const LOCA: Tag = Tag(*b"loca");
pub(super) const VDMX: Tag = Tag(*b"VDMX");

/// The directory's 16-bit search fields cannot describe more.
const MAX_TABLES: usize = 4095;
/// What the words of a font with the right `checkSumAdjustment` add up to.
const FONT_CHECKSUM: u32 = 0xb1b0_afba;
const ADJUSTMENT: std::ops::Range<usize> = 8..12;
const HEAD_BYTES: usize = 54;

/// The orders that the OpenType specification recommends, for TrueType and for CFF outlines.
const TRUETYPE_ORDER: &[u8] =
    b"headhheamaxpOS/2hmtxLTSHVDMXhdmxcmapfpgmprepcvt locaglyfkernnamepostgaspPCLT";
const CFF_ORDER: &[u8] = b"headhheamaxpOS/2namecmappostCFF ";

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
    bytes: &'a [u8],
    records: Vec<Record>,
    head: &'a [u8; HEAD_BYTES],
    pub tables: BTreeMap<Tag, &'a [u8]>,
}

/// The start of a table, which must have at least `N` bytes.
fn opening<'a, const N: usize>(tag: Tag, table: Option<&&'a [u8]>) -> Parsed<&'a [u8; N]> {
    let start = table.ok_or_else(|| missing(tag))?.first_chunk();
    start.ok_or_else(|| Damage(format!("the {tag} table is cut short")))
}

fn missing(tag: Tag) -> Damage {
    Damage(format!("the {tag} table is missing"))
}

pub(super) fn u16_at(table: &[u8], at: usize) -> u16 {
    u16::from_be_bytes([table[at], table[at + 1]])
}

pub(super) fn u32_at(table: &[u8], at: usize) -> u32 {
    u32::from(u16_at(table, at)) << 16 | u32::from(u16_at(table, at + 2))
}

impl<'a> Font<'a> {
    pub fn read(bytes: &'a [u8]) -> Parsed<Self> {
        let records = directory::read(bytes)?;
        if other_kind(bytes).is_some() || records.len() > MAX_TABLES {
            return Err(Damage::new("the table directory is malformed"));
        }
        let mut tables = BTreeMap::new();
        for record in &records {
            let (tag, length) = (record.tag, record.length as usize);
            let from_start = bytes.get(record.offset as usize..).unwrap_or_default();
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
        Ok(Self {
            bytes,
            records,
            head: opening(HEAD, tables.get(&HEAD))?,
            tables,
        })
    }

    pub fn table(&self, tag: Tag) -> Parsed<&'a [u8]> {
        self.tables.get(&tag).copied().ok_or_else(|| missing(tag))
    }

    /// The first `N` bytes of a table.
    pub fn opening<const N: usize>(&self, tag: &[u8; 4]) -> Parsed<&'a [u8; N]> {
        opening(Tag(*tag), self.tables.get(&Tag(*tag)))
    }

    fn has(&self, tag: &[u8; 4]) -> bool {
        self.tables.contains_key(&Tag(*tag))
    }

    /// The format has no compact form of such a font, and holds it as it is.
    pub fn has_only_cff_outlines(&self) -> bool {
        !self.has(b"glyf") && self.has_cff_outlines()
    }

    fn has_cff_outlines(&self) -> bool {
        self.has(b"CFF ") || self.has(b"CFF2")
    }

    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    pub fn glyph_count(&self) -> Parsed<usize> {
        Ok(u16_at(self.opening::<6>(b"maxp")?, 4).into())
    }

    /// How many glyphs have an advance width of their own in `hmtx`.
    pub fn full_metrics(&self) -> Parsed<usize> {
        Ok(u16_at(self.opening::<36>(b"hhea")?, 34).into())
    }

    pub fn units_per_em(&self) -> u16 {
        u16_at(self.head, 18)
    }

    pub fn checksum_adjustment(&self) -> u32 {
        u32_at(self.head, ADJUSTMENT.start)
    }

    pub fn has_long_offsets(&self) -> Parsed<bool> {
        let (loca_format, glyf_format) = (u16_at(self.head, 50), u16_at(self.head, 52));
        match (loca_format, glyf_format) {
            (0 | 1, 0) => Ok(loca_format == 1),
            _ => Err(Damage::new("head names an unknown format of loca or glyf")),
        }
    }

    /// Where each glyph starts in `glyf`, and where the last one ends.
    pub fn glyph_offsets(&self) -> Parsed<Vec<usize>> {
        let is_long = self.has_long_offsets()?;
        let mut loca = Cursor::new(self.table(LOCA)?, "the loca table");
        let mut offset = || match is_long {
            true => loca.u32().map(|offset| offset as usize),
            false => loca.u16().map(|half| 2 * usize::from(half)),
        };
        match self.glyph_count()? {
            0 => Ok(Vec::new()),
            glyphs => (0..=glyphs).map(|_| offset()).collect(),
        }
    }

    pub fn has_right_checksums(&self) -> bool {
        checksum(self.bytes) == FONT_CHECKSUM
            && self.records.iter().all(|record| {
                let left_out = match record.tag {
                    HEAD => self.checksum_adjustment(),
                    _ => 0,
                };
                checksum(self.tables[&record.tag]) == record.checksum.wrapping_add(left_out)
            })
    }

    fn tables_with<'b>(&'b self, replaced: &'b [(Tag, Vec<u8>)]) -> BTreeMap<Tag, &'b [u8]> {
        let mut tables = self.tables.clone();
        tables.extend(replaced.iter().map(|(tag, table)| (*tag, &table[..])));
        tables
    }

    /// A TrueType file with right checksums, in which `replaced` stands in for the font's own tables.
    pub fn to_truetype(&self, replaced: &[(Tag, Vec<u8>)]) -> Vec<u8> {
        let mut tables = self.tables_with(replaced);
        let mut head = tables[&HEAD].to_vec();
        head[ADJUSTMENT].fill(0);
        tables.insert(HEAD, &head);

        let order = match self.has(b"CFF ") {
            true => CFF_ORDER,
            false => TRUETYPE_ORDER,
        };
        let mut tables = Vec::from_iter(tables);
        // A signature covers the other tables, so it follows them all.
        tables.sort_by_key(|&(Tag(tag), _)| {
            let place = order.chunks(4).position(|known| known == tag);
            (&tag == b"DSIG", place.unwrap_or(usize::MAX))
        });
        let version = match self.has_cff_outlines() {
            true => OPENTYPE,
            false => TRUETYPE,
        };
        let mut file = directory::write(version, &tables, |_| {});
        let adjustment = FONT_CHECKSUM.wrapping_sub(checksum(&file));
        // Either order starts with `head`.
        let head = &mut file[directory::length(tables.len())..];
        head[ADJUSTMENT].copy_from_slice(&adjustment.to_be_bytes());
        file
    }

    /// The same for the first block, whose directory has no checksums and places `loca` nowhere.
    pub fn to_compact(&self, replaced: &[(Tag, Vec<u8>)]) -> Vec<u8> {
        let tables = Vec::from_iter(self.tables_with(replaced));
        directory::write(TRUETYPE, &tables, |record| {
            record.checksum = 0;
            if record.tag == LOCA {
                record.offset = 0;
            }
        })
    }
}
