//! The FPC decoder: one double a cycle, after a short stop for each block's header and codes.
//!
//! ```text
//! s_axis -> [window] -+-- residuals --------------> [restore] -> m_axis
//!              |      '-- code bytes --> [codes] ------^
//!              '---------- [parse] <--------'
//! ```
//!
//! A block's codes all come before its residuals, so they are stored; the residuals stream through.
//! `restore` is a loop through both tables that sets the clock rate, which leaves the other stages
//! time to be simple. They all stall together, on the output's registered `ready`.

mod codes;
mod parse;
mod restore;
mod table;
mod window;

use super::Sizes;
use crate::stream::{AxisIn, AxisOut};
use codes::CodeStore;
use parse::Parser;
use restore::Restorer;
use rust_hdl::prelude::*;
use window::Window;

/// `fpc-dec`: each frame that holds one FPC file becomes its doubles.
///
/// A file may use any table and block sizes up to the core's. One that asks for more, is cut short
/// or breaks the format is a bad frame.
#[derive(LogicBlock)]
pub struct FpcDecoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<128, 16>,
    pub m_axis: AxisOut<64, 8>,
    window: Window,
    parse: Parser,
    codes: CodeStore,
    restore: Restorer,
}

impl FpcDecoder {
    pub fn new(maxima: Sizes) -> Self {
        Self {
            clk: Default::default(),
            rst: Default::default(),
            s_axis: Default::default(),
            m_axis: Default::default(),
            window: Default::default(),
            parse: Parser::new(maxima),
            codes: CodeStore::new(maxima),
            restore: Restorer::new(maxima),
        }
    }
}

impl Logic for FpcDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.window.clk.next = self.clk.val();
        self.window.rst.next = self.rst.val();
        AxisIn::<128, 16>::link(&mut self.s_axis, &mut self.window.s_axis);
        self.window.open.next = self.restore.cleared.val();
        self.window.close.next = self.parse.ends_frame.val();
        self.window.take.next = self.parse.take.val();
        self.window.wanted.next = self.parse.wanted.val();

        self.parse.clk.next = self.clk.val();
        self.parse.rst.next = self.rst.val();
        self.parse.advance.next = self.restore.advance.val();
        self.parse.bytes.next = self.window.bytes.val().get_bits::<48>(0);
        self.parse.available.next = self.window.available.val();
        self.parse.window_valid.next = self.window.valid.val();
        self.parse.input_ended.next = self.window.ended.val();
        self.parse.residual_size.next = self.codes.size.val();
        self.parse.code_valid.next = self.codes.valid.val();
        self.parse.code_last.next = self.codes.last.val();

        self.codes.clk.next = self.clk.val();
        self.codes.rst.next = self.rst.val() | self.parse.ends_frame.val();
        self.codes.start.next = self.parse.header.val();
        self.codes.count.next = self.window.bytes.val().get_bits::<16>(0);
        self.codes.store.next = self.parse.codes.val();
        self.codes.word.next = self.window.bytes.val();
        self.codes.take.next = self.parse.residual.val();

        self.restore.clk.next = self.clk.val();
        self.restore.rst.next = self.rst.val();
        self.restore.hash_mask.next = self.parse.hash_mask.val();
        self.restore.valid.next = self.parse.residual.val();
        self.restore.bytes.next = self.window.bytes.val().get_bits::<64>(0);
        self.restore.size.next = self.codes.size.val();
        self.restore.use_dfcm.next = self.codes.use_dfcm.val();
        self.restore.ends_frame.next = self.parse.ends_frame.val();
        self.restore.bad.next = self.parse.bad.val();
        AxisOut::<64, 8>::link(&mut self.m_axis, &mut self.restore.m_axis);
    }
}
