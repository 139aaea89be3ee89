//! Compares a core's output with the golden codec's, frame by frame, as it comes.
//!
//! ```text
//! input --> [golden codec] --a few chunks ahead--> [compare] <-- core's beats
//! ```
//!
//! The bytes of a bad frame mean nothing, and a frame may turn out bad at its very end. So a wrong
//! byte counts only once the golden codec has accepted the whole frame. A core may also give up
//! on a frame whose input has a short beat before its last, so there a wrong byte counts only if the
//! frame ends without `tuser`.

mod expected;
mod mismatch;

pub use mismatch::{Difference, Mismatch};

use crate::{Core, DEFAULT_MAX_OUTPUT, Error, Input, Limited, Result};
use expected::Expected;
use gatepress_engine::stream::Traffic;
use gatepress_golden as golden;
use std::io;

/// The cycles of silence that count as a hang in a simulation, on frames of up to this many bytes.
pub(crate) fn hang_allowance(core: &Core, frame_bytes: u64) -> u64 {
    let traffic = Traffic::default().patience(core.patience(frame_bytes));
    traffic.longest_silence()
}

/// How a frame compares.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    Match,
    /// The core rightly ended the frame with `tuser`, for this reason.
    Rejected(String),
    Mismatch(Mismatch),
}

/// The check of one output frame. Times are the caller's own: cycles, or the times of a dump.
pub struct FrameCheck {
    core: Core,
    input: Input,
    expected: Expected,
    /// The bytes that the core has written.
    length: u64,
    /// Whether `input` is only the start of a frame.
    is_unfinished: bool,
    /// When the core was first offered a short beat in mid-frame.
    short_beat: Option<u64>,
    /// The first difference since then, and its time.
    suspect: Option<(u64, Difference)>,
}

impl FrameCheck {
    /// Starts the golden codec on the frame that the core is given.
    pub fn new(core: &Core, input: &Input) -> Result<Self> {
        Self::within(core, input, DEFAULT_MAX_OUTPUT)
    }

    /// Expects the bytes of `output`, or a bad frame, in place of the golden codec's word.
    pub fn against(core: &Core, input: &Input, output: &Input, bad: bool) -> Result<Self> {
        let wanted = output.clone();
        Self::start(core, input, move |output| {
            let mut bytes = wanted.open().map_err(golden::Error::Read)?;
            io::copy(&mut bytes, output).map_err(golden::Error::Read)?;
            if bad {
                return Err(golden::Error::Input(
                    "the vectors mark it as bad".to_owned(),
                ));
            }
            Ok(())
        })
    }

    /// Checks the beats of a frame of which the core has been offered only `start`.
    ///
    /// The core cannot know whether an empty last beat comes next. So all that it has written must
    /// also begin the golden output for `start`, or what a golden decoder makes of a truncated file.
    pub(crate) fn unfinished(core: &Core, start: &Input) -> Result<Self> {
        Ok(Self {
            is_unfinished: true,
            ..Self::new(core, start)?
        })
    }

    pub(crate) fn within(core: &Core, input: &Input, max_output: u64) -> Result<Self> {
        let (codec, frame) = (core.clone(), input.clone());
        Self::start(core, input, move |output| {
            let mut frame = frame.open().map_err(golden::Error::Read)?;
            codec.golden(&mut frame, &mut Limited::new(output, max_output))
        })
    }

    fn start(
        core: &Core,
        input: &Input,
        produce: impl Fn(&mut dyn io::Write) -> golden::Result<()> + Send + 'static,
    ) -> Result<Self> {
        Ok(Self {
            core: core.clone(),
            input: input.clone(),
            expected: Expected::start(input.size(), produce)
                .map_err(|error| input.unreadable(error))?,
            length: 0,
            is_unfinished: false,
            short_beat: None,
            suspect: None,
        })
    }

    /// The core was offered a short beat before the frame's last at `time`. From then on, the frame
    /// must come out right or end with `tuser`. A core that packs its input has no such excuse.
    pub fn short_beat(&mut self, time: u64) {
        if !self.core.packs_input() {
            self.short_beat.get_or_insert(time);
        }
    }

    /// Checks more beats, all full but the frame's last. `times` has an entry for each.
    /// A mismatch is the end of the check.
    pub fn beats(&mut self, bytes: &[u8], times: &[u64]) -> Result<Option<Mismatch>> {
        let start = self.length;
        self.length += bytes.len() as u64;
        let Some((index, expected)) = self.expected.first_difference(bytes) else {
            return Ok(None);
        };
        let offset = start + index as u64;
        let mut reason = self.reason_to_reject()?;
        if self.is_unfinished && reason.take().is_some() {
            let may_be_good =
                matches!(self.expected.finish(), Err(golden::Error::Truncated { .. }));
            if !may_be_good || expected.is_none() {
                return Ok(None);
            }
        }
        let may_still_end = self.length <= self.core.longest_bad_frame(self.expected.length());
        let difference = match (reason, expected) {
            (Some(_), _) if may_still_end => return Ok(None),
            (Some(reason), _) => Difference::NeverRejected { reason },
            (None, None) => Difference::TooLong { offset },
            (None, Some(expected)) => {
                Difference::of_bytes(&self.core, offset, expected, bytes[index])
            }
        };
        let time = times[index / self.core.beat_bytes().1];
        let found = self.suspect.take().unwrap_or((time, difference));
        if may_still_end && self.may_give_up(time) {
            self.suspect = Some(found);
            return Ok(None);
        }
        Ok(Some(self.mismatch(found)))
    }

    /// The frame's last beat came at `time`, with `tuser` high if `bad`.
    pub fn end(mut self, time: u64, bad: bool) -> Result<Verdict> {
        let offset = self.length;
        let difference = match (self.reason_to_reject()?, bad) {
            (Some(reason), true) => return Ok(Verdict::Rejected(reason)),
            (Some(reason), false) => Difference::WronglyAccepted { reason },
            (None, true) if self.may_give_up(time) => {
                let reason = "an input beat before the frame's last is short";
                return Ok(Verdict::Rejected(reason.to_owned()));
            }
            (None, true) => Difference::WronglyRejected { offset },
            (None, false) if offset == self.expected.length() && self.suspect.is_none() => {
                return Ok(Verdict::Match);
            }
            (None, false) => Difference::TooShort {
                offset,
                expected_length: self.expected.length(),
            },
        };
        let found = self.suspect.take().unwrap_or((time, difference));
        Ok(Verdict::Mismatch(self.mismatch(found)))
    }

    fn may_give_up(&self, time: u64) -> bool {
        self.short_beat.is_some_and(|since| since <= time)
    }

    fn mismatch(&self, (time, difference): (u64, Difference)) -> Mismatch {
        Mismatch::new(&self.core, &self.input, time, difference)
    }

    /// Lets the golden codec finish, and gives its reason if the frame is bad.
    fn reason_to_reject(&mut self) -> Result<Option<String>> {
        let copy = |error: &io::Error| io::Error::new(error.kind(), error.to_string());
        match self.expected.finish() {
            Ok(()) => Ok(None),
            Err(golden::Error::Read(error)) => Err(self.input.unreadable(copy(error))),
            Err(golden::Error::Write(error)) => Err(Error::Write(copy(error))),
            Err(error) if error.is_bad_frame() => Ok(Some(error.to_string())),
            Err(error) => Err(Error::Option(error.to_string())),
        }
    }
}
