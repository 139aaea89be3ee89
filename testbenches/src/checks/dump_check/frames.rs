//! Rebuilds the frames of one stream.

use crate::io::spool::Spool;
use crate::{Input, Result};
use gatepress_engine::stream::{WIDEST_BEAT, WideBeat};
use std::collections::VecDeque;

/// A frame as the dump has it.
pub(super) struct Frame {
    pub bytes: Input,
    /// A [`Record`] for each beat.
    pub records: Input,
    pub timing: Timing,
    /// The cycle of its last beat and its `tuser`, unless it was cut short.
    pub end: Option<(u64, bool)>,
}

#[derive(Clone, Copy)]
pub(super) struct Timing {
    /// The cycle in which its first beat came on offer.
    pub first: u64,
    /// The cycle of its latest beat.
    pub latest: u64,
    /// The most cycles from one of its beats to the next.
    pub longest_step: u64,
    /// The cycle of its first short beat without `tlast`.
    pub short_beat: Option<u64>,
}

pub(super) const RECORD_BYTES: usize = 9;

/// A beat's cycle, with the least significant byte first, and the count of its bytes.
pub(super) type Record = [u8; RECORD_BYTES];

pub(super) fn read_record([cycle @ .., length]: Record) -> (u64, u64) {
    (u64::from_le_bytes(cycle), length.into())
}

impl Frame {
    pub fn beats(&self) -> u64 {
        self.records.size() / RECORD_BYTES as u64
    }
}

struct Open {
    bytes: Spool,
    records: Spool,
    timing: Timing,
}

pub(super) struct Frames {
    beat_bytes: usize,
    /// The frames that have ended and are not yet judged.
    pub ended: VecDeque<Frame>,
    open: Option<Open>,
}

impl Frames {
    pub fn new(beat_bytes: usize) -> Self {
        Self {
            beat_bytes,
            ended: VecDeque::new(),
            open: None,
        }
    }

    /// Begins a frame, unless one is under way.
    pub fn offer(&mut self, cycle: u64) {
        self.under_way(cycle);
    }

    pub fn push(&mut self, beat: &WideBeat, cycle: u64) -> Result<()> {
        let mut kept = [0; WIDEST_BEAT];
        let kept = beat.kept_bytes(&mut kept);
        let is_short = !beat.last && kept.len() < self.beat_bytes;
        let Open {
            bytes,
            records,
            timing,
        } = self.under_way(cycle);
        bytes.push(kept)?;
        let mut record = [kept.len() as u8; RECORD_BYTES];
        record[..8].copy_from_slice(&cycle.to_le_bytes());
        records.push(&record)?;
        timing.longest_step = timing.longest_step.max(cycle - timing.latest);
        timing.latest = cycle;
        timing.short_beat = timing.short_beat.or(is_short.then_some(cycle));
        if beat.last {
            self.close(Some((cycle, beat.user)))?;
        }
        Ok(())
    }

    pub fn is_inside_frame(&self) -> bool {
        self.open.is_some()
    }

    /// How many frames have begun and are not yet judged.
    pub fn begun(&self) -> usize {
        self.ended.len() + usize::from(self.is_inside_frame())
    }

    /// The cycle in which one of those came on offer.
    pub fn start_of(&self, frame: usize) -> Option<u64> {
        let ended = self.ended.iter().map(|frame| frame.timing);
        let mut all = ended.chain(self.open.as_ref().map(|open| open.timing));
        all.nth(frame).map(|timing| timing.first)
    }

    /// Puts the frame under way, if any, behind those that have ended.
    pub fn close(&mut self, end: Option<(u64, bool)>) -> Result<()> {
        if let Some(open) = self.open.take() {
            self.ended.push_back(Frame {
                bytes: open.bytes.into_input("a frame of the dump")?,
                records: open.records.into_input("a frame of the dump")?,
                timing: open.timing,
                end,
            });
        }
        Ok(())
    }

    fn under_way(&mut self, cycle: u64) -> &mut Open {
        self.open.get_or_insert_with(|| Open {
            bytes: Spool::new(),
            records: Spool::new(),
            timing: Timing {
                first: cycle,
                latest: cycle,
                longest_step: 0,
                short_beat: None,
            },
        })
    }
}
