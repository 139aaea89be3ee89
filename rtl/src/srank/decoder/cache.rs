//! Turns a rank into a byte, and reads the line of the context that this byte completes.
//!
//! ```text
//!     .------------------ next context ------------------.
//!     +-> [lines] -> [forward] -> [recall] -> byte ------'
//!     |      ^         ^   ^         '--> [write] --> [written]
//!     |      '---------|---+-----------------'            |
//!     '-> [visits] ----'   '------------------------------'
//! ```
//!
//! One byte a cycle. A read misses the writes of the two steps before it, so those are forwarded.
//!
//! In the hardware codings a miss whose literal is in the line is an escape. That comparison is too
//! slow for the loop, so every miss is decoded as a byte; an escape then loses its write and its
//! byte, and its line is read again in the next cycle.
//!
//! They keep `visits` out of the loop too. A row of 64 holds all the lines that can follow one context,
//! so it is read a step early. `full` has a slower loop anyway, and saves a block RAM by narrow rows.

use crate::memory::{Latency, Ram, Scrub, Scrubber};
use crate::srank::line::{Line, LineRecall, Rank};
use crate::srank::options::{BITS_PER_ORDER, Coding, Context, followed_by, low_ones};
use crate::srank::visits::{Visit, Visits};
use crate::stream::Source;
use gatepress_hdl::prelude::*;

type EarlyMap = Visits<{ 1 << BITS_PER_ORDER }>;
type LateMap = Visits<8>;

pub(super) fn rows_log2(coding: Coding, contexts_log2: usize) -> usize {
    match coding.is_full() {
        true => contexts_log2 - LateMap::COLUMN_BITS,
        false => contexts_log2 - EarlyMap::COLUMN_BITS,
    }
}

/// One byte to decode.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Step {
    pub valid: Bit,
    pub rank: Rank,
    pub literal: Bits<8>,
}

/// What a code stands for, if not for a byte. The end wins if both are high.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Escape {
    pub to_end: Bit,
    pub to_run: Bit,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Update {
    valid: Bit,
    context: Context,
    line: Line,
}

#[derive(LogicBlock)]
pub(super) struct RecallCache {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub scrub: Signal<In, Scrub>,
    pub context_mask: Signal<In, Context>,
    /// Moves to a frame's first context. That takes three cycles, the last two after the scrubbing.
    pub prime: Signal<In, Bit>,
    pub step: Signal<In, Step>,
    /// The step one cycle ago had the wrong literal, and `step` shows the right one.
    pub amends: Signal<In, Bit>,
    /// The byte of this step or amendment. It is late.
    pub next_symbol: Signal<Out, Bits<8>>,
    pub output: Source<Bits<8>>,
    /// A pulse, one cycle after the step.
    pub escape: Signal<Out, Escape>,
    context: DFF<Context>,
    write: DFF<Update>,
    written: DFF<Update>,
    #[reset]
    has_symbol: DFF<Bit>,
    escaped: DFF<Escape>,
    /// The last step was an escape, which marked this line without writing it.
    repeats: DFF<Bit>,
    was_new: DFF<Bit>,
    lines: Ram<Line, 18>,
    early_visits: Option<EarlyMap>,
    late_visits: Option<LateMap>,
    recall: LineRecall,
    _coding: Coding,
    _last_line: Context,
}

impl RecallCache {
    pub fn new(_coding: Coding, lines_log2: usize, scrubber: &Scrubber) -> Self {
        let is_late = _coding.is_full();
        with_defaults!(RecallCache {
            lines: Ram::new(lines_log2),
            early_visits: (!is_late).then(|| Visits::new(lines_log2, Latency::Two, scrubber)),
            late_visits: is_late.then(|| Visits::new(lines_log2, Latency::One, scrubber)),
            _last_line: low_ones(lines_log2),
            _coding,
        })
    }
}

impl Logic for RecallCache {
    #[hdl_gen]
    fn update(&mut self) {
        let (step, amends, context) = (self.step.val(), self.amends.val(), self.context.q.val());
        let (write, written) = (self.write.q.val(), self.written.q.val());
        let has_runs = self._coding == Coding::HwRuns;
        let repeats = has_runs && self.repeats.q.val();
        let rereads = self.prime.val() || self.escaped.q.val().to_run;
        let reads = step.valid || rereads || amends;
        self.escape.next = self.escaped.q.val();
        self.output.valid.next = self.has_symbol.q.val() && !amends;
        self.output.data.next = write.line.rank0;
        let may_step = self.output.ready.val() && !rereads && !amends;
        assert!(may_step || !step.valid, "a step out of turn");

        let mut is_new = self.was_new.q.val();
        if let Some(visits) = &mut self.early_visits {
            is_new = if repeats { is_new } else { visits.is_new.val() };
        }
        if let Some(visits) = &mut self.late_visits {
            is_new = visits.is_new.val();
        }
        // All else is chosen first, so that the memory's slow output meets only one selection.
        let in_write = write.valid && write.context == context;
        let in_written = written.valid && written.context == context;
        let known = match (in_write, in_written) {
            (true, _) => write.line,
            (_, true) => written.line,
            _ => self._coding.fresh_line(),
        };
        let is_known = in_write || in_written || is_new;
        let line = match is_known {
            true => known,
            false => self.lines.read_data.val(),
        };
        // Reading a line again takes the way of a literal, which spares the loop a selection. Without
        // runs, that line is always a frame's first.
        let again = match has_runs {
            true => write.context & self._last_line,
            false => bits(0),
        };
        let rank = if amends || rereads {
            Rank::Miss
        } else {
            step.rank
        };
        // In `full` the literal is later still, so it goes round the recall.
        let is_late = self._coding.is_full();
        let literal = match rereads || is_late {
            true => bit_cast(again),
            false => step.literal,
        };
        self.recall.line.next = line;
        self.recall.rank.next = rank;
        self.recall.literal.next = literal;
        let mut updated = self.recall.updated.val();
        if is_late && rank == Rank::Miss && !rereads {
            updated.rank0 = step.literal;
        }
        let mask = self.context_mask.val();
        self.next_symbol.next = updated.rank0;

        let before = match (rereads, amends) {
            (true, _) => again >> BITS_PER_ORDER as u64,
            (_, true) => write.context,
            _ => context,
        };
        let next = followed_by(before, updated.rank0) & mask;
        self.lines.read_enable.next = reads;
        self.lines.read_address.next = next;
        self.lines.write_enable.next = write.valid;
        self.lines.write_address.next = write.context;
        self.lines.write_data.next = write.line;
        let visit = Visit {
            advance: reads,
            coming: next,
            line: context,
            marks: step.valid && !repeats,
        };
        if let Some(visits) = &mut self.early_visits {
            visits.scrub.next = self.scrub.val();
            visits.visit.next = visit;
            visits.visit.next.coming = followed_by(next, bits(0)) & mask;
        }
        if let Some(visits) = &mut self.late_visits {
            visits.scrub.next = self.scrub.val();
            visits.visit.next = visit;
        }

        let may_escape = !self._coding.is_full() && step.valid && step.rank == Rank::Miss;
        let (is_first, is_second) = (step.literal == line.rank0, step.literal == line.rank1);
        let (to_end, to_run) = (may_escape && is_first, may_escape && has_runs && is_second);
        self.escaped.d.next = Escape { to_end, to_run };
        if reads {
            self.context.d.next = next;
        }
        if amends {
            self.write.d.next.line.rank0 = updated.rank0;
        } else if self.output.ready.val() {
            self.has_symbol.d.next = step.valid && !to_end && !to_run;
        }
        if step.valid {
            self.write.d.next = Update {
                valid: !to_run,
                context,
                line: updated,
            };
            self.written.d.next = write;
            self.repeats.d.next = to_run;
            self.was_new.d.next = is_new;
        }
        if self.prime.val() {
            self.write.d.next.valid = false;
            self.write.d.next.context = bits(0);
            self.written.d.next.valid = false;
            self.repeats.d.next = false;
        }
    }
}
