//! The adaptive Huffman tree: builds it, primes it, and counts symbols into it.
//!
//! ```text
//! build --> [builder] --nodes--------.
//!               '--> [primer] --.    v
//! symbol -----------------------+--> [updater] --> code bits, moved nodes
//! ```
//!
//! A tree of N symbols has its nodes at *positions* 1 (the root) to 2N - 1, heaviest first. Siblings
//! sit at 2k and 2k + 1, so a node's code bit is the low bit of its position. What sits at a position
//! is its *content*: 2s + 1 for the leaf of symbol s, or the position of the left child, which is even.
//!
//! Several trees can share the tables. Each adds its *origin*, a multiple of a power of two no less
//! than 2N, to all its positions and contents, and so half its origin to its symbols.

mod builder;
mod climber;
mod primer;
mod updater;
mod weights;

use builder::Builder;
use primer::Primer;
use rust_hdl::prelude::*;
use updater::Updater;

/// A position or a content.
pub(super) type Node = Bits<10>;

/// `C` is the width of a weight.
#[derive(LogicBlock, Default)]
pub(super) struct Tree<const C: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// A pulse makes a fresh tree. It may come with `rst`, or while `settled` and not `busy`.
    pub build: Signal<In, Bit>,
    /// The size of the alphabet, held from `build` until `busy` falls.
    pub symbols: Signal<In, Bits<10>>,
    /// Which tree is being built, or holds `symbol`.
    pub origin: Signal<In, Node>,
    pub busy: Signal<Out, Bit>,
    /// The next symbol to count. It may change only after `start`, or while `reshaping`.
    pub symbol: Signal<In, Bits<9>>,
    pub symbol_valid: Signal<In, Bit>,
    /// Every earlier symbol has been counted, and this one may start.
    pub ready: Signal<Out, Bit>,
    pub start: Signal<In, Bit>,
    /// Report the code of each symbol.
    pub want_code: Signal<In, Bit>,
    /// From the cycle after `start`, with no gaps: the symbol's code, last bit first.
    pub code_bit: Signal<Out, Bit>,
    pub code_valid: Signal<Out, Bit>,
    /// Nodes are changing places, so whatever was read from the tree since `start` is stale.
    pub reshaping: Signal<Out, Bit>,
    /// No update is under way.
    pub settled: Signal<Out, Bit>,
    /// `placed_content` now sits at `placed_position`: for keeping a copy of the tree's shape.
    pub placed: Signal<Out, Bit>,
    pub placed_position: Signal<Out, Node>,
    pub placed_content: Signal<Out, Node>,
    builder: Builder,
    primer: Primer,
    updater: Updater<C>,
}

impl<const C: usize> Tree<C> {
    /// Tables of `2^depth_log2` positions.
    pub(super) fn new(depth_log2: usize) -> Self {
        Self {
            updater: Updater::new(depth_log2),
            ..Default::default()
        }
    }
}

impl<const C: usize> Logic for Tree<C> {
    #[hdl_gen]
    fn update(&mut self) {
        self.builder.clk.next = self.clk.val();
        self.builder.rst.next = self.rst.val();
        self.builder.build.next = self.build.val();
        self.builder.symbols.next = self.symbols.val();
        self.builder.origin.next = self.origin.val();

        self.primer.clk.next = self.clk.val();
        self.primer.rst.next = self.rst.val();
        self.primer.prime.next = self.builder.prime.val();
        self.primer.symbols.next = self.symbols.val();
        self.primer.ready.next = self.updater.ready.val();
        self.primer.settled.next = self.updater.settled.val();
        self.busy.next = self.builder.planting.val() | self.primer.busy.val();

        self.updater.clk.next = self.clk.val();
        self.updater.rst.next = self.rst.val();
        self.updater.plant.next = self.builder.planting.val();
        self.updater.plant_position.next = self.builder.position.val();
        self.updater.plant_content.next = self.builder.content.val();
        self.updater.plant_weight.next = bit_cast::<C, 11>(self.builder.weight.val());
        self.updater.origin.next = self.origin.val();
        if self.primer.busy.val() {
            self.updater.symbol.next = self.primer.symbol.val();
            self.updater.symbol_valid.next = self.primer.symbol_valid.val();
            self.updater.start.next = self.updater.ready.val();
            self.updater.want_code.next = false;
        } else {
            self.updater.symbol.next = self.symbol.val();
            self.updater.symbol_valid.next = self.symbol_valid.val();
            self.updater.start.next = self.start.val();
            self.updater.want_code.next = self.want_code.val();
        }

        self.ready.next = self.updater.ready.val() & !self.primer.busy.val();
        self.code_bit.next = self.updater.code_bit.val();
        self.code_valid.next = self.updater.code_valid.val();
        self.reshaping.next = self.updater.reshaping.val();
        self.settled.next = self.updater.settled.val();
        self.placed.next = self.updater.placed.val();
        self.placed_position.next = self.updater.placed_position.val();
        self.placed_content.next = self.updater.placed_content.val();
    }
}
