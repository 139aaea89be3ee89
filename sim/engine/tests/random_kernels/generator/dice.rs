//! Seeded choices, and a count of how each came out.

use gatepress_engine::stream::Random;
use std::collections::BTreeMap;

/// How often each form of each topic was written, with zero for those that never were.
pub type Tally = BTreeMap<(&'static str, &'static str), usize>;

pub struct Dice {
    random: Random,
    pub tally: Tally,
}

/// Evaluates one arm, `"name" * weight if it_applies => text`, and counts it.
macro_rules! one_of {
    ($writer:ident, $topic:expr,
     $($name:literal $(* $weight:literal)? $(if $applies:expr)? => $text:expr,)*) => {{
        let forms = [$(($name, usize::from(true $(&& $applies)?) $(* $weight)?)),*];
        match $writer.dice.form($topic, &forms) {
            $($name => $text,)*
            _ => unreachable!(),
        }
    }};
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self {
            random: Random::new(seed),
            tally: Tally::new(),
        }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.random.below(bound as u64) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// A number of `width` bits, often one at a corner.
    pub fn number(&mut self, width: usize) -> u128 {
        let all = u128::MAX.checked_shr(128 - width as u32).unwrap_or(0);
        all & match self.below(8) {
            0 => self.pick(&[0, all, all >> 1, !(all >> 1)]),
            1 => 1 << self.below(width),
            2 | 3 => self.below(9) as u128,
            _ => u128::from(self.random.next_u64()) << 64 | u128::from(self.random.next_u64()),
        }
    }

    /// Picks a name by its weight, which is doubled until it has been picked, and counts it.
    pub fn form(&mut self, topic: &'static str, forms: &[(&'static str, usize)]) -> &'static str {
        let mut lots = Vec::new();
        for &(name, weight) in forms {
            let is_new = *self.tally.entry((topic, name)).or_default() == 0;
            lots.extend(std::iter::repeat_n(
                name,
                weight * if is_new { 2 } else { 1 },
            ));
        }
        let name = self.pick(&lots);
        *self.tally.entry((topic, name)).or_default() += 1;
        name
    }

    /// Picks one of the words in `words`, and counts it.
    pub fn word(&mut self, topic: &'static str, words: &'static str) -> &'static str {
        let forms = Vec::from_iter(words.split(' ').map(|word| (word, 1)));
        self.form(topic, &forms)
    }
}
