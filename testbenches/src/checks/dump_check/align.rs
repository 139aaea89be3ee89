//! Pairs input frames with output frames where a dump starts without a reset.
//!
//! The core may then hold any number of frames, and the first frame seen on either side may lack its
//! start. Under the shift `s`, input frame `i` belongs to output frame `i + s - 1`:
//!
//! ```text
//! in      ..0]  [1]    [2]  [3..
//! out   ..0]  [1]   [2]  [3]  [4..      shift 2: the frames to judge are 1 with 2, 2 with 3, ...
//! ```
//!
//! The shift under which most frames are right is taken. In a tie it is the least, which hides least.

use super::frames::Frame;
use super::tail::may_be_tail;
use crate::{Core, Limited, Result};
use sha2::{Digest, Sha256};
use std::cmp::Reverse;
use std::io;

/// So many wrong frames and no right one are not put down to the pairing.
const ENOUGH_WRONG_FRAMES: usize = 8;
/// The golden codec may write more of a bad frame than a core does, and is stopped past this many bytes.
const BAD_FRAME_MARGIN: u64 = 1 << 20;

/// What a whole output frame holds, or must hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    Bytes([u8; 32]),
    Bad,
    /// The frame was cut short.
    Unknown,
    /// Longer than any output in the dump.
    Longer,
}

pub(super) struct Alignment {
    /// How many frames of each side began, or may have begun, before the dump.
    pub early_inputs: usize,
    pub early_outputs: usize,
    pub evidence: Evidence,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Evidence {
    RightFrames,
    /// The frames are all alike, so a greater shift fits too.
    LikeFrames,
    /// No pairing makes the frames right, and their timing points to this one.
    Timing,
    None,
}

pub(super) struct Sides<'a> {
    pub inputs: &'a [Frame],
    pub outputs: &'a [Frame],
    pub first_input_is_whole: bool,
    /// No further frame has begun on either side, or will.
    pub are_all: bool,
    /// The core has since been silent for longer than it takes over a frame.
    pub has_rested: bool,
}

struct Score {
    right: usize,
    wrong: usize,
    /// A right frame is neither empty nor bad, as many are by chance.
    is_telling: bool,
    /// No output begins before its input.
    is_causal: bool,
    first_is_right: bool,
}

impl Score {
    fn bears_out(&self, shift: usize) -> bool {
        // Shift 0 is so rare that one right frame is more likely chance.
        let fewest = if shift == 0 { 2 } else { 1 };
        self.right >= self.wrong.max(fewest) && (self.wrong == 0 || self.is_telling)
    }
}

impl Sides<'_> {
    /// `core_for` gives the core that an input frame is held to.
    pub fn align(&self, core_for: impl Fn(&Frame) -> Core) -> Result<Alignment> {
        let sizes = self.outputs.iter().map(|frame| frame.bytes.size());
        let longest = sizes.max().unwrap_or(0);
        let expect = |frame| expected(&core_for(frame), frame, longest);
        let wanted = Result::<Vec<_>>::from_iter(self.inputs.iter().map(expect))?;
        let got = Result::<Vec<_>>::from_iter(self.outputs.iter().map(content))?;

        // Shift 0 is the tail of a bad frame whose output has already ended.
        let least = usize::from(self.first_input_is_whole);
        let shifts = least..=self.outputs.len() + 1;
        let scores = Vec::from_iter(shifts.map(|shift| (shift, self.score(shift, &wanted, &got))));
        let best = scores
            .iter()
            .filter(|(shift, score)| score.bears_out(*shift))
            .max_by_key(|(shift, score)| (score.right, score.is_causal, Reverse(*shift)));
        if let Some((shift, score)) = best {
            let also_fits = |(other, score): &(usize, Score)| {
                other > shift && score.right > 0 && score.wrong == 0
            };
            let evidence = match score.wrong == 0 && scores.iter().any(also_fits) {
                true => Evidence::LikeFrames,
                false => Evidence::RightFrames,
            };
            let judges_first = score.first_is_right || self.first_is_at_fault(*shift, &core_for)?;
            return Ok(self.alignment(*shift, judges_first, evidence));
        }

        let is_plausible = |(shift, score): &&(usize, Score)| *shift > 0 && score.is_causal;
        let (shift, score) = scores
            .iter()
            .find(is_plausible)
            .unwrap_or(&scores[scores.len() - 1]);
        let mut frames = self.inputs.iter().chain(self.outputs);
        let takes_turns = self.inputs.iter().enumerate().all(|(index, input)| {
            let before = (index + shift)
                .checked_sub(2)
                .and_then(|output| self.outputs.get(output));
            before.is_none_or(|output| output.timing.latest < input.timing.first)
        });
        let has_drained = self.are_all
            && (takes_turns || self.has_rested)
            && self.inputs.len() + shift == self.outputs.len() + 1
            && frames.all(|frame| frame.end.is_some());
        let first_is_at_fault =
            !score.first_is_right && self.first_is_at_fault(*shift, &core_for)?;
        let evidence = match score.wrong + usize::from(first_is_at_fault) {
            ENOUGH_WRONG_FRAMES.. => Evidence::Timing,
            1.. if has_drained => Evidence::Timing,
            _ => Evidence::None,
        };
        Ok(self.alignment(*shift, score.first_is_right || first_is_at_fault, evidence))
    }

    /// Whether a first input frame that may lack its start has an output that this cannot explain.
    fn first_is_at_fault(&self, shift: usize, core_for: impl Fn(&Frame) -> Core) -> Result<bool> {
        let output = shift
            .checked_sub(1)
            .and_then(|partner| self.outputs.get(partner));
        match self.inputs.first().zip(output) {
            Some((input, output))
                if !self.first_input_is_whole && input.end.and(output.end).is_some() =>
            {
                Ok(!may_be_tail(&core_for(input), input, output, shift > 1)?)
            }
            _ => Ok(false),
        }
    }

    fn alignment(&self, shift: usize, judges_first: bool, evidence: Evidence) -> Alignment {
        let judges_first = usize::from(self.first_input_is_whole || judges_first);
        Alignment {
            early_inputs: (1 - judges_first).min(self.inputs.len()),
            early_outputs: (shift - judges_first).min(self.outputs.len()),
            evidence,
        }
    }

    fn score(&self, shift: usize, wanted: &[Content], got: &[Content]) -> Score {
        let mut score = Score {
            right: 0,
            wrong: 0,
            is_telling: false,
            is_causal: !self.are_all || self.outputs.len() < self.inputs.len() + shift,
            first_is_right: false,
        };
        for (index, input) in self.inputs.iter().enumerate() {
            let Some(partner) = (index + shift).checked_sub(1) else {
                continue;
            };
            let Some(output) = self.outputs.get(partner) else {
                break;
            };
            let is_causal = output.timing.first >= input.timing.first;
            let is_whole = index > 0 || self.first_input_is_whole;
            score.is_causal &= is_causal || !is_whole;
            let is_right = match (wanted[index], got[partner]) {
                (Content::Unknown, _) | (_, Content::Unknown) => continue,
                // Most tails are bad frames, so that is no sign of a whole one.
                (wanted, Content::Bad) => {
                    is_whole && (wanted == Content::Bad || input.timing.short_beat.is_some())
                }
                (wanted, got) => wanted == got,
            };
            if is_right && is_causal {
                score.right += 1;
                score.is_telling |=
                    got[partner] != Content::Bad && input.bytes.size().min(output.bytes.size()) > 0;
                score.first_is_right |= index == 0;
            } else if is_whole {
                score.wrong += 1;
            }
        }
        score
    }
}

fn expected(core: &Core, input: &Frame, longest: u64) -> Result<Content> {
    if input.end.is_none() {
        return Ok(Content::Unknown);
    }
    let bytes = &input.bytes;
    let mut frame = bytes.open().map_err(|error| bytes.unreadable(error))?;
    let mut hash = Sha256::new();
    let most = longest + BAD_FRAME_MARGIN;
    Ok(
        match core.golden(&mut frame, &mut Limited::new(&mut hash, most)) {
            Ok(()) => Content::Bytes(hash.finalize().into()),
            Err(error) if error.is_bad_frame() => Content::Bad,
            Err(_) => Content::Longer,
        },
    )
}

fn content(output: &Frame) -> Result<Content> {
    Ok(match output.end {
        None => Content::Unknown,
        Some((_, true)) => Content::Bad,
        Some((_, false)) => {
            let (bytes, mut hash) = (&output.bytes, Sha256::new());
            let read = bytes
                .open()
                .and_then(|mut frame| io::copy(&mut frame, &mut hash));
            read.map_err(|error| bytes.unreadable(error))?;
            Content::Bytes(hash.finalize().into())
        }
    })
}
