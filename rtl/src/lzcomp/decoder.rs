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

use super::alphabet::Alphabet;
use super::bounds::Bounds;
use super::expander::Expander;
use super::header::Header;
use super::history::History;
use super::padding::Padding;
use super::parser::Parser;
use crate::ahuff::{BitBuffer, Framer, SymbolReader};
use crate::stream::{AxisIn, AxisOut};
use gatepress_hdl::prelude::*;

/// A block has fewer than 2^23 copies, each with at most 11 symbols from one tree.
const WEIGHT_BITS: usize = 27;
const POSITIONS_LOG2: usize = 10;
// The largest item tree ends at position 645, which leaves room for the small ones.
const LENGTH_ORIGIN: u64 = 768;
const DISTANCE_ORIGIN: u64 = 896;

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
    framer: Framer<8, 1, 8, 1>,
    buffer: BitBuffer,
    header: Header,
    reader: SymbolReader<WEIGHT_BITS, 9>,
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
        with_defaults!(LzcompDecoder {
            reader: SymbolReader::new(POSITIONS_LOG2),
            bounds: Bounds::new(window_log2 as usize),
            history: History::new(window_log2 as usize),
        })
    }
}

impl Logic for LzcompDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.s_axis.link(&mut self.framer.s_axis);
        self.framer.input.join(&mut self.buffer.input);
        self.reader.output.join(&mut self.parser.input);
        self.parser.output.join(&mut self.bounds.input);
        self.bounds.output.join(&mut self.history.input);
        self.history.output.join(&mut self.expander.input);
        self.expander.output.join(&mut self.framer.output);
        self.m_axis.link(&mut self.framer.m_axis);

        let (restart, head) = (self.framer.restart.val(), self.buffer.head.val());
        let (in_header, in_padding) = (self.header.reading.val(), self.padding.reading.val());
        let (header_done, wants_items) = (self.header.done.val(), self.bounds.wants_items.val());
        self.framer.preparing.next = self.history.preloading.val();
        self.framer.finish.next = in_padding && head.exhausted;
        self.framer.fail.next = self.parser.fail.val()
            || self.bounds.fail.val()
            || self.padding.fail.val()
            || (in_padding && self.expander.inside_run.val())
            || (in_header && head.exhausted)
            // While an item waits, it may yet prove to be the last.
            || (self.reader.starved.val() && wants_items && !self.parser.output.valid.val());

        let mut moves = self.reader.moves.val();
        moves.take |= head.present && (in_header || in_padding);
        moves.commit |= !header_done;
        self.buffer.rst.next = restart;
        self.buffer.has_stop_bit.next = false;
        self.buffer.input_ended.next = self.framer.input_ended.val();
        self.buffer.moves.next = moves;

        self.header.rst.next = restart;
        self.header.head.next = head;
        self.header.building.next = self.reader.busy.val();

        let (to_read, to_build) = (self.parser.alphabet.val(), self.header.alphabet.val());
        self.reader.origin.next = match if header_done { to_read } else { to_build } {
            Alphabet::Length => bits(LENGTH_ORIGIN),
            Alphabet::Distance => bits(DISTANCE_ORIGIN),
            Alphabet::Item => bits(0),
        };
        self.reader.rst.next = restart;
        self.reader.build.next = self.header.build.val() && !restart;
        self.reader.symbols.next = self.header.symbols.val();
        self.reader.enable.next = wants_items;
        self.reader.head.next = head;

        self.parser.rst.next = restart;
        self.parser.distance_digits.next = self.header.distance_digits.val();

        self.bounds.rst.next = restart;
        self.bounds.header_done.next = header_done;
        self.bounds.block_length.next = self.header.length.val();

        self.history.rst.next = restart;
        self.expander.rst.next = restart;
        self.expander.has_runs.next = self.header.has_runs.val();

        self.padding.rst.next = restart;
        self.padding.start.next = self.bounds.done.val() && self.history.input.ready.val();
        self.padding.head.next = head;
    }
}
