//! Pauses in long and short bursts.
//!
//! Pauses that each cycle decides for itself almost never last long enough to fill a queue, nor stay
//! away long enough to drain one. So a side goes through spells, each of one mood.

use super::random::Random;

/// The words in the longest spell, as a power of two.
const LONGEST_SPELL_LOG2: u64 = 7;

/// No burst lasts longer: a stop, and what the spells on both sides of it can add.
pub(super) const LONGEST_BURST: u64 = 64 * ((1 << LONGEST_SPELL_LOG2) + 2);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mood {
    Free,
    /// One pause in eight cycles.
    Light,
    Half,
    /// Seven pauses in eight cycles.
    Heavy,
    /// One burst of up to 32 cycles in each word.
    Bursty,
    /// The same few cycles again and again.
    Periodic(u64),
    Stopped,
}

/// An endless sequence of decisions, about three in ten of them pauses.
pub(crate) struct Bursts {
    random: Random,
    mood: Mood,
    words_left: u64,
}

impl Bursts {
    pub fn new(random: Random) -> Self {
        Self {
            random,
            mood: Mood::Stopped,
            words_left: 0,
        }
    }

    /// The next 64 decisions, the first in the lowest bit. A one is a pause.
    pub fn next_word(&mut self) -> u64 {
        if self.words_left == 0 {
            self.start_spell();
        }
        self.words_left -= 1;
        let mut bits = || self.random.next_u64();
        let word = match self.mood {
            Mood::Stopped => return u64::MAX,
            Mood::Free => 0,
            Mood::Light => bits() & bits() & bits(),
            Mood::Half => bits(),
            Mood::Heavy => bits() | bits() | bits(),
            Mood::Bursty => {
                let choice = bits();
                (u64::MAX >> 32 >> (choice % 32)).rotate_left((choice >> 58) as u32)
            }
            Mood::Periodic(pattern) => pattern,
        };
        if word == u64::MAX { 0 } else { word }
    }

    fn start_spell(&mut self) {
        let random = &mut self.random;
        self.mood = match random.below(16) {
            0 if self.mood != Mood::Stopped => Mood::Stopped,
            1 => Mood::Heavy,
            2 | 3 => Mood::Half,
            4 => Mood::Periodic(periodic(random)),
            5..=7 => Mood::Bursty,
            8..=10 => Mood::Light,
            _ => Mood::Free,
        };
        let most = 1 << random.below(LONGEST_SPELL_LOG2 + 1);
        self.words_left = 1 + random.below(most);
    }
}

/// One pause, or one cycle without, in every two to nine.
fn periodic(random: &mut Random) -> u64 {
    let period = 2 + random.below(8) as usize;
    let ones = (0..64).step_by(period).fold(0, |word, bit| word | 1 << bit);
    if random.below(2) == 0 { ones } else { !ones }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bursts_are_long_and_short_but_bounded() {
        let mut bursts = Bursts::new(Random::new(1));
        let (mut pauses, mut burst, mut lengths) = (0, 0, Vec::new());
        let words = 1 << 16;
        for word in std::iter::repeat_with(|| bursts.next_word()).take(words) {
            pauses += word.count_ones() as usize;
            for bit in 0..64 {
                match word >> bit & 1 {
                    1 => burst += 1,
                    _ if burst > 0 => lengths.push(std::mem::take(&mut burst)),
                    _ => {}
                }
            }
        }
        assert!((25..35).contains(&(100 * pauses / (64 * words))));
        for log2 in 0..=12 {
            assert!(lengths.iter().any(|length: &u64| length.ilog2() == log2));
        }
        assert!(lengths.iter().all(|&length| length <= LONGEST_BURST));
    }
}
