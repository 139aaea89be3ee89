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
use rust_hdl::prelude::*;

/// The adaptive Huffman encoder: `AhuffEncoder<8, 1>` up to 256 symbols, `AhuffEncoder<16, 2>` above.
///
/// A frame is bad if it has a symbol outside the alphabet, half a symbol, or more than 2^24 - 1 symbols.
#[derive(LogicBlock)]
pub struct AhuffEncoder<const W: usize, const K: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<W, K>,
    pub m_axis: AxisOut<8, 1>,
    symbols: Constant<Bits<10>>,
    allowed: Signal<Local, Bit>,
    start: Signal<Local, Bit>,
    framer: Framer<W, K, 8, 1>,
    tree: Tree<WEIGHT_BITS>,
    packer: Packer,
}

impl<const W: usize, const K: usize> AhuffEncoder<W, K> {
    /// An encoder for the symbols 0 to `symbols - 1`.
    ///
    /// # Panics
    /// Unless `symbols` is from 2 to 512, is not 257 or 258, and suits `W` and `K`.
    pub fn new(symbols: u32) -> Self {
        Self {
            tree: Tree::new(table_depth_log2::<W, K>(symbols)),
            symbols: Constant::new(bits(symbols.into())),
            clk: Default::default(),
            rst: Default::default(),
            s_axis: Default::default(),
            m_axis: Default::default(),
            allowed: Default::default(),
            start: Default::default(),
            framer: Default::default(),
            packer: Default::default(),
        }
    }
}

impl<const W: usize, const K: usize> Logic for AhuffEncoder<W, K> {
    #[hdl_gen]
    fn update(&mut self) {
        self.allowed.next = self.framer.in_whole.val()
            & (bit_cast::<16, W>(self.framer.in_data.val())
                < bit_cast::<16, 10>(self.symbols.val()));
        self.start.next = self.tree.ready.val() & self.packer.drained.val();

        AxisIn::<W, K>::link(&mut self.s_axis, &mut self.framer.s_axis);
        AxisOut::<8, 1>::link(&mut self.m_axis, &mut self.framer.m_axis);
        self.framer.clk.next = self.clk.val();
        self.framer.rst.next = self.rst.val();
        self.framer.preparing.next = self.tree.busy.val();
        self.framer.in_ready.next = self.start.val();
        self.framer.count.next = self.start.val();
        self.framer.out_data.next = self.packer.byte.val();
        self.framer.out_valid.next = self.packer.byte_valid.val();
        self.framer.closes_with_data.next = true;
        self.framer.finish.next = self.framer.in_ended.val() & self.packer.drained.val();
        self.framer.fail.next = self.framer.in_valid.val() & !self.allowed.val();

        self.tree.clk.next = self.clk.val();
        self.tree.rst.next = self.framer.restart.val();
        self.tree.build.next = self.framer.restart.val();
        self.tree.symbols.next = self.symbols.val();
        self.tree.origin.next = 0.into();
        self.tree.symbol.next = bit_cast::<9, W>(self.framer.in_data.val());
        self.tree.symbol_valid.next = self.framer.in_valid.val() & self.allowed.val();
        self.tree.start.next = self.start.val();
        self.tree.want_code.next = true;

        self.packer.clk.next = self.clk.val();
        self.packer.rst.next = self.framer.restart.val();
        self.packer.code_bit.next = self.tree.code_bit.val();
        self.packer.code_valid.next = self.tree.code_valid.val();
        self.packer.byte_ready.next = self.framer.out_ready.val();
    }
}
