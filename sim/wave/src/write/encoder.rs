//! What the encoder of each format provides.

use crate::digits;

pub(super) const VERSION: &str = concat!("gatepress ", env!("CARGO_PKG_VERSION"));

/// A net's new value, if that fits a word and has no X. Bits above the net's width mean nothing.
#[derive(Clone, Copy, Default)]
pub(super) struct Change {
    pub net: usize,
    pub value: u64,
}

/// Any value of a net, in words with the least significant first.
#[derive(Clone, Copy)]
pub(super) struct Bits<'a> {
    pub width: usize,
    pub ones: &'a [u64],
    pub unknown: &'a [u64],
}

impl Bits<'_> {
    pub fn is_known(self) -> bool {
        self.unknown.iter().all(|&word| word == 0)
    }

    /// Replaces `text` with a `0`, `1` or `x` for each bit, the most significant first.
    pub fn spell(self, text: &mut Vec<u8>) {
        text.clear();
        for word in self.ones.iter().rev() {
            let digits = word
                .to_be_bytes()
                .map(|byte| digits::OF_BYTE[usize::from(byte)]);
            text.extend_from_slice(digits.as_flattened());
        }
        text.drain(..text.len() - self.width);
        if !self.is_known() {
            for (bit, digit) in text.iter_mut().rev().enumerate() {
                if self.unknown[bit / 64] >> (bit % 64) & 1 == 1 {
                    *digit = b'x';
                }
            }
        }
    }
}

/// Bytes on their way to the file. Its room is never cleared, so a writer may store whole words past
/// the end and then keep only what it means.
#[derive(Default)]
pub(super) struct Bytes {
    room: Vec<u8>,
    length: usize,
}

impl Bytes {
    /// At least `bytes` of room after the end.
    #[inline]
    pub fn room(&mut self, bytes: usize) -> &mut [u8] {
        if self.room.len() < self.length + bytes {
            self.grow(bytes);
        }
        &mut self.room[self.length..]
    }

    #[cold]
    fn grow(&mut self, bytes: usize) {
        self.room.resize((self.length + bytes) * 3 / 2, 0);
    }

    /// Keeps the first `bytes` of the room.
    #[inline]
    pub fn keep(&mut self, bytes: usize) {
        self.length += bytes;
    }

    #[inline]
    pub fn push(&mut self, bytes: &[u8]) {
        self.room(bytes.len())[..bytes.len()].copy_from_slice(bytes);
        self.keep(bytes.len());
    }

    /// Keeps the room for next time, unless most of it went unused.
    pub fn clear(&mut self) {
        if self.room.len() / 4 > self.length {
            self.room = Vec::new();
        }
        self.length = 0;
    }

    pub fn as_slice(&self) -> &[u8] {
        &self.room[..self.length]
    }
}

/// Turns changes into the bytes that follow a file's header. A step comes before the first change.
pub(super) trait Encoder: Send {
    fn step(&mut self, time: u64, out: &mut Bytes);

    fn changes(&mut self, changes: &[Change], out: &mut Bytes);

    fn bits(&mut self, net: usize, bits: Bits<'_>, out: &mut Bytes);

    /// Ends the file, and gives the bytes to write over its start, if any.
    fn finish(&mut self, out: &mut Bytes) -> Option<Vec<u8>>;
}
