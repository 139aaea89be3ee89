//! What a block is made of, and how each item is spelled in the symbols of the three trees.

use std::fmt;

use crate::ahuff::tree::Tree;
use crate::trace::ShowByte;

/// From this distance on, the shortest copy has three bytes rather than two.
pub(super) const FAR: u32 = 512;
/// How far back the three one-byte repeats look.
pub(super) const REPEAT_DISTANCES: [usize; 3] = [2, 4, 6];
/// The main tree's first symbol that is not a literal.
pub(super) const FIRST_COPY_SYMBOL: usize = 256;
/// Set in a length symbol, above its base-4 digit, when another digit follows.
pub(super) const MORE_DIGITS: usize = 4;

/// A stretch of history, written again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    pub length: u32,
    /// Back to the source's last byte, so a copy never overlaps its own output.
    pub distance: u32,
}

impl Match {
    pub fn shortest_length(distance: u32) -> u32 {
        2 + u32::from(distance >= FAR)
    }

    /// How far back the source's first byte is.
    pub fn reach(self) -> u32 {
        self.distance + self.length - 1
    }

    #[inline]
    pub fn distance_digits(self) -> u32 {
        ((self.distance - 1) | 1).ilog2() / 3 + 1
    }

    /// Its symbol in the main tree, then those in the length tree, then those in the distance tree.
    #[inline]
    pub fn symbols(
        self,
    ) -> (
        usize,
        impl Iterator<Item = usize>,
        impl Iterator<Item = usize>,
    ) {
        let extra = self.length - Self::shortest_length(self.distance);
        let length_symbol = move |place: u32| {
            (extra >> (2 * place) & 3) as usize | if place > 0 { MORE_DIGITS } else { 0 }
        };
        let top_place = (extra | 1).ilog2() / 2;
        let digits = self.distance_digits();
        let distance_symbol = move |place: u32| ((self.distance - 1) >> (3 * place) & 7) as usize;
        (
            FIRST_COPY_SYMBOL + 8 * (digits as usize - 1) + length_symbol(top_place),
            (0..top_place).rev().map(length_symbol),
            (0..digits).rev().map(distance_symbol),
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Literal(u8),
    /// The byte at this index of [`REPEAT_DISTANCES`].
    Repeat(usize),
    Copy(Match),
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Literal(byte) => write!(f, "literal {}", ShowByte(byte)),
            Self::Repeat(index) => write!(f, "repeat of the byte {} back", REPEAT_DISTANCES[index]),
            Self::Copy(Match { length, distance }) => {
                write!(f, "copy of {length} bytes at distance {distance}")
            }
        }
    }
}

/// The adaptive state that the packer and the unpacker share.
pub(super) struct Trees {
    pub main: Box<Tree>,
    pub length: Box<Tree>,
    pub distance: Box<Tree>,
    /// The main tree's symbol for `Item::Repeat(0)`.
    pub first_repeat_symbol: usize,
    pub max_distance: u32,
}

impl Trees {
    /// The block's length decides how many octal digits a distance may have, and so the alphabet.
    pub fn for_block(length: u32) -> Self {
        let digits = (length.saturating_sub(1) | 1).ilog2() / 3 + 1;
        let first_repeat_symbol = FIRST_COPY_SYMBOL + 8 * digits as usize;
        Self {
            main: Tree::new(first_repeat_symbol + REPEAT_DISTANCES.len()),
            length: Tree::new(8),
            distance: Tree::new(8),
            first_repeat_symbol,
            max_distance: 1 << (3 * digits),
        }
    }
}
