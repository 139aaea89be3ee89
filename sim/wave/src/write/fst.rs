//! Writes FST: gathers each net's changes, and writes them as a block every few megabytes.
//!
//! The `fst-writer` crate cannot write the enum tables that give states their names.

use super::encoder::{Bits, Bytes, Change, Encoder};
use super::fst_blocks::{self, Summary, Track, varint};
use super::layout::{Entry, Layout};
use crate::digits;

/// A reader holds one block in memory, and so does the writer.
const BLOCK_BYTES: usize = 8 << 20;
/// The longest count of steps, and a word.
const CHANGE_BYTES: usize = 10 + 8;

pub(super) struct Fst {
    summary: Summary,
    /// In the order of their first names, which is how FST numbers nets.
    tracks: Vec<Track>,
    track_of: Vec<usize>,
    /// The times of the block that is being gathered.
    times: Vec<u64>,
    gathered_bytes: usize,
}

impl Fst {
    pub fn new(layout: &Layout<'_>, header: &mut Vec<u8>) -> Self {
        let mut summary = Summary::default();
        let mut tracks = Vec::new();
        let mut track_of = vec![usize::MAX; layout.nets.len()];
        for entry in &layout.entries {
            match *entry {
                Entry::Enter(_) => summary.scopes += 1,
                Entry::Leave => {}
                Entry::Variable(net, variable) => {
                    summary.names += 1;
                    if track_of[net] == usize::MAX {
                        track_of[net] = tracks.len();
                        tracks.push(Track::new(variable.width));
                    }
                }
            }
        }
        summary.tracks = tracks.len() as u64;
        header.extend(fst_blocks::header(&summary));
        header.extend(fst_blocks::geometry(&tracks));
        header.extend(fst_blocks::names(&layout.entries, &track_of));
        Self {
            summary,
            tracks,
            track_of,
            times: Vec::new(),
            gathered_bytes: 0,
        }
    }

    fn write_block(&mut self, out: &mut Bytes) {
        out.push(&fst_blocks::changes(&self.tracks, &self.times));
        self.summary.blocks += 1;
        self.times.clear();
        self.gathered_bytes = 0;
        for track in &mut self.tracks {
            if let Some(number) = track.number {
                track.value = digits::spell(number, track.width).collect();
            }
            track.start_block();
        }
    }

    /// A net's track, and the steps since its last change.
    #[inline]
    fn track(&mut self, net: usize) -> (&mut Track, u64) {
        let (track, step) = (
            &mut self.tracks[self.track_of[net]],
            self.times.len() as u64 - 1,
        );
        let steps = step - std::mem::replace(&mut track.last_step, step);
        (track, steps)
    }
}

/// A change is the count of steps since the last one, with the value or its kind in the low bits. A
/// vector follows that, packed from its top bit if it has no X.
impl Encoder for Fst {
    fn step(&mut self, time: u64, out: &mut Bytes) {
        if self.gathered_bytes >= BLOCK_BYTES {
            self.write_block(out);
        }
        if self.summary.blocks == 0 && self.times.is_empty() {
            self.summary.start = time;
        }
        self.summary.end = time;
        self.times.push(time);
        self.gathered_bytes += size_of::<u64>();
    }

    fn changes(&mut self, changes: &[Change], _: &mut Bytes) {
        for &Change { net, value } in changes {
            let (track, steps) = self.track(net);
            let is_bit = usize::from(track.width == 1);
            let head = (steps << is_bit | value & is_bit as u64) << 1;
            let room = track.changes.room(CHANGE_BYTES);
            let mut length = varint(head, room);
            room[length..][..8].copy_from_slice(&(value << (64 - track.width)).to_be_bytes());
            length += track.width.div_ceil(8) - is_bit;
            track.changes.keep(length);
            track.number = Some(value);
            self.gathered_bytes += length;
        }
    }

    fn bits(&mut self, net: usize, bits: Bits<'_>, _: &mut Bytes) {
        let (track, steps) = self.track(net);
        bits.spell(&mut track.value);
        track.number = None;
        let text = &track.value[..];
        let is_known = bits.is_known() || !text.contains(&b'x');
        let room = track.changes.room(CHANGE_BYTES + text.len());
        let length = match *text {
            [b'x'] => varint(steps << 4 | 1, room),
            [bit] => varint(steps << 2 | u64::from(bit & 1) << 1, room),
            _ if is_known => {
                let head = varint(steps << 1, room);
                let (eights, rest) = text.as_chunks();
                let mut last = [b'0'; 8];
                last[..rest.len()].copy_from_slice(rest);
                for (byte, &eight) in room[head..].iter_mut().zip(eights.iter().chain([&last])) {
                    *byte = digits::byte(eight) as u8;
                }
                head + text.len().div_ceil(8)
            }
            _ => {
                let head = varint(steps << 1 | 1, room);
                room[head..][..text.len()].copy_from_slice(text);
                head + text.len()
            }
        };
        track.changes.keep(length);
        self.gathered_bytes += length;
    }

    fn finish(&mut self, out: &mut Bytes) -> Option<Vec<u8>> {
        self.write_block(out);
        Some(fst_blocks::header(&self.summary))
    }
}
