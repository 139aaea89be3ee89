//! Walks through the parts of a file, and gives the verdict.
//!
//! ```text
//! Idle -> Header -> Codes -----------------> Checksum -> Padding -> Drain -> Finish -> Idle
//!                    ^ '-> RunLength -> RunStart                      ^
//!                    '-------- Run <-------'             any fault ---'
//! ```
//!
//! A fault is only noted in its own cycle and acted on in the next, which keeps the checks out of the
//! decoding loop. The byte that may slip out meanwhile belongs to a frame that ends as bad.

use super::codebook::Code;
use super::runs::RunAction;
use super::window::WindowStatus;
use crate::srank::line::Rank;
use crate::srank::options::Coding;
use rust_hdl::prelude::*;

/// What a reader of several fields makes of the one at the head of the window.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Progress {
    pub is_complete: Bit,
    pub is_wrong: Bit,
}

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
enum Phase {
    Idle,
    Header,
    Codes,
    RunLength,
    RunStart,
    Run,
    Checksum,
    Padding,
    Drain,
    Finish,
}

#[derive(LogicBlock)]
pub(super) struct Sequencer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// The tables are fresh.
    pub start: Signal<In, Bit>,
    pub window: Signal<In, WindowStatus>,
    pub take: Signal<Out, Bit>,
    pub take_width: Signal<Out, Bits<4>>,
    pub discard: Signal<Out, Bit>,
    pub in_header: Signal<Out, Bit>,
    pub feed_header: Signal<Out, Bit>,
    pub header: Signal<In, Progress>,
    pub code: Signal<In, Code>,
    pub code_rank: Signal<In, Rank>,
    /// There is room for one more byte, and the one before it leaves for the sums by this edge.
    pub may_issue: Signal<In, Bit>,
    /// Decodes one byte, of `rank`.
    pub issue: Signal<Out, Bit>,
    pub rank: Signal<Out, Rank>,
    /// Pulses: the miss issued one cycle ago was an escape.
    pub escaped_to_end: Signal<In, Bit>,
    pub escaped_to_run: Signal<In, Bit>,
    pub run_action: Signal<Out, RunAction>,
    pub run_length: Signal<In, Progress>,
    pub run_is_empty: Signal<In, Bit>,
    pub run_is_ending: Signal<In, Bit>,
    pub checksum: Signal<In, Bits<16>>,
    pub finish: Signal<Out, Bit>,
    pub bad: Signal<Out, Bit>,
    pub finished: Signal<In, Bit>,
    /// A good file has more bits at this point.
    expects_bits: Signal<Local, Bit>,
    is_wrong: Signal<Local, Bit>,
    phase: DFF<Phase>,
    /// The checksum bit that is due.
    checksum_index: DFF<Bits<4>>,
    faulted: DFF<Bit>,
    length_part_width: Constant<Bits<4>>,
}

impl Sequencer {
    pub fn new(coding: Coding) -> Self {
        with_defaults! {
            length_part_width: Constant::new(bits(if coding.is_full() { 1 } else { 8 }));
            clk, rst, start, window, take, take_width, discard, in_header, feed_header, header, code,
            code_rank, may_issue, issue, rank, escaped_to_end, escaped_to_run, run_action,
            run_length, run_is_empty, run_is_ending, checksum, finish, bad, finished, expects_bits,
            is_wrong, phase, checksum_index, faulted,
        }
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, phase, checksum_index, faulted);
        self.in_header.next = self.phase.q.val() == Phase::Header;
        self.discard.next = self.phase.q.val() == Phase::Drain;
        self.finish.next = self.phase.q.val() == Phase::Finish;
        self.feed_header.next = self.in_header.val() & self.window.val().is_ready;
        self.bad.next = self.faulted.q.val();

        self.take.next = self.window.val().is_ready;
        self.take_width.next = 1.into();
        self.issue.next = false;
        self.rank.next = Rank::Zero;
        self.run_action.next = RunAction::Wait;
        self.expects_bits.next = true;
        self.is_wrong.next = false;
        match self.phase.q.val() {
            Phase::Codes => {
                self.take_width.next = self.code.val().width;
                self.rank.next = self.code_rank.val();
                self.run_action.next = RunAction::Clear;
                self.take.next = self.window.val().is_ready
                    & self.may_issue.val()
                    & !(self.escaped_to_end.val() | self.escaped_to_run.val());
                self.issue.next = self.take.val() & !self.code.val().is_escape;
                if self.escaped_to_end.val() {
                    self.phase.d.next = Phase::Checksum;
                } else if self.escaped_to_run.val() {
                    self.phase.d.next = Phase::RunLength;
                } else if self.take.val() & self.code.val().is_escape {
                    self.phase.d.next = Phase::Checksum;
                    if self.code.val().literal.get_bits::<5>(0).any() {
                        self.phase.d.next = Phase::RunLength;
                    }
                }
            }
            Phase::Run => {
                self.take.next = false;
                if self.may_issue.val() {
                    self.issue.next = true;
                    self.run_action.next = RunAction::Count;
                    if self.run_is_ending.val() {
                        self.phase.d.next = Phase::Codes;
                    }
                }
            }
            Phase::RunLength => {
                self.take_width.next = self.length_part_width.val();
                self.is_wrong.next = self.run_length.val().is_wrong;
                if self.window.val().is_ready {
                    self.run_action.next = RunAction::Feed;
                    if self.run_length.val().is_complete {
                        self.phase.d.next = Phase::RunStart;
                    }
                }
            }
            Phase::RunStart => {
                self.take.next = false;
                self.is_wrong.next = self.run_is_empty.val();
                if self.window.val().is_ready {
                    self.run_action.next = RunAction::Start;
                    self.phase.d.next = Phase::Run;
                }
            }
            Phase::Header => {
                self.take_width.next = 8.into();
                self.is_wrong.next = self.header.val().is_wrong;
                if self.window.val().is_ready & self.header.val().is_complete {
                    self.phase.d.next = Phase::Codes;
                }
            }
            // A bit a cycle, first sum first, which leaves the second its cycle to settle.
            Phase::Checksum => {
                self.is_wrong.next = self.window.val().ahead.get_bit(11)
                    ^ self
                        .checksum
                        .val()
                        .get_bit(self.checksum_index.q.val().index());
                if self.window.val().is_ready {
                    self.checksum_index.d.next = self.checksum_index.q.val() - 1;
                    if !self.checksum_index.q.val().any() {
                        self.phase.d.next = Phase::Padding;
                    }
                }
            }
            Phase::Padding => {
                self.expects_bits.next = false;
                self.is_wrong.next = !self.window.val().is_exhausted
                    & (self.window.val().is_aligned | self.window.val().ahead.get_bit(11));
                if self.window.val().is_ready & self.window.val().is_exhausted {
                    self.phase.d.next = Phase::Drain;
                }
            }
            Phase::Drain => {
                self.take.next = false;
                self.expects_bits.next = false;
                if self.window.val().has_ended {
                    self.phase.d.next = Phase::Finish;
                }
            }
            Phase::Finish => {
                self.take.next = false;
                self.expects_bits.next = false;
                if self.finished.val() {
                    self.phase.d.next = Phase::Idle;
                }
            }
            Phase::Idle => {
                self.take.next = false;
                self.checksum_index.d.next = 15.into();
                if self.start.val() {
                    self.phase.d.next = Phase::Header;
                }
            }
        }

        if self.window.val().is_ready
            & (self.is_wrong.val() | (self.expects_bits.val() & self.window.val().is_exhausted))
        {
            self.faulted.d.next = true;
        }
        if self.phase.q.val() == Phase::Idle {
            self.faulted.d.next = false;
        } else if self.faulted.q.val() & !self.discard.val() & !self.finish.val() {
            self.phase.d.next = Phase::Drain;
        }
        if self.rst.val() {
            self.phase.d.next = Phase::Idle;
        }
    }
}
