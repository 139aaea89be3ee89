//! Chooses the short beats in mid-frame.

use super::Traffic;
use super::pauses::Pauses;
use super::random::Random;
use super::rules::keep_of;

pub(super) struct Splitter<'a> {
    all: &'a [(usize, u64)],
    /// Those of the open frame that are still to come.
    due: &'a [(usize, u64)],
    by_chance: Pauses,
    lengths: Random,
    is_sparse: bool,
    /// The bytes of the open frame that have been offered.
    offset: u64,
}

impl<'a> Splitter<'a> {
    pub fn new(traffic: &'a Traffic) -> Self {
        // Seeded apart from the other choices, which a seed must keep.
        let mut lengths = Random::new(!traffic.seed);
        Self {
            all: &traffic.splits,
            due: &[],
            by_chance: Pauses::new(traffic.short_beats, lengths.split()),
            lengths,
            is_sparse: traffic.is_sparse && traffic.short_beats > 0.0,
            offset: 0,
        }
    }

    pub fn open(&mut self, frame: usize) {
        let start = self.all.partition_point(|&(other, _)| other < frame);
        let end = self.all.partition_point(|&(other, _)| other <= frame);
        self.due = &self.all[start..end];
        self.offset = 0;
    }

    /// While this holds, [`Self::cut`] must see every beat.
    pub fn is_active(&self) -> bool {
        self.by_chance.are_on() || !self.due.is_empty()
    }

    /// The `tkeep` of a beat that carries `bytes`.
    pub fn keep(&mut self, beat_bytes: usize, mut bytes: usize) -> u64 {
        if !self.is_sparse || bytes == beat_bytes {
            return keep_of(bytes);
        }
        (0..beat_bytes).fold(0, |keep, place| {
            let is_kept = self.lengths.below((beat_bytes - place) as u64) < bytes as u64;
            bytes -= usize::from(is_kept);
            keep | u64::from(is_kept) << place
        })
    }

    /// The length of the next beat if it is to be a short one. The frame has `left` bytes or more.
    pub fn cut(&mut self, beat_bytes: usize, left: usize) -> Option<usize> {
        let lengths = beat_bytes.min(left + 1) as u64;
        let length = match self.due {
            [(_, offset), rest @ ..] if offset - self.offset < lengths => {
                self.due = rest;
                Some(offset - self.offset)
            }
            _ => self.by_chance.now().then(|| self.lengths.below(lengths)),
        };
        self.offset += length.unwrap_or(beat_bytes as u64);
        length.map(|length| length as usize)
    }
}
