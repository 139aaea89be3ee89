//! `ahuff-dec`: an adaptive Huffman file in, symbols out.
//!
//! ```text
//! s_axis --> [framer] --> [bit buffer] <--> [symbol reader] --> [framer] --> m_axis
//! ```
//!
//! Reading one code overlaps counting the symbol before it, so a symbol takes as long as the slower of
//! the two.

use super::{BitBuffer, Framer, SymbolReader, WEIGHT_BITS, checked_alphabet};
use crate::stream::{AxisIn, AxisOut};
use gatepress_hdl::prelude::*;

/// The adaptive Huffman decoder: `AhuffDecoder<8, 1>` up to 256 symbols, `AhuffDecoder<16, 2>` above.
///
/// A frame is bad if it has no stop bit, stops inside a code, or holds more than 2^24 - 1 symbols.
#[derive(LogicBlock)]
pub struct AhuffDecoder<const W: usize, const K: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub m_axis: AxisOut<W, K>,
    framer: Framer<8, 1, W, K>,
    buffer: BitBuffer,
    reader: SymbolReader<WEIGHT_BITS, W>,
    _symbols: u64,
}

impl<const W: usize, const K: usize> AhuffDecoder<W, K> {
    /// A decoder for files made with the same `symbols`. A file does not record that number.
    ///
    /// # Panics
    /// Unless `symbols` is from 2 to 512, is not 257 or 258, and suits `W` and `K`.
    pub fn new(symbols: u32) -> Self {
        with_defaults!(AhuffDecoder {
            reader: SymbolReader::new(checked_alphabet::<W, K>(symbols)),
            _symbols: symbols.into(),
        })
    }
}

impl<const W: usize, const K: usize> Logic for AhuffDecoder<W, K> {
    #[hdl_gen]
    fn update(&mut self) {
        let (restart, starved) = (self.framer.restart.val(), self.reader.starved.val());
        self.s_axis.link(&mut self.framer.s_axis);
        self.framer.input.join(&mut self.buffer.input);
        self.reader.output.join(&mut self.framer.output);
        self.m_axis.link(&mut self.framer.m_axis);

        self.framer.preparing.next = self.reader.busy.val();
        self.framer.finish.next = starved;
        self.framer.fail.next =
            starved && (self.reader.inside_code.val() || self.buffer.stop_bit_missing.val());

        self.buffer.rst.next = restart;
        self.buffer.has_stop_bit.next = true;
        self.buffer.input_ended.next = self.framer.input_ended.val();
        self.buffer.moves.next = self.reader.moves.val();

        self.reader.rst.next = restart;
        self.reader.build.next = restart;
        self.reader.symbols.next = bits(self._symbols);
        self.reader.chain.next = true;
        self.reader.enable.next = self.framer.running.val();
        self.reader.head.next = self.buffer.head.val();
    }
}
