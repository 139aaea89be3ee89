//! Walks through the parts of a file, issues its bytes, and gives the verdict.
//!
//! ```text
//! Header -> Codes ---------> FirstSum -> SecondSum -> Padding -> End -> Drain -> Finish -> Header
//!            ^ '-> RunLength -> RunStart                                  ^
//!            '-------- Run <-------'                         any fault ---'
//! ```
//!
//! A fault is only noted in its own cycle and acted on in the next, which keeps the checks out of the
//! decoding loop. The byte that may slip out meanwhile belongs to a frame that ends as bad.

use super::cache::{Escape, Step};
use super::codebook::code_at;
use super::runs::{RunAction, RunReader};
use super::window::{Command, Progress, WindowStatus};
use crate::srank::fletcher::Sums;
use crate::srank::line::Rank;
use crate::srank::options::Coding;
use gatepress_hdl::prelude::*;

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
enum Phase {
    Header,
    Codes,
    RunLength,
    RunStart,
    Run,
    FirstSum,
    /// It stops on the sum's last bit, which a good file has whether or not it has padding.
    SecondSum,
    /// The seven bits after that one are padding, or lie past the end and read as zeros.
    Padding,
    End,
    Drain,
    Finish,
}

#[derive(LogicBlock)]
pub(super) struct Sequencer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub window: Signal<In, WindowStatus>,
    pub command: Signal<Out, Command>,
    pub in_header: Signal<Out, Bit>,
    pub header: Signal<In, Progress>,
    pub may_issue: Signal<In, Bit>,
    pub issue: Signal<Out, Step>,
    /// A pulse: the miss issued one cycle ago was an escape.
    pub escape: Signal<In, Escape>,
    /// Every byte issued is in the first sum, and will be in the second after this edge.
    pub is_drained: Signal<In, Bit>,
    pub sums: Signal<In, Sums>,
    pub finish: Signal<Out, Bit>,
    pub bad: Signal<Out, Bit>,
    pub finished: Signal<In, Bit>,
    phase: DFF<Phase>,
    faulted: DFF<Bit>,
    runs: Option<RunReader>,
    _is_full: bool,
}

impl Sequencer {
    pub fn new(coding: Coding) -> Self {
        let runs = coding.has_runs().then(|| RunReader::new(coding));
        let _is_full = coding.is_full();
        with_defaults!(Sequencer { runs, _is_full })
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        let (phase, window, header) = (self.phase.q.val(), self.window.val(), self.header.val());
        let (field, code) = (window.byte(), code_at(window.ahead, self._is_full));
        let (may_issue, escaped) = (self.may_issue.val(), self.escape.val());
        let (sums, is_drained) = (self.sums.val(), self.is_drained.val());
        let (mut length, mut left) = (Progress::default(), bits::<32>(1));
        if let Some(runs) = &mut self.runs {
            runs.field.next = field;
            runs.length_width.next = bit_cast(code.literal);
            runs.action.next = match phase {
                Phase::Codes => RunAction::Clear,
                Phase::RunLength if window.is_ready => RunAction::Feed,
                Phase::RunStart if window.is_ready => RunAction::Start,
                Phase::Run if may_issue => RunAction::Count,
                _ => RunAction::Wait,
            };
            length = runs.progress.val();
            left = runs.left.val();
        }
        assert!(phase != Phase::Run || window.is_ready, "a run miscounts");

        // What each phase waits for, the bits it then takes, and whether they are wrong.
        let may_decode = may_issue && !escaped.to_end && !escaped.to_run;
        let length_width = if self._is_full { bits(1) } else { bits(8) };
        let (may_move, width, is_wrong) = match phase {
            Phase::Codes => (may_decode, code.width, false),
            Phase::Header => (!header.waits, bits(8), header.is_wrong),
            Phase::RunLength => (true, length_width, length.is_wrong),
            Phase::RunStart => (true, bits(0), !self._is_full && !left.any()),
            Phase::Run => (may_issue, bits(0), false),
            Phase::FirstSum => (is_drained, bits(8), is_drained && field != sums.first),
            Phase::SecondSum => (true, bits(7), field != sums.second),
            Phase::Padding => (true, bits(8), (field << 1).any()),
            Phase::End => (true, bits(0), !window.is_exhausted),
            Phase::Drain => (window.has_ended && is_drained, bits(0), window.is_bad),
            Phase::Finish => (false, bits(0), false),
        };
        let take = window.is_ready && may_move;
        let (discard, finish) = (phase == Phase::Drain, phase == Phase::Finish);
        let is_cut_short = window.is_exhausted && !discard && !finish && phase != Phase::End;
        let in_run = phase == Phase::Run;

        self.command.next = Command {
            take,
            width,
            discard,
        };
        self.issue.next = Step {
            valid: take && (in_run || (phase == Phase::Codes && !code.escape.to_run)),
            rank: if in_run { Rank::Zero } else { code.rank },
            literal: code.literal,
        };
        self.in_header.next = phase == Phase::Header;
        self.finish.next = finish;
        self.bad.next = self.faulted.q.val();

        self.faulted.d.next |= window.is_ready && (is_wrong || is_cut_short);
        self.phase.d.next = match phase {
            _ if self.faulted.q.val() && !discard && !finish => Phase::Drain,
            Phase::Codes if escaped.to_end || (take && code.escape.to_end) => Phase::FirstSum,
            Phase::Codes if escaped.to_run || (take && code.escape.to_run) => Phase::RunLength,
            _ if !take => phase,
            Phase::Header if header.is_complete => Phase::Codes,
            Phase::RunLength if length.is_complete => Phase::RunStart,
            Phase::RunStart => Phase::Run,
            Phase::Run if left == 1 => Phase::Codes,
            Phase::FirstSum => Phase::SecondSum,
            Phase::SecondSum => Phase::Padding,
            Phase::Padding => Phase::End,
            Phase::End => Phase::Drain,
            Phase::Drain => Phase::Finish,
            _ => phase,
        };
        if self.rst.val() || self.finished.val() {
            self.phase.d.next = Phase::Header;
            self.faulted.d.next = false;
        }
    }
}
