//! The glyphs one after another, where only reading each shows where the next begins.
//!
//! Some encoders give no sizes for a composite glyph that announces a program but has none. Nothing
//! marks such a glyph, and the damage shows only later. So after a fault we look for the composites
//! whose lack of sizes makes all three streams come out even.

use super::Streams;
use super::glyph::{self, Sizes};
use crate::mtx::cursor::{Cursor, Damage, Parsed};

/// Damage must not make a search endless: it may read the streams this many times over.
const MAX_PASSES: usize = 64;
/// The sizes of an empty program, and also a whole empty glyph.
const ZEROS: &[u8] = &[0, 0];

#[derive(Clone)]
pub(super) struct Glyphs {
    pub glyf: Vec<u8>,
    /// Where each glyph starts, and where the last one ends.
    pub offsets: Vec<u32>,
    pub without_sizes: Vec<usize>,
}

impl Streams<Cursor<'_>> {
    fn bytes_left(&self) -> usize {
        self.glyphs.rest().len() + self.pushes.rest().len() + self.code.rest().len()
    }
}

struct Reading<'a> {
    glyphs: Glyphs,
    count: usize,
    alignment: usize,
    /// Whether the encoder is taken to give sizes to an empty program at times.
    allows_zeros: bool,
    /// Each composite that was read with sizes, and the streams before it.
    choices: Vec<(usize, Streams<Cursor<'a>>)>,
}

pub(super) fn expand(streams: Streams<Cursor>, count: usize, alignment: usize) -> Parsed<Glyphs> {
    let start = |allows_zeros| Reading {
        glyphs: Glyphs {
            glyf: Vec::new(),
            offsets: vec![0],
            without_sizes: Vec::new(),
        },
        count,
        alignment,
        allows_zeros,
        choices: Vec::new(),
    };
    let mut plain = start(true);
    let Err(damage) = plain.read_on(&mut streams.clone()) else {
        return Ok(plain.glyphs);
    };
    // An encoder most likely treats all empty programs alike.
    for allows_zeros in [false, true] {
        let mut found = start(allows_zeros).even_readings(streams.clone());
        match (found.next(), found.next()) {
            (Some(only), None) => return Ok(only),
            (Some(_), Some(_)) => {
                let cause =
                    "a composite glyph lacks the sizes of its program, and nothing shows which";
                return Err(Damage::new(cause));
            }
            _ => {}
        }
    }
    Err(damage)
}

impl<'a> Reading<'a> {
    fn even_readings(mut self, streams: Streams<Cursor<'a>>) -> impl Iterator<Item = Glyphs> {
        let mut allowance = MAX_PASSES * streams.bytes_left();
        let mut first = Some(streams);
        std::iter::from_fn(move || {
            while allowance > 0 {
                let mut streams = first.take().or_else(|| self.go_back())?;
                let before = streams.bytes_left();
                let is_even = self.read_on(&mut streams).is_ok() && streams.bytes_left() == 0;
                allowance = allowance.saturating_sub(before - streams.bytes_left());
                if is_even {
                    return Some(self.glyphs.clone());
                }
            }
            None
        })
    }

    /// Takes the latest composite to have no sizes, and gives the streams before it.
    fn go_back(&mut self) -> Option<Streams<Cursor<'a>>> {
        let (index, streams) = self.choices.pop()?;
        let Glyphs {
            glyf,
            offsets,
            without_sizes,
        } = &mut self.glyphs;
        offsets.truncate(index + 1);
        glyf.truncate(offsets[index] as usize);
        without_sizes.retain(|&earlier| earlier < index);
        without_sizes.push(index);
        Some(streams)
    }

    fn read_on(&mut self, streams: &mut Streams<Cursor<'a>>) -> Parsed<()> {
        let Glyphs {
            glyf,
            offsets,
            without_sizes,
        } = &mut self.glyphs;
        for index in offsets.len() - 1..self.count {
            match glyph::after_composite_with_program(streams.glyphs.clone()) {
                _ if without_sizes.last() == Some(&index) => {}
                Some(rest) if rest.starts_with(ZEROS) && !self.allows_zeros => {
                    without_sizes.push(index)
                }
                Some(_) => self.choices.push((index, streams.clone())),
                None => {}
            }
            let sizes = match without_sizes.last() == Some(&index) {
                true => Sizes::LeftOut,
                false => Sizes::Given,
            };
            glyph::expand(streams, sizes, glyf).map_err(|damage| damage.in_glyph(index))?;
            glyf.resize(glyf.len().next_multiple_of(self.alignment), 0);
            offsets.push(glyf.len() as u32);
        }
        if !streams.pushes.rest().is_empty() || !streams.code.rest().is_empty() {
            return Err(Damage::new(
                "pushed values or instructions belong to no glyph",
            ));
        }
        Ok(())
    }
}
