//! How the driver treats a design: pauses, short beats, frame endings, resets, and how long it waits.

use super::bursts::LONGEST_BURST;

/// How an input frame ends when its length is a whole number of beats.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// `tlast` comes with the last bytes.
    #[default]
    WithData,
    /// `tlast` comes on one more beat, whose `tkeep` is zero.
    EmptyBeat,
    /// The seed chooses for each frame.
    Either,
}

/// The stimulus around the frames. By default nothing pauses.
#[derive(Clone, Debug, PartialEq)]
pub struct Traffic {
    pub(super) seed: u64,
    pub(super) input_stall: f64,
    pub(super) output_stall: f64,
    pub(super) ending: Ending,
    pub(super) input_bursts: bool,
    pub(super) output_bursts: bool,
    /// In rising order.
    pub(super) resets: Vec<u64>,
    pub(super) until: Option<u64>,
    pub(super) fewest_frames: usize,
    pub(super) short_beats: f64,
    pub(super) is_sparse: bool,
    /// The frame and the offset of each, in rising order.
    pub(super) splits: Vec<(usize, u64)>,
    patience: u64,
}

impl Default for Traffic {
    fn default() -> Self {
        Self {
            seed: 0,
            input_stall: 0.0,
            output_stall: 0.0,
            ending: Ending::default(),
            input_bursts: false,
            output_bursts: false,
            resets: Vec::new(),
            until: None,
            fewest_frames: 0,
            short_beats: 0.0,
            is_sparse: false,
            splits: Vec::new(),
            patience: 1 << 16,
        }
    }
}

impl Traffic {
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The chance, in each cycle, that the input holds back its next beat and that the output is not
    /// ready.
    ///
    /// # Panics
    /// Unless both are at least 0 and under 1.
    pub fn stalls(self, input_stall: f64, output_stall: f64) -> Self {
        assert!(
            (0.0..1.0).contains(&input_stall) && (0.0..1.0).contains(&output_stall),
            "the chance of a pause must be at least 0 and under 1"
        );
        Self {
            input_stall,
            output_stall,
            ..self
        }
    }

    /// Makes the input, the output or both pause in bursts of one to some thousands of cycles, in
    /// place of [`Self::stalls`]. About three cycles in ten are pauses.
    pub fn bursts(self, input_bursts: bool, output_bursts: bool) -> Self {
        Self {
            input_bursts,
            output_bursts,
            ..self
        }
    }

    pub fn ending(self, ending: Ending) -> Self {
        Self { ending, ..self }
    }

    /// The chance that an input beat is short or empty and yet lacks `tlast`, as when a DMA engine's
    /// descriptor ends. The frame's bytes stay the same.
    ///
    /// # Panics
    /// Unless the chance is at least 0 and under 1.
    pub fn short_beats(self, chance: f64) -> Self {
        assert!(
            (0.0..1.0).contains(&chance),
            "the chance of a short beat must be at least 0 and under 1"
        );
        Self {
            short_beats: chance,
            ..self
        }
    }

    /// Whether to send any `tkeep`. If so, and there are [`Self::short_beats`], every beat that is not
    /// full has its bytes in random places.
    pub fn sparse(self, is_sparse: bool) -> Self {
        Self { is_sparse, ..self }
    }

    pub fn is_sparse(&self) -> bool {
        self.is_sparse
    }

    /// Sends a short beat without `tlast` that ends at each of these byte offsets of a frame, which is
    /// counted from 0. The beat is empty if the one before it ended there. So 12 + 12 + 24 bytes are
    /// `split(frame, [12, 24])`.
    pub fn split(mut self, frame: usize, offsets: impl IntoIterator<Item = u64>) -> Self {
        self.splits
            .extend(offsets.into_iter().map(|offset| (frame, offset)));
        self.splits.sort_unstable();
        self
    }

    /// Raises `rst` for this one cycle, and then sends the unfinished frames again from their start.
    /// Cycle 0 is always a reset.
    pub fn reset_at(self, cycle: u64) -> Self {
        self.resets([cycle])
    }

    /// As [`Self::reset_at`], for any number of cycles.
    pub fn resets(self, cycles: impl IntoIterator<Item = u64>) -> Self {
        let mut resets = Vec::from_iter(cycles);
        resets.sort_unstable();
        resets.dedup();
        Self { resets, ..self }
    }

    /// The cycles of the resets after the opening one, in rising order.
    pub fn reset_cycles(&self) -> &[u64] {
        &self.resets
    }

    /// Sends no more frames after the first whose last input beat moves in this cycle or later.
    pub fn until(self, cycle: u64) -> Self {
        let until = Some(cycle).filter(|&cycle| cycle != u64::MAX);
        Self { until, ..self }
    }

    /// Has [`Self::until`] wait for this many frames.
    pub fn fewest_frames(self, fewest_frames: usize) -> Self {
        Self {
            fewest_frames,
            ..self
        }
    }

    /// The most cycles that the design may go without moving a beat on either side.
    pub fn patience(self, patience: u64) -> Self {
        Self { patience, ..self }
    }

    /// The silence that counts as a hang: the patience, plus a pause so long that its chance is under
    /// e^-64, plus the longest burst on each side.
    pub fn longest_silence(&self) -> u64 {
        let pause = 64.0 / (1.0 - self.input_stall.max(self.output_stall));
        let bursts = LONGEST_BURST * (u64::from(self.input_bursts) + u64::from(self.output_bursts));
        (self.patience.saturating_add(pause as u64)).saturating_add(bursts)
    }
}
