//! Puts the frames of a dump before the scoreboard.

use super::frames::Frame;
use super::{DumpCause, DumpCheck};
use crate::{Core, Direction, FrameCheck, Input, Mismatch, Result, Vector, Verdict};
use std::io::{self, BufReader, Read};

const BATCH_BEATS: u64 = 4096;

/// A fault and its cycle.
pub(super) type Finding = (u64, DumpCause);

pub(super) struct Judge<'a> {
    check: &'a DumpCheck<'a>,
    /// The core that the last frame was held to.
    pub core: Core,
    /// The first good frame, whose header tells how a decoder was built.
    first: Option<Input>,
    pub matched: u64,
    /// The frames that the core and the reference both found bad.
    pub rejected: u64,
    pub input_bytes: u64,
    pub output_bytes: u64,
    pub hint: Option<String>,
}

impl<'a> Judge<'a> {
    pub fn new(check: &'a DumpCheck<'a>) -> Self {
        Self {
            check,
            core: check.core.clone(),
            first: None,
            matched: 0,
            rejected: 0,
            input_bytes: 0,
            output_bytes: 0,
            hint: None,
        }
    }

    pub fn judged(&self) -> u64 {
        self.matched + self.rejected
    }

    pub fn vectors(&self) -> Option<&'a [Vector]> {
        Some(self.check.vectors?.frames())
    }

    /// The vector that the next frame must equal.
    pub fn vector(&self) -> Option<&'a Vector> {
        self.vectors()?.get(self.judged() as usize)
    }

    /// Judges as much of a frame as can be. It counts only if both its sides have ended.
    pub fn frame(&mut self, input: &Frame, output: &Frame) -> Result<Option<Finding>> {
        let mut check = if let Some(vectors) = self.vectors() {
            let Some(vector) = self.vector() else {
                let cause = DumpCause::ExtraFrame {
                    expected: vectors.len(),
                };
                return Ok(Some((cycle_of_beat(input, 0)?, cause)));
            };
            if let Some(offset) = first_difference(input, &vector.input)? {
                let beat = offset / self.core.beat_bytes().0 as u64;
                return Ok(Some((
                    cycle_of_beat(input, beat)?,
                    DumpCause::Stimulus { offset },
                )));
            }
            FrameCheck::against(
                &self.core,
                &vector.input,
                &vector.output,
                vector.bad.is_some(),
            )?
        } else {
            let headers = Vec::from_iter(self.first.iter().chain([&input.bytes]).cloned());
            let core = self.core.kind().configure_for(&self.check.given, &headers);
            self.core = core.unwrap_or_else(|_| self.check.core.clone());
            match input.end {
                Some(_) => FrameCheck::new(&self.core, &input.bytes)?,
                None => FrameCheck::unfinished(&self.core, &input.bytes)?,
            }
        };

        let verdict = match (self.feed(&mut check, output)?, input.end, output.end) {
            (Some(mismatch), ..) => Verdict::Mismatch(mismatch),
            (None, Some(_), Some((cycle, bad))) => check.end(cycle, bad)?,
            (None, ..) => return Ok(None),
        };
        match verdict {
            Verdict::Mismatch(mismatch) => {
                self.hint = self.other_options(&output.bytes);
                return Ok(Some((mismatch.time, DumpCause::Scoreboard(mismatch))));
            }
            Verdict::Rejected(_) => self.rejected += 1,
            Verdict::Match => {
                self.matched += 1;
                self.first.get_or_insert_with(|| input.bytes.clone());
            }
        }
        self.input_bytes += input.bytes.size();
        self.output_bytes += output.bytes.size();
        Ok(None)
    }

    fn feed(&self, check: &mut FrameCheck, output: &Frame) -> Result<Option<Mismatch>> {
        let unreadable = |error| output.bytes.unreadable(error);
        let mut bytes = output.bytes.open().map_err(unreadable)?;
        let mut cycles = output.cycles.open().map_err(unreadable)?;
        let batch_bytes = BATCH_BEATS * self.core.beat_bytes().1 as u64;
        loop {
            let batch = read_up_to(&mut bytes, batch_bytes).map_err(unreadable)?;
            if batch.is_empty() {
                return Ok(None);
            }
            let times = read_up_to(&mut cycles, 8 * BATCH_BEATS).map_err(unreadable)?;
            let times = Vec::from_iter(times.as_chunks().0.iter().copied().map(u64::from_le_bytes));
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

/// The cycle of a beat, or of the last if the frame has too few.
fn cycle_of_beat(frame: &Frame, beat: u64) -> Result<u64> {
    let read = || {
        let mut cycles = frame.cycles.open()?;
        let skipped = (8 * beat).min(frame.cycles.size() - 8);
        io::copy(&mut cycles.by_ref().take(skipped), &mut io::sink())?;
        let mut cycle = [0; 8];
        cycles.read_exact(&mut cycle)?;
        Ok(u64::from_le_bytes(cycle))
    };
    read().map_err(|error| frame.cycles.unreadable(error))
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
