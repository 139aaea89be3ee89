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

use super::tree::{Node, Tree};
use crate::memory::Ram;
use rust_hdl::prelude::*;

/// `C` is the width of a weight.
#[derive(LogicBlock, Default)]
pub(crate) struct SymbolReader<const C: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// A pulse, while not `enable`d, makes a fresh tree of `symbols` at `origin`. Hold both until `busy`
    /// falls.
    pub build: Signal<In, Bit>,
    pub symbols: Signal<In, Bits<10>>,
    pub busy: Signal<Out, Bit>,
    /// The tree of the next code. With `accept`, that is the code after `symbol`.
    pub origin: Signal<In, Node>,
    /// When this falls, the bits of a symbol not yet accepted are given back.
    pub enable: Signal<In, Bit>,
    pub next_bit: Signal<In, Bit>,
    pub has_bit: Signal<In, Bit>,
    /// No more bits will be added.
    pub bits_ended: Signal<In, Bit>,
    pub take_bit: Signal<Out, Bit>,
    pub rewind: Signal<Out, Bit>,
    /// Includes half its tree's origin.
    pub symbol: Signal<Out, Bits<9>>,
    pub symbol_valid: Signal<Out, Bit>,
    /// Takes the symbol, and commits its bits. Only with `symbol_valid`.
    pub accept: Signal<In, Bit>,
    /// The bits have run out for good.
    pub starved: Signal<Out, Bit>,
    /// Part of a code has been read.
    pub inside_code: Signal<Out, Bit>,
    halt: Signal<Local, Bit>,
    at_root: Signal<Local, Bit>,
    at_branch: Signal<Local, Bit>,
    at_leaf: Signal<Local, Bit>,
    pair: Signal<Local, Node>,
    descending: DFF<Bit>,
    holding: DFF<Bit>,
    held_symbol: DFF<Bits<9>>,
    held_origin: DFF<Node>,
    out_of_bits: DFF<Bit>,
    contents: Ram<Node, 10>,
    tree: Tree<C>,
}

impl<const C: usize> SymbolReader<C> {
    /// Tables of `2^depth_log2` positions.
    pub(crate) fn new(depth_log2: usize) -> Self {
        Self {
            contents: Ram::new(depth_log2),
            tree: Tree::new(depth_log2),
            ..Default::default()
        }
    }
}

impl<const C: usize> Logic for SymbolReader<C> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clk,
            descending,
            holding,
            held_symbol,
            held_origin,
            out_of_bits
        );
        self.tree.clk.next = self.clk.val();
        self.tree.rst.next = self.rst.val();
        self.tree.build.next = self.build.val();
        self.tree.symbols.next = self.symbols.val();
        self.tree.origin.next = self.held_origin.q.val();
        self.tree.symbol.next = self.held_symbol.q.val();
        self.tree.symbol_valid.next = self.holding.q.val() & self.enable.val();
        self.tree.start.next = self.accept.val();
        self.tree.want_code.next = false;
        self.busy.next = self.tree.busy.val();
        self.symbol.next = self.held_symbol.q.val();
        self.symbol_valid.next = self.tree.ready.val() & self.enable.val();
        self.starved.next = self.out_of_bits.q.val();
        self.inside_code.next = self.descending.q.val();

        self.halt.next = !self.enable.val() | self.tree.reshaping.val();
        self.at_root.next = !self.descending.q.val() & (!self.holding.q.val() | self.accept.val());
        self.at_leaf.next = self.descending.q.val() & self.contents.read_data.val().get_bit(0);
        self.at_branch.next = self.descending.q.val() & !self.contents.read_data.val().get_bit(0);
        self.take_bit.next =
            !self.halt.val() & self.has_bit.val() & (self.at_root.val() | self.at_branch.val());
        self.rewind.next = self.halt.val() & (self.descending.q.val() | self.holding.q.val());

        self.pair.next = self.origin.val() | 2;
        if self.descending.q.val() {
            self.pair.next = self.contents.read_data.val();
            self.held_symbol.d.next = self.contents.read_data.val().get_bits::<9>(1);
        }
        self.contents.clk.next = self.clk.val();
        self.contents.read_enable.next = self.has_bit.val();
        self.contents.read_address.next = self.pair.val().replace_bit(0, self.next_bit.val());
        self.contents.write_enable.next = self.tree.placed.val();
        self.contents.write_address.next = self.tree.placed_position.val();
        self.contents.write_data.next = self.tree.placed_content.val();

        if self.at_root.val() | self.build.val() {
            self.held_origin.d.next = self.origin.val();
        }
        self.descending.d.next = self.at_branch.val() | (self.at_root.val() & self.has_bit.val());
        self.holding.d.next = self.at_leaf.val() | (self.holding.q.val() & !self.accept.val());
        self.out_of_bits.d.next = self.bits_ended.val()
            & !self.has_bit.val()
            & self.tree.settled.val()
            & !self.holding.q.val()
            & !self.at_leaf.val();
        if self.halt.val() | self.rst.val() {
            self.descending.d.next = false;
            self.holding.d.next = false;
            self.out_of_bits.d.next = false;
        }
    }
}
