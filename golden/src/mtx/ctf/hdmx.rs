//! The table of hinted advance widths, each predicted by scaling the glyph's unhinted width.

use super::surprise::{SurpriseReader, SurpriseWriter};
use crate::mtx::cursor::{Cursor, Damage, Parsed};
use crate::mtx::directory::Tag;
use crate::mtx::sfnt::Font;

const NAME: &str = "the hdmx table";
const HEADER_BYTES: usize = 8;
/// Each record is for another size, which is one byte.
const MAX_RECORDS: usize = 256;
/// A record is padded to a multiple of four bytes, and in some fonts by a whole word more.
const MAX_PADDING: usize = 7;

/// The table's shape, and what its predictions need from the rest of the font.
struct Layout {
    records: usize,
    record_bytes: usize,
    units_per_em: u32,
    advances: Vec<u16>,
}

impl Layout {
    fn read(input: &mut Cursor, font: &Font) -> Parsed<Self> {
        let _version = input.u16()?;
        let layout = Self {
            records: input.u16()?.into(),
            record_bytes: input.u32()? as usize,
            units_per_em: font.units_per_em().into(),
            advances: advances(font)?,
        };
        let padding = layout.record_bytes.checked_sub(2 + layout.advances.len());
        let fits = layout.records == 0 || padding.is_some_and(|bytes| bytes <= MAX_PADDING);
        if !fits || layout.records > MAX_RECORDS || layout.units_per_em == 0 {
            return Err(Damage::new("the hdmx table's sizes do not fit the font"));
        }
        Ok(layout)
    }

    /// Each glyph's width at this size, rounded first to 1/64 pixel, as a rasterizer does.
    fn predictions(&self, pixels_per_em: u8) -> impl Iterator<Item = i16> {
        self.advances.iter().map(move |&advance| {
            let scaled = 64 * u32::from(pixels_per_em) * u32::from(advance);
            let sixty_fourths = (scaled + self.units_per_em / 2) / self.units_per_em;
            ((sixty_fourths + 32) / 64) as i16
        })
    }
}

/// Every glyph's advance width. The glyphs past the last full metric share its width.
fn advances(font: &Font) -> Parsed<Vec<u16>> {
    let full_metrics = font.full_metrics()?;
    let mut hmtx = Cursor::new(font.table(Tag(*b"hmtx"))?, "the hmtx table");
    let (mut advances, mut advance) = (Vec::new(), 0);
    for glyph in 0..font.glyph_count()? {
        if glyph < full_metrics {
            advance = hmtx.u16()?;
            let _side_bearing = hmtx.i16()?;
        }
        advances.push(advance);
    }
    Ok(advances)
}

/// The compact form, unless it would be larger or would lose something, such as stray padding.
pub(super) fn compact(table: &[u8], font: &Font) -> Option<Vec<u8>> {
    let mut input = Cursor::new(table, NAME);
    let layout = Layout::read(&mut input, font).ok()?;
    let mut output = table[..HEADER_BYTES].to_vec();
    let mut surprises = SurpriseWriter::default();
    for _ in 0..layout.records {
        let (size_and_widest, widths) = input.take(layout.record_bytes).ok()?.split_at(2);
        output.extend(size_and_widest);
        for (&width, predicted) in widths.iter().zip(layout.predictions(size_and_widest[0])) {
            surprises.write(i16::from(width).wrapping_sub(predicted));
            if output.len() + surprises.bytes.len() > table.len() {
                return None;
            }
        }
    }
    output.extend(surprises.bytes);
    (expand(&output, font).ok()? == table).then_some(output)
}

pub(super) fn expand(table: &[u8], font: &Font) -> Parsed<Vec<u8>> {
    let mut input = Cursor::new(table, NAME);
    let layout = Layout::read(&mut input, font)?;
    let mut output = table[..HEADER_BYTES].to_vec();
    let sizes_and_widest = input.take(2 * layout.records)?;
    let mut surprises = SurpriseReader::new(&mut input);
    for size_and_widest in sizes_and_widest.chunks(2) {
        let end = output.len() + layout.record_bytes;
        output.extend(size_and_widest);
        for predicted in layout.predictions(size_and_widest[0]) {
            output.push(predicted.wrapping_add(surprises.read()?) as u8);
        }
        output.resize(end, 0);
    }
    Ok(output)
}
