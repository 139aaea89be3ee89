//! Decides, cycle by cycle, whether one side pauses.

use super::bursts::Bursts;
use super::random::Random;

pub(super) struct Pauses {
    threshold: u64,
    random: Random,
    /// Stands in for the chance.
    bursts: Option<Bursts>,
    /// What is left of the bursts' last word, and how many decisions that is.
    word: u64,
    left: u32,
}

impl Pauses {
    pub fn new(chance: f64, random: Random) -> Self {
        let threshold = (chance * 2f64.powi(64)) as u64;
        Self {
            threshold,
            random,
            bursts: None,
            word: 0,
            left: 0,
        }
    }

    pub fn in_bursts(self, in_bursts: bool) -> Self {
        let bursts = in_bursts.then(|| Bursts::new(self.random.clone()));
        Self { bursts, ..self }
    }

    #[inline(always)]
    pub fn are_on(&self) -> bool {
        self.threshold != 0 || self.bursts.is_some()
    }

    #[inline(always)]
    pub fn now(&mut self) -> bool {
        let Some(bursts) = &mut self.bursts else {
            return self.threshold != 0 && self.random.next_u64() < self.threshold;
        };
        if self.left == 0 {
            (self.word, self.left) = (bursts.next_word(), 64);
        }
        let pauses = self.word & 1 == 1;
        (self.word, self.left) = (self.word >> 1, self.left - 1);
        pauses
    }

    /// The next 64 decisions, the first in the lowest bit.
    pub fn next_word(&mut self) -> u64 {
        match &mut self.bursts {
            Some(bursts) if self.left == 0 => bursts.next_word(),
            Some(bursts) => {
                let word = bursts.next_word();
                std::mem::replace(&mut self.word, word >> (64 - self.left)) | word << self.left
            }
            None if self.threshold == 0 => 0,
            None => (0..64).fold(0, |word, bit| word | u64::from(self.now()) << bit),
        }
    }
}
