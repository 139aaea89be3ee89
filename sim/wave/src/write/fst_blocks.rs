//! The bytes of FST's blocks. Each is a kind, its length, and a body; whole numbers are big-endian.

use super::{Entry, VERSION, Variable};

const HEADER: u8 = 0;
const CHANGES: u8 = 1;
const GEOMETRY: u8 = 3;
const LZ4_HIERARCHY: u8 = 6;

/// What the header says of the whole file.
#[derive(Default)]
pub(super) struct Summary {
    pub start: u64,
    pub end: u64,
    pub scopes: u64,
    pub signals: u64,
    pub blocks: u64,
}

/// One signal's share of a block.
pub(super) struct Track {
    opening_value: Vec<u8>,
    pub value: Vec<u8>,
    pub changes: Vec<u8>,
    pub last_step: u64,
}

impl Track {
    pub fn new(width: usize) -> Self {
        Self {
            opening_value: vec![b'x'; width],
            value: vec![b'x'; width],
            changes: Vec::new(),
            last_step: 0,
        }
    }

    pub fn start_block(&mut self) {
        self.opening_value.clone_from(&self.value);
        self.changes = Vec::new();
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
    let (writer_memory, names) = (0, summary.signals);
    put_words(&mut body, &[writer_memory, summary.scopes, names]);
    put_words(&mut body, &[summary.signals, summary.blocks]);
    body.extend(NANOSECONDS.to_be_bytes());
    body.extend(VERSION.bytes());
    body.resize(body.len() + VERSION_BYTES - VERSION.len() + TAIL_BYTES, 0);
    block(HEADER, &body)
}

pub(super) fn geometry(tracks: &[Track]) -> Vec<u8> {
    let mut widths = Vec::new();
    for track in tracks {
        put_varint(&mut widths, track.value.len() as u64);
    }
    let mut body = Vec::new();
    put_words(&mut body, &[widths.len() as u64, tracks.len() as u64]);
    body.extend(widths);
    block(GEOMETRY, &body)
}

pub(super) fn names(entries: &[Entry<'_>]) -> Vec<u8> {
    const ENTER_MODULE: [u8; 2] = [254, 0];
    const LEAVE: u8 = 255;
    const WIRE_WITHOUT_DIRECTION: [u8; 2] = [16, 0];
    const NO_ALIAS: u64 = 0;
    let mut tree = Vec::new();
    let mut tables = 0;
    for entry in entries {
        match *entry {
            Entry::Enter(name) => {
                tree.extend(ENTER_MODULE);
                put_text(&mut tree, name);
                put_text(&mut tree, "");
            }
            Entry::Leave => tree.push(LEAVE),
            Entry::Variable(_, variable) => {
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
                put_varint(&mut tree, NO_ALIAS);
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
    let unpacked_bytes: usize = tracks.iter().map(|track| track.changes.len()).sum();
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

/// An odd entry of the index is the distance to a signal's changes; an even one skips idle signals.
fn put_tracks(body: &mut Vec<u8>, tracks: &[Track]) {
    const LZ4: u8 = b'4';
    const STORED: u64 = 0;
    put_varint(body, tracks.len() as u64);
    let mut previous = body.len();
    body.push(LZ4);
    let mut index = Vec::new();
    for run in tracks.chunk_by(|a, b| a.changes.is_empty() && b.changes.is_empty()) {
        let changes = &run[0].changes;
        if changes.is_empty() {
            put_varint(&mut index, (run.len() as u64) << 1);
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

pub(super) fn put_varint(out: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}
