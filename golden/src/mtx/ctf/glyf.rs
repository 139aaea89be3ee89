//! The `glyf` table, and the `loca` table that is rebuilt from it.

use read_fonts::TableProvider;

use super::{Streams, glyph};
use crate::lzcomp::MAX_BLOCK_BYTES;
use crate::mtx::cursor::{Cursor, Damage, Parsed};
use crate::mtx::sfnt::{Font, GLYF, HEAD, checked};

/// The low byte of `indexToLocFormat` in `head`.
const LOCA_FORMAT_BYTE: usize = 51;
/// A short offset is half the true one, in 16 bits.
const MAX_SHORT_OFFSET: usize = 2 * u16::MAX as usize;

pub(super) fn compact(font: &Font) -> Parsed<Streams<Vec<u8>>> {
    let glyf = font.table(GLYF)?;
    let loca = checked("loca", font.loca(font.has_long_offsets()?))?;
    let offset = |index| {
        let offset = loca.get_raw(index).map(|offset| offset as usize);
        offset.ok_or_else(|| Damage::new("the loca table ends too soon"))
    };
    let mut streams = Streams {
        glyphs: Vec::new(),
        pushes: Vec::new(),
        code: Vec::new(),
    };
    for index in 0..font.glyph_count()? {
        let glyph = glyf.get(offset(index)?..offset(index + 1)?);
        glyph
            .ok_or_else(|| Damage::new("loca's offsets are out of order or pass the end of glyf"))
            .and_then(|glyph| glyph::compact(glyph, &mut streams))
            .map_err(|damage| damage.in_glyph(index))?;
        // Repeated flags can make a glyph grow 256-fold. The container refuses a block this long.
        if streams.glyphs.len() > MAX_BLOCK_BYTES as usize {
            break;
        }
    }
    Ok(streams)
}

pub(super) struct Expanded {
    pub glyf: Vec<u8>,
    pub loca: Vec<u8>,
    /// With the format of `loca`, which stays the font's own unless the glyphs have outgrown it.
    pub head: Vec<u8>,
}

pub(super) fn expand(font: &Font, mut streams: Streams<Cursor>) -> Parsed<Expanded> {
    let had_long_offsets = font.has_long_offsets()?;
    let alignment = if had_long_offsets { 4 } else { 2 };
    let (mut glyf, mut offsets) = (Vec::new(), vec![0]);
    for index in 0..font.glyph_count()? {
        glyph::expand(&mut streams, &mut glyf).map_err(|damage| damage.in_glyph(index))?;
        glyf.resize(glyf.len().next_multiple_of(alignment), 0);
        offsets.push(glyf.len() as u32);
    }
    if !streams.pushes.rest().is_empty() || !streams.code.rest().is_empty() {
        return Err(Damage::new(
            "pushed values or instructions belong to no glyph",
        ));
    }
    let is_long = had_long_offsets || glyf.len() > MAX_SHORT_OFFSET;
    let mut loca = Vec::new();
    for offset in offsets {
        match is_long {
            true => loca.extend(offset.to_be_bytes()),
            false => loca.extend(((offset / 2) as u16).to_be_bytes()),
        }
    }
    let mut head = font.table(HEAD)?.to_vec();
    head[LOCA_FORMAT_BYTE] = is_long.into();
    Ok(Expanded { glyf, loca, head })
}
