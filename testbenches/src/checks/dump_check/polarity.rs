//! Notices a reset that is read upside down.

use super::ports::Levels;

/// Counts the edges at which a stream has both `tvalid` and `tready`.
#[derive(Default)]
pub(super) struct Polarity {
    in_reset: u64,
    out_of_reset: u64,
}

impl Polarity {
    pub fn edge(&mut self, levels: &Levels) {
        let sides = [levels.input, levels.output];
        let beats = u64::from(sides.iter().any(|side| side.valid && side.ready));
        match levels.reset {
            true => self.in_reset += beats,
            false => self.out_of_reset += beats,
        }
    }

    /// `reset` is what `rst` was taken from, as `--map` spells it.
    pub fn hint(&self, reset: &str) -> Option<String> {
        let opposite = reset
            .strip_prefix('!')
            .map_or(format!("!{reset}"), str::to_owned);
        (self.in_reset > self.out_of_reset).then(|| {
            format!(
                "most beats move while rst is high; if the reset has the other polarity, give --map 'rst={opposite}'"
            )
        })
    }
}
