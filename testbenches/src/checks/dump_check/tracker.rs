//! Follows both streams edge by edge: resets, gaps, the stream rules and hangs.

use super::cause::{DumpCause, Finding};
use super::judge::Judge;
use super::ledger::{Ledger, Unfinished};
use super::ports::{Levels, Sampled};
use super::settings::Settings;
use super::silence::{Allowance, Silence};
use super::skip::{DumpSkip, SkipKind};
use crate::Result;
use gatepress_engine::stream::{Violation, WideMonitor};
use gatepress_wave::Edge;

/// How a dump ends, once all of it that can be is judged.
pub(super) struct Conclusion<'a> {
    pub ledger: Ledger<'a>,
    pub finding: Option<Finding>,
    /// The core had stopped moving, though it was its turn.
    pub has_stalled: bool,
    pub reset_frames: u64,
}

pub(super) struct Tracker<'a> {
    ledger: Ledger<'a>,
    is_capture: bool,
    input: WideMonitor,
    output: WideMonitor,
    silence: Silence,
    allowance: Allowance,
    /// The allowance for the present silence.
    hang_cycles: u64,
    finding: Option<Finding>,
    has_started: bool,
    has_reset: bool,
    /// An input beat has moved since the last reset, or since the start.
    has_input: bool,
    has_output: bool,
    /// The last input beat that moved had `tlast`, or a reset has come since.
    input_is_between_frames: bool,
    reset_frames: u64,
}

impl<'a> Tracker<'a> {
    pub fn new(settings: &'a Settings<'a>, is_capture: bool) -> Self {
        let (input_bytes, output_bytes) = settings.core.beat_bytes();
        Self {
            ledger: Ledger::new(Judge::new(settings)),
            is_capture,
            input: WideMonitor::of_input(input_bytes).sparse(settings.core.packs_input()),
            output: WideMonitor::new(output_bytes),
            silence: Silence::default(),
            allowance: Allowance::new(settings),
            hang_cycles: u64::MAX,
            finding: None,
            has_started: false,
            has_reset: false,
            has_input: false,
            has_output: false,
            input_is_between_frames: false,
            reset_frames: 0,
        }
    }

    pub fn is_done(&self) -> bool {
        self.finding.is_some() && !self.may_be_powering_up() || self.ledger.is_past_bound()
    }

    /// Until a reset or the first input, the outputs may be anything: a later reset forgives them.
    fn may_be_powering_up(&self) -> bool {
        !self.has_reset && !self.has_input
    }

    /// An edge before the first that is judged. It still tells where the input's frames begin.
    pub fn pass_over(&mut self, edge: Edge, levels: &Levels) {
        self.note_gap(edge);
        if levels.reset {
            (self.has_reset, self.has_input) = (true, false);
            self.input_is_between_frames = true;
        } else if levels.input.valid && levels.input.ready {
            self.has_input = true;
            self.input_is_between_frames = levels.input.beat.last;
        }
    }

    pub fn edge(&mut self, edge: Edge, sampled: &Sampled) -> Result<()> {
        let (cycle, values) = (edge.cycle, &sampled.values);
        if !self.has_started {
            self.note_gap(edge);
            self.start(cycle);
        } else if edge.follows_gap {
            self.gap(cycle, values.reset)?;
            if self.is_done() {
                return Ok(());
            }
        }
        if values.reset {
            return self.reset(cycle);
        }
        let input_moves = values.input.valid && values.input.ready;
        let waits_for_reset = sampled.unknown.reset && self.may_be_powering_up() && !input_moves;
        if self.finding.is_none() && !waits_for_reset {
            self.finding = self.step(cycle, sampled)?;
        }
        self.has_input |= input_moves;
        Ok(())
    }

    fn note_gap(&mut self, edge: Edge) {
        if edge.follows_gap {
            (self.has_input, self.input_is_between_frames) = (true, false);
        }
    }

    fn start(&mut self, cycle: u64) {
        self.has_started = true;
        self.silence.since = cycle;
        if cycle > 0 {
            let skip = DumpSkip::of(SkipKind::BeforeFrom, 0, 0..=cycle - 1, "before --from");
            self.ledger.skips.push(skip);
        }
        if self.has_input || !self.has_reset {
            self.ledger.start_blind(cycle, self.input_is_between_frames);
        }
    }

    /// The rules come in the order in which the stream driver checks them.
    fn step(&mut self, cycle: u64, sampled: &Sampled) -> Result<Option<Finding>> {
        let Sampled { values, unknown } = sampled;
        let Levels { input, output, .. } = values;
        let broken = |stream, violation| Ok(Some((cycle, DumpCause::Rule { stream, violation })));
        if unknown.reset {
            return Ok(Some((cycle, DumpCause::UnknownReset)));
        }
        let is_new_offer = input.valid && !self.input.is_waiting();
        let known = input.check_known(&unknown.input);
        let input_moved = match known.and_then(|()| self.input.observe(input)) {
            Ok(moved) => moved,
            Err(violation) => return broken("s_axis", violation),
        };
        if is_new_offer {
            self.end_silence();
            if let Some(finding) = self.ledger.input(&input.beat, cycle)? {
                return Ok(Some(finding));
            }
        }
        if input_moved {
            self.input_is_between_frames = input.beat.last;
        }

        if let Err(violation) = output.check_known(&unknown.output) {
            return broken("m_axis", violation);
        }
        if output.valid && !self.ledger.offer_output(cycle) {
            return Ok(Some((cycle, DumpCause::Unasked)));
        }
        let output_moved = match self.output.observe(output) {
            Ok(moved) => moved,
            Err(violation) => return broken("m_axis", violation),
        };
        if !input_moved && !output_moved {
            return self.count_silence(input.valid, output.valid);
        }
        self.end_silence();
        self.silence.since = cycle;
        if !output_moved {
            return Ok(None);
        }
        if output.beat.last && self.first_beat_waits() && self.ledger.output_has_caught_up() {
            return Ok(Some((cycle, DumpCause::Unasked)));
        }
        self.has_output = true;
        self.ledger.output(&output.beat, cycle)
    }

    fn first_beat_waits(&self) -> bool {
        self.input.is_waiting() && self.input_is_between_frames
    }

    /// The time that a core takes to clear its tables after a reset says nothing of its pace.
    fn end_silence(&mut self) {
        if self.has_output {
            self.silence.learn(self.ledger.is_owed());
        }
        self.silence.start_again();
    }

    fn count_silence(
        &mut self,
        input_on_offer: bool,
        output_on_offer: bool,
    ) -> Result<Option<Finding>> {
        if output_on_offer {
            return Ok(None);
        }
        self.silence.count(input_on_offer);
        if self.silence.quiet == 1 {
            let judge = &self.ledger.judge;
            let shown = (self.has_output && judge.judged() > 0).then_some(&judge.core);
            self.hang_cycles = self
                .allowance
                .cycles(shown, self.ledger.longest_input)
                .max(1);
        }
        if self.silence.quiet != self.hang_cycles {
            return Ok(None);
        }
        let cycles = self.hang_cycles;
        let earlier = self.ledger.try_to_pair()?;
        let hangs = self.silence.cycles(self.ledger.is_surely_owed()) == cycles;
        Ok(earlier.or(hangs.then_some((self.silence.since, DumpCause::Hang { cycles }))))
    }

    fn reset(&mut self, cycle: u64) -> Result<()> {
        if self.may_be_powering_up() {
            let is_notable = |(_, cause): &Finding| {
                !matches!(
                    cause,
                    DumpCause::Rule {
                        violation: Violation::Unknown(_),
                        ..
                    }
                )
            };
            let broken = self.finding.take().filter(is_notable);
            if let Some(first) = self.ledger.forget().or(broken.map(|(cycle, _)| cycle)) {
                let what = "the output before the first reset";
                let skip = DumpSkip::of(SkipKind::BeforeReset, 0, first..=cycle - 1, what);
                self.ledger.skips.push(skip);
            }
        } else if let Some(unfinished) = self.close()? {
            // A frame that was only on offer has lost nothing.
            let frames = unfinished
                .inputs
                .saturating_sub(self.first_beat_waits().into());
            self.reset_frames += frames;
            if frames > 0 || unfinished.outputs > 0 {
                let frames = frames.max(unfinished.outputs);
                self.skip(&unfinished, SkipKind::Reset, frames, "cut off by a reset");
            }
        }
        (self.has_reset, self.has_input, self.has_output) = (true, false, false);
        self.start_afresh(cycle, true);
        Ok(())
    }

    /// A capture's windows fall where they fall, but a simulator's dump must hold its frames whole.
    fn gap(&mut self, cycle: u64, ends_in_reset: bool) -> Result<()> {
        let is_inside_frame = self.ledger.is_inside_frame() || self.input.is_waiting();
        if is_inside_frame && !self.is_capture && !ends_in_reset {
            self.finding.get_or_insert((cycle, DumpCause::Gap));
        }
        if self.finding.is_some() {
            return Ok(());
        }
        let has_stalled = self.silence.is_unusual(self.ledger.is_owed());
        match self.close()? {
            Some(unfinished) if has_stalled && self.is_capture => {
                let cause = self.cut_short(&unfinished, cycle - 1);
                self.finding.get_or_insert((cycle - 1, cause));
            }
            Some(unfinished) => {
                let frames = unfinished.inputs.max(unfinished.outputs);
                self.skip(&unfinished, SkipKind::Gap, frames, "cut off by a gap");
            }
            None => {}
        }
        let message = format!("the gap before cycle {cycle}, in which frames may have passed");
        self.ledger
            .skips
            .push(DumpSkip::new(SkipKind::Gap, message));
        self.has_input |= self.finding.is_some();
        self.start_afresh(cycle, false);
        self.ledger.start_blind(cycle, false);
        Ok(())
    }

    fn start_afresh(&mut self, cycle: u64, input_is_between_frames: bool) {
        self.input.reset();
        self.output.reset();
        self.silence.start_again();
        self.silence.since = cycle;
        self.input_is_between_frames = input_is_between_frames;
    }

    /// Judges the frames under way. A wrong byte comes first, since it is often the cause of a later
    /// fault.
    fn close(&mut self) -> Result<Option<Unfinished>> {
        let (wrong_byte, unfinished) = self.ledger.close(self.silence.is_unusual(true))?;
        let later = self.finding.take();
        self.finding = match (wrong_byte, later) {
            (Some(unasked @ (_, DumpCause::Unasked)), Some(later)) if later.0 < unasked.0 => {
                Some(later)
            }
            (wrong_byte, later) => wrong_byte.or(later),
        };
        if !self.ledger.judge.has_enough()
            || unfinished.as_ref().is_none_or(|rest| rest.inputs == 0)
        {
            return Ok(unfinished.filter(|_| self.finding.is_none()));
        }
        let end = self.ledger.judge.last_end;
        self.finding.take_if(|(cycle, _)| *cycle >= end);
        self.ledger.pass_bound();
        Ok(None)
    }

    fn skip(&mut self, unfinished: &Unfinished, kind: SkipKind, frames: u64, what: &str) {
        let cycles = unfinished.cycles.clone();
        self.ledger.skips.push(match unfinished.are_unpaired {
            true => {
                let what = format!("whose start is not in view, or {what}");
                DumpSkip::of(SkipKind::PartialStart, frames, cycles, &what)
            }
            false => DumpSkip::of(kind, frames, cycles, what),
        });
    }

    fn cut_short(&self, unfinished: &Unfinished, last_cycle: u64) -> DumpCause {
        DumpCause::CutShort {
            input_bytes: unfinished.input_bytes,
            input_ended: unfinished.input_ended,
            output_bytes: unfinished.output_bytes,
            idle_cycles: last_cycle - self.silence.since,
        }
    }

    pub fn has_reset(&self) -> bool {
        self.has_reset
    }

    pub fn has_judged_nothing(&self) -> bool {
        self.ledger.judge.judged() == 0
    }

    pub fn conclude(mut self, last_cycle: u64) -> Result<Conclusion<'a>> {
        let was_owed = self.ledger.is_owed();
        let mut has_stalled = false;
        if let Some(unfinished) = self.close()? {
            let is_owed = if unfinished.are_unpaired {
                was_owed
            } else {
                unfinished.input_ended
            };
            has_stalled = self.silence.is_unusual(is_owed);
            let may_end_anywhere = self.is_capture && self.ledger.judge.vectors().is_none();
            if unfinished.inputs == 0 || may_end_anywhere && !has_stalled {
                let frames = unfinished.inputs.max(unfinished.outputs);
                self.skip(
                    &unfinished,
                    SkipKind::PartialEnd,
                    frames,
                    "whose end is not in view",
                );
            } else {
                self.finding = Some((last_cycle, self.cut_short(&unfinished, last_cycle)));
            }
        }
        Ok(Conclusion {
            ledger: self.ledger,
            finding: self.finding,
            has_stalled,
            reset_frames: self.reset_frames,
        })
    }
}
