//! `lzcomp-dec`: one LZCOMP block in, its bytes out.
//!
//! ```text
//!                        .--> [header], [padding]
//! s_axis --> [bit buffer] --> [symbol reader] --> [parser] --> [bounds] --.
//! m_axis <-- [expander] <-- [history] <-----------------------------------'
//! ```
//!
//! The symbol reader is the unit inside `ahuff-dec`, here with three trees in its tables. It sets the
//! pace: an item is checked and played out while the codes of the next are read.

use super::Alphabet;
use super::bounds::Bounds;
use super::expander::Expander;
use super::header::Header;
use super::history::History;
use super::padding::Padding;
use super::parser::Parser;
use crate::ahuff::{BitBuffer, Framer, SymbolReader};
use crate::stream::{AxisIn, AxisOut};
use rust_hdl::prelude::*;

/// A block has fewer than 2^23 copies, each with at most 11 symbols from one tree.
const WEIGHT_BITS: usize = 27;

/// The LZCOMP decoder.
///
/// A frame is bad if it is not exactly one block, if a copy reaches past the window or before the start
/// of history, or if it expands to more than 2^24 - 1 bytes.
#[derive(LogicBlock)]
pub struct LzcompDecoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub m_axis: AxisOut<8, 1>,
    alphabet: Signal<Local, Alphabet>,
    framer: Framer<8, 1, 8, 1>,
    buffer: BitBuffer,
    header: Header,
    reader: SymbolReader<WEIGHT_BITS>,
    parser: Parser,
    bounds: Bounds,
    history: History,
    expander: Expander,
    padding: Padding,
}

impl LzcompDecoder {
    /// A decoder whose copies may reach `2^window_log2` bytes back.
    ///
    /// # Panics
    /// Unless `window_log2` is from 8 to 24.
    pub fn new(window_log2: u32) -> Self {
        assert!(
            (8..=24).contains(&window_log2),
            "window-log2 must be from 8 to 24; got {window_log2}"
        );
        Self {
            reader: SymbolReader::new(10),
            bounds: Bounds::new(window_log2 as usize),
            history: History::new(window_log2 as usize),
            clk: Default::default(),
            rst: Default::default(),
            s_axis: Default::default(),
            m_axis: Default::default(),
            alphabet: Default::default(),
            framer: Default::default(),
            buffer: Default::default(),
            header: Default::default(),
            parser: Default::default(),
            expander: Default::default(),
            padding: Default::default(),
        }
    }
}

impl Logic for LzcompDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        AxisIn::<8, 1>::link(&mut self.s_axis, &mut self.framer.s_axis);
        AxisOut::<8, 1>::link(&mut self.m_axis, &mut self.framer.m_axis);
        self.framer.clk.next = self.clk.val();
        self.framer.rst.next = self.rst.val();
        self.framer.preparing.next = self.history.preloading.val();
        self.framer.in_ready.next = self.buffer.byte_ready.val();
        self.framer.out_data.next = self.expander.out_byte.val();
        self.framer.out_valid.next = self.expander.out_valid.val();
        self.framer.closes_with_data.next = false;
        self.framer.count.next = self.expander.out_valid.val() & self.framer.out_ready.val();
        self.framer.finish.next = self.padding.finish.val();
        self.framer.fail.next = self.parser.fail.val()
            | self.bounds.fail.val()
            | self.padding.fail.val()
            | (self.padding.reading.val() & self.expander.inside_run.val())
            | (self.header.reading.val() & self.framer.in_ended.val() & !self.buffer.has_bit.val())
            // While an item waits, it may yet prove to be the last.
            | (self.reader.starved.val()
                & self.bounds.wants_items.val()
                & !self.parser.item_valid.val());

        self.buffer.clk.next = self.clk.val();
        self.buffer.rst.next = self.framer.restart.val();
        self.buffer.has_stop_bit.next = false;
        self.buffer.byte.next = self.framer.in_data.val();
        self.buffer.byte_valid.next = self.framer.in_valid.val();
        self.buffer.take.next = self.reader.take_bit.val()
            | (self.buffer.has_bit.val()
                & (self.header.reading.val() | self.padding.reading.val()));
        self.buffer.commit.next = self.parser.accept.val() | !self.header.done.val();
        self.buffer.rewind.next = self.reader.rewind.val();

        self.header.clk.next = self.clk.val();
        self.header.rst.next = self.framer.restart.val();
        self.header.next_bit.next = self.buffer.next_bit.val();
        self.header.has_bit.next = self.buffer.has_bit.val();
        self.header.building.next = self.reader.busy.val();

        self.alphabet.next = self.header.alphabet.val();
        if self.header.done.val() {
            self.alphabet.next = self.parser.alphabet.val();
        }
        // The largest item tree ends at position 645, which leaves room for the small ones.
        self.reader.origin.next = 0.into();
        if self.alphabet.val() == Alphabet::Length {
            self.reader.origin.next = 768.into();
        } else if self.alphabet.val() == Alphabet::Distance {
            self.reader.origin.next = 896.into();
        }
        self.reader.clk.next = self.clk.val();
        self.reader.rst.next = self.framer.restart.val();
        self.reader.build.next = self.header.build.val() & !self.framer.restart.val();
        self.reader.symbols.next = self.header.symbols.val();
        self.reader.enable.next = self.bounds.wants_items.val();
        self.reader.next_bit.next = self.buffer.next_bit.val();
        self.reader.has_bit.next = self.buffer.has_bit.val();
        self.reader.bits_ended.next = self.framer.in_ended.val();
        self.reader.accept.next = self.parser.accept.val();

        self.parser.clk.next = self.clk.val();
        self.parser.rst.next = self.framer.restart.val();
        self.parser.distance_digits.next = self.header.distance_digits.val();
        self.parser.symbol.next = self.reader.symbol.val();
        self.parser.symbol_valid.next = self.reader.symbol_valid.val();
        self.parser.item_done.next = self.bounds.issue.val();

        self.bounds.clk.next = self.clk.val();
        self.bounds.rst.next = self.framer.restart.val();
        self.bounds.header_done.next = self.header.done.val();
        self.bounds.block_length.next = self.header.length.val();
        self.bounds.item_valid.next = self.parser.item_valid.val();
        self.bounds.is_copy.next = self.parser.is_copy.val();
        self.bounds.length_code.next = self.parser.length_code.val();
        self.bounds.gap.next = self.parser.gap.val();
        self.bounds.history_idle.next = self.history.idle.val();

        self.history.clk.next = self.clk.val();
        self.history.rst.next = self.framer.restart.val();
        self.history.issue.next = self.bounds.issue.val();
        self.history.is_literal.next = self.parser.is_literal.val();
        self.history.literal.next = self.parser.literal.val();
        self.history.source.next = self.bounds.source.val();
        self.history.length.next = self.bounds.length.val();
        self.history.byte_ready.next = self.expander.in_ready.val();

        self.expander.clk.next = self.clk.val();
        self.expander.rst.next = self.framer.restart.val();
        self.expander.has_runs.next = self.header.has_runs.val();
        self.expander.in_byte.next = self.history.byte.val();
        self.expander.in_valid.next = self.history.byte_valid.val();
        self.expander.out_ready.next = self.framer.out_ready.val();

        self.padding.clk.next = self.clk.val();
        self.padding.rst.next = self.framer.restart.val();
        self.padding.start.next = self.bounds.done.val() & self.history.idle.val();
        self.padding.next_bit.next = self.buffer.next_bit.val();
        self.padding.has_bit.next = self.buffer.has_bit.val();
        self.padding.bits_ended.next = self.framer.in_ended.val();
    }
}
