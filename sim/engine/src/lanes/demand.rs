//! Which bits of each word can reach a pin, a memory or an assertion.
//!
//! A word is computed in the narrowest element that holds those of them that can be one. Its other
//! bits may be anything.

use super::rows::Element;
use crate::jit::lower::Update;
use crate::jit::place::{Place, low_bits};
use crate::jit::word::{Expr, Marks, Op, Word, Words};
use std::collections::HashMap;

const ALL: u64 = u64::MAX;

pub(super) struct Demand<'a> {
    words: &'a Words,
    needed: Vec<u64>,
    /// Every word that an update reads, each after its operands.
    pub order: Vec<Word>,
    loads: HashMap<Place, Word>,
}

impl<'a> Demand<'a> {
    /// All bits of `seen` are needed too.
    pub fn new(words: &'a Words, updates: &[Update], seen: &[Word]) -> Self {
        let mut marks = Marks::default();
        marks.clear(words);
        let roots = updates
            .iter()
            .flat_map(Update::operands)
            .chain(seen.iter().copied());
        let mut order = marks.reach(words, roots, |_| false);
        order.sort_unstable();
        let loads = order.iter().filter_map(|&word| match words.expr(word) {
            Expr::Load(place) => Some((place, word)),
            _ => None,
        });
        let mut demand = Self {
            words,
            needed: vec![0; words.len()],
            loads: loads.collect(),
            order,
        };
        for word in seen {
            demand.needed[word.index()] = ALL;
        }
        // Each round carries the demand back through one more register.
        loop {
            for place in (0..demand.order.len()).rev() {
                demand.pass_on(demand.order[place]);
            }
            let mut has_grown = false;
            for update in updates {
                let bits = match update.place {
                    Place::Register(_) => {
                        (demand.load(update.place)).map_or(0, |load| demand.computed(load))
                    }
                    _ => ALL,
                };
                for word in update.operands() {
                    has_grown |= bits & !demand.needed[word.index()] != 0;
                    demand.needed[word.index()] |= bits;
                }
            }
            if !has_grown {
                return demand;
            }
        }
    }

    /// The word that reads `place`, if any needed bit comes from there.
    pub fn load(&self, place: Place) -> Option<Word> {
        let load = self.loads.get(&place).copied();
        load.filter(|&load| self.live(load) != 0)
    }

    /// The needed bits that can be one.
    pub fn live(&self, word: Word) -> u64 {
        self.needed[word.index()] & self.words.possible(word)
    }

    /// None for a single bit.
    pub fn element(&self, word: Word) -> Option<Element> {
        let live = self.live(word);
        (live > 1).then(|| Element::holding(live.ilog2() + 1))
    }

    /// The needed bits within the element. Those beyond it are zero.
    pub fn computed(&self, word: Word) -> u64 {
        let bits = self.element(word).map_or(1, Element::bits);
        self.needed[word.index()] & low_bits(bits as usize)
    }

    fn pass_on(&mut self, word: Word) {
        if self.live(word) == 0 {
            return;
        }
        let (expr, bits) = (self.words.expr(word), self.computed(word));
        let with_lower = ALL >> bits.leading_zeros();
        let needs = match expr {
            Expr::Constant(_) | Expr::Load(_) | Expr::Fetch(..) => [ALL; 3],
            Expr::Select(..) => [ALL, bits, bits],
            Expr::Binary(op, _, b) => match (op, self.words.value(b)) {
                (Op::And, Some(mask)) => [bits & mask, ALL, 0],
                (Op::And | Op::Or | Op::Xor, _) => [bits; 3],
                (Op::Add | Op::Sub | Op::Mul, _) => [with_lower; 3],
                (Op::Shl, Some(amount)) => [Op::Shr.apply(bits, amount), ALL, 0],
                (Op::Shr, Some(amount)) => [Op::Shl.apply(bits, amount), ALL, 0],
                (Op::Shl, None) => [with_lower, ALL, 0],
                (Op::Shr | Op::Equal | Op::Less, _) => [ALL; 3],
            },
        };
        for (operand, bits) in expr.operands().zip(needs) {
            self.needed[operand.index()] |= bits;
        }
    }
}
