//! Puts the frames of a dump before the scoreboard.

use super::cause::{DumpCause, Finding};
use super::frames::{Frame, RECORD_BYTES, read_record};
use super::settings::Settings;
use crate::{Core, Direction, FrameCheck, Input, Mismatch, Result, Vector, Verdict};
use std::io::{self, BufReader, Read};

const BATCH_BEATS: u64 = 4096;

enum Ruling {
    Right {
        is_bad: bool,
    },
    /// Right as far as it goes.
    Open,
    Wrong(Finding),
}

pub(super) struct Judge<'a> {
    settings: &'a Settings<'a>,
    /// The core that the last frame was held to.
    pub core: Core,
    /// The first good frame, whose header tells how a decoder was built.
    first: Option<Input>,
    pub matched: u64,
    /// The frames that the core and the reference both found bad.
    pub rejected: u64,
    /// The right frames whose input has a short beat before its last.
    pub split: u64,
    /// The cycle in which the last right frame's output ended.
    pub last_end: u64,
    pub input_bytes: u64,
    pub output_bytes: u64,
    pub hint: Option<String>,
}

impl<'a> Judge<'a> {
    pub fn new(settings: &'a Settings<'a>) -> Self {
        Self {
            settings,
            core: settings.core.clone(),
            first: None,
            matched: 0,
            rejected: 0,
            split: 0,
            last_end: 0,
            input_bytes: 0,
            output_bytes: 0,
            hint: None,
        }
    }

    pub fn judged(&self) -> u64 {
        self.matched + self.rejected
    }

    pub fn vectors(&self) -> Option<&'a [Vector]> {
        Some(self.settings.vectors?.frames())
    }

    /// The vector that the next frame must equal.
    pub fn vector(&self) -> Option<&'a Vector> {
        self.vectors()?.get(self.judged() as usize)
    }

    /// Whether as many frames are right as the caller expects.
    pub fn has_enough(&self) -> bool {
        self.settings
            .frames
            .is_some_and(|frames| self.judged() >= frames)
    }

    /// The core that a frame is held to, since a decoder's headers tell how it was built.
    pub fn core_for(&self, input: &Frame) -> Core {
        let Settings { core, given, .. } = self.settings;
        let headers = Vec::from_iter(self.first.iter().chain([&input.bytes]).cloned());
        let kind = core.kind();
        let shown = kind.configure_by(given, &headers, |frame| kind.header(frame));
        let shown = shown.and_then(|shown| shown.shaped(core.shape().clone()));
        shown.unwrap_or_else(|_| core.clone())
    }

    /// Judges as much of a frame as can be, and counts it if all of it is right.
    pub fn frame(&mut self, input: &Frame, output: &Frame) -> Result<Option<Finding>> {
        match self.rule(input, output)? {
            Ruling::Wrong(finding) => return Ok(Some(finding)),
            Ruling::Open => return Ok(None),
            Ruling::Right { is_bad: true } => self.rejected += 1,
            Ruling::Right { is_bad: false } => {
                self.matched += 1;
                self.first.get_or_insert_with(|| input.bytes.clone());
            }
        }
        self.split += u64::from(input.timing.short_beat.is_some() && !self.core.packs_input());
        self.last_end = output.timing.latest;
        self.input_bytes += input.bytes.size();
        self.output_bytes += output.bytes.size();
        Ok(None)
    }

    /// As [`Self::frame`], but counts nothing.
    pub fn fault_in(&mut self, input: &Frame, output: &Frame) -> Result<Option<Finding>> {
        Ok(match self.rule(input, output)? {
            Ruling::Wrong(finding) => Some(finding),
            _ => None,
        })
    }

    fn rule(&mut self, input: &Frame, output: &Frame) -> Result<Ruling> {
        if output.timing.first < input.timing.first {
            return Ok(Ruling::Wrong((output.timing.first, DumpCause::Unasked)));
        }
        let mut check = if let Some(vectors) = self.vectors() {
            let Some(vector) = self.vector() else {
                let expected = vectors.len();
                return Ok(Ruling::Wrong((
                    input.timing.first,
                    DumpCause::ExtraFrame { expected },
                )));
            };
            if let Some(offset) = first_difference(input, &vector.input)? {
                let cycle = cycle_of_byte(input, offset)?;
                return Ok(Ruling::Wrong((cycle, DumpCause::Stimulus { offset })));
            }
            let is_bad = vector.bad.is_some();
            FrameCheck::against(&self.core, &vector.input, &vector.output, is_bad)?
        } else {
            self.core = self.core_for(input);
            match input.end {
                Some(_) => FrameCheck::new(&self.core, &input.bytes)?,
                None => FrameCheck::unfinished(&self.core, &input.bytes)?,
            }
        };
        if let Some(cycle) = input.timing.short_beat {
            check.short_beat(cycle);
        }

        let verdict = match (self.feed(&mut check, output)?, output.end) {
            (Some(mismatch), _) => Verdict::Mismatch(mismatch),
            (None, Some((cycle, bad))) => check.end(cycle, bad)?,
            (None, None) => return Ok(Ruling::Open),
        };
        let knows_whole_input = input.end.is_some() || self.vectors().is_some();
        Ok(match verdict {
            Verdict::Mismatch(mismatch) => {
                self.hint = self.other_options(&output.bytes);
                Ruling::Wrong((mismatch.time, DumpCause::Scoreboard(mismatch)))
            }
            verdict if knows_whole_input => Ruling::Right {
                is_bad: verdict != Verdict::Match,
            },
            // A decoder may know from a file itself that it is over.
            Verdict::Match if self.core.kind().direction() == Direction::Encode => {
                Ruling::Wrong((output.timing.latest, DumpCause::EndedEarly))
            }
            _ => Ruling::Open,
        })
    }

    fn feed(&self, check: &mut FrameCheck, output: &Frame) -> Result<Option<Mismatch>> {
        let unreadable = |error| output.bytes.unreadable(error);
        let mut bytes = output.bytes.open().map_err(unreadable)?;
        let mut records = output.records.open().map_err(unreadable)?;
        let batch_bytes = BATCH_BEATS * self.core.beat_bytes().1 as u64;
        loop {
            let batch = read_up_to(&mut bytes, batch_bytes).map_err(unreadable)?;
            if batch.is_empty() {
                return Ok(None);
            }
            let times =
                read_up_to(&mut records, RECORD_BYTES as u64 * BATCH_BEATS).map_err(unreadable)?;
            let times = Vec::from_iter(
                times
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&record| read_record(record).0),
            );
            if let Some(mismatch) = check.beats(&batch, &times)? {
                return Ok(Some(mismatch));
            }
        }
    }

    /// Says so if an encoder's header has other options than the check, since that is the usual slip.
    fn other_options(&self, output: &Input) -> Option<String> {
        let kind = self.core.kind();
        if kind.direction() == Direction::Decode {
            return None;
        }
        let header = kind.header(output).ok()?;
        let differs = |(name, value): &(&str, _)| self.core.options().get(name) != Some(*value);
        let flag = |(name, value): (&str, _)| format!("--{} {value}", name.replace('_', "-"));
        let flags = Vec::from_iter(header.iter().filter(differs).map(flag)).join(" ");
        (!flags.is_empty()).then(|| {
            format!("the output's header says {flags}; give that if the core was built so")
        })
    }
}

fn read_up_to(reader: &mut impl Read, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(count).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The cycle of the beat with this byte, or of the last if the frame has too few.
fn cycle_of_byte(frame: &Frame, offset: u64) -> Result<u64> {
    let read = || {
        let mut records = BufReader::new(frame.records.open()?);
        let (mut record, mut bytes) = ([0; RECORD_BYTES], 0);
        for _ in 0..frame.beats() {
            records.read_exact(&mut record)?;
            bytes += read_record(record).1;
            if bytes > offset {
                break;
            }
        }
        Ok(read_record(record).0)
    };
    read().map_err(|error| frame.records.unreadable(error))
}

/// A frame that was cut short may lack the end of `expected`.
fn first_difference(frame: &Frame, expected: &Input) -> Result<Option<u64>> {
    let compare = || {
        let ours = BufReader::new(frame.bytes.open()?).bytes();
        let theirs = BufReader::new(expected.open()?).bytes();
        for (offset, (ours, theirs)) in (0..).zip(ours.zip(theirs)) {
            if ours? != theirs? {
                return Ok(Some(offset));
            }
        }
        let (ours, theirs) = (frame.bytes.size(), expected.size());
        Ok((ours > theirs || ours < theirs && frame.end.is_some()).then_some(ours.min(theirs)))
    };
    compare().map_err(|error| expected.unreadable(error))
}
