//! Turns a rank into a byte, and reads the line of the context that this byte completes.
//!
//! ```text
//!     .------------------ next context ------------------.
//!     '-> [lines] -> [forward] -> [recall] -> byte ------'
//!            ^           ^           '--> [write] --> [written]
//!            '-----------+-------------------'            |
//!                        '--------------------------------'
//! ```
//!
//! One byte a cycle. A read misses the writes of the two steps before it, so those are forwarded.
//!
//! In the hardware codings a miss whose literal is in the line is an escape. That comparison is too
//! slow for the loop, so every miss is decoded as a byte; an escape then loses its write and its
//! byte, and its line is read again in the next cycle.

use crate::memory::Ram;
use crate::srank::line::{Line, LineRecall, Rank};
use crate::srank::options::{Coding, Context, low_ones};
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct RecallCache {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// A sweep ends at address 0, which is a frame's first context.
    pub clearing: Signal<In, Bit>,
    pub clear_address: Signal<In, Context>,
    pub context_mask: Signal<In, Context>,
    /// Moves to the first context, after a sweep.
    pub prime: Signal<In, Bit>,
    /// Not during an escape's pulse, nor while a byte waits that is not `taken`.
    pub step: Signal<In, Bit>,
    pub rank: Signal<In, Rank>,
    pub literal: Signal<In, Bits<8>>,
    /// The byte of this step. It is late.
    pub next_symbol: Signal<Out, Bits<8>>,
    /// The byte of the last step.
    pub symbol: Signal<Out, Bits<8>>,
    pub has_symbol: Signal<Out, Bit>,
    pub taken: Signal<In, Bit>,
    /// Pulses, one cycle after the step. The end wins if both are high.
    pub escaped_to_end: Signal<Out, Bit>,
    pub escaped_to_run: Signal<Out, Bit>,
    line: Signal<Local, Line>,
    is_end: Signal<Local, Bit>,
    is_run: Signal<Local, Bit>,
    rereads: Signal<Local, Bit>,
    next_context: Signal<Local, Context>,
    context_read: DFF<Context>,
    valid_write: DFF<Bit>,
    context_write: DFF<Context>,
    line_write: DFF<Line>,
    valid_written: DFF<Bit>,
    context_written: DFF<Context>,
    line_written: DFF<Line>,
    symbol_waits: DFF<Bit>,
    was_end: DFF<Bit>,
    was_run: DFF<Bit>,
    lines: Ram<Line, 18>,
    recall: LineRecall,
    fresh: Constant<Line>,
    last_line: Constant<Context>,
    escapes_to_end: Constant<Bit>,
    escapes_to_run: Constant<Bit>,
}

impl RecallCache {
    pub fn new(coding: Coding, contexts_log2: usize) -> Self {
        with_defaults! {
            lines: Ram::new(contexts_log2),
            fresh: Constant::new(coding.fresh_line()),
            last_line: low_ones(contexts_log2),
            escapes_to_end: Constant::new(!coding.is_full()),
            escapes_to_run: Constant::new(coding == Coding::HwRuns);
            clk, rst, clearing, clear_address, context_mask, prime, step, rank, literal, next_symbol,
            symbol, has_symbol, taken, escaped_to_end, escaped_to_run, line, is_end, is_run, rereads,
            next_context, context_read, valid_write, context_write, line_write, valid_written,
            context_written, line_written, symbol_waits, was_end, was_run, recall,
        }
    }
}

impl Logic for RecallCache {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, context_read, symbol_waits, was_end, was_run);
        dff_setup!(self, clk, valid_write, context_write, line_write);
        dff_setup!(self, clk, valid_written, context_written, line_written);
        self.symbol.next = self.line_write.q.val().rank0;
        self.has_symbol.next = self.symbol_waits.q.val();
        self.escaped_to_end.next = self.escapes_to_end.val() & self.was_end.q.val();
        self.escaped_to_run.next = self.escapes_to_run.val() & self.was_run.q.val();

        if self.valid_write.q.val() & (self.context_write.q.val() == self.context_read.q.val()) {
            self.line.next = self.line_write.q.val();
        } else if self.valid_written.q.val()
            & (self.context_written.q.val() == self.context_read.q.val())
        {
            self.line.next = self.line_written.q.val();
        } else {
            self.line.next = self.lines.read_data.val();
        }
        self.recall.line.next = self.line.val();
        self.recall.rank.next = self.rank.val();
        self.recall.literal.next = self.literal.val();
        self.next_symbol.next = self.recall.updated.val().rank0;
        self.is_end.next = self.escapes_to_end.val()
            & (self.rank.val() == Rank::Miss)
            & (self.literal.val() == self.line.val().rank0);
        self.is_run.next = self.escapes_to_run.val()
            & (self.rank.val() == Rank::Miss)
            & (self.literal.val() == self.line.val().rank1);

        self.rereads.next = self.prime.val() | self.escaped_to_run.val();
        self.next_context.next = self.context_mask.val()
            & ((self.context_read.q.val() << 6) | bit_cast::<18, 8>(self.next_symbol.val() & 0x3f));
        if self.rereads.val() {
            self.next_context.next = self.context_write.q.val() & self.last_line.val();
        }
        self.lines.clk.next = self.clk.val();
        self.lines.read_enable.next = self.step.val() | self.rereads.val();
        self.lines.read_address.next = self.next_context.val();
        self.lines.write_enable.next = self.valid_write.q.val();
        self.lines.write_address.next = self.context_write.q.val();
        self.lines.write_data.next = self.line_write.q.val();
        if self.step.val() | self.rereads.val() {
            self.context_read.d.next = self.next_context.val();
        }

        self.was_end.d.next = self.step.val() & self.is_end.val();
        self.was_run.d.next = self.step.val() & self.is_run.val();
        if self.taken.val() {
            self.symbol_waits.d.next = false;
        }
        if self.step.val() {
            self.symbol_waits.d.next = !(self.is_end.val() | self.is_run.val());
            self.valid_write.d.next = !self.is_run.val();
            self.context_write.d.next = self.context_read.q.val();
            self.line_write.d.next = self.recall.updated.val();
            self.valid_written.d.next = self.valid_write.q.val();
            self.context_written.d.next = self.context_write.q.val();
            self.line_written.d.next = self.line_write.q.val();
        }
        // The last of these writes stays in place, and forwards a fresh line to the first step.
        if self.clearing.val() {
            self.valid_write.d.next = true;
            self.context_write.d.next = self.clear_address.val();
            self.line_write.d.next = self.fresh.val();
            self.valid_written.d.next = false;
        }
        if self.rst.val() {
            self.symbol_waits.d.next = false;
        }
    }
}
