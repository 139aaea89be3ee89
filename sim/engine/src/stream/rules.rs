//! The rules that every stream obeys. They need no engine, so they also serve for waveform dumps.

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
    #[inline(always)]
    pub fn byte_count(&self) -> usize {
        self.keep.trailing_ones() as usize
    }

    /// Ones in the bytes of `data` that `keep` covers.
    #[inline(always)]
    fn kept_bits(&self) -> u128 {
        u128::MAX.unbounded_shr(128 - 8 * self.byte_count() as u32)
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
    /// Checks that no X or Z matters. `unknown` has a one wherever this sample had X or Z.
    pub fn check_known(&self, unknown: &Sample) -> Result<(), Violation> {
        if unknown.valid {
            return Err(Violation::Unknown("tvalid"));
        }
        if !self.valid {
            return Ok(());
        }
        if unknown.ready {
            return Err(Violation::Unknown("tready"));
        }
        let mut unknown = unknown.beat;
        unknown.data &= self.beat.kept_bits();
        first_difference(&unknown, &Beat::default())
            .map_or(Ok(()), |signal| Err(Violation::Unknown(signal)))
    }
}

/// A broken rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    #[error("tvalid fell before the beat was taken")]
    Withdrawn,
    #[error("{0} changed while the beat waited for tready")]
    Changed(&'static str),
    #[error("tkeep is {0:#b} on a beat without tlast; only a frame's last beat may be short")]
    ShortBeat(u16),
    #[error("tkeep is {0:#b}, which is not a run of low ones")]
    GappedKeep(u16),
    #[error("tuser is high on a beat without tlast")]
    EarlyUser,
    #[error("{0} is X or Z")]
    Unknown(&'static str),
}

/// Watches one stream, edge by edge.
#[derive(Clone, Debug)]
pub struct Monitor {
    full_keep: u16,
    is_input: bool,
    waiting: Option<Beat>,
}

impl Monitor {
    /// For a core's output.
    ///
    /// # Panics
    /// Unless a beat has from 1 to 16 bytes.
    pub fn new(beat_bytes: usize) -> Self {
        assert!((1..=16).contains(&beat_bytes), "a beat has 1 to 16 bytes");
        Self {
            full_keep: keep_of(beat_bytes),
            is_input: false,
            waiting: None,
        }
    }

    /// For a core's input, where any beat may be short, and the bytes outside `tkeep` may change.
    ///
    /// # Panics
    /// As [`Self::new`] does.
    pub fn of_input(beat_bytes: usize) -> Self {
        Self {
            is_input: true,
            ..Self::new(beat_bytes)
        }
    }

    /// Call this in place of [`Self::observe`] at an edge where `rst` is high.
    pub fn reset(&mut self) {
        self.waiting = None;
    }

    /// Whether a beat was offered at the last edge and not taken.
    #[inline(always)]
    pub fn is_waiting(&self) -> bool {
        self.waiting.is_some()
    }

    /// Checks one edge, and tells whether a beat moved.
    #[inline(always)]
    pub fn observe(&mut self, sample: &Sample) -> Result<bool, Violation> {
        let mut beat = sample.beat;
        if self.is_input {
            beat.data &= beat.kept_bits();
        }
        if let Some(waiting) = self.waiting {
            self.waiting = None;
            if !sample.valid {
                return Err(Violation::Withdrawn);
            }
            if let Some(signal) = first_difference(&waiting, &beat) {
                return Err(Violation::Changed(signal));
            }
        }
        if !sample.valid {
            return Ok(false);
        }
        if beat.last || self.is_input {
            if beat.keep != keep_of(beat.byte_count()) {
                return Err(Violation::GappedKeep(beat.keep));
            }
        } else if beat.keep != self.full_keep {
            return Err(Violation::ShortBeat(beat.keep));
        } else if beat.user {
            return Err(Violation::EarlyUser);
        }
        if !sample.ready {
            self.waiting = Some(beat);
        }
        Ok(sample.ready)
    }
}

/// The `tkeep` of a beat with this many bytes.
#[inline(always)]
pub(super) fn keep_of(bytes: usize) -> u16 {
    ((1u32 << bytes) - 1) as u16
}

#[inline(always)]
fn first_difference(a: &Beat, b: &Beat) -> Option<&'static str> {
    if a.last != b.last {
        Some("tlast")
    } else if a.keep != b.keep {
        Some("tkeep")
    } else if a.user != b.user {
        Some("tuser")
    } else if a.data != b.data {
        Some("tdata")
    } else {
        None
    }
}
