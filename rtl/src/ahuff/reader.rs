//! The adaptive Huffman decoding unit: code bits in, symbols out.
//!
//! ```text
//! [shortcuts] --+-- bit --> [content of each position] --+-- leaf --> symbol --> [tree]
//!               '---------------- pair ------------------'   ^---- moved nodes ----'
//! ```
//!
//! It descends through its own copy of the tree's shape, three levels in the first cycle and then one a
//! cycle, while the tree is still counting the symbol before. If that count moves a node that the
//! descent may have passed, the bits are read again. A symbol is offered only once it cannot change.

use super::bit_buffer::{Head, Moves};
use super::shortcuts::{Shortcuts, is_skipped};
use super::tree::{Node, Tree, node_bits};
use crate::memory::Ram;
use crate::stream::Source;
use gatepress_hdl::prelude::*;

/// The positions passed are remembered by their low bits alone. A false alarm only costs time.
const TRAIL_LOG2: usize = 6;
const TRAIL: usize = 1 << TRAIL_LOG2;

/// `C` is the width of a weight, and `W` that of a symbol.
#[derive(LogicBlock)]
pub(crate) struct SymbolReader<const C: usize, const W: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// A pulse makes a fresh tree of `symbols`. Hold that, and keep `enable` low, until `busy` falls.
    pub build: Signal<In, Bit>,
    pub symbols: Signal<In, Bits<10>>,
    pub busy: Signal<Out, Bit>,
    /// When this falls, the bits of a symbol not yet taken are given back.
    pub enable: Signal<In, Bit>,
    /// The code after the symbol on offer is this tree's too, so its descent may start at once.
    pub chain: Signal<In, Bit>,
    pub head: Signal<In, Head>,
    pub moves: Signal<Out, Moves>,
    /// Taking a symbol commits its bits.
    pub output: Source<Bits<W>>,
    /// The bits have run out for good.
    pub starved: Signal<Out, Bit>,
    /// Part of a code has been read.
    pub inside_code: Signal<Out, Bit>,
    /// The table shows the content of `position`.
    descending: DFF<Bit>,
    position: DFF<Node>,
    trail: DFF<Bits<TRAIL>>,
    #[reset]
    stale: DFF<Bit>,
    holding: DFF<Bit>,
    held_symbol: DFF<Bits<9>>,
    held_position: DFF<Node>,
    out_of_bits: DFF<Bit>,
    shortcuts: Shortcuts,
    contents: Ram<Node, 10>,
    tree: Tree<C>,
    _last_position: u64,
}

impl<const C: usize, const W: usize> SymbolReader<C, W> {
    /// For an alphabet of `symbols`. One of more than 256 may be built with fewer, down to 259.
    pub(crate) fn new(symbols: usize) -> Self {
        let width = node_bits(symbols);
        with_defaults!(SymbolReader {
            contents: Ram::narrow(width, width),
            tree: Tree::new(symbols),
            _last_position: (1 << width) - 1,
        })
    }
}

impl<const C: usize, const W: usize> Logic for SymbolReader<C, W> {
    #[hdl_gen]
    fn update(&mut self) {
        let (head, mut placed) = (self.head.val(), self.tree.placed.val());
        placed.position = placed.position & self._last_position;
        placed.content = placed.content & self._last_position;
        let (descending, holding) = (self.descending.q.val(), self.holding.q.val());
        let halt = !self.enable.val() || self.stale.q.val();
        let offered = holding && self.tree.ready.val() && !halt;
        let taken = offered && self.output.ready.val();
        self.tree.build.next = self.build.val();
        self.tree.symbols.next = self.symbols.val();
        self.tree.start.next = taken;
        self.tree.leaf.next = self.held_position.q.val();
        self.tree.path_in_use.next = false;
        self.busy.next = self.tree.busy.val();
        self.output.data.next = bit_cast(self.held_symbol.q.val());
        self.output.valid.next = offered;
        self.starved.next = self.out_of_bits.q.val();
        self.inside_code.next = descending;

        self.shortcuts.placed.next = placed;
        self.shortcuts.head.next = head;
        let (content, landing) = (self.contents.read_data.val(), self.shortcuts.landing.val());
        // The descent stands still while a node moves, so no word is read as it is written.
        let reads = head.present && !placed.valid;
        let departs = reads && !halt && !descending && (!holding || (taken && self.chain.val()));
        let at_leaf = descending && content.get_bit(0);
        let at_branch = descending && !content.get_bit(0);
        self.moves.next = Moves {
            take_one: reads && at_branch,
            take: if departs { landing.depth } else { bits(0) },
            commit: taken,
            rewind: halt && (descending || holding),
        };

        let address = match descending {
            true => content.replace_bit(0, head.bits.get_bit(0)),
            false => landing.position,
        };
        self.contents.read_enable.next = reads;
        self.contents.read_address.next = address;
        self.contents.write_enable.next = placed.valid;
        self.contents.write_address.next = placed.position;
        self.contents.write_data.next = placed.content;

        let (position, trail) = (self.position.q.val(), self.trail.q.val());
        if reads {
            self.position.d.next = address;
        }
        if descending {
            self.held_symbol.d.next = content.get_bits::<9>(1);
            self.held_position.d.next = position;
            self.trail.d.next = trail | (bits::<TRAIL>(1) << position.get_bits::<TRAIL_LOG2>(0));
        } else if !holding || self.tree.ready.val() {
            self.trail.d.next = 0.into();
        }
        let passed = trail.get_bit(placed.position.get_bits::<TRAIL_LOG2>(0).index())
            || (descending && placed.position == position);
        self.stale.d.next = placed.valid && (passed || is_skipped(placed.position));

        self.descending.d.next = at_branch || departs;
        self.holding.d.next = at_leaf || (holding && !taken);
        self.out_of_bits.d.next = head.exhausted && self.tree.ready.val() && !holding && !at_leaf;
        if halt || self.rst.val() {
            self.descending.d.next = false;
            self.holding.d.next = false;
            self.out_of_bits.d.next = false;
        }
    }
}
