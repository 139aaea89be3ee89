//! The FPC decoder: one double a cycle, after a short stop for each block's header and codes.
//!
//! ```text
//! s_axis -> [window] -> [parse] -- residuals --> [restore] -> m_axis
//!                        |   ^
//!                        v   |
//!                       [codes]
//! ```
//!
//! A block's codes all come before its residuals, so they are stored; the residuals stream through.
//! `restore` is a loop through both tables that sets the clock rate, which leaves the other stages
//! time to be simple. Its tables are renewed while `parse` reads the next file's header and codes.

mod codes;
mod parse;
mod restore;
mod window;

use super::sizes::Sizes;
use crate::stream::{AxisIn, AxisOut};
use gatepress_hdl::prelude::*;
use parse::Parser;
use restore::Restorer;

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
    parse: Parser,
    restore: Restorer,
}

impl FpcDecoder {
    pub fn new(maxima: Sizes) -> Self {
        with_defaults!(FpcDecoder {
            parse: Parser::new(maxima),
            restore: Restorer::new(maxima),
        })
    }
}

impl Logic for FpcDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.s_axis.link(&mut self.parse.s_axis);
        self.parse.open.next = self.restore.tables_ready.val();
        self.parse.output.join(&mut self.restore.input);
        self.restore.hash_mask.next = self.parse.hash_mask.val();
        self.m_axis.link(&mut self.restore.m_axis);
    }
}
