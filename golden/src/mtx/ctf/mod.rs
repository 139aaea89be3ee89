//! The Compact Table Format: a font recast as three blocks that LZCOMP packs well.
//!
//! The first block is still a font, with `glyf`, `cvt`, `hdmx` and `VDMX` recoded and `loca` left
//! out. The glyphs' programs move to the other two: the values that each first pushes, and the rest.
//! A font with CFF outlines lies whole in the first block.

mod cvt;
mod glyf;
mod glyph;
mod hdmx;
mod numbers;
mod outline;
mod program;
mod pushes;
mod sequence;
mod surprise;
mod triplet;
mod vdmx;

use super::cursor::{Cursor, Damage, Parsed};
use super::sfnt::{CVT, Font, GLYF, HDMX, HEAD, LOCA, VDMX};
use crate::{Error, Result};

/// The three streams that glyphs are spread over.
#[derive(Clone, Default)]
struct Streams<T> {
    glyphs: T,
    pushes: T,
    code: T,
}

/// A result, and what the user should know of it.
type Warned<T> = (T, Vec<String>);

pub(super) fn compact(font: &Font) -> Result<Warned<[Vec<u8>; 3]>> {
    if font.has_only_cff_outlines() {
        return Ok(([font.bytes().to_vec(), Vec::new(), Vec::new()], Vec::new()));
    }
    if !font.tables.contains_key(&GLYF) {
        return Err(Error::Input(
            "mtx holds only fonts with outlines, and this one has no glyf table and no CFF".into(),
        ));
    }
    compact_tables(font).map_err(Damage::in_plain_font)
}

fn compact_tables(font: &Font) -> Parsed<Warned<[Vec<u8>; 3]>> {
    let (streams, mut warnings) = glyf::compact(font)?;
    if font.table(CVT).is_ok_and(|cvt| cvt.len() % 2 == 1) {
        warnings.push("the cvt table has an odd length, and its last byte is dropped".into());
    }
    let mut replaced = vec![(GLYF, streams.glyphs), (LOCA, Vec::new())];
    for (&tag, &table) in &font.tables {
        let compact = match tag {
            CVT => cvt::compact(table)?,
            HDMX => surprise::compact_or_mark(tag, table, hdmx::compact(table, font))?,
            VDMX => surprise::compact_or_mark(tag, table, vdmx::compact(table))?,
            _ => continue,
        };
        replaced.push((tag, compact));
    }
    Ok((
        [font.to_compact(&replaced), streams.pushes, streams.code],
        warnings,
    ))
}

pub(super) fn expand([tables, pushes, code]: &[Vec<u8>; 3]) -> Parsed<Warned<Vec<u8>>> {
    let font = Font::read(tables)?;
    if font.has_only_cff_outlines() {
        return match pushes.is_empty() && code.is_empty() {
            true => Ok((tables.clone(), Vec::new())),
            false => Err(Damage::new("a CFF font has pushed values or instructions")),
        };
    }
    let streams = Streams {
        glyphs: Cursor::new(font.table(GLYF)?, "the glyf table"),
        pushes: Cursor::new(pushes, "the block of pushed values"),
        code: Cursor::new(code, "the block of instructions"),
    };
    let (glyf::Expanded { glyf, loca, head }, warnings) = glyf::expand(&font, streams)?;
    let mut replaced = vec![(GLYF, glyf), (LOCA, loca), (HEAD, head)];
    for (&tag, &table) in &font.tables {
        let plain = match tag {
            CVT => cvt::expand(table)?,
            HDMX => surprise::unmarked(table).map_or_else(|| hdmx::expand(table, &font), Ok)?,
            VDMX => surprise::unmarked(table).map_or_else(|| vdmx::expand(table), Ok)?,
            _ => continue,
        };
        replaced.push((tag, plain));
    }
    Ok((font.to_truetype(&replaced), warnings))
}
