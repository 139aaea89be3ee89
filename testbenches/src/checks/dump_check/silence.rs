//! Times the stretches in which no beat moves, to tell a hang.

use super::settings::Settings;
use crate::checks::scoreboard::hang_allowance;
use crate::{Core, Direction, OptionKind};

/// A core that has kept a stream waiting for this long, and twice as long as ever before, has stalled.
const STALL_CYCLES: u64 = 16;

#[derive(Default)]
pub(super) struct Silence {
    /// The last cycle with a beat or a reset.
    pub since: u64,
    /// The cycles since then without output on offer.
    pub quiet: u64,
    /// Those of them with input on offer.
    refused: u64,
    longest: u64,
}

impl Silence {
    /// The cycles in which it was up to the core to move.
    pub fn cycles(&self, output_is_owed: bool) -> u64 {
        if output_is_owed {
            self.quiet
        } else {
            self.refused
        }
    }

    pub fn is_unusual(&self, output_is_owed: bool) -> bool {
        self.cycles(output_is_owed) > STALL_CYCLES + 2 * self.longest
    }

    pub fn count(&mut self, input_on_offer: bool) {
        self.quiet += 1;
        self.refused += u64::from(input_on_offer);
    }

    /// Remembers this silence as one that a working core keeps.
    pub fn learn(&mut self, output_is_owed: bool) {
        self.longest = self.longest.max(self.cycles(output_is_owed));
    }

    pub fn start_again(&mut self) {
        (self.quiet, self.refused) = (0, 0);
    }
}

/// The silence that counts as a hang.
pub(super) struct Allowance {
    given: Option<u64>,
    core: Core,
    /// A decoder whose options are not all given may be as large as this one.
    largest: Core,
}

impl Allowance {
    pub fn new(settings: &Settings) -> Self {
        let kind = settings.core.kind();
        let mut largest = settings.core.clone();
        for spec in kind.options() {
            if let (OptionKind::Number { max, .. }, Direction::Decode) =
                (spec.kind, kind.direction())
                && settings.given.get(spec.name).is_none()
                && let Ok(larger) =
                    largest.reconfigured(&largest.options().clone().with(spec.name, max))
            {
                largest = larger;
            }
        }
        Self {
            given: settings
                .patience
                .or(settings.vectors.map(|vectors| vectors.patience())),
            core: settings.core.clone(),
            largest,
        }
    }

    /// `shown` is the core that the frames' headers show, once it has had time to clear its tables.
    pub fn cycles(&self, shown: Option<&Core>, frame_bytes: u64) -> u64 {
        let of = |core| hang_allowance(core, frame_bytes);
        let usual = || of(&self.core).max(of(shown.unwrap_or(&self.largest)));
        self.given.unwrap_or_else(usual)
    }
}
