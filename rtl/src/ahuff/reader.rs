//! The adaptive Huffman decoding unit: code bits in, symbols out, from one tree or several.
//!
//! ```text
//! top pair --+-- bit --> [content of each position] --+-- leaf --> symbol --> [tree]
//!            '---------------- pair ------------------'   ^---- moved nodes ----'
//! ```
//!
//! It descends one level a cycle through its own copy of the tree's shape, while the tree is still
//! counting the symbol before. Most counts move no node. When one does, the descent is thrown away and
//! its bits are read again. A symbol is offered only once it can no longer change.

use super::bit_buffer::{Head, Moves};
use super::tree::{Node, Tree};
use crate::memory::Ram;
use crate::stream::Source;
use gatepress_hdl::prelude::*;

/// The position of the root's left child, in a tree at origin 0.
const TOP_PAIR: u64 = 2;

/// `C` is the width of a weight, and `W` that of a symbol.
#[derive(LogicBlock, Default)]
pub(crate) struct SymbolReader<const C: usize, const W: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// A pulse, while not `enable`d, makes a fresh tree of `symbols` at `origin`. Hold both until `busy`
    /// falls.
    pub build: Signal<In, Bit>,
    pub symbols: Signal<In, Bits<10>>,
    pub busy: Signal<Out, Bit>,
    /// The tree of the next code. As a symbol is taken, that is the code after it.
    pub origin: Signal<In, Node>,
    /// When this falls, the bits of a symbol not yet taken are given back.
    pub enable: Signal<In, Bit>,
    pub head: Signal<In, Head>,
    pub moves: Signal<Out, Moves>,
    /// A symbol includes half its tree's origin. Taking it commits its bits.
    pub output: Source<Bits<W>>,
    /// The bits have run out for good.
    pub starved: Signal<Out, Bit>,
    /// Part of a code has been read.
    pub inside_code: Signal<Out, Bit>,
    descending: DFF<Bit>,
    holding: DFF<Bit>,
    held_symbol: DFF<Bits<9>>,
    held_origin: DFF<Node>,
    out_of_bits: DFF<Bit>,
    contents: Ram<Node, 10>,
    tree: Tree<C>,
}

impl<const C: usize, const W: usize> SymbolReader<C, W> {
    /// Tables of `2^depth_log2` positions.
    pub(crate) fn new(depth_log2: usize) -> Self {
        let (contents, tree) = (Ram::new(depth_log2), Tree::new(depth_log2));
        with_defaults!(SymbolReader { contents, tree })
    }
}

impl<const C: usize, const W: usize> Logic for SymbolReader<C, W> {
    #[hdl_gen]
    fn update(&mut self) {
        let (head, enable) = (self.head.val(), self.enable.val());
        let (descending, holding) = (self.descending.q.val(), self.holding.q.val());
        let offered = self.tree.ready.val() && enable;
        let taken = offered && self.output.ready.val();
        self.tree.build.next = self.build.val();
        self.tree.symbols.next = self.symbols.val();
        self.tree.origin.next = self.held_origin.q.val();
        self.tree.symbol.next = self.held_symbol.q.val();
        self.tree.symbol_valid.next = holding && enable;
        self.tree.start.next = taken;
        self.tree.want_code.next = false;
        self.busy.next = self.tree.busy.val();
        self.output.data.next = bit_cast(self.held_symbol.q.val());
        self.output.valid.next = offered;
        self.starved.next = self.out_of_bits.q.val();
        self.inside_code.next = descending;

        let content = self.contents.read_data.val();
        let halt = !enable || self.tree.reshaping.val();
        let at_root = !descending && (!holding || taken);
        let at_leaf = descending && content.get_bit(0);
        let at_branch = descending && !content.get_bit(0);
        self.moves.next = Moves {
            take: !halt && head.present && (at_root || at_branch),
            commit: taken,
            rewind: halt && (descending || holding),
        };

        let mut pair = self.origin.val() | TOP_PAIR;
        if descending {
            pair = content;
            self.held_symbol.d.next = content.get_bits::<9>(1);
        }
        let placed = self.tree.placed.val();
        self.contents.read_enable.next = head.present;
        self.contents.read_address.next = pair.replace_bit(0, head.bit);
        self.contents.write_enable.next = placed.valid;
        self.contents.write_address.next = placed.position;
        self.contents.write_data.next = placed.content;

        if at_root || self.build.val() {
            self.held_origin.d.next = self.origin.val();
        }
        self.descending.d.next = at_branch || (at_root && head.present);
        self.holding.d.next = at_leaf || (holding && !taken);
        self.out_of_bits.d.next = head.exhausted && self.tree.settled.val() && !holding && !at_leaf;
        if halt || self.rst.val() {
            self.descending.d.next = false;
            self.holding.d.next = false;
            self.out_of_bits.d.next = false;
        }
    }
}
