//! `ahuff-enc`: symbols in, an adaptive Huffman file out.
//!
//! ```text
//! s_axis --> [framer] --symbol--> [symbol writer] --code--> [packer] --> [framer] --> m_axis
//! ```
//!
//! The writer sets the pace: two cycles a symbol, and one for each node of its path below the crown,
//! unless nodes swap.

use super::{Code, Framer, Packer, SymbolWriter, WEIGHT_BITS, checked_alphabet};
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
    writer: SymbolWriter<WEIGHT_BITS>,
    packer: Packer,
    /// The packer has taken the stop bit.
    stopped: DFF<Bit>,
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
            writer: SymbolWriter::new(checked_alphabet::<W, K>(symbols)),
            _symbols: symbols.into(),
        })
    }
}

impl<const W: usize, const K: usize> Logic for AhuffEncoder<W, K> {
    #[hdl_gen]
    fn update(&mut self) {
        let (restart, stopped) = (self.framer.restart.val(), self.stopped.q.val());
        let (symbol, offered) = (self.framer.input.data.val(), self.framer.input.valid.val());
        let allowed = bit_cast::<16, W>(symbol) < self._symbols;
        self.s_axis.link(&mut self.framer.s_axis);
        self.writer.output.join(&mut self.packer.input);
        self.packer.output.join(&mut self.framer.output);
        self.m_axis.link(&mut self.framer.m_axis);

        self.framer.preparing.next = self.writer.busy.val();
        self.framer.input.ready.next = self.writer.input.ready.val();
        self.framer.finish.next = stopped && self.packer.drained.val();
        self.framer.fail.next = offered && !allowed;

        self.writer.rst.next = restart;
        self.writer.build.next = restart;
        self.writer.symbols.next = bits(self._symbols);
        self.writer.input.data.next = bit_cast(symbol);
        self.writer.input.valid.next = offered && allowed;

        self.packer.rst.next = restart;
        let stopping = self.framer.input_ended.val() && self.writer.idle.val() && !stopped;
        self.packer.input.valid.next = self.writer.output.valid.val() || stopping;
        if !self.writer.output.valid.val() {
            self.packer.input.data.next = Code {
                bits: bits(1),
                length: bits(1),
            };
        }
        self.stopped.d.next = !restart && (stopped || (stopping && self.packer.input.ready.val()));
    }
}
