//! The rules that every stream obeys. They need no engine, so they also serve for waveform dumps.

/// The most bytes that a beat may have.
pub const WIDEST_BEAT: usize = 16 * WIDEST;
/// That many, in parts of 128 bits.
pub(super) const WIDEST: usize = 4;

/// The payload of a stream in one cycle, for ports of up to `N` times 128 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WideBeat<const N: usize = WIDEST> {
    /// The first byte is the lowest of the first part.
    pub data: [u128; N],
    pub keep: u64,
    pub last: bool,
    /// Always false on an input, which has no `tuser`.
    pub user: bool,
}

impl<const N: usize> WideBeat<N> {
    /// The bytes that `keep` covers, in order and without its holes.
    pub fn kept_bytes<'a>(&self, room: &'a mut [u8; WIDEST_BEAT]) -> &'a [u8] {
        for (slot, part) in room.as_chunks_mut().0.iter_mut().zip(self.data) {
            *slot = part.to_le_bytes();
        }
        let mut count = self.keep.trailing_ones() as usize;
        for place in ones(self.keep & !keep_of(count)) {
            room[count] = room[place];
            count += 1;
        }
        &room[..count]
    }

    /// With zeros in the bytes outside `keep`.
    #[inline(always)]
    fn within(mut self, keep: u64) -> Self {
        for (index, part) in self.data.iter_mut().enumerate() {
            let keep = u64::from((keep >> (16 * index)) as u16);
            let run = keep.trailing_ones();
            let mut mask = u128::MAX.unbounded_shr(128 - 8 * run);
            ones(keep >> run << run).for_each(|place| mask |= 0xff << (8 * place));
            *part &= mask;
        }
        self
    }
}

/// The places of the ones, from the lowest up.
pub(super) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}

/// One stream, as a flip-flop sees it at a clock edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WideSample<const N: usize = WIDEST> {
    pub valid: bool,
    pub ready: bool,
    pub beat: WideBeat<N>,
}

impl<const N: usize> WideSample<N> {
    /// Checks that no X or Z matters. `unknown` has a one wherever this sample had X or Z.
    pub fn check_known(&self, unknown: &Self) -> Result<(), Violation> {
        if unknown.valid {
            return Err(Violation::Unknown("tvalid"));
        }
        if !self.valid {
            return Ok(());
        }
        if unknown.ready {
            return Err(Violation::Unknown("tready"));
        }
        let known = WideBeat {
            data: [0; N],
            keep: 0,
            last: false,
            user: false,
        };
        first_difference(&unknown.beat.within(self.beat.keep), &known)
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
    /// As [`Self::ShortBeat`], for a `tkeep` that does not fit there.
    #[error("tkeep is {0:#b} on a beat without tlast; only a frame's last beat may be short")]
    WideShortBeat(u64),
    /// As [`Self::GappedKeep`], likewise.
    #[error("tkeep is {0:#b}, which is not a run of low ones")]
    WideGappedKeep(u64),
}

/// Watches one stream, edge by edge.
#[derive(Clone, Debug)]
pub struct WideMonitor<const N: usize = WIDEST> {
    full_keep: u64,
    is_input: bool,
    is_sparse: bool,
    waiting: Option<WideBeat<N>>,
}

impl<const N: usize> WideMonitor<N> {
    /// For a core's output.
    ///
    /// # Panics
    /// Unless a beat has from 1 to `16 * N` bytes, and at most [`WIDEST_BEAT`].
    pub fn new(beat_bytes: usize) -> Self {
        let most = WIDEST_BEAT.min(16 * N);
        assert!(
            (1..=most).contains(&beat_bytes),
            "a beat has 1 to {most} bytes"
        );
        Self {
            full_keep: keep_of(beat_bytes),
            is_input: false,
            is_sparse: false,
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

    /// Whether an input's `tkeep` may have holes.
    #[must_use]
    pub fn sparse(self, is_sparse: bool) -> Self {
        Self { is_sparse, ..self }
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

    /// The beat that was offered at the last edge and not taken.
    pub(super) fn waiting(&mut self) -> &mut Option<WideBeat<N>> {
        &mut self.waiting
    }

    /// Checks one edge, and tells whether a beat moved.
    #[inline(always)]
    pub fn observe(&mut self, sample: &WideSample<N>) -> Result<bool, Violation> {
        let mut beat = sample.beat;
        if self.is_input {
            beat = beat.within(beat.keep);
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
            if beat.keep & beat.keep.wrapping_add(1) != 0 && !self.is_sparse {
                let narrow = beat.keep.try_into().map(Violation::GappedKeep);
                return Err(narrow.unwrap_or(Violation::WideGappedKeep(beat.keep)));
            }
        } else if beat.keep != self.full_keep {
            let narrow = beat.keep.try_into().map(Violation::ShortBeat);
            return Err(narrow.unwrap_or(Violation::WideShortBeat(beat.keep)));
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
pub(super) fn keep_of(bytes: usize) -> u64 {
    u64::MAX.unbounded_shr(64 - bytes as u32)
}

#[inline(always)]
fn first_difference<const N: usize>(a: &WideBeat<N>, b: &WideBeat<N>) -> Option<&'static str> {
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
