//! `ahuff-enc`: symbols in, an adaptive Huffman file out.
//!
//! ```text
//! s_axis --> [framer] --symbol--> [tree] --code bits--> [packer] --> [framer] --> m_axis
//! ```
//!
//! One climb from leaf to root both gives a symbol's code and counts it: a cycle for each code bit and
//! two more, unless nodes swap.

use super::packer::Packer;
use super::tree::Tree;
use super::{Framer, WEIGHT_BITS, table_depth_log2};
use crate::stream::{AxisIn, AxisOut};
use gatepress_hdl::prelude::*;

/// The adaptive Huffman encoder: `AhuffEncoder<8, 1>` up to 256 symbols, `AhuffEncoder<16, 2>` above.
///
/// A frame is bad if it has a symbol outside the alphabet, half a symbol, or more than 2^24 - 1 symbols.
#[derive(LogicBlock)]
pub struct AhuffEncoder<const W: usize, const K: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<W, K>,
    pub m_axis: AxisOut<8, 1>,
    framer: Framer<W, K, 8, 1>,
    tree: Tree<WEIGHT_BITS>,
    packer: Packer,
    _symbols: u64,
}

impl<const W: usize, const K: usize> AhuffEncoder<W, K> {
    /// An encoder for the symbols 0 to `symbols - 1`.
    ///
    /// # Panics
    /// Unless `symbols` is from 2 to 512, is not 257 or 258, and suits `W` and `K`.
    pub fn new(symbols: u32) -> Self {
        with_defaults!(AhuffEncoder {
            framer: Framer::of_encoder(),
            tree: Tree::new(table_depth_log2::<W, K>(symbols)),
            _symbols: symbols.into(),
        })
    }
}

impl<const W: usize, const K: usize> Logic for AhuffEncoder<W, K> {
    #[hdl_gen]
    fn update(&mut self) {
        let (restart, drained) = (self.framer.restart.val(), self.packer.drained.val());
        let (symbol, offered) = (self.framer.input.data.val(), self.framer.input.valid.val());
        let allowed = bit_cast::<16, W>(symbol) < self._symbols;
        let start = self.tree.ready.val() && drained;
        self.s_axis.link(&mut self.framer.s_axis);
        self.packer.output.join(&mut self.framer.output);
        self.m_axis.link(&mut self.framer.m_axis);

        self.framer.preparing.next = self.tree.busy.val();
        self.framer.input.ready.next = start;
        self.framer.finish.next = self.framer.input_ended.val() && drained;
        self.framer.fail.next = offered && !allowed;

        self.tree.rst.next = restart;
        self.tree.build.next = restart;
        self.tree.symbols.next = bits(self._symbols);
        self.tree.origin.next = 0.into();
        self.tree.symbol.next = bit_cast(symbol);
        self.tree.symbol_valid.next = offered && allowed;
        self.tree.start.next = start;
        self.tree.want_code.next = true;

        self.packer.rst.next = restart;
        self.packer.code.next = self.tree.code.val();
    }
}
