//! The output side: gathers beats into batches, so that a sink is called rarely.

use super::rules::{WIDEST_BEAT, WideBeat};
use std::ops::ControlFlow;

/// The driver empties the collector at least this often.
pub(super) const BATCH_CYCLES: usize = 4096;

/// Takes a design's output. Returning `Break` stops the run.
pub trait Sink {
    /// More of a frame, which is counted from 0. `cycles` has an entry for each beat; every beat in
    /// `bytes` is full, except a frame's last.
    fn beats(&mut self, frame: usize, bytes: &[u8], cycles: &[u64]) -> ControlFlow<()>;

    /// The frame's last beat moved in `cycle`, with `tuser` high if `bad`.
    fn end(&mut self, frame: usize, cycle: u64, bad: bool) -> ControlFlow<()>;

    /// A reset has voided what came since the last end; `frame` starts again.
    fn restart(&mut self, frame: usize) -> ControlFlow<()>;

    /// The frame that is due has had a short input beat before its last, or one with holes, first offered in `cycle`.
    /// This is told before any output of that cycle or a later one.
    fn short_beat(&mut self, _frame: usize, _cycle: u64) {}

    /// Called every few thousand cycles with the count of bytes that the design has taken.
    fn progress(&mut self, _input_bytes: u64) {}
}

pub(super) struct Collector {
    /// Sized for the widest beats, so that any beat is one wide store.
    bytes: Box<[u8; WIDEST_BEAT * BATCH_CYCLES]>,
    cycles: Box<[u64; BATCH_CYCLES]>,
    byte_count: usize,
    beat_count: usize,
}

impl Collector {
    pub fn new() -> Self {
        Self {
            bytes: vec![0; WIDEST_BEAT * BATCH_CYCLES]
                .try_into()
                .expect("it has that size"),
            cycles: Box::new([0; BATCH_CYCLES]),
            byte_count: 0,
            beat_count: 0,
        }
    }

    #[inline(always)]
    pub fn push<const N: usize>(&mut self, beat: &WideBeat<N>, cycle: u64) {
        let slots = self.bytes[self.byte_count..][..16 * N].as_chunks_mut().0;
        for (slot, part) in slots.iter_mut().zip(beat.data) {
            *slot = part.to_le_bytes();
        }
        self.cycles[self.beat_count] = cycle;
        self.byte_count += beat.keep.trailing_ones() as usize;
        self.beat_count += 1;
    }

    /// Takes full beats, and the cycle of each as counted from `start`.
    pub fn extend(&mut self, bytes: &[u8], start: u64, cycles: &[u16]) {
        self.bytes[self.byte_count..][..bytes.len()].copy_from_slice(bytes);
        for (slot, &cycle) in self.cycles[self.beat_count..].iter_mut().zip(cycles) {
            *slot = start + u64::from(cycle);
        }
        self.byte_count += bytes.len();
        self.beat_count += cycles.len();
    }

    /// Hands over the bytes and the cycles of their beats.
    pub fn take(&mut self) -> (&[u8], &[u64]) {
        (
            &self.bytes[..std::mem::take(&mut self.byte_count)],
            &self.cycles[..std::mem::take(&mut self.beat_count)],
        )
    }
}
