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
mod node;
mod primer;
mod updater;
mod weights;

pub(super) use node::{CodeBit, Node, Placement};

use builder::Builder;
use gatepress_hdl::prelude::*;
use primer::Primer;
use updater::Updater;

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
    pub code: Signal<Out, CodeBit>,
    /// Nodes are changing places, so whatever was read from the tree since `start` is stale.
    pub reshaping: Signal<Out, Bit>,
    /// No update is under way.
    pub settled: Signal<Out, Bit>,
    /// For keeping a copy of the tree's shape.
    pub placed: Signal<Out, Placement>,
    builder: Builder,
    primer: Primer,
    updater: Updater<C>,
}

impl<const C: usize> Tree<C> {
    /// Tables of `2^depth_log2` positions.
    pub(super) fn new(depth_log2: usize) -> Self {
        let updater = Updater::new(depth_log2);
        with_defaults!(Tree { updater })
    }
}

impl<const C: usize> Logic for Tree<C> {
    #[hdl_gen]
    fn update(&mut self) {
        self.builder.build.next = self.build.val();
        self.builder.symbols.next = self.symbols.val();
        self.builder.origin.next = self.origin.val();

        self.primer.prime.next = self.builder.prime.val();
        self.primer.symbols.next = self.symbols.val();
        self.primer.output.ready.next = self.updater.ready.val();
        self.primer.settled.next = self.updater.settled.val();
        self.busy.next = self.builder.plant.val().valid || self.primer.busy.val();

        self.updater.plant.next = self.builder.plant.val();
        self.updater.plant_weight.next = bit_cast(self.builder.weight.val());
        self.updater.origin.next = self.origin.val();
        if self.primer.busy.val() {
            self.updater.symbol.next = self.primer.output.data.val();
            self.updater.symbol_valid.next = self.primer.output.valid.val();
            self.updater.start.next = self.updater.ready.val();
            self.updater.want_code.next = false;
        } else {
            self.updater.symbol.next = self.symbol.val();
            self.updater.symbol_valid.next = self.symbol_valid.val();
            self.updater.start.next = self.start.val();
            self.updater.want_code.next = self.want_code.val();
        }

        self.ready.next = self.updater.ready.val() && !self.primer.busy.val();
        self.code.next = self.updater.code.val();
        self.reshaping.next = self.updater.reshaping.val();
        self.settled.next = self.updater.settled.val();
        self.placed.next = self.updater.placed.val();
    }
}
