//! A bank of lines, with its own output register.
//!
//! ```text
//! read_context --> [lines] --> [fetched] --> line
//! ```
//!
//! A block RAM's output is slow, so no selection stands between it and the next register. A line
//! shows two steps after its context.

use crate::memory::Ram;
use crate::srank::line::Line;
use crate::srank::options::Context;
use gatepress_hdl::prelude::*;

/// The depth of an ECP5 block RAM at its narrowest, so that a bank needs no multiplexer inside.
pub(super) const BANK_LOG2: usize = 14;

#[derive(LogicBlock)]
pub(super) struct Bank {
    pub clk: Signal<In, Clock>,
    pub advance: Signal<In, Bit>,
    pub read_context: Signal<In, Context>,
    pub line: Signal<Out, Line>,
    /// Announces a write one step ahead, so that the enable is a register.
    pub will_write: Signal<In, Bit>,
    pub write_context: Signal<In, Context>,
    pub write_line: Signal<In, Line>,
    lines: Ram<Line, 18>,
    writing: DFF<Bit>,
    fetched: DFF<Line>,
}

impl Bank {
    /// The banks that hold `2^context_bits` lines.
    pub fn all(context_bits: usize) -> Vec<Self> {
        let lines_log2 = context_bits.min(BANK_LOG2);
        let bank = |lines| with_defaults!(Bank { lines });
        Vec::from_iter((0..1 << (context_bits - lines_log2)).map(|_| bank(Ram::new(lines_log2))))
    }
}

impl Logic for Bank {
    #[hdl_gen]
    fn update(&mut self) {
        self.line.next = self.fetched.q.val();
        self.lines.read_enable.next = self.advance.val();
        self.lines.read_address.next = self.read_context.val();
        self.lines.write_enable.next = self.writing.q.val();
        self.lines.write_address.next = self.write_context.val();
        self.lines.write_data.next = self.write_line.val();
        if self.advance.val() {
            self.writing.d.next = self.will_write.val();
            self.fetched.d.next = self.lines.read_data.val();
        }
    }
}
