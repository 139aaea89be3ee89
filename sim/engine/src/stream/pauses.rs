//! Decides, cycle by cycle, whether one side pauses.

use super::bursts::Bursts;
use super::random::Random;
use super::stretch::MOST_CYCLES;

/// How many decisions [`Pauses::ahead`] shows.
const AHEAD: usize = MOST_CYCLES + 1;

pub(super) struct Pauses {
    threshold: u64,
    random: Random,
    /// Stands in for the chance.
    bursts: Option<Bursts>,
    /// What is left of the bursts' last word, and how many decisions that is.
    word: u64,
    left: u32,
    /// Decisions that were made ahead, and how many of them have been used. A one is a pause.
    made: Vec<u8>,
    used: usize,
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
            made: Vec::new(),
            used: 0,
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
        let Some(&decision) = self.made.get(self.used) else {
            return self.decide();
        };
        self.used += 1;
        decision == 1
    }

    /// The coming decisions, or none if there are never any pauses.
    #[inline(always)]
    pub fn ahead(&mut self) -> &[u8] {
        if self.are_on() && self.used + AHEAD > self.made.len() {
            self.decide_ahead();
        }
        self.made
            .get(self.used..self.used + AHEAD)
            .unwrap_or_default()
    }

    /// Passes some of the decisions that [`Self::ahead`] showed, if it showed any.
    pub fn skip(&mut self, count: usize) {
        self.used = self.made.len().min(self.used + count);
    }

    #[cold]
    fn decide_ahead(&mut self) {
        let mut made = std::mem::take(&mut self.made);
        made.drain(..std::mem::take(&mut self.used));
        if self.bursts.is_some() {
            made.extend((0..AHEAD).map(|_| u8::from(self.decide())));
        } else {
            // In locals, the generator stays in registers.
            let (mut random, threshold) = (self.random.clone(), self.threshold);
            made.extend((0..AHEAD).map(|_| u8::from(random.next_u64() < threshold)));
            self.random = random;
        }
        self.made = made;
    }

    #[inline(always)]
    fn decide(&mut self) -> bool {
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
        let (are_on, is_level) = (self.are_on(), self.used == self.made.len());
        match self.bursts.as_mut().filter(|_| is_level) {
            Some(bursts) if self.left == 0 => bursts.next_word(),
            Some(bursts) => {
                let word = bursts.next_word();
                std::mem::replace(&mut self.word, word >> (64 - self.left)) | word << self.left
            }
            None if !are_on => 0,
            None => (0..64).fold(0, |word, bit| word | u64::from(self.now()) << bit),
        }
    }
}
