//! What encoder and decoder both learn from the plain bytes.

use super::{Coding, Options};

/// The three bytes most recently seen in one context, rank 0 in the lowest byte.
#[derive(Clone, Copy)]
pub(super) struct Line(u32);

impl Line {
    #[inline]
    pub(super) fn byte(self, rank: u32) -> u8 {
        (self.0 >> (8 * rank)) as u8
    }

    /// Puts `byte` at rank 0, and moves the ranks below `vacated` up by one.
    #[inline]
    fn with_front(self, byte: u8, vacated: u32) -> Self {
        let moved = (0x100 << (8 * vacated)) - 1;
        Self(self.0 & !moved | (self.0 << 8 | u32::from(byte)) & moved)
    }
}

/// Keeps common bytes near its front, so that `full` can give them short literals.
pub(super) struct PseudoMoveToFront {
    index_of: [u8; 256],
    byte_at: [u8; 256],
}

impl PseudoMoveToFront {
    fn new() -> Self {
        let identity = std::array::from_fn(|index| index as u8);
        Self {
            index_of: identity,
            byte_at: identity,
        }
    }

    #[inline]
    pub(super) fn index_of(&self, byte: u8) -> u8 {
        self.index_of[usize::from(byte)]
    }

    #[inline]
    pub(super) fn byte_at(&self, index: u8) -> u8 {
        self.byte_at[usize::from(index)]
    }

    /// Exchanges `byte` with one about half-way to the front.
    #[inline]
    fn promote(&mut self, byte: u8, dither: u8) {
        let from = self.index_of(byte);
        let to = (from / 2) ^ dither;
        let displaced = self.byte_at(to);
        self.place(byte, to);
        self.place(displaced, from);
    }

    #[inline]
    fn place(&mut self, byte: u8, index: u8) {
        self.index_of[usize::from(byte)] = index;
        self.byte_at[usize::from(index)] = byte;
    }
}

/// The table of lines, the move-to-front table and the checksum.
pub(super) struct Model {
    pub(super) coding: Coding,
    pub(super) literals: PseudoMoveToFront,
    /// The index of the next byte's line.
    pub(super) context: usize,
    /// The count of bytes so far.
    pub(super) position: u64,
    lines: Box<[Line]>,
    sums: [u32; 2],
}

impl Model {
    pub(super) fn new(options: &Options) -> Self {
        let fresh = match options.coding {
            Coding::Hw => [0; 4],
            Coding::Full | Coding::HwRuns => [0, b' ', b'e', 0],
        };
        let context_bits = options.contexts_log2.min(6 * options.order);
        Self {
            coding: options.coding,
            literals: PseudoMoveToFront::new(),
            context: 0,
            position: 0,
            lines: vec![Line(u32::from_le_bytes(fresh)); 1 << context_bits].into(),
            sums: [0; 2],
        }
    }

    #[inline]
    pub(super) fn line(&self) -> Line {
        self.lines[self.context]
    }

    /// Moves past `byte`, which had `rank`. A literal counts as rank 2, since it displaces that byte.
    #[inline]
    pub(super) fn advance(&mut self, byte: u8, rank: u32) {
        if rank != 0 {
            self.lines[self.context] = self.line().with_front(byte, rank);
        }
        self.context = (self.context << 6 | usize::from(byte % 64)) & (self.lines.len() - 1);
        self.position += 1;
        if self.coding == Coding::Full {
            self.literals.promote(byte, (self.position % 8) as u8);
        }
        self.sums[0] = add_modulo_255(self.sums[0], byte.into());
        self.sums[1] = add_modulo_255(self.sums[1], self.sums[0]);
    }

    /// The two Fletcher sums, the first in the high byte.
    pub(super) fn checksum(&self) -> u32 {
        self.sums[0] << 8 | self.sums[1]
    }
}

#[inline]
fn add_modulo_255(sum: u32, term: u32) -> u32 {
    (sum + term).min((sum + term).wrapping_sub(255))
}
