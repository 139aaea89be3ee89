//! The table of lines, in banks that each have their own output register.
//!
//! ```text
//! read_context --+--> [bank 0] --> [register] --+--> line
//!                '--> [bank n] --> [register] --'
//! ```
//!
//! A block RAM's output is slow, so no selection stands between it and the next register. A line
//! shows two steps after its context. The banks are cleared all at once.

use crate::memory::Ram;
use crate::srank::line::Line;
use crate::srank::options::Context;
use rust_hdl::prelude::*;

/// The depth of an ECP5 block RAM at its narrowest, so that a bank needs no multiplexer inside.
const MOST_LINES_LOG2: usize = 14;

/// The size of each bank.
pub(super) fn lines_log2(context_bits: usize) -> usize {
    context_bits.min(MOST_LINES_LOG2)
}

#[derive(LogicBlock)]
pub(super) struct BankedLines {
    pub clk: Signal<In, Clock>,
    pub advance: Signal<In, Bit>,
    pub read_context: Signal<In, Context>,
    /// The context of `line`, which is `read_context` two steps on.
    pub shown_context: Signal<In, Context>,
    pub line: Signal<Out, Line>,
    /// Announces a write one step ahead, so that each bank's enable is a register.
    pub will_write: Signal<In, Bit>,
    pub will_write_context: Signal<In, Context>,
    /// Announces a write to every bank.
    pub will_clear: Signal<In, Bit>,
    pub write_context: Signal<In, Context>,
    pub write_line: Signal<In, Line>,
    lines: Vec<Ram<Line, 18>>,
    writing: Vec<DFF<Bit>>,
    line_fetched: Vec<DFF<Line>>,
    bank_shift: Constant<Context>,
}

impl BankedLines {
    pub fn new(context_bits: usize) -> Self {
        let lines_log2 = lines_log2(context_bits);
        let banks = || 0..1 << (context_bits - lines_log2);
        with_defaults! {
            lines: banks().map(|_| Ram::new(lines_log2)).collect(),
            writing: banks().map(|_| DFF::default()).collect(),
            line_fetched: banks().map(|_| DFF::default()).collect(),
            bank_shift: Constant::new(lines_log2.to_bits());
            clk, advance, read_context, shown_context, line, will_write, will_write_context,
            will_clear, write_context, write_line,
        }
    }
}

impl Logic for BankedLines {
    #[hdl_gen]
    fn update(&mut self) {
        self.line.next = self.line_fetched[0].q.val();
        for i in 0..self.lines.len() {
            self.lines[i].clk.next = self.clk.val();
            self.lines[i].read_enable.next = self.advance.val();
            self.lines[i].read_address.next = self.read_context.val();
            self.lines[i].write_enable.next = self.writing[i].q.val();
            self.lines[i].write_address.next = self.write_context.val();
            self.lines[i].write_data.next = self.write_line.val();

            self.writing[i].clock.next = self.clk.val();
            self.writing[i].d.next = self.writing[i].q.val();
            self.line_fetched[i].clock.next = self.clk.val();
            self.line_fetched[i].d.next = self.line_fetched[i].q.val();
            if self.advance.val() {
                self.writing[i].d.next = self.will_clear.val()
                    | (self.will_write.val()
                        & ((self.will_write_context.val() >> self.bank_shift.val()).index() == i));
                self.line_fetched[i].d.next = self.lines[i].read_data.val();
            }
            if (self.shown_context.val() >> self.bank_shift.val()).index() == i {
                self.line.next = self.line_fetched[i].q.val();
            }
        }
    }
}
