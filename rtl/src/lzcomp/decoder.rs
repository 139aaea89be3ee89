//! `lzcomp-dec`: one LZCOMP block in, its bytes out.
//!
//! ```text
//!                        .--> [header], [padding]
//! s_axis --> [bit buffer] --> [readers] --> [parser] --> [bounds] --.
//! m_axis <-- [expander] <-- [history] <-----------------------------'
//! ```
//!
//! The readers are the unit inside `ahuff-dec`, once for each of the three trees. They set the pace:
//! an item is checked and played out while the codes of the next are read.

use super::bounds::Bounds;
use super::expander::Expander;
use super::header::Header;
use super::history::History;
use super::padding::Padding;
use super::parser::Parser;
use super::readers::Readers;
use crate::ahuff::{BitBuffer, Framer};
use crate::stream::{AxisIn, AxisOut};
use gatepress_hdl::prelude::*;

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
    readers: Readers,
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
        Self::build(window_log2, true)
    }

    /// As [`new`](Self::new), for the blocks of MTX version 1, which have no run-length flag.
    pub fn for_mtx_v1(window_log2: u32) -> Self {
        Self::build(window_log2, false)
    }

    fn build(window_log2: u32, has_flag: bool) -> Self {
        assert!(
            (8..=24).contains(&window_log2),
            "window-log2 must be from 8 to 24; got {window_log2}"
        );
        with_defaults!(LzcompDecoder {
            header: Header::new(has_flag),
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
        self.readers.output.join(&mut self.parser.input);
        self.parser.output.join(&mut self.bounds.input);
        self.bounds.output.join(&mut self.history.input);
        self.history.output.join(&mut self.expander.input);
        self.expander.output.join(&mut self.framer.output);
        self.m_axis.link(&mut self.framer.m_axis);

        let (restart, head) = (self.framer.restart.val(), self.buffer.head.val());
        let (in_header, in_padding) = (self.header.reading.val(), self.padding.reading.val());
        let (header_done, wants_items) = (self.header.done.val(), self.bounds.wants_items.val());
        self.framer.preparing.next = false;
        self.framer.finish.next = in_padding && head.exhausted;
        self.framer.fail.next = self.parser.fail.val()
            || self.bounds.fail.val()
            || self.padding.fail.val()
            || (in_padding && self.expander.inside_run.val())
            || (in_header && head.exhausted)
            // While an item waits, it may yet prove to be the last.
            || (self.readers.starved.val() && wants_items && !self.parser.output.valid.val());

        let mut moves = self.readers.moves.val();
        moves.take_one |= head.present && (in_header || in_padding);
        moves.commit |= !header_done;
        self.buffer.rst.next = restart;
        self.buffer.has_stop_bit.next = false;
        self.buffer.input_ended.next = self.framer.input_ended.val();
        self.buffer.moves.next = moves;

        self.header.rst.next = restart;
        self.header.head.next = head;
        self.header.building.next = self.readers.busy.val();

        self.readers.rst.next = restart;
        self.readers.build.next = self.header.build.val() && !restart;
        self.readers.item_symbols.next = self.header.symbols.val();
        self.readers.enable.next = wants_items;
        self.readers.alphabet.next = self.parser.alphabet.val();
        self.readers.more_distance.next = self.parser.more_distance.val();
        self.readers.head.next = head;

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
