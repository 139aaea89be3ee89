//! Finds the blocks of an FST file, and checks their sizes before anything trusts them.
//!
//! `fst-reader` would take a file that was cut inside a block for a shorter run, and it allocates
//! whatever size a block claims, which aborts the program if that size is damaged.

use super::bytes::{Bytes, WORD, contradiction};
use super::unpack::{self, BEST_RATIO};
use crate::read::decoder::Decoded;
use flate2::read::GzDecoder;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

const HEADER: u8 = 0;
const GEOMETRY: u8 = 3;
/// The newest kind of block of changes, whose index has signed entries.
const SIGNED_CHANGES: u8 = 8;
const TWICE_PACKED_NAMES: u8 = 7;
/// The whole file, in gzip.
const WRAPPER: u8 = 254;

/// How a net's values are stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Bits(usize),
    Real,
    Text,
}

pub(super) struct Frame {
    pub file: File,
    /// For each code.
    pub shapes: Vec<Shape>,
    pub has_big_endian_reals: bool,
    /// The body of each block of changes, and whether its index is signed.
    pub blocks: Vec<(Range<u64>, bool)>,
}

impl Frame {
    pub fn read(file: File) -> Decoded<Self> {
        let mut frame = Self {
            file,
            shapes: Vec::new(),
            has_big_endian_reals: false,
            blocks: Vec::new(),
        };
        if let (WRAPPER, body) = frame.block_at(0)? {
            frame.file = unwrap(&frame.file, body.start + WORD as u64).map_err(say)?;
        }
        let mut position = 0;
        while position < frame.size()? {
            let (kind, body) = frame.block_at(position)?;
            position = body.end;
            frame.add(kind, body)?;
        }
        Ok(frame)
    }

    pub fn bytes(&self, place: Range<u64>) -> Decoded<Vec<u8>> {
        let mut bytes = vec![0; (place.end - place.start) as usize];
        (&self.file)
            .seek(SeekFrom::Start(place.start))
            .map_err(say)?;
        (&self.file).read_exact(&mut bytes).map_err(say)?;
        Ok(bytes)
    }

    fn size(&self) -> Decoded<u64> {
        Ok(self.file.metadata().map_err(say)?.len())
    }

    /// A block is its kind, a length that counts itself, and a body.
    fn block_at(&self, position: u64) -> Decoded<(u8, Range<u64>)> {
        let (body, size) = (position + 1 + WORD as u64, self.size()?);
        if body <= size {
            let head = self.bytes(position..body)?;
            let length = Bytes(&head[1..]).word()?.checked_sub(WORD as u64);
            if let Some(length) = length.filter(|&length| length <= size - body) {
                return Ok((head[0], body..body + length));
            }
        }
        Err("it ends inside a block".into())
    }

    fn add(&mut self, kind: u8, body: Range<u64>) -> Decoded<()> {
        match kind {
            HEADER => {
                // The number e follows the first and last times.
                let e = std::f64::consts::E.to_be_bytes();
                self.has_big_endian_reals = self.bytes(body)?.get(2 * WORD..3 * WORD) == Some(&e);
            }
            1 | 5 | SIGNED_CHANGES => self.blocks.push((body, kind == SIGNED_CHANGES)),
            GEOMETRY => self.shapes = shapes(Bytes(&self.bytes(body)?))?,
            4 | 6 | TWICE_PACKED_NAMES => {
                let ratio = BEST_RATIO.pow(1 + u32::from(kind == TWICE_PACKED_NAMES));
                let names = self.bytes(body)?;
                if Bytes(&names).word()? / ratio > names.len() as u64 {
                    return Err("a block claims an impossible size".into());
                }
            }
            WRAPPER => return contradiction(),
            _ => {}
        }
        Ok(())
    }
}

fn shapes(mut body: Bytes<'_>) -> Decoded<Vec<Shape>> {
    const TEXT: u64 = u32::MAX as u64;
    let (length, count) = (body.word()?, body.word()?);
    let table = unpack::table(body.0, length)?;
    let mut table = Bytes(&table);
    let shape = |_| match table.varint()? {
        0 => Ok(Shape::Real),
        TEXT => Ok(Shape::Text),
        width @ ..TEXT => Ok(Shape::Bits(width as usize)),
        _ => contradiction(),
    };
    (0..count).map(shape).collect()
}

fn unwrap(mut file: &File, start: u64) -> io::Result<File> {
    let mut plain = tempfile::tempfile()?;
    file.seek(SeekFrom::Start(start))?;
    io::copy(&mut GzDecoder::new(file), &mut plain)?;
    Ok(plain)
}

fn say(error: io::Error) -> String {
    error.to_string()
}
