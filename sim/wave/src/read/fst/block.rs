//! The parts of a block of changes.
//!
//! ```text
//! first time, last time, size | opening values | packing, each net's changes | index | times
//! ```

use super::bytes::{Bytes, WORD, contradiction};
use super::unpack::{self, unpack};
use crate::read::decoder::Decoded;
use std::ops::Range;

pub(super) struct Block<'a> {
    pub start: u64,
    pub times: Vec<u64>,
    /// Packed, with the length that they unpack to.
    opening_values: (&'a [u8], u64),
    /// The letter of the packing, and then the nets' changes.
    tracks: &'a [u8],
    /// For each code, where its changes are in `tracks`. Nets with equal changes may share a place.
    pub places: Vec<Range<usize>>,
}

impl<'a> Block<'a> {
    pub fn new(body: &'a [u8], has_signed_index: bool, codes: usize) -> Decoded<Self> {
        let mut body = Bytes(body);
        let start = body.word()?;
        body.take(2 * WORD)?;
        let times = times(&mut body)?;
        let (length, packed_length, _codes) = (body.varint()?, body.varint()?, body.varint()?);
        let opening_values = (body.take(packed_length as usize)?, length);
        let _codes = body.varint()?;
        let index_length = Bytes(body.take_last(WORD)?).word()?;
        let index = Bytes(body.take_last(index_length as usize)?);
        Ok(Self {
            start,
            times,
            opening_values,
            tracks: body.0,
            places: places(index, has_signed_index, body.0.len(), codes)?,
        })
    }

    /// A character for each bit of each net, and eight bytes for a real.
    pub fn opening_values(&self) -> Decoded<Vec<u8>> {
        unpack::table(self.opening_values.0, self.opening_values.1)
    }

    /// The changes at one of the `places`.
    pub fn track(&self, place: Range<usize>) -> Decoded<Vec<u8>> {
        let mut track = Bytes(self.tracks.get(place).unwrap_or_default());
        match track.varint()? {
            0 => Ok(track.0.into()),
            length => unpack(self.tracks[0], track.0, length),
        }
    }
}

fn times(body: &mut Bytes<'_>) -> Decoded<Vec<u64>> {
    let mut sizes = Bytes(body.take_last(3 * WORD)?);
    let (length, packed_length, count) = (sizes.word()?, sizes.word()?, sizes.word()?);
    let steps = unpack::table(body.take_last(packed_length as usize)?, length)?;
    let (mut steps, mut time) = (Bytes(&steps), 0u64);
    let next = |_| {
        time = time
            .checked_add(steps.varint()?)
            .map_or_else(contradiction, Ok)?;
        Ok(time)
    };
    (0..count).map(next).collect()
}

/// What the index says of the next nets.
enum Entry {
    /// So many have no changes.
    Idle(u64),
    /// Its changes start this far after the last ones.
    Distance(u64),
    /// It has the changes of this net, counted from 1.
    SameAs(u64),
}

fn entry(index: &mut Bytes<'_>, is_signed: bool, last_lender: &mut u64) -> Decoded<Entry> {
    if is_signed && index.0[0] & 1 == 1 {
        match index.signed_varint()? >> 1 {
            distance @ 1.. => return Ok(Entry::Distance(distance as u64)),
            0 => {}
            lender => *last_lender = lender.unsigned_abs(),
        }
        return Ok(Entry::SameAs(*last_lender));
    }
    Ok(match index.varint()? {
        0 if !is_signed => Entry::SameAs(index.varint()?),
        number if number & 1 == 1 => Entry::Distance(number >> 1),
        number => Entry::Idle(number >> 1),
    })
}

fn places(
    mut index: Bytes<'_>,
    is_signed: bool,
    end: usize,
    codes: usize,
) -> Decoded<Vec<Range<usize>>> {
    let (mut places, mut borrowers) = (Vec::<Range<usize>>::new(), Vec::new());
    let (mut start, mut last_own, mut last_lender) = (0, None, 0);
    while !index.0.is_empty() {
        match entry(&mut index, is_signed, &mut last_lender)? {
            Entry::Idle(count) if count <= codes.saturating_sub(places.len()) as u64 => {
                places.resize(places.len() + count as usize, 0..0);
            }
            Entry::Distance(distance) if (1..(end - start) as u64).contains(&distance) => {
                start += distance as usize;
                if let Some(last) = last_own.replace(places.len()) {
                    places[last].end = start;
                }
                places.push(start..end);
            }
            Entry::SameAs(lender) if (1..=places.len() as u64).contains(&lender) => {
                borrowers.push((places.len(), lender as usize - 1));
                places.push(0..0);
            }
            _ => return contradiction(),
        }
    }
    for (borrower, lender) in borrowers {
        places[borrower] = places[lender].clone();
    }
    places.resize(codes, 0..0);
    Ok(places)
}
