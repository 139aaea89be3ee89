//! Says whether a trial passes, at the cost of a comparison of bytes.
//!
//! It passes just what the scoreboard does. The scoreboard also says what went wrong and why, so a
//! trial that fails here is run again there.

use super::case::Case;
use super::tally::Tally;
use crate::Core;
use gatepress_engine::stream::Sink;
use std::ops::{ControlFlow, Deref};

/// The frames that are sent.
pub(crate) trait Script {
    fn core(&self) -> &Core;
    fn case(&self, frame: usize) -> &Case;
}

/// It borrows its script, or in a vector lane shares it.
pub(crate) struct Judge<T> {
    script: T,
    open: Open,
    tally: Tally,
    has_failed: bool,
}

/// The frame that is due.
#[derive(Default)]
struct Open {
    length: usize,
    /// The cycle from which the core may give up on it.
    short_beat: Option<u64>,
    is_wrong: bool,
}

impl<T> Judge<T> {
    pub(super) fn new(script: T) -> Self {
        Self {
            script,
            open: Open::default(),
            tally: Tally::default(),
            has_failed: false,
        }
    }

    /// The tally of the trial with this index. `has_fault` is the driver's word on the stream rules.
    pub fn finish(self, index: u64, cycles: u64, has_fault: bool) -> Tally {
        Tally {
            trials: 1,
            cycles,
            failed: (self.has_failed || has_fault).then_some(index),
            ..self.tally
        }
    }

    fn may_give_up(&self, cycle: u64) -> bool {
        self.open.short_beat.is_some_and(|since| since <= cycle)
    }

    fn verdict(&mut self, passes: bool) -> ControlFlow<()> {
        self.has_failed |= !passes;
        match passes {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        }
    }
}

impl<T: Deref<Target: Script>> Sink for Judge<T> {
    fn beats(&mut self, frame: usize, bytes: &[u8], cycles: &[u64]) -> ControlFlow<()> {
        let case = self.script.case(frame);
        let expected = case.expected.get(self.open.length..).unwrap_or_default();
        self.open.length += bytes.len();
        if !self.open.is_wrong && expected.starts_with(bytes) {
            return ControlFlow::Continue(());
        }
        let right = bytes.iter().zip(expected).take_while(|(a, b)| a == b);
        let is_excused = self.open.is_wrong
            || case.is_bad
            || self.may_give_up(cycles[right.count() / self.script.core().beat_bytes().1]);
        self.open.is_wrong = true;
        let longest = self
            .script
            .core()
            .longest_bad_frame(case.expected.len() as u64);
        self.verdict(is_excused && self.open.length as u64 <= longest)
    }

    fn end(&mut self, frame: usize, cycle: u64, bad: bool) -> ControlFlow<()> {
        let case = self.script.case(frame);
        let passes = match bad {
            true => case.is_bad || self.may_give_up(cycle),
            false => !case.is_bad && !self.open.is_wrong && self.open.length == case.expected.len(),
        };
        let input_bytes = case.input.len() as u64;
        self.verdict(passes)?;
        self.tally.frames += 1;
        self.tally.bad_frames += u64::from(bad);
        self.tally.input_bytes += input_bytes;
        self.tally.output_bytes += std::mem::take(&mut self.open).length as u64;
        ControlFlow::Continue(())
    }

    fn restart(&mut self, _: usize) -> ControlFlow<()> {
        self.open = Open::default();
        self.tally.resets += 1;
        ControlFlow::Continue(())
    }

    fn short_beat(&mut self, _: usize, cycle: u64) {
        if !self.script.core().packs_input() {
            self.open.short_beat.get_or_insert(cycle);
        }
    }
}
