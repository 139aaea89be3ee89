//! From the words of one run to masks and vectors of all lanes.

use super::demand::Demand;
use super::rows::{Element, Row};
use super::x86::{Assembler, Bit, Wide};
use crate::jit::place::{Place, Table, low_bits};
use crate::jit::word::{Expr, Op, Word, Words};
use std::collections::HashMap;

#[derive(Clone)]
enum Translated {
    Bit(Bit),
    Wide(Wide),
}

/// Translates every word. The assembler drops what no store uses.
pub(super) struct Translator<'a> {
    pub code: Assembler<'a>,
    words: &'a Words,
    demand: &'a Demand<'a>,
    values: Vec<Option<Translated>>,
    /// For each word, whether it is only single bits and constants, joined or chosen among.
    is_of_bits: Vec<bool>,
    tests: HashMap<(Word, u64), Bit>,
}

impl<'a> Translator<'a> {
    /// `stride` gives the bytes from one lane's copy of a table to the next one's.
    pub fn new(
        code: Assembler<'a>,
        words: &'a Words,
        demand: &'a Demand<'a>,
        rows: &HashMap<Place, Row>,
        stride: impl Fn(Table) -> usize,
    ) -> Self {
        let mut this = Self {
            code,
            words,
            demand,
            values: vec![None; words.len()],
            is_of_bits: vec![false; words.len()],
            tests: HashMap::new(),
        };
        for &word in &demand.order {
            let element = demand.element(word);
            let value = match (words.expr(word), element) {
                _ if demand.live(word) == 0 => Translated::Bit(this.code.constant_bit(false)),
                (Expr::Constant(_), None) => Translated::Bit(this.code.constant_bit(true)),
                (Expr::Constant(value), Some(element)) => {
                    Translated::Wide(this.code.constant(element, value))
                }
                (Expr::Load(place), _) => match rows[&place].element {
                    None => Translated::Bit(this.code.load_bit(rows[&place])),
                    Some(element) => Translated::Wide(this.code.load(rows[&place], element)),
                },
                (Expr::Fetch(table, index), _) => {
                    Translated::Wide(this.fetch(word, table, index, stride(table)))
                }
                (Expr::Binary(op, a, b), None) => this.binary_bit(op, a, b),
                (Expr::Binary(op, a, b), Some(element)) => {
                    Translated::Wide(this.binary(op, a, b, element, demand.computed(word)))
                }
                (Expr::Select(condition, a, b), None) => {
                    let [condition, a, b] = [condition, a, b].map(|word| this.bit(word));
                    Translated::Bit(this.code.select_bit(condition, a, b))
                }
                (Expr::Select(condition, a, b), Some(element)) => {
                    let condition = this.bit(condition);
                    let [a, b] = [a, b].map(|word| this.wide(word, element));
                    Translated::Wide(this.code.select(condition, &a, &b))
                }
            };
            this.values[word.index()] = Some(match (value, element) {
                (Translated::Wide(wide), None) => Translated::Bit(this.test(wide, 1)),
                (value, _) => value,
            });
            this.is_of_bits[word.index()] = element.is_none() || this.has_parts_of_bits(word);
        }
        this
    }

    /// Stores `value` in the lanes where it is not `held`, which is what the row has.
    pub fn store(&mut self, row: Row, value: Word, held: Option<Word>) {
        let Some(element) = row.element else {
            let bit = self.bit(value);
            return self.code.store_bit(row, bit);
        };
        let (value, enabled) = held.map_or((value, None), |held| self.unless(value, held));
        let value = self.wide(value, element);
        self.code.store_wide(row, &value, enabled);
    }

    /// If `word` is a choice between `idle` and another, that other and the lanes that choose it.
    pub fn unless(&mut self, word: Word, idle: Word) -> (Word, Option<Bit>) {
        match self.words.expr(word) {
            Expr::Select(condition, a, b) if b == idle => (a, Some(self.bit(condition))),
            Expr::Select(condition, a, b) if a == idle => (b, Some(!self.bit(condition))),
            _ => (word, None),
        }
    }

    /// The lanes in which `word` has any of the bits of `chosen`, which must be needed ones.
    pub fn any(&mut self, word: Word, chosen: u64) -> Bit {
        let words = self.words;
        let chosen = chosen & words.possible(word);
        if chosen == 0 || words.value(word).is_some() {
            return self.code.constant_bit(chosen != 0);
        }
        let wide = match self.value(word) {
            Translated::Bit(bit) => return bit,
            Translated::Wide(wide) => wide,
        };
        if let Some(&known) = self.tests.get(&(word, chosen)) {
            return known;
        }
        let is_of_bits = self.is_of_bits[word.index()];
        let lacks = |part| words.possible(part) & chosen == 0;
        let bit = match words.expr(word) {
            Expr::Binary(Op::Shr, a, b) if let Some(amount) = words.value(b) => {
                self.any(a, Op::Shl.apply(chosen, amount))
            }
            Expr::Binary(Op::Shl, a, b) if let Some(amount) = words.value(b) => {
                self.any(a, Op::Shr.apply(chosen, amount))
            }
            Expr::Binary(Op::And, a, b) if words.value(b).is_some() => self.any(a, chosen),
            Expr::Binary(Op::Or, a, b) if is_of_bits || lacks(a) || lacks(b) => {
                let [a, b] = [a, b].map(|part| self.any(part, chosen));
                self.code.or(a, b)
            }
            Expr::Select(condition, a, b) if is_of_bits => {
                let condition = self.bit(condition);
                let [a, b] = [a, b].map(|part| self.any(part, chosen));
                self.code.select_bit(condition, a, b)
            }
            _ => self.test(wide, chosen),
        };
        self.tests.insert((word, chosen), bit);
        bit
    }

    fn value(&self, word: Word) -> Translated {
        (self.values[word.index()].clone()).expect("operands come first")
    }

    fn bit(&mut self, word: Word) -> Bit {
        self.any(word, 1)
    }

    /// `word`, cut short or filled with zeros.
    fn wide(&mut self, word: Word, element: Element) -> Wide {
        match (self.words.value(word), self.value(word)) {
            (Some(value), _) => self.code.constant(element, value),
            (None, Translated::Bit(bit)) => self.flag(bit, element, 1),
            (None, Translated::Wide(wide)) => self.code.convert(&wide, element),
        }
    }

    /// `word` in its own element.
    fn whole(&mut self, word: Word) -> Wide {
        self.wide(word, self.element_of(&[word]))
    }

    fn element_of(&self, words: &[Word]) -> Element {
        let elements = words.iter().filter_map(|&word| self.demand.element(word));
        elements.max().unwrap_or(Element::U16)
    }

    /// `value` in the lanes of `bit`, and zero in the others.
    fn flag(&mut self, bit: Bit, element: Element, value: u64) -> Wide {
        let [set, clear] = [value, 0].map(|value| self.code.constant(element, value));
        self.code.select(bit, &set, &clear)
    }

    fn has_parts_of_bits(&self, word: Word) -> bool {
        let expr = self.words.expr(word);
        let joins = match expr {
            Expr::Constant(_) | Expr::Select(..) | Expr::Binary(Op::Or, ..) => true,
            Expr::Binary(Op::Shl | Op::Shr | Op::And, _, b) => self.words.value(b).is_some(),
            _ => false,
        };
        joins && expr.operands().all(|part| self.is_of_bits[part.index()])
    }

    /// The smallest part of `wide` that has all the bits of `chosen`, and the place of its lowest bit.
    fn part_with(&mut self, mut wide: Wide, chosen: u64) -> (Wide, u32) {
        let mut low = 0;
        while wide.element != Element::U16 {
            let half = wide.element.bits() / 2;
            let is_high = (chosen >> low).trailing_zeros() >= half;
            if !is_high && chosen >> low >> half != 0 {
                break;
            }
            wide = self.code.half(&wide, is_high);
            low += if is_high { half } else { 0 };
        }
        (wide, low)
    }

    fn test(&mut self, wide: Wide, chosen: u64) -> Bit {
        let chosen = chosen & low_bits(wide.element.bits() as usize);
        let (part, low) = self.part_with(wide, chosen);
        self.code.test(&part, chosen >> low)
    }

    fn masked(&mut self, wide: Wide, mask: u64, computed: u64) -> Wide {
        if computed & !mask == 0 {
            return wide;
        }
        let mask = self.code.constant(wide.element, mask);
        self.code.binary(Op::And, &wide, &mask)
    }

    fn fetch(&mut self, word: Word, table: Table, index: Word, stride: usize) -> Wide {
        assert!(self.words.most(index) <= table.entries as u64);
        let element = self.element_of(&[word]);
        let index = self.wide(index, element.max(Element::U32));
        let entries = self.code.gather(table, &index, stride);
        let entries = self.code.convert(&entries, element);
        let own = low_bits(8 * table.entry_bytes());
        self.masked(entries, own, self.demand.computed(word))
    }

    /// The lowest bit of a result.
    fn binary_bit(&mut self, op: Op, a: Word, b: Word) -> Translated {
        let are_bits = self.words.is_bit(a) && self.words.is_bit(b);
        Translated::Bit(match (op, self.words.value(b)) {
            (Op::Shr, Some(amount)) => self.any(a, Op::Shl.apply(1, amount)),
            (Op::Shl | Op::Shr, _) => {
                return Translated::Wide(self.binary(op, a, b, Element::U16, 1));
            }
            (Op::Equal, Some(0)) => !self.any(a, u64::MAX),
            (Op::Equal | Op::Less, _) if !are_bits => {
                let element = self.element_of(&[a, b]);
                let most = self.words.possible(a) | self.words.possible(b);
                let [a, b] = [a, b].map(|side| self.wide(side, element));
                match op {
                    Op::Equal => self.code.equal(&a, &b),
                    _ => self.code.less(&a, &b, most),
                }
            }
            _ => {
                let [a, b] = [a, b].map(|side| self.bit(side));
                match op {
                    Op::And | Op::Mul => self.code.and(a, b),
                    Op::Or => self.code.or(a, b),
                    Op::Equal => !self.code.xor(a, b),
                    Op::Less => self.code.and(!a, b),
                    _ => self.code.xor(a, b),
                }
            }
        })
    }

    fn binary(&mut self, op: Op, a: Word, b: Word, element: Element, computed: u64) -> Wide {
        match (op, self.words.value(b)) {
            (Op::And, Some(mask)) => {
                let a = self.wide(a, element);
                self.masked(a, mask, computed)
            }
            (Op::Shl, Some(amount)) => match self.value(a) {
                Translated::Bit(bit) => self.flag(bit, element, op.apply(1, amount)),
                Translated::Wide(a) => {
                    let a = self.code.convert(&a, element);
                    self.code.shift(op, &a, amount as u32 % 64)
                }
            },
            (Op::Shr, Some(amount)) => {
                let amount = amount as u32 % 64;
                let field = computed << amount & self.words.possible(a);
                let whole = self.whole(a);
                let (part, low) = self.part_with(whole, field | 1 << amount);
                let shifted = self.code.shift(op, &part, amount - low);
                self.code.convert(&shifted, element)
            }
            (Op::Shl | Op::Shr, None) => {
                let working = match op {
                    Op::Shl => element,
                    _ => self.element_of(&[a]),
                };
                let amount = self.wide(b, Element::U16);
                let amount = self.masked(amount, 63, self.words.possible(b));
                let (a, amount) = (self.wide(a, working), self.code.convert(&amount, working));
                let shifted = self.code.binary(op, &a, &amount);
                self.code.convert(&shifted, element)
            }
            _ => {
                let most = self.words.possible(a) | self.words.possible(b);
                let [a, b] = [a, b].map(|side| self.wide(side, element));
                match op {
                    Op::Mul if element == Element::U64 && most >> 32 == 0 => {
                        self.code.multiply_halves(&a, &b)
                    }
                    _ => self.code.binary(op, &a, &b),
                }
            }
        }
    }
}
