//! Seeded random inputs for a design that nothing is known about.

use crate::stream::Random;
use crate::{Error, Pin, Pins};
use std::ops::RangeInclusive;

/// A one-bit input keeps its chance of being high for this many cycles, so that queues fill and drain.
const SPELL_CYCLES: u64 = 64;
/// In sixteenths.
const CHANCES: [u64; 4] = [1, 8, 8, 15];
/// A reset is active in the first cycle, and then in one of this many.
const CYCLES_PER_RESET: u64 = 512;

/// The inputs of a comparison: by default, 10,000 cycles from seed 0.
///
/// Words favour zero, all ones, small numbers, single bits and repeats. An input whose name ends in
/// `rst` or `reset`, or in `rstn`, `rst_n`, `resetn` or `reset_n` if it is active low, is seldom active.
#[derive(Clone, Debug)]
pub struct Stimulus {
    seed: u64,
    pub(crate) cycles: u64,
    ranges: Vec<(String, RangeInclusive<u64>)>,
}

impl Default for Stimulus {
    fn default() -> Self {
        Self {
            seed: 0,
            cycles: 10_000,
            ranges: Vec::new(),
        }
    }
}

impl Stimulus {
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    #[must_use]
    pub fn cycles(mut self, cycles: u64) -> Self {
        self.cycles = cycles;
        self
    }

    /// Draws the input of this Verilog name evenly from `range`: for one that the design limits.
    #[must_use]
    pub fn within(mut self, input: impl Into<String>, range: RangeInclusive<u64>) -> Self {
        self.ranges.push((input.into(), range));
        self
    }

    pub(crate) fn start(&self, pins: &Pins) -> Result<Draws, Error> {
        for (name, range) in &self.ranges {
            let pin = pins.input(name)?;
            pin.check(&[*range.end()])?;
            if range.is_empty() {
                return Err(pin.refusal(format!("has no value within {range:?}")));
            }
        }
        let input = |pin: &Pin| {
            let given = self.ranges.iter().rfind(|(name, _)| *name == pin.name);
            let manner = match (given, reset_level(&pin.name), pin.states.len() as u64) {
                (Some((_, range)), ..) => Manner::Within(range.clone()),
                (.., states @ 1..) => Manner::Within(0..=states - 1),
                _ if pin.width > 1 => Manner::Word,
                (_, Some(active), _) => Manner::Reset { active },
                _ => Manner::Bit { chance: 0 },
            };
            (pin.clone(), manner)
        };
        Ok(Draws {
            random: Random::new(self.seed),
            inputs: pins.inputs().map(input).collect(),
        })
    }
}

/// The level at which an input of this name resets.
fn reset_level(name: &str) -> Option<bool> {
    let name = name.to_lowercase();
    match name.rsplit('_').collect::<Vec<_>>()[..] {
        ["rst" | "reset" | "areset", ..] => Some(true),
        ["rstn" | "resetn" | "aresetn", ..] | ["n", "rst" | "reset", ..] => Some(false),
        _ => None,
    }
}

enum Manner {
    Within(RangeInclusive<u64>),
    Reset { active: bool },
    Bit { chance: u64 },
    Word,
}

pub(crate) struct Draws {
    random: Random,
    inputs: Vec<(Pin, Manner)>,
}

impl Draws {
    /// Replaces the inputs in `values`, which are those of the cycle before.
    pub fn draw(&mut self, cycle: u64, values: &mut [u64]) {
        let random = &mut self.random;
        // Two inputs that both take this are equal, which chance alone would never make them.
        let common = random.next_u64();
        for (pin, manner) in &mut self.inputs {
            let words = &mut values[pin.words.clone()];
            match manner {
                Manner::Within(range) => {
                    words[0] = match (range.end() - range.start()).checked_add(1) {
                        Some(count) => range.start() + random.below(count),
                        None => random.next_u64(),
                    };
                }
                Manner::Reset { active } => {
                    let resets = cycle == 0 || random.below(CYCLES_PER_RESET) == 0;
                    words[0] = u64::from(resets == *active);
                }
                Manner::Bit { chance } => {
                    if cycle.is_multiple_of(SPELL_CYCLES) {
                        *chance = CHANCES[random.below(CHANCES.len() as u64) as usize];
                    }
                    words[0] = u64::from(random.below(16) < *chance);
                }
                Manner::Word => draw_word(random, common, pin.width, words),
            }
        }
    }
}

fn draw_word(random: &mut Random, common: u64, width: usize, words: &mut [u64]) {
    match random.below(12) {
        0 => words.fill(0),
        1 => words.fill(u64::MAX),
        2 => words.fill(common),
        3 => {}
        4 | 5 => {
            words.fill(0);
            words[0] = random.below(70);
        }
        6 => {
            let bit = random.below(width as u64) as usize;
            words.fill(0);
            words[bit / 64] = 1 << (bit % 64);
        }
        _ => words.fill_with(|| random.next_u64()),
    }
    words[words.len() - 1] &= u64::MAX >> (64 * words.len() - width);
}
