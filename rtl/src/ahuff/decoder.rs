//! `ahuff-dec`: an adaptive Huffman file in, symbols out.
//!
//! ```text
//! s_axis --> [framer] --> [bit buffer] <--> [symbol reader] --> [framer] --> m_axis
//! ```
//!
//! Reading one code overlaps counting the symbol before it, so a symbol takes two cycles more than the
//! longer of the two codes, unless nodes swap.

use super::{BitBuffer, Framer, SymbolReader, WEIGHT_BITS, table_depth_log2};
use crate::stream::{AxisIn, AxisOut};
use rust_hdl::prelude::*;

/// The adaptive Huffman decoder: `AhuffDecoder<8, 1>` up to 256 symbols, `AhuffDecoder<16, 2>` above.
///
/// A frame is bad if it has no stop bit, stops inside a code, or holds more than 2^24 - 1 symbols.
#[derive(LogicBlock)]
pub struct AhuffDecoder<const W: usize, const K: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub m_axis: AxisOut<W, K>,
    symbols: Constant<Bits<10>>,
    accept: Signal<Local, Bit>,
    framer: Framer<8, 1, W, K>,
    buffer: BitBuffer,
    reader: SymbolReader<WEIGHT_BITS>,
}

impl<const W: usize, const K: usize> AhuffDecoder<W, K> {
    /// A decoder for files made with the same `symbols`. A file does not record that number.
    ///
    /// # Panics
    /// Unless `symbols` is from 2 to 512, is not 257 or 258, and suits `W` and `K`.
    pub fn new(symbols: u32) -> Self {
        Self {
            reader: SymbolReader::new(table_depth_log2::<W, K>(symbols)),
            symbols: Constant::new(bits(symbols.into())),
            clk: Default::default(),
            rst: Default::default(),
            s_axis: Default::default(),
            m_axis: Default::default(),
            accept: Default::default(),
            framer: Default::default(),
            buffer: Default::default(),
        }
    }
}

impl<const W: usize, const K: usize> Logic for AhuffDecoder<W, K> {
    #[hdl_gen]
    fn update(&mut self) {
        self.accept.next = self.reader.symbol_valid.val() & self.framer.out_ready.val();

        AxisIn::<8, 1>::link(&mut self.s_axis, &mut self.framer.s_axis);
        AxisOut::<W, K>::link(&mut self.m_axis, &mut self.framer.m_axis);
        self.framer.clk.next = self.clk.val();
        self.framer.rst.next = self.rst.val();
        self.framer.preparing.next = self.reader.busy.val();
        self.framer.in_ready.next = self.buffer.byte_ready.val();
        self.framer.out_data.next = bit_cast::<W, 9>(self.reader.symbol.val());
        self.framer.out_valid.next = self.reader.symbol_valid.val();
        self.framer.closes_with_data.next = false;
        self.framer.count.next = self.accept.val();
        self.framer.finish.next = self.reader.starved.val();
        self.framer.fail.next = self.reader.starved.val()
            & (self.reader.inside_code.val() | self.buffer.stop_bit_missing.val());

        self.buffer.clk.next = self.clk.val();
        self.buffer.rst.next = self.framer.restart.val();
        self.buffer.has_stop_bit.next = true;
        self.buffer.byte.next = self.framer.in_data.val();
        self.buffer.byte_valid.next = self.framer.in_valid.val();
        self.buffer.take.next = self.reader.take_bit.val();
        self.buffer.commit.next = self.accept.val();
        self.buffer.rewind.next = self.reader.rewind.val();

        self.reader.clk.next = self.clk.val();
        self.reader.rst.next = self.framer.restart.val();
        self.reader.build.next = self.framer.restart.val();
        self.reader.symbols.next = self.symbols.val();
        self.reader.origin.next = 0.into();
        self.reader.enable.next = self.framer.running.val();
        self.reader.next_bit.next = self.buffer.next_bit.val();
        self.reader.has_bit.next = self.buffer.has_bit.val();
        self.reader.bits_ended.next = self.framer.in_ended.val();
        self.reader.accept.next = self.accept.val();
    }
}
