//! The stream rules for ports of up to 128 bits, whose data is one number.

use super::rules::{Violation, WideBeat, WideMonitor, WideSample};

/// The payload of a stream in one cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Beat {
    /// The first byte is the lowest.
    pub data: u128,
    pub keep: u16,
    pub last: bool,
    /// Always false on an input, which has no `tuser`.
    pub user: bool,
}

impl Beat {
    /// How many bytes a well-formed beat carries.
    pub fn byte_count(&self) -> usize {
        self.keep.trailing_ones() as usize
    }
}

/// One stream, as a flip-flop sees it at a clock edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sample {
    pub valid: bool,
    pub ready: bool,
    pub beat: Beat,
}

impl Sample {
    /// As [`WideSample::check_known`].
    pub fn check_known(&self, unknown: &Sample) -> Result<(), Violation> {
        self.wide().check_known(&unknown.wide())
    }

    #[inline]
    fn wide(&self) -> WideSample<1> {
        let Self { valid, ready, beat } = *self;
        let beat = WideBeat {
            data: [beat.data],
            keep: beat.keep.into(),
            last: beat.last,
            user: beat.user,
        };
        WideSample { valid, ready, beat }
    }
}

/// A [`WideMonitor`] of [`Sample`]s, with the same methods. A beat has from 1 to 16 bytes.
#[derive(Clone, Debug)]
pub struct Monitor(WideMonitor<1>);

impl Monitor {
    pub fn new(beat_bytes: usize) -> Self {
        Self(WideMonitor::new(beat_bytes))
    }

    pub fn reset(&mut self) {
        self.0.reset();
    }

    #[inline]
    pub fn is_waiting(&self) -> bool {
        self.0.is_waiting()
    }

    #[inline]
    pub fn observe(&mut self, sample: &Sample) -> Result<bool, Violation> {
        self.0.observe(&sample.wide())
    }
}
