//! What a font says of itself in its `OS/2` and `name` tables, which an EOT header repeats.

use encoding_rs::{MACINTOSH, UTF_16BE};

use super::cursor::Cursor;
use super::directory::Tag;
use super::sfnt::{Font, u16_at, u32_at};

const NORMAL_WEIGHT: u16 = 400;
/// Those of the family, the style, the version and the full name.
const NAME_IDS: [u16; 4] = [1, 2, 5, 4];
const UNICODE: u16 = 0;
const MAC: u16 = 1;
const WINDOWS: u16 = 3;
const US_ENGLISH: u16 = 0x409;

#[derive(Default)]
pub(super) struct Traits {
    pub panose: [u8; 10],
    pub is_italic: bool,
    pub weight: u16,
    pub embedding_rights: u16,
    /// Four words of Unicode ranges, and two of code pages.
    pub ranges: [u32; 6],
}

pub(super) fn traits(font: &Font) -> Traits {
    let Ok(os2) = font.opening::<78>(b"OS/2") else {
        return Traits {
            weight: NORMAL_WEIGHT,
            ..Traits::default()
        };
    };
    // Version 0 of the table ends before the code pages.
    let longer = font
        .opening::<86>(b"OS/2")
        .ok()
        .filter(|_| u16_at(os2, 0) > 0);
    let unicode = |at| u32_at(os2, at);
    let pages = |at| longer.map_or(0, |os2| u32_at(os2, at));
    Traits {
        panose: std::array::from_fn(|at| os2[32 + at]),
        is_italic: u16_at(os2, 62) & 1 == 1,
        weight: u16_at(os2, 4),
        embedding_rights: u16_at(os2, 8),
        ranges: [
            unicode(42),
            unicode(46),
            unicode(50),
            unicode(54),
            pages(78),
            pages(82),
        ],
    }
}

/// Each name as Windows has it in English, or failing that in any form, or empty.
pub(super) fn names(font: &Font) -> [String; 4] {
    let table = font.table(Tag(*b"name")).unwrap_or_default();
    NAME_IDS.map(|id| name(table, id).unwrap_or_default())
}

fn name(table: &[u8], id: u16) -> Option<String> {
    let mut input = Cursor::new(table, "the name table");
    let header = input.take(6).ok()?;
    let (count, strings) = (usize::from(u16_at(header, 2)), u16_at(header, 4));
    let records = input.take(12 * count).ok()?.chunks(12);
    let records = records.map(|record| std::array::from_fn(|field| u16_at(record, 2 * field)));
    let [platform, encoding, _, _, length, offset] = records
        .filter(|&[_, _, _, own_id, _, _]| own_id == id)
        .min_by_key(|&[platform, _, language, ..]| (platform != WINDOWS, language != US_ENGLISH))?;
    let encoding = match (platform, encoding) {
        (UNICODE, _) | (WINDOWS, 0 | 1 | 10) => UTF_16BE,
        (MAC, 0) => MACINTOSH,
        _ => return None,
    };
    let text = table
        .get(usize::from(strings) + usize::from(offset)..)?
        .get(..length.into())?;
    Some(encoding.decode_without_bom_handling(text).0.into())
}
