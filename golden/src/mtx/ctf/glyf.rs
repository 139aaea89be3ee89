//! The `glyf` table, and the `loca` table that is rebuilt from it.

use std::collections::BTreeMap;

use super::glyph::{self, Loss};
use super::sequence::{self, Glyphs};
use super::{Streams, Warned};
use crate::lzcomp::MAX_BLOCK_BYTES;
use crate::mtx::cursor::{Cursor, Damage, Parsed};
use crate::mtx::sfnt::{Font, GLYF, HEAD};

/// The low byte of `indexToLocFormat` in `head`.
const LOCA_FORMAT_BYTE: usize = 51;
/// A short offset is half the true one, in 16 bits.
const MAX_SHORT_OFFSET: usize = 2 * u16::MAX as usize;

pub(super) fn compact(font: &Font) -> Parsed<Warned<Streams<Vec<u8>>>> {
    let glyf = font.table(GLYF)?;
    let offsets = font.glyph_offsets()?;
    let mut streams = Streams::<Vec<u8>>::default();
    let mut losses = BTreeMap::<Loss, Vec<usize>>::new();
    for (index, &[start, end]) in offsets.array_windows().enumerate() {
        let glyph = glyf.get(start..end);
        let lost = glyph
            .ok_or_else(|| Damage::new("loca's offsets are out of order or pass the end of glyf"))
            .and_then(|glyph| glyph::compact(glyph, &mut streams))
            .map_err(|damage| damage.in_glyph(index))?;
        for loss in lost {
            losses.entry(loss).or_default().push(index);
        }
        // Repeated flags can make a glyph grow 256-fold. The container refuses a block this long.
        if streams.glyphs.len() > MAX_BLOCK_BYTES as usize {
            break;
        }
    }
    let warning =
        |(loss, glyphs): (Loss, Vec<usize>)| Some(format!("{}: {loss}", in_glyphs(&glyphs)?));
    Ok((streams, losses.into_iter().filter_map(warning).collect()))
}

fn in_glyphs(indices: &[usize]) -> Option<String> {
    Some(match indices.split_first()? {
        (only, []) => format!("in glyph {only}"),
        (first, others) => format!("in glyph {first} and {} more", others.len()),
    })
}

pub(super) struct Expanded {
    pub glyf: Vec<u8>,
    pub loca: Vec<u8>,
    /// With the format of `loca`, which stays the font's own unless the glyphs have outgrown it.
    pub head: Vec<u8>,
}

pub(super) fn expand(font: &Font, streams: Streams<Cursor>) -> Parsed<Warned<Expanded>> {
    let had_long_offsets = font.has_long_offsets()?;
    let alignment = if had_long_offsets { 4 } else { 2 };
    let Glyphs {
        glyf,
        offsets,
        without_sizes,
    } = sequence::expand(streams, font.glyph_count()?, alignment)?;
    let warning = in_glyphs(&without_sizes).map(|glyphs| {
        format!("{glyphs}: a program is announced but has no sizes, and is taken to be absent")
    });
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
    Ok((Expanded { glyf, loca, head }, Vec::from_iter(warning)))
}
