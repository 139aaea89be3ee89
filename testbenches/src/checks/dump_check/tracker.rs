//! Follows both streams edge by edge: resets, the handshake rules, and which frames belong together.

use super::frames::{Frame, Frames};
use super::judge::{Finding, Judge};
use super::ports::Sampled;
use super::{DumpCause, DumpFailure, DumpReport};
use crate::{Core, Error, Result};
use gatepress_engine::stream::{Beat, Monitor, Sample};
use gatepress_wave::Edge;
use std::path::Path;

/// No core holds more frames than this, so the dump need not be kept any further.
const MOST_OPEN_FRAMES: usize = 1 << 16;

struct Stream {
    name: &'static str,
    monitor: Monitor,
    frames: Frames,
}

impl Stream {
    fn new(name: &'static str, beat_bytes: usize) -> Self {
        Self {
            name,
            monitor: Monitor::new(beat_bytes),
            frames: Frames::default(),
        }
    }

    /// Whether a beat moved.
    fn observe(
        &mut self,
        sample: &Sample,
        unknown: &Sample,
    ) -> std::result::Result<bool, DumpCause> {
        let stream = self.name;
        let moved = sample
            .check_known(unknown)
            .and_then(|()| self.monitor.observe(sample));
        moved.map_err(|violation| DumpCause::Rule { stream, violation })
    }

    fn is_busy(&self) -> bool {
        self.frames.begun() > 0 || self.monitor.is_waiting()
    }
}

pub(super) struct Tracker<'a> {
    judge: Judge<'a>,
    input: Stream,
    output: Stream,
    /// The input beat that waits for `tready`, and the last cycle in which it did.
    offered: Option<(Beat, u64)>,
    finding: Option<Finding>,
    has_reset: bool,
    has_input: bool,
    /// The first frame began before any reset, so perhaps before the dump.
    starts_blind: bool,
    has_gap: bool,
    last_beat: Option<u64>,
    first_end: Option<u64>,
    abandoned: u64,
}

impl<'a> Tracker<'a> {
    pub fn new(core: &Core, judge: Judge<'a>) -> Self {
        let (input_bytes, output_bytes) = core.beat_bytes();
        Self {
            judge,
            input: Stream::new("s_axis", input_bytes),
            output: Stream::new("m_axis", output_bytes),
            offered: None,
            finding: None,
            has_reset: false,
            has_input: false,
            starts_blind: false,
            has_gap: false,
            last_beat: None,
            first_end: None,
            abandoned: 0,
        }
    }

    /// Until a reset or the first input, the outputs may be anything: a later reset forgives them.
    pub fn is_done(&self) -> bool {
        self.finding.is_some() && (self.has_reset || self.has_input)
    }

    /// The cycle in which the first frame's output ended.
    pub fn first_end(&self) -> Option<u64> {
        self.first_end
    }

    pub fn edge(&mut self, edge: Edge, sampled: &Sampled) -> Result<()> {
        self.has_gap |= edge.follows_gap;
        if sampled.values.reset {
            return self.reset();
        }
        if self.finding.is_some() || sampled.unknown.reset && !self.has_reset {
            return Ok(());
        }
        let cycle = edge.cycle;
        let (input_moved, output_moved) = match self.observe(edge, sampled) {
            Ok(moved) => moved,
            Err(cause) => {
                self.finding = Some((cycle, cause));
                return Ok(());
            }
        };
        let waits = self.input.monitor.is_waiting();
        self.offered = waits.then_some((sampled.values.input.beat, cycle));
        if input_moved {
            self.starts_blind |= !self.has_reset;
            self.has_input = true;
            self.input.frames.push(&sampled.values.input.beat, cycle)?;
        }
        if output_moved {
            self.output
                .frames
                .push(&sampled.values.output.beat, cycle)?;
        }
        if input_moved || output_moved {
            self.last_beat = Some(cycle);
            self.finding = self.pair_frames(cycle)?;
        }
        Ok(())
    }

    fn observe(
        &mut self,
        edge: Edge,
        sampled: &Sampled,
    ) -> std::result::Result<(bool, bool), DumpCause> {
        let Sampled { values, unknown } = sampled;
        if edge.follows_gap && self.is_busy() {
            return Err(DumpCause::Gap);
        }
        if unknown.reset {
            return Err(DumpCause::UnknownReset);
        }
        // A core must ignore the input bytes outside tkeep, so they may be X or may change.
        let (mut input, mut input_unknown) = (values.input, unknown.input);
        let kept = u128::MAX.unbounded_shr(128 - 8 * input.beat.byte_count() as u32);
        input.beat.data &= kept;
        input_unknown.beat.data &= kept;
        Ok((
            self.input.observe(&input, &input_unknown)?,
            self.output.observe(&values.output, &unknown.output)?,
        ))
    }

    fn is_busy(&self) -> bool {
        self.input.is_busy() || self.output.is_busy()
    }

    /// A bad frame's output may end before its input does, so either side may be the one to wait.
    fn pair_frames(&mut self, cycle: u64) -> Result<Option<Finding>> {
        let (inputs, outputs) = (&mut self.input.frames, &mut self.output.frames);
        if outputs.ended.len() > inputs.begun() {
            return Ok(Some((cycle, DumpCause::Unasked)));
        }
        if inputs.ended.len() > MOST_OPEN_FRAMES {
            return Ok(Some((
                cycle,
                DumpCause::Unanswered {
                    frames: inputs.ended.len(),
                },
            )));
        }
        let (Some(input), Some(output)) = (inputs.ended.front(), outputs.ended.front()) else {
            return Ok(None);
        };
        self.first_end = self.first_end.or(output.end.map(|(cycle, _)| cycle));
        let finding = self.judge.frame(input, output)?;
        if finding.is_some() {
            (*inputs, *outputs) = (Frames::default(), Frames::default());
        }
        inputs.ended.pop_front();
        outputs.ended.pop_front();
        Ok(finding)
    }

    fn reset(&mut self) -> Result<()> {
        self.has_reset = true;
        self.abandoned += self.input.frames.begun() as u64;
        self.input.monitor.reset();
        self.output.monitor.reset();
        self.finding = self.abandon()?.0;
        Ok(())
    }

    /// Drops the open frames. Gives any wrong byte that the oldest had already shown, and its sides.
    fn abandon(&mut self) -> Result<(Option<Finding>, [Option<Frame>; 2])> {
        let sides = [
            self.input.frames.abandon(self.offered.take())?,
            self.output.frames.abandon(None)?,
        ];
        // With neither its start nor its end in view, a frame's input tells nothing.
        let may_lack_start =
            self.starts_blind && self.judge.judged() == 0 && self.judge.vectors().is_none();
        let finding = match &sides {
            [Some(input), _] if may_lack_start && input.end.is_none() => None,
            [Some(input), Some(output)] => self.judge.frame(input, output)?,
            _ => None,
        };
        Ok((finding, sides))
    }

    /// The first fault, if any, now that the dump has no more to say.
    fn conclude(&mut self, last_cycle: u64) -> Result<Option<Finding>> {
        let was_offered = self.input.is_busy();
        let was_busy = self.is_busy();
        let (wrong_byte, [input, output]) = self.abandon()?;
        let size = |side: &Option<Frame>| side.as_ref().map_or(0, |frame| frame.bytes.size());
        let unfinished = match self.judge.vectors() {
            _ if was_offered => Some(DumpCause::CutShort {
                input_bytes: size(&input),
                input_ended: input.as_ref().is_some_and(|frame| frame.end.is_some()),
                output_bytes: size(&output),
                idle_cycles: last_cycle - self.last_beat.unwrap_or(0),
            }),
            _ if was_busy => Some(DumpCause::Unasked),
            Some(all) if self.judge.vector().is_some() => Some(DumpCause::MissingFrames {
                expected: all.len(),
            }),
            _ => None,
        };
        // A wrong byte comes first, since it is often the cause of a later fault.
        let finding = wrong_byte.or(self.finding.take());
        Ok(finding.or(unfinished.map(|cause| (last_cycle, cause))))
    }

    pub fn finish(
        mut self,
        last_cycle: u64,
        path: &Path,
        scope: &str,
        mut notes: Vec<String>,
    ) -> Result<DumpReport> {
        let finding = self.conclude(last_cycle)?;
        let frames = self.judge.judged();
        let shows_nothing = match &finding {
            None | Some((_, DumpCause::MissingFrames { .. })) => {
                Some("none passes both sides of the core".to_owned())
            }
            Some((_, cause @ DumpCause::CutShort { .. })) => Some(cause.to_string()),
            Some((_, DumpCause::Unasked)) if !self.has_reset => {
                Some("it starts inside one".to_owned())
            }
            _ => None,
        };
        if let Some(detail) = shows_nothing.filter(|_| frames == 0) {
            let name = path.display();
            return Err(Error::Dump(format!(
                "{name} has no complete frame: {detail}"
            )));
        }
        notes.extend(self.judge.hint.take());
        if self.starts_blind && frames == 0 {
            notes.push("the dump shows no reset first, so it may start inside a frame".to_owned());
        }
        if self.has_gap {
            notes.push("the clock is X or Z for a while, so frames may be missing".to_owned());
        }
        let judge = self.judge;
        Ok(DumpReport {
            dump: path.display().to_string(),
            scope: scope.to_owned(),
            against_vectors: judge.vectors().is_some(),
            frames,
            bad_frames: judge.rejected,
            reset_frames: self.abandoned,
            input_bytes: judge.input_bytes,
            output_bytes: judge.output_bytes,
            cycles: last_cycle + 1,
            failure: finding.map(|(cycle, cause)| DumpFailure {
                frame: frames + 1,
                vector: judge.vector().map(|vector| vector.input.name().to_owned()),
                cycle,
                time: None,
                cause,
            }),
            notes,
            picture: None,
            core: judge.core,
        })
    }
}
