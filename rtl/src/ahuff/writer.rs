//! The adaptive Huffman coding unit: symbols in, codes out.
//!
//! ```text
//! symbol --+--> [position of each content] --+--> in the crown? --> [prefix of each pair] --> code
//!          '------------- pair --------------'
//!                     ^-- moved nodes -- [tree] <-- leaf
//! ```
//!
//! It climbs through its own copy of the tree's shape, from the leaf to the crown, while the tree counts
//! the same symbol. One table answers both "where is this leaf?" and "where is this pair's parent?".
//! The rest of the code is looked up.

use super::code::{CODE_BITS, Code};
use super::tree::{Node, Tree, in_crown, leaf_of, node_bits};
use crate::memory::{LutRam, Ram};
use crate::stream::{Sink, Source};
use crate::words::shifted_in;
use gatepress_hdl::prelude::*;

/// The code of a pair's parent. The crown has 15 pairs, of which the first is the root's.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Prefix {
    bits: Bits<14>,
    length: Bits<4>,
}

/// `C` is the width of a weight.
#[derive(LogicBlock)]
pub(crate) struct SymbolWriter<const C: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// A pulse, with `rst` or while `idle`, makes a fresh tree of `symbols`. Hold that until `busy` falls.
    pub build: Signal<In, Bit>,
    pub symbols: Signal<In, Bits<10>>,
    pub busy: Signal<Out, Bit>,
    /// Ready a cycle after it is valid, at the soonest.
    pub input: Sink<Bits<9>>,
    pub output: Source<Code>,
    /// The code of every symbol taken has left.
    pub idle: Signal<Out, Bit>,
    /// The table shows the position of the input's leaf.
    #[reset]
    leaf_found: DFF<Bit>,
    #[reset]
    climbing: DFF<Bit>,
    node: DFF<Node>,
    /// The end of the code, as far as it has been climbed.
    suffix: DFF<Code>,
    prefix: DFF<Prefix>,
    #[reset]
    climbed: DFF<Bit>,
    code: DFF<Code>,
    #[reset]
    has_code: DFF<Bit>,
    positions: Ram<Node, 10>,
    prefixes: LutRam<Prefix, 4>,
    tree: Tree<C>,
}

impl<const C: usize> SymbolWriter<C> {
    /// For an alphabet of `symbols`. One of more than 256 may be built with fewer, down to 259.
    pub(crate) fn new(symbols: usize) -> Self {
        let positions = Ram::narrow(node_bits(symbols), node_bits(symbols));
        let tree = Tree::new(symbols);
        with_defaults!(SymbolWriter { positions, tree })
    }
}

impl<const C: usize> Logic for SymbolWriter<C> {
    #[hdl_gen]
    fn update(&mut self) {
        let (node, found) = (self.node.q.val(), self.positions.read_data.val());
        let (climbing, climbed) = (self.climbing.q.val(), self.climbed.q.val());
        let (has_code, placed) = (self.has_code.q.val(), self.tree.placed.val());
        let start = self.leaf_found.q.val() && self.tree.ready.val() && !(climbed && has_code);
        let ascends = start || (climbing && !in_crown(node));
        self.tree.build.next = self.build.val();
        self.tree.symbols.next = self.symbols.val();
        self.tree.start.next = start;
        self.tree.leaf.next = found;
        self.tree.path_in_use.next = climbing;
        self.busy.next = self.tree.busy.val();
        self.input.ready.next = start;
        self.idle.next = !(climbing || climbed || has_code);

        let leaf = leaf_of(self.input.data.val());
        let leaf_moves = placed.valid && placed.content == leaf;
        self.leaf_found.d.next = self.input.valid.val() && !ascends && !leaf_moves;
        self.climbing.d.next = ascends;
        self.node.d.next = found;
        self.positions.read_enable.next = true;
        self.positions.read_address.next = match ascends {
            true => found.replace_bit(0, false),
            false => leaf,
        };
        self.positions.write_enable.next = placed.valid;
        self.positions.write_address.next = placed.content;
        self.positions.write_data.next = placed.position;

        // The crown changes only after the climb, so the two share a port.
        let branch = self.tree.branch.val();
        let child = if climbing {
            bit_cast::<5, 10>(node)
        } else {
            branch.parent
        };
        self.prefixes.read_address.next = child.get_bits::<4>(1);
        let above = self.prefixes.read_data.val();
        let turn = bit_cast::<14, 5>(branch.parent & 1) << above.length;
        self.prefixes.write_enable.next = branch.valid;
        self.prefixes.write_address.next = branch.pair;
        self.prefixes.write_data.next = match branch.pair == 1 {
            true => Prefix::default(),
            false => Prefix {
                bits: above.bits | turn,
                length: above.length + 1,
            },
        };

        let (prefix, suffix) = (self.prefix.q.val(), self.suffix.q.val());
        if start {
            self.suffix.d.next = Code::default();
        } else if climbing {
            self.prefix.d.next = above;
            self.suffix.d.next = Code {
                bits: shifted_in(suffix.bits, node.get_bit(0)),
                length: suffix.length + 1,
            };
        }
        self.climbed.d.next = (climbing && in_crown(node)) || (climbed && has_code);

        self.output.valid.next = has_code;
        self.output.data.next = self.code.q.val();
        if has_code {
            self.has_code.d.next = !self.output.ready.val();
        } else {
            self.has_code.d.next = climbed;
            self.code.d.next = Code {
                bits: (suffix.bits << prefix.length) | bit_cast::<CODE_BITS, 14>(prefix.bits),
                length: suffix.length + bit_cast::<6, 4>(prefix.length),
            };
        }
    }
}
