//! Merges the nets' changes, which FST keeps apart, into the order of their times.
//!
//! A change is the count of steps since the net's last one, with the value or its kind in the low bits.

use super::block::Block;
use super::bytes::{Bytes, WORD, contradiction};
use super::frame::{Frame, Shape};
use crate::digits;
use crate::read::decoder::{Decoded, Sender};
use crate::read::values::real_text;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// Ends a list of tracks.
const NONE: u32 = u32::MAX;

/// What is left of one net's changes in a block.
struct Track<'a> {
    code: usize,
    shape: Shape,
    /// The start of its next change, which has been taken from `rest`.
    head: u64,
    rest: Bytes<'a>,
    /// Another track that is due at the same step.
    next: u32,
}

/// For each step, the first of the tracks that change then.
struct Agenda(Vec<u32>);

impl Agenda {
    /// Enters the track's next change, if it has one after that at `step`.
    #[inline]
    fn enter(&mut self, index: u32, track: &mut Track<'_>, step: usize) -> Decoded<()> {
        if track.rest.0.is_empty() {
            return Ok(());
        }
        track.head = track.rest.varint()?;
        let value_bits = if track.shape == Shape::Bits(1) {
            2 << (track.head & 1)
        } else {
            1
        };
        let Some(first) = self.0.get_mut(step + (track.head >> value_bits) as usize) else {
            return contradiction();
        };
        track.next = std::mem::replace(first, index);
        Ok(())
    }
}

pub(super) fn decode(frame: &Frame, codes: &[usize], sender: &mut Sender) -> Decoded<()> {
    for (index, (place, has_signed_index)) in frame.blocks.iter().enumerate() {
        let body = frame.bytes(place.clone())?;
        let block = Block::new(&body, *has_signed_index, frame.shapes.len())?;
        if index == 0 && block.times.first().is_none_or(|&first| first > block.start) {
            send_opening_values(frame, &block, sender)?;
        }
        send_changes(frame, &block, codes, sender)?;
    }
    Ok(())
}

fn send_opening_values(frame: &Frame, block: &Block<'_>, sender: &mut Sender) -> Decoded<()> {
    let values = block.opening_values()?;
    let mut values = Bytes(&values);
    sender.step(block.start)?;
    for (code, shape) in frame.shapes.iter().enumerate() {
        match *shape {
            // Nets may be declared after the first block.
            _ if values.0.is_empty() => break,
            Shape::Bits(width) => sender.text(code, values.take(width)?),
            Shape::Real => sender.text(code, &real(frame, values.take(WORD)?)),
            Shape::Text => {}
        }
    }
    Ok(())
}

fn send_changes(
    frame: &Frame,
    block: &Block<'_>,
    codes: &[usize],
    sender: &mut Sender,
) -> Decoded<()> {
    let busy = || codes.iter().filter(|&&code| !block.places[code].is_empty());
    let mut unpacked = FxHashMap::default();
    for place in busy().map(|&code| &block.places[code]) {
        if let Entry::Vacant(entry) = unpacked.entry(place) {
            entry.insert(block.track(place.clone())?);
        }
    }
    let mut tracks = Vec::from_iter(busy().map(|&code| Track {
        code,
        shape: frame.shapes[code],
        head: 0,
        rest: Bytes(&unpacked[&block.places[code]]),
        next: NONE,
    }));
    let mut agenda = Agenda(vec![NONE; block.times.len()]);
    for (index, track) in (0..).zip(&mut tracks) {
        agenda.enter(index, track, 0)?;
    }
    for (step, &time) in block.times.iter().enumerate() {
        if agenda.0[step] != NONE {
            sender.step(time)?;
        }
        while agenda.0[step] != NONE {
            let index = agenda.0[step];
            let track = &mut tracks[index as usize];
            agenda.0[step] = track.next;
            send_value(frame, track, sender)?;
            agenda.enter(index, track, step)?;
        }
    }
    Ok(())
}

#[inline]
fn send_value(frame: &Frame, track: &mut Track<'_>, sender: &mut Sender) -> Decoded<()> {
    let (code, is_binary) = (track.code, track.head & 1 == 0);
    if let (Shape::Bits(width @ ..=64), true, Some(&word)) =
        (track.shape, is_binary, track.rest.0.first_chunk())
    {
        // A bit is in the head. A vector follows it, packed from its top bit.
        let (number, length) = match width {
            1 => (track.head >> 1 & 1, 0),
            _ => (u64::from_be_bytes(word) >> (64 - width), width.div_ceil(8)),
        };
        sender.number(code, number, width);
        return track.rest.take(length).map(drop);
    }
    send_any_value(frame, track, sender)
}

#[inline(never)]
fn send_any_value(frame: &Frame, track: &mut Track<'_>, sender: &mut Sender) -> Decoded<()> {
    let Track { code, head, .. } = *track;
    let (rest, is_binary) = (&mut track.rest, head & 1 == 0);
    match track.shape {
        Shape::Bits(1) if is_binary => sender.number(code, head >> 1 & 1, 1),
        Shape::Bits(1) => sender.text(code, &[b"xzhuwl-?"[(head >> 1 & 7) as usize]]),
        Shape::Bits(width) if is_binary => {
            sender.packed(code, rest.take(width.div_ceil(8))?, width)
        }
        Shape::Bits(width) => sender.text(code, rest.take(width)?),
        // Writers pack a real too, if its bytes happen to be the characters 0 and 1.
        Shape::Real if is_binary => sender.text(
            code,
            &real(frame, &digits::OF_BYTE[usize::from(rest.byte()?)]),
        ),
        Shape::Real => sender.text(code, &real(frame, rest.take(WORD)?)),
        Shape::Text => {
            let length = rest.varint()?;
            sender.text(code, rest.take(length as usize)?);
        }
    }
    Ok(())
}

fn real(frame: &Frame, bytes: &[u8]) -> Vec<u8> {
    let bytes = bytes.try_into().unwrap_or_default();
    real_text(match frame.has_big_endian_reals {
        true => f64::from_be_bytes(bytes),
        false => f64::from_le_bytes(bytes),
    })
}
