//! The adaptive Huffman tree: builds it, primes it, and counts symbols into it.
//!
//! ```text
//! build --> [builder] --seeds--------.
//!               '--> [primer] --.    v
//! leaf -------------------------+--> [updater] --> moved nodes
//! ```
//!
//! A tree of N symbols has its nodes at *positions* 1 (the root) to 2N - 1, heaviest first. Siblings
//! sit at 2k and 2k + 1, which are *pair* k, so a node's code bit is the low bit of its position. What
//! sits at a position is its *content*: 2s + 1 for the leaf of symbol s, or the position of the left
//! child, which is even. The first 31 positions, the *crown*, hold most of each path.
//!
//! The tree knows no codes. A reader or writer of codes keeps its own copy of the shape.

mod builder;
mod crown;
mod node;
mod paths;
mod primer;
mod ties;
mod updater;
mod weights;

pub(super) use node::{Branch, Node, Placement, in_crown, leaf_of, node_bits};

use builder::Builder;
use gatepress_hdl::prelude::*;
use primer::Primer;
use updater::Updater;

/// `C` is the width of a weight.
#[derive(LogicBlock)]
pub(super) struct Tree<const C: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// A pulse, at any time, makes a fresh tree.
    pub build: Signal<In, Bit>,
    /// The size of the alphabet, held from `build` until `busy` falls.
    pub symbols: Signal<In, Bits<10>>,
    pub busy: Signal<Out, Bit>,
    /// Every earlier symbol has been counted, and every move reported.
    pub ready: Signal<Out, Bit>,
    /// While `ready`: counts the symbol whose leaf is at the position `leaf`.
    pub start: Signal<In, Bit>,
    pub leaf: Signal<In, Node>,
    /// The symbol's path as it was at `start` is still being climbed. A first swap moves nothing that
    /// is left of that climb; a second one might, so it waits.
    pub path_in_use: Signal<In, Bit>,
    /// Each change to the shape.
    pub placed: Signal<Out, Placement>,
    /// Each pair of the crown whose ancestors may have changed, after its parent's pair.
    pub branch: Signal<Out, Branch>,
    builder: Builder,
    /// Only alphabets of 259 to 511 need it.
    primer: Option<Primer>,
    updater: Updater<C>,
}

impl<const C: usize> Tree<C> {
    /// A tree of `symbols`. One of more than 256 may be built with fewer, down to 259.
    pub(super) fn new(symbols: usize) -> Self {
        with_defaults!(Tree {
            primer: (257..512).contains(&symbols).then(Primer::default),
            updater: Updater::new(symbols),
        })
    }
}

impl<const C: usize> Logic for Tree<C> {
    #[hdl_gen]
    fn update(&mut self) {
        let rst = self.rst.val() || self.build.val();
        let (mut busy, settled) = (self.builder.busy.val(), self.updater.settled.val());
        self.builder.rst.next = rst;
        self.builder.build.next = self.build.val();
        self.builder.symbols.next = self.symbols.val();

        self.updater.rst.next = rst;
        self.updater.seed.next = self.builder.seed.val();
        self.updater.start.next = self.start.val();
        self.updater.leaf.next = self.leaf.val();
        self.updater.path_in_use.next = self.path_in_use.val();
        self.placed.next = self.updater.placed.val();
        self.branch.next = self.updater.branch.val();

        if let Some(primer) = &mut self.primer {
            primer.rst.next = rst;
            primer.prime.next = self.builder.prime.val();
            primer.symbols.next = self.symbols.val();
            primer.placed.next = self.updater.placed.val();
            primer.settled.next = settled;
            if primer.busy.val() {
                self.updater.start.next = primer.start.val();
                self.updater.leaf.next = primer.leaf.val();
                busy = true;
            }
        }
        self.busy.next = busy;
        self.ready.next = settled && !busy;
    }
}
