//! Keeps the frames of both sides until they can be judged in pairs, and lists those that cannot be.

use super::align::{Alignment, Evidence, Sides};
use super::cause::{DumpCause, Finding};
use super::frames::{Frame, Frames};
use super::judge::Judge;
use super::skip::{DumpSkip, SkipKind};
use crate::Result;
use gatepress_engine::stream::WideBeat;
use std::ops::RangeInclusive;

/// No core holds more frames than this, so the dump need not be kept any further.
const MOST_OPEN_FRAMES: usize = 1 << 16;
/// Nor so many frames that are long enough to take a temporary file each.
const MOST_LONG_FRAMES: usize = 256;
const LONG_FRAME_BEATS: u64 = 1 << 12;
/// After a start without a reset, this many output frames are gathered before they are paired.
const FRAMES_TO_PAIR: usize = 1024;
/// Or this many, if they are long.
const LONG_FRAMES_TO_PAIR: usize = 16;
/// An input that is idle for this long, and far longer than it ever is inside a frame, is between frames.
const IDLE_BETWEEN_FRAMES: u64 = 32;

/// A start at which the core may have held frames.
#[derive(Clone, Copy)]
struct Blind {
    since: u64,
    input_was_between_frames: bool,
}

/// The frames that a reset, a gap or the dump's end left without a verdict.
pub(super) struct Unfinished {
    pub inputs: u64,
    pub outputs: u64,
    pub cycles: RangeInclusive<u64>,
    /// Of the oldest frame, or of the latest if they are unpaired.
    pub input_bytes: u64,
    pub input_ended: bool,
    pub output_bytes: u64,
    /// They could not be paired, and so were not judged at all.
    pub are_unpaired: bool,
}

pub(super) struct Ledger<'a> {
    pub judge: Judge<'a>,
    inputs: Frames,
    outputs: Frames,
    blind: Option<Blind>,
    pub skips: Vec<DumpSkip>,
    /// A difference that a start inside a frame would explain.
    pub doubt: Option<Finding>,
    /// Frames were paired though none of them was right.
    pub has_guessed: bool,
    /// The cycle in which the first judged frame's output ended.
    pub first_end: Option<u64>,
    pub longest_input: u64,
    has_passed_bound: bool,
}

impl<'a> Ledger<'a> {
    pub fn new(judge: Judge<'a>) -> Self {
        let (input_bytes, output_bytes) = judge.core.beat_bytes();
        Self {
            judge,
            inputs: Frames::new(input_bytes),
            outputs: Frames::new(output_bytes),
            blind: None,
            skips: Vec::new(),
            doubt: None,
            has_guessed: false,
            first_end: None,
            longest_input: 0,
            has_passed_bound: false,
        }
    }

    /// Vectors must be in a dump from their first beat, so they leave nothing to find out.
    pub fn start_blind(&mut self, since: u64, input_was_between_frames: bool) {
        self.blind = self.judge.vectors().is_none().then_some(Blind {
            since,
            input_was_between_frames,
        });
    }

    /// An input beat counts from the cycle in which it comes on offer, since the core may look at it.
    pub fn input(&mut self, beat: &WideBeat, cycle: u64) -> Result<Option<Finding>> {
        self.inputs.push(beat, cycle)?;
        let Some(frame) = self.inputs.ended.back().filter(|_| beat.last) else {
            return Ok(None);
        };
        self.longest_input = self.longest_input.max(frame.bytes.size());
        let frames = self.inputs.ended.len();
        if frames > MOST_OPEN_FRAMES
            || is_long(frame) && long_frames(&self.inputs) > MOST_LONG_FRAMES
        {
            return Ok(Some((cycle, DumpCause::Unanswered { frames })));
        }
        self.judge_pairs()
    }

    /// Whether an output frame may be on offer, given the input so far.
    pub fn offer_output(&mut self, cycle: u64) -> bool {
        self.outputs.offer(cycle);
        let most = match self.blind {
            Some(_) => MOST_OPEN_FRAMES,
            None => self.inputs.begun(),
        };
        self.outputs.begun() <= most
    }

    /// Whether the output frame under way is that of the latest input frame.
    pub fn output_has_caught_up(&self) -> bool {
        self.blind.is_none() && self.outputs.begun() == self.inputs.begun()
    }

    pub fn output(&mut self, beat: &WideBeat, cycle: u64) -> Result<Option<Finding>> {
        self.outputs.push(beat, cycle)?;
        if !beat.last {
            return Ok(None);
        }
        let ended = &self.outputs.ended;
        let has_gathered = || {
            ended.len().is_multiple_of(FRAMES_TO_PAIR)
                || ended.back().is_some_and(is_long)
                    && long_frames(&self.outputs).is_multiple_of(LONG_FRAMES_TO_PAIR)
        };
        if self.blind.is_some() && has_gathered() {
            return self.try_to_pair();
        }
        self.judge_pairs()
    }

    /// Whether the core has all of a frame's input and has not ended its output. Until the frames are
    /// paired, that is taken to hold if an input frame was the last to end.
    pub fn is_owed(&self) -> bool {
        let (inputs, outputs) = (&self.inputs.ended, &self.outputs.ended);
        let latest = |frame: &Frame| frame.timing.latest;
        match self.blind {
            None => inputs.len() > outputs.len(),
            Some(_) => inputs.back().map(latest) > outputs.back().map(latest),
        }
    }

    /// A lone first frame may be the tail of a bad one, whose output is over.
    pub fn is_surely_owed(&self) -> bool {
        let has_seen_start = self.inputs.ended.len() > 1 || self.first_input_is_whole();
        self.is_owed() && (has_seen_start || self.outputs.is_inside_frame())
    }

    pub fn is_inside_frame(&self) -> bool {
        self.inputs.is_inside_frame() || self.outputs.is_inside_frame() || self.is_owed()
    }

    /// Whether the frames that were asked for are judged, and another has begun.
    pub fn is_past_bound(&self) -> bool {
        self.judge.has_enough() && (self.inputs.begun() > 0 || self.has_passed_bound)
    }

    pub fn pass_bound(&mut self) {
        self.has_passed_bound = true;
        let end = self.judge.last_end;
        let message = format!("all after cycle {end}, in which the last of --frames ended");
        self.skips
            .push(DumpSkip::new(SkipKind::AfterFrames, message));
    }

    /// Pairs the frames that have ended since a blind start, if they tell how.
    pub fn try_to_pair(&mut self) -> Result<Option<Finding>> {
        let Some((blind, alignment)) = self.align(false, false)? else {
            return Ok(None);
        };
        if alignment.evidence == Evidence::None {
            return Ok(None);
        }
        self.skip_early_frames(blind, &alignment);
        if alignment.evidence != Evidence::LikeFrames {
            return self.judge_pairs();
        }
        // Half of the frames wait for one that differs, which will settle the pairing.
        self.start_blind(blind.since, true);
        self.judge_pairs_down_to(self.outputs.ended.len() / 2)
    }

    /// Judges all that is there as far as it goes, and then starts afresh, as after a reset.
    pub fn close(&mut self, has_rested: bool) -> Result<(Option<Finding>, Option<Unfinished>)> {
        self.inputs.close(None)?;
        self.outputs.close(None)?;
        let (mut finding, mut are_unpaired) = (None, false);
        match self.align(true, has_rested)? {
            Some((_, alignment)) if alignment.evidence == Evidence::None => {
                self.note_doubt(&alignment)?;
                are_unpaired = true;
            }
            Some((blind, alignment)) => self.skip_early_frames(blind, &alignment),
            None => {}
        }
        self.blind = None;
        if !are_unpaired {
            finding = self.judge_pairs()?;
        }
        let unfinished = self.unfinished(are_unpaired);
        self.forget();
        Ok((finding, unfinished))
    }

    /// Drops all frames unjudged. Gives the cycle in which the first output came on offer.
    pub fn forget(&mut self) -> Option<u64> {
        let first_output = self.outputs.start_of(0);
        let (input_bytes, output_bytes) = self.judge.core.beat_bytes();
        (self.inputs, self.outputs) = (Frames::new(input_bytes), Frames::new(output_bytes));
        self.blind = None;
        first_output
    }

    fn judge_pairs(&mut self) -> Result<Option<Finding>> {
        match self.blind {
            Some(_) => Ok(None),
            None => Ok(self.judge_pairs_down_to(0)?.or_else(|| self.unasked())),
        }
    }

    /// A bad frame's output may end before its input does, so either side may be the one to wait.
    fn judge_pairs_down_to(&mut self, outputs_left: usize) -> Result<Option<Finding>> {
        while self.outputs.ended.len() > outputs_left && !self.judge.has_enough() {
            let (Some(input), Some(output)) =
                (self.inputs.ended.front(), self.outputs.ended.front())
            else {
                break;
            };
            let judged = self.judge.judged();
            self.first_end = self.first_end.or(output.end.map(|(cycle, _)| cycle));
            if let Some(finding) = self.judge.frame(input, output)? {
                self.forget();
                return Ok(Some(finding));
            }
            if self.judge.judged() == judged {
                break;
            }
            self.inputs.ended.pop_front();
            self.outputs.ended.pop_front();
        }
        Ok(None)
    }

    fn unasked(&self) -> Option<Finding> {
        let cycle = self.outputs.start_of(self.inputs.begun())?;
        (!self.is_past_bound()).then_some((cycle, DumpCause::Unasked))
    }

    fn first_input_is_whole(&self) -> bool {
        let Some(blind) = self.blind else {
            return true;
        };
        let steps = self
            .inputs
            .ended
            .iter()
            .map(|frame| frame.timing.longest_step);
        let long_enough = IDLE_BETWEEN_FRAMES + 4 * steps.max().unwrap_or(0);
        let start = self.inputs.start_of(0).unwrap_or(blind.since);
        blind.input_was_between_frames || start - blind.since >= long_enough
    }

    fn align(&mut self, are_all: bool, has_rested: bool) -> Result<Option<(Blind, Alignment)>> {
        let Some(blind) = self.blind else {
            return Ok(None);
        };
        let sides = Sides {
            first_input_is_whole: self.first_input_is_whole(),
            inputs: self.inputs.ended.make_contiguous(),
            outputs: self.outputs.ended.make_contiguous(),
            are_all,
            has_rested,
        };
        let alignment = sides.align(|frame| self.judge.core_for(frame))?;
        Ok(Some((blind, alignment)))
    }

    fn skip_early_frames(&mut self, blind: Blind, alignment: &Alignment) {
        self.has_guessed = alignment.evidence == Evidence::Timing;
        let inputs = self.inputs.ended.drain(..alignment.early_inputs);
        let early = inputs.chain(self.outputs.ended.drain(..alignment.early_outputs));
        if let Some(latest) = early.map(|frame| frame.timing.latest).max() {
            let frames = alignment.early_inputs.max(alignment.early_outputs) as u64;
            let cycles = blind.since..=latest;
            self.skips.push(DumpSkip::of(
                SkipKind::PartialStart,
                frames,
                cycles,
                "whose start is not in view",
            ));
        }
        self.blind = None;
    }

    /// Judges the frames as the likeliest pairing has them, without counting any.
    fn note_doubt(&mut self, alignment: &Alignment) -> Result<()> {
        let first_is_early = alignment.early_inputs == 1;
        let start = alignment
            .early_outputs
            .saturating_sub(alignment.early_inputs);
        let outputs = self.outputs.ended.iter().skip(start);
        for (index, (input, output)) in self.inputs.ended.iter().zip(outputs).enumerate() {
            // With neither its start nor its end in view, a frame's input tells nothing.
            let tells_nothing = index == 0 && first_is_early && input.end.is_none();
            if self.doubt.is_none() && !tells_nothing && output.timing.first >= input.timing.first {
                self.doubt = self.judge.fault_in(input, output)?;
            }
        }
        Ok(())
    }

    fn unfinished(&self, are_unpaired: bool) -> Option<Unfinished> {
        let (inputs, outputs) = (&self.inputs.ended, &self.outputs.ended);
        let timings = || inputs.iter().chain(outputs).map(|frame| frame.timing);
        let size = |frame: Option<&Frame>| frame.map_or(0, |frame| frame.bytes.size());
        let (input, output) = match are_unpaired {
            true => (
                inputs.back(),
                outputs.back().filter(|frame| frame.end.is_none()),
            ),
            false => (inputs.front(), outputs.front()),
        };
        Some(Unfinished {
            inputs: inputs.len() as u64,
            outputs: outputs.len() as u64,
            cycles: timings().map(|timing| timing.first).min()?
                ..=timings().map(|timing| timing.latest).max()?,
            input_bytes: size(input),
            input_ended: input.is_some_and(|frame| frame.end.is_some()),
            output_bytes: size(output),
            are_unpaired,
        })
    }
}

fn is_long(frame: &Frame) -> bool {
    frame.beats() >= LONG_FRAME_BEATS
}

fn long_frames(side: &Frames) -> usize {
    side.ended.iter().filter(|frame| is_long(frame)).count()
}
