//! The kinds of trial, and the frames and traffic of each.

use super::case::Case;
use super::mix::{Mix, echo_distances};
use crate::catalogue::corners::{below, of_any_size, one_in, pick};
use crate::{Core, Result};
use gatepress_engine::stream::{Ending, Random, Traffic};

/// The different frames in a trial of ordinary ones.
const CASES: usize = 48;
/// A long frame may outlast its trial, but what it leaves in the core shows only in the next ones.
const FRAMES_AROUND_A_LONG_ONE: usize = 4;
/// The farthest echo is a thousand frames away.
const ECHO_DISTANCES: usize = 27;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Theme {
    /// Frames of every ordinary length, some of them spoilt.
    Mixed,
    /// Frames of a few beats, so that many are in the core at once.
    Tiny,
    /// One frame, spoilt at one place after another.
    Damage,
    /// Frames that come again after a run of empty ones.
    Echoes,
    /// One long frame among ordinary ones.
    Long,
    /// Short frames under many resets.
    Resets,
}

impl Theme {
    /// Themes take turns, so that even a short run has them all.
    pub fn of_trial(index: u64) -> Self {
        use Theme::*;
        let turns = [Mixed, Long, Tiny, Damage, Mixed, Resets, Echoes, Mixed];
        turns[index as usize % turns.len()]
    }

    pub fn cases(self, mix: &Mix, random: &mut Random) -> Result<Vec<Case>> {
        let mut cases = Vec::new();
        match self {
            Self::Long => {
                let length = mix.long_length(random);
                cases.push(mix.unspoilt(random, length)?);
            }
            Self::Echoes => cases.push(mix.empty()?),
            Self::Damage => {
                let length = mix.short_length(random, 160);
                let whole = mix.unspoilt(random, length)?;
                let start = below(random, (whole.input.len() + 2).saturating_sub(CASES));
                for place in (start..=whole.input.len()).cycle().take(CASES) {
                    cases.push(mix.spoilt_at(&whole, place, random)?);
                }
                cases.push(whole);
            }
            Self::Mixed | Self::Tiny | Self::Resets => {}
        }
        let count = match self {
            Self::Mixed | Self::Tiny => CASES,
            _ => CASES / 3,
        };
        for _ in 0..count {
            let length = match self {
                Self::Tiny => mix.short_length(random, 9),
                Self::Resets | Self::Echoes => mix.short_length(random, 200),
                _ => mix.any_length(random),
            };
            cases.push(mix.any(random, length)?);
        }
        Ok(cases)
    }

    /// More frames than any core can take in `cycles`: each case in turn, and then any.
    pub fn order(self, core: &Core, cases: &[Case], cycles: u64, random: &mut Random) -> Vec<u32> {
        let fewest_cycles = Vec::from_iter(cases.iter().map(|case| {
            // Its output does not count, since a core may give up on it.
            case.input.len().div_ceil(core.beat_bytes().0).max(1) as u64
        }));
        let fewest_frames = self.fewest_frames();
        let distances = Vec::from_iter(echo_distances().take(ECHO_DISTANCES));
        let once = usize::from(matches!(self, Self::Long | Self::Echoes));
        let (mut order, mut covered) = (Vec::new(), 0);
        while covered < cycles || order.len() < fewest_frames {
            let start = order.len();
            let case = match start < cases.len() && self != Self::Echoes {
                true => start,
                false => once + below(random, cases.len() - once),
            };
            order.push(case as u32);
            if self == Self::Echoes {
                order.resize(start + pick(random, &distances), 0);
                order.push(case as u32);
            }
            let added = order[start..].iter();
            covered += added.map(|&case| fewest_cycles[case as usize]).sum::<u64>();
        }
        if self == Self::Long {
            order.swap(0, below(random, 2));
        }
        order
    }

    fn fewest_frames(self) -> usize {
        match self {
            Self::Long => FRAMES_AROUND_A_LONG_ONE,
            _ => 1,
        }
    }

    pub fn traffic(self, core: &Core, cycles: u64, random: &mut Random) -> Traffic {
        let (input, output) = match random.below(8) {
            0 => (false, false),
            1 => (true, false),
            2 => (false, true),
            _ => (true, true),
        };
        let resets = match self {
            Self::Resets => 4 + of_any_size(random, 24),
            Self::Mixed | Self::Tiny | Self::Damage if one_in(random, 2) => of_any_size(random, 3),
            _ => 0,
        };
        let mut cycle = 0;
        let resets = Vec::from_iter((0..resets).map(|_| {
            // Some come while the core is still recovering from the last.
            cycle = match one_in(random, 4) {
                true => cycle + of_any_size(random, 1 << 12) as u64,
                false => random.below(cycles),
            };
            cycle
        }));
        // A core that does not pack its input may give up at a short beat, which leaves the rest untried.
        let short_beats = match core.packs_input() {
            true => *pick(random, &[0.0, 0.0, 0.02, 0.2, 0.6]),
            false if self != Self::Long && one_in(random, 6) => *pick(random, &[0.002, 0.02, 0.2]),
            false => 0.0,
        };
        Traffic::default()
            .bursts(input, output)
            .ending(Ending::Either)
            .short_beats(short_beats)
            .sparse(short_beats > 0.0 && one_in(random, 2))
            .resets(
                resets
                    .into_iter()
                    .filter(|cycle| (1..cycles).contains(cycle)),
            )
            .until(cycles)
            .fewest_frames(self.fewest_frames())
    }
}
