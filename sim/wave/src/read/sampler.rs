//! Takes a sample of a capture at every tick, whether or not anything changed then.

use super::moves::Moves;
use crate::{Error, Time, Timescale};
use std::path::PathBuf;

/// Far more than any analyser holds. A simulator's dump could otherwise ask for 2^64 samples.
const LONGEST_REST: u64 = 1 << 24;

/// The cursor stays one step ahead, so that a sample is what it held before that step.
pub(super) struct Sampler {
    path: PathBuf,
    timescale: Timescale,
    /// The number in the cursor of the window's mark. The gap's follows it.
    window: usize,
    /// The tick of the next sample, and that of the step which the cursor has read.
    ticks: Option<(u64, u64)>,
    starts_window: bool,
    has_ended: bool,
    /// Met while reading ahead, so due after the last whole sample.
    fault: Option<Error>,
}

impl Sampler {
    pub fn new(path: PathBuf, timescale: Timescale, window: usize) -> Self {
        Self {
            path,
            timescale,
            window,
            ticks: None,
            starts_window: false,
            has_ended: false,
            fault: None,
        }
    }

    /// The time of the next sample, and whether samples are missing before it.
    pub fn advance(&mut self, moves: &mut Moves) -> Result<Option<(Time, bool)>, Error> {
        let mut follows_gap = false;
        loop {
            match self.ticks {
                Some((next, ahead)) if next < ahead => {
                    self.ticks = Some((next + 1, ahead));
                    follows_gap |= std::mem::take(&mut self.starts_window);
                    if moves.cursor.value_before(self.window + 1).level() != Some(true) {
                        return Ok(self.timescale.ticks(next).map(|time| (time, follows_gap)));
                    }
                    follows_gap = true;
                }
                _ if self.has_ended => return self.fault.take().map_or(Ok(None), Err),
                _ => self.read_ahead(moves)?,
            }
        }
    }

    fn read_ahead(&mut self, moves: &mut Moves) -> Result<(), Error> {
        let cursor = &moves.cursor;
        self.starts_window |= cursor.value(self.window) != cursor.value_before(self.window);
        let step = moves.advance().unwrap_or_else(|fault| {
            self.fault = Some(fault);
            None
        });
        let Some(time) = step else {
            self.has_ended = true;
            self.ticks = self.ticks.map(|(next, _)| (next, next.saturating_add(1)));
            return Ok(());
        };
        let ahead = self.timescale.count(time);
        let next = self.ticks.map(|(next, _)| next).or(ahead);
        match next.zip(ahead) {
            Some((next, ahead)) if ahead - next <= LONGEST_REST => self.ticks = Some((next, ahead)),
            _ => {
                let time = self.timescale.show(time);
                return Err(Error::Dump {
                    path: self.path.clone(),
                    problem: format!("has no sample at each tick: its time jumps to {time}"),
                });
            }
        }
        Ok(())
    }
}
