//! The bytes of FST's blocks. Each is a kind, its length, and a body; whole numbers are big-endian.

use super::encoder::{Bytes, VERSION};
use super::layout::Entry;
use super::variable::Variable;
use rustc_hash::FxHashMap;

const HEADER: u8 = 0;
/// The kind in which a net may borrow the changes of another.
const CHANGES: u8 = 5;
const GEOMETRY: u8 = 3;
const LZ4_HIERARCHY: u8 = 6;

/// What the header says of the whole file.
#[derive(Default)]
pub(super) struct Summary {
    pub start: u64,
    pub end: u64,
    pub scopes: u64,
    pub names: u64,
    pub tracks: u64,
    pub blocks: u64,
}

/// One net's share of a block.
pub(super) struct Track {
    opening_value: Vec<u8>,
    pub width: usize,
    /// The last value, unless `number` has it.
    pub value: Vec<u8>,
    pub number: Option<u64>,
    pub changes: Bytes,
    pub last_step: u64,
}

impl Track {
    pub fn new(width: usize) -> Self {
        Self {
            opening_value: vec![b'x'; width],
            value: vec![b'x'; width],
            width,
            number: None,
            changes: Bytes::default(),
            last_step: 0,
        }
    }

    pub fn start_block(&mut self) {
        self.opening_value.clone_from(&self.value);
        self.changes.clear();
        self.last_step = 0;
    }
}

pub(super) fn header(summary: &Summary) -> Vec<u8> {
    const NANOSECONDS: i8 = -9;
    const VERSION_BYTES: usize = 128;
    // An empty date, the language (0 is Verilog) and an offset of 0 for all times.
    const TAIL_BYTES: usize = 119 + 1 + 8;
    let mut body = Vec::new();
    put_words(&mut body, &[summary.start, summary.end]);
    // Readers learn the byte order of reals from this number.
    body.extend(std::f64::consts::E.to_le_bytes());
    let writer_memory = 0;
    put_words(&mut body, &[writer_memory, summary.scopes, summary.names]);
    put_words(&mut body, &[summary.tracks, summary.blocks]);
    body.extend(NANOSECONDS.to_be_bytes());
    body.extend(VERSION.bytes());
    body.resize(body.len() + VERSION_BYTES - VERSION.len() + TAIL_BYTES, 0);
    block(HEADER, &body)
}

pub(super) fn geometry(tracks: &[Track]) -> Vec<u8> {
    let mut widths = Vec::new();
    for track in tracks {
        put_varint(&mut widths, track.width as u64);
    }
    let mut body = Vec::new();
    put_words(&mut body, &[widths.len() as u64, tracks.len() as u64]);
    body.extend(widths);
    block(GEOMETRY, &body)
}

pub(super) fn names(entries: &[Entry<'_>], track_of: &[usize]) -> Vec<u8> {
    const ENTER_MODULE: [u8; 2] = [254, 0];
    const LEAVE: u8 = 255;
    const WIRE_WITHOUT_DIRECTION: [u8; 2] = [16, 0];
    let mut tree = Vec::new();
    let (mut tables, mut tracks) = (0, 0);
    for entry in entries {
        match *entry {
            Entry::Enter(name) => {
                tree.extend(ENTER_MODULE);
                put_text(&mut tree, name);
                put_text(&mut tree, "");
            }
            Entry::Leave => tree.push(LEAVE),
            Entry::Variable(net, variable) => {
                if !variable.states.is_empty() {
                    tables += 1;
                    put_states(&mut tree, variable, tables);
                }
                tree.extend(WIRE_WITHOUT_DIRECTION);
                match variable.width - 1 {
                    0 => put_text(&mut tree, &variable.name),
                    top => put_text(&mut tree, &format!("{} [{top}:0]", variable.name)),
                }
                put_varint(&mut tree, variable.width as u64);
                // 0 starts the next track. An alias gives its own, counted from 1.
                let is_alias = track_of[net] < tracks;
                put_varint(
                    &mut tree,
                    if is_alias {
                        track_of[net] as u64 + 1
                    } else {
                        0
                    },
                );
                tracks += usize::from(!is_alias);
            }
        }
    }
    let mut body = Vec::new();
    put_words(&mut body, &[tree.len() as u64]);
    body.extend(lz4_flex::compress(&tree));
    block(LZ4_HIERARCHY, &body)
}

/// Defines a table, and then applies it to the next variable by the same attribute with no text.
fn put_states(tree: &mut Vec<u8>, variable: &Variable, table: u64) {
    const ENUM_ATTRIBUTE: [u8; 3] = [252, 0, 7];
    let (name, width, count) = (&variable.name, variable.width, variable.states.len());
    let values: Vec<_> = (0..count)
        .map(|value| format!("{value:0width$b}"))
        .collect();
    let (states, values) = (variable.states.join(" "), values.join(" "));
    for text in [&format!("{name}_t {count} {states} {values}"), ""] {
        tree.extend(ENUM_ATTRIBUTE);
        put_text(tree, text);
        put_varint(tree, table);
    }
}

/// The values at the start, each signal's changes, an index to those, and the times.
pub(super) fn changes(tracks: &[Track], times: &[u64]) -> Vec<u8> {
    let mut body = Vec::new();
    let unpacked_bytes: usize = tracks
        .iter()
        .map(|track| track.changes.as_slice().len())
        .sum();
    let (start, end) = (times[0], times[times.len() - 1]);
    put_words(&mut body, &[start, end, unpacked_bytes as u64]);

    let opening = tracks.iter().flat_map(|track| &track.opening_value);
    let opening: Vec<u8> = opening.copied().collect();
    let packed = deflate_if_shorter(&opening);
    for number in [opening.len(), packed.len(), tracks.len()] {
        put_varint(&mut body, number as u64);
    }
    body.extend(packed);

    put_tracks(&mut body, tracks);

    let mut steps = Vec::new();
    for (time, previous) in times.iter().zip([0].iter().chain(times)) {
        put_varint(&mut steps, time - previous);
    }
    let packed = deflate_if_shorter(&steps);
    body.extend(&packed);
    let sizes = [steps.len(), packed.len(), times.len()];
    put_words(&mut body, &sizes.map(|size| size as u64));
    block(CHANGES, &body)
}

/// An odd entry of the index is the distance to a net's changes, and an even one skips idle nets. A
/// zero leads the number, from 1, of an earlier net that has the same changes.
fn put_tracks(body: &mut Vec<u8>, tracks: &[Track]) {
    const LZ4: u8 = b'4';
    const STORED: u64 = 0;
    put_varint(body, tracks.len() as u64);
    let mut previous = body.len();
    body.push(LZ4);
    let mut index = Vec::new();
    let (mut first_with, mut count) = (FxHashMap::default(), 0);
    let is_idle = |track: &Track| track.changes.as_slice().is_empty();
    for run in tracks.chunk_by(|a, b| is_idle(a) && is_idle(b)) {
        let changes = run[0].changes.as_slice();
        count += run.len() as u64;
        if changes.is_empty() {
            put_varint(&mut index, (run.len() as u64) << 1);
            continue;
        }
        let first = *first_with.entry(changes).or_insert(count);
        if first != count {
            index.push(0);
            put_varint(&mut index, first);
            continue;
        }
        put_varint(&mut index, ((body.len() - previous) as u64) << 1 | 1);
        previous = body.len();
        let packed = lz4_flex::compress(changes);
        if packed.len() < changes.len() {
            put_varint(body, changes.len() as u64);
            body.extend(packed);
        } else {
            put_varint(body, STORED);
            body.extend(changes);
        }
    }
    body.extend(&index);
    put_words(body, &[index.len() as u64]);
}

/// Readers take data whose two lengths are equal as stored.
fn deflate_if_shorter(bytes: &[u8]) -> Vec<u8> {
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(bytes, 4);
    if packed.len() < bytes.len() {
        packed
    } else {
        bytes.to_vec()
    }
}

fn block(kind: u8, body: &[u8]) -> Vec<u8> {
    let length = (size_of::<u64>() + body.len()) as u64;
    [&[kind][..], &length.to_be_bytes(), body].concat()
}

fn put_words(out: &mut Vec<u8>, words: &[u64]) {
    out.extend(words.iter().flat_map(|word| word.to_be_bytes()));
}

fn put_text(out: &mut Vec<u8>, text: &str) {
    out.extend(text.bytes().chain([0]));
}

fn put_varint(out: &mut Vec<u8>, number: u64) {
    let mut room = [0; 10];
    let length = varint(number, &mut room);
    out.extend_from_slice(&room[..length]);
}

/// Puts `number` at the start of `room`, seven bits to a byte, and gives its length.
#[inline]
pub(super) fn varint(mut number: u64, room: &mut [u8]) -> usize {
    let mut length = 0;
    while number >= 0x80 {
        room[length] = number as u8 | 0x80;
        (number, length) = (number >> 7, length + 1);
    }
    room[length] = number as u8;
    length + 1
}
