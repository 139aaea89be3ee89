//! The adaptive Huffman tree of MicroType Express.
//!
//! Nodes live in numbered slots, the root in slot 1, and weights never rise with the slot number.
//! Siblings share the slots `2k` and `2k + 1`, so a slot's low bit is its code bit. A swap exchanges
//! what two slots hold; each slot keeps its parent, and a subtree follows its root.

use std::fmt;
use std::io::{Read, Write};
use std::sync::OnceLock;

use crate::Result;
use crate::io::{BitReader, BitWriter, MSB_FIRST};

/// The largest alphabet.
pub(crate) const MAX_SYMBOLS: usize = 512;

const SLOTS: usize = 2 * MAX_SYMBOLS;
const ROOT: usize = 1;
/// Marks a slot's content as a symbol rather than the slot of its first child.
const LEAF: u16 = 0x8000;

/// A symbol's code. Weights stay under 2^25, which keeps a Huffman tree under 40 levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Code {
    pub bits: u64,
    pub length: u32,
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:01$b}", self.bits, self.length as usize)
    }
}

#[derive(Clone)]
pub(crate) struct Tree {
    weight: [u32; SLOTS],
    parent: [u16; SLOTS],
    content: [u16; SLOTS],
    /// Kept up to date because the LZCOMP packer asks for code lengths far more often than they change.
    depth: [u8; SLOTS],
    leaf_slot: [u16; MAX_SYMBOLS],
}

/// The mask changes nothing; it spares the hot loops their bounds checks.
#[inline(always)]
fn slot(stored: u16) -> usize {
    usize::from(stored) % SLOTS
}

impl Tree {
    /// A primed tree for `symbols` symbols: 2 to 512, but neither 257 nor 258.
    pub fn new(symbols: usize) -> Box<Self> {
        // Priming costs as much as coding a short frame, so it is done once.
        static PRIMED: [OnceLock<Box<Tree>>; MAX_SYMBOLS + 1] =
            [const { OnceLock::new() }; MAX_SYMBOLS + 1];
        PRIMED[symbols]
            .get_or_init(|| Self::primed(symbols))
            .clone()
    }

    fn primed(symbols: usize) -> Box<Self> {
        let mut tree = Box::new(Self {
            weight: [0; SLOTS],
            parent: [0; SLOTS],
            content: [0; SLOTS],
            depth: [0; SLOTS],
            leaf_slot: [0; MAX_SYMBOLS],
        });
        for at in (ROOT..2 * symbols).rev() {
            tree.parent[at] = (at / 2) as u16;
            tree.depth[at] = at.ilog2() as u8;
            if let Some(symbol) = at.checked_sub(symbols) {
                tree.weight[at] = 1;
                tree.place(at, LEAF | symbol as u16);
            } else {
                tree.weight[at] = tree.weight[2 * at] + tree.weight[2 * at + 1];
                tree.content[at] = 2 * at as u16;
            }
        }
        tree.prime(symbols);
        tree
    }

    /// Alphabets of LZCOMP's size start out favouring its short copies and its first two repeats.
    fn prime(&mut self, symbols: usize) {
        if (257..MAX_SYMBOLS).contains(&symbols) {
            for (symbol, times) in [(256, 1), (257, 1), (symbols - 3, 12), (symbols - 2, 6)] {
                (0..times).for_each(|_| self.count(symbol));
            }
        } else {
            (0..symbols).chain(0..symbols).for_each(|s| self.count(s));
        }
    }

    /// The length of the symbol's present code.
    #[inline]
    pub fn code_length(&self, symbol: usize) -> u32 {
        self.depth[self.leaf(symbol)].into()
    }

    #[inline]
    fn encode(&mut self, symbol: usize) -> Code {
        let mut at = self.leaf(symbol);
        let (mut bits, mut length) = (0, 0);
        // The code's path is also the update's until the first swap, so one walk serves both.
        while at != ROOT && !self.is_tied(at) {
            self.weight[at] += 1;
            bits |= (at as u64 & 1) << length;
            length += 1;
            at = slot(self.parent[at]);
        }
        let uncounted = at;
        while at != ROOT {
            bits |= (at as u64 & 1) << length;
            length += 1;
            at = slot(self.parent[at]);
        }
        self.count_from(uncounted);
        Code { bits, length }
    }

    /// Writes the symbol's code, and counts the symbol.
    #[inline]
    pub fn write(
        &mut self,
        symbol: usize,
        output: &mut BitWriter<impl Write, MSB_FIRST>,
    ) -> Result<Code> {
        let code = self.encode(symbol);
        output.put(code.bits, code.length)?;
        Ok(code)
    }

    /// Reads one code, and counts its symbol.
    #[inline(always)]
    pub fn read(&mut self, input: &mut BitReader<impl Read, MSB_FIRST>) -> Result<(usize, Code)> {
        let mut code = Code { bits: 0, length: 0 };
        let mut at = ROOT;
        let mut content = self.content[ROOT];
        // Most symbols swap nothing, so count on the way down, and take that back after a tie.
        let mut has_tie = false;
        while content & LEAF == 0 {
            let window = input.peek(32)?;
            let mut used = 0;
            while content & LEAF == 0 && used < 32 {
                at = slot(content | (window << used >> 31) as u16);
                content = self.content[at];
                has_tie |= self.is_tied(at);
                self.weight[at] += 1;
                used += 1;
            }
            input.skip(used);
            code.bits = code.bits << used | u64::from(window) >> (32 - used);
            code.length += used;
        }
        if has_tie {
            self.uncount_from(at);
            self.count_from(at);
        } else {
            self.weight[ROOT] += 1;
        }
        Ok((usize::from(content & !LEAF), code))
    }

    fn uncount_from(&mut self, mut at: usize) {
        while at != ROOT {
            self.weight[at] -= 1;
            at = slot(self.parent[at]);
        }
    }

    fn count(&mut self, symbol: usize) {
        self.count_from(self.leaf(symbol));
    }

    #[inline]
    fn count_from(&mut self, mut at: usize) {
        while at != ROOT {
            if self.is_tied(at) {
                at = self.move_ahead_of_equals(at);
            }
            self.weight[at % SLOTS] += 1;
            at = slot(self.parent[at % SLOTS]);
        }
        self.weight[ROOT] += 1;
    }

    #[inline(always)]
    fn leaf(&self, symbol: usize) -> usize {
        slot(self.leaf_slot[symbol % MAX_SYMBOLS])
    }

    #[inline(always)]
    fn is_tied(&self, at: usize) -> bool {
        self.weight[at.wrapping_sub(1) % SLOTS] == self.weight[at % SLOTS]
    }

    /// Swaps a node with the first of its weight, so that it can grow and leave the slots in order.
    fn move_ahead_of_equals(&mut self, from: usize) -> usize {
        let weight = self.weight[from];
        let heavier = self.weight[..from].iter().rposition(|&w| w != weight);
        // The root outweighs every other node, so the search ends there at the latest.
        let to = heavier.unwrap_or(ROOT) + 1;
        let (rising, sinking) = (self.content[from], self.content[to]);
        self.place(to, rising);
        self.place(from, sinking);
        if self.depth[from] != self.depth[to] {
            self.measure_below(from);
            self.measure_below(to);
        }
        to
    }

    #[inline]
    fn place(&mut self, at: usize, content: u16) {
        self.content[at] = content;
        if content & LEAF != 0 {
            self.leaf_slot[usize::from(content) % MAX_SYMBOLS] = at as u16;
        } else {
            self.parent[slot(content)] = at as u16;
            self.parent[slot(content | 1)] = at as u16;
        }
    }

    fn measure_below(&mut self, at: usize) {
        let content = self.content[at];
        if content & LEAF == 0 {
            for child in [slot(content), slot(content | 1)] {
                self.depth[child] = self.depth[at] + 1;
                self.measure_below(child);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kept_lengths_match_the_codes_as_the_tree_changes() {
        for symbols in [2, 3, 8, 100, 256, 259, 307, 511, 512] {
            let mut tree = Tree::new(symbols);
            for step in 0..5000_usize {
                let symbol = (step * step / 7) % symbols % (1 + step % 300);
                assert_eq!(tree.code_length(symbol), tree.encode(symbol).length);
                assert!(tree.weight[ROOT..2 * symbols].is_sorted_by(|a, b| a >= b));
            }
        }
    }

    #[test]
    fn code_longer_than_one_peek_is_read() {
        // A tree that leans all the way: each level holds one leaf, and the last one two.
        let mut tree = Tree::new(36);
        for level in 0..35 {
            tree.place((2 * level).max(ROOT), 2 * level as u16 + 2);
            tree.place(2 * level + 3, LEAF | level as u16);
        }
        tree.place(70, LEAF | 35);
        (ROOT..72).for_each(|at| tree.weight[at] = 1000 - 2 * at as u32);
        let mut input = BitReader::new(&[0, 0, 0, 0, 0b0010_0000][..]);
        let (symbol, code) = tree.read(&mut input).unwrap();
        assert_eq!((symbol, code.bits, code.length), (34, 1, 35));
    }
}
