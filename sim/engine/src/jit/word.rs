//! Expressions on 64-bit machine words, each stored once and simplified as it is made.
//!
//! A narrow value is zero above its width. Each word knows which of its bits can be one and which must
//! be, which removes most of the masking that exact widths would cost.

use super::place::{Place, Table, low_bits};
use rustc_hash::FxHashMap;

/// An expression. Its operands always have lower numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Word(u32);

impl Word {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Shifts take their amount modulo 64. Comparisons are unsigned and give 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Add,
    Sub,
    Mul,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    Equal,
    Less,
}

impl Op {
    pub fn apply(self, a: u64, b: u64) -> u64 {
        match self {
            Self::Add => a.wrapping_add(b),
            Self::Sub => a.wrapping_sub(b),
            Self::Mul => a.wrapping_mul(b),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Shl => a << (b % 64),
            Self::Shr => a >> (b % 64),
            Self::Equal => u64::from(a == b),
            Self::Less => u64::from(a < b),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expr {
    Constant(u64),
    /// A pin's or a register's word as the cycle began.
    Load(Place),
    /// A table's entry as the cycle began.
    Fetch(Table, Word),
    Binary(Op, Word, Word),
    /// A condition that is 0 or 1, the value for 1, and the value for 0.
    Select(Word, Word, Word),
}

impl Expr {
    pub fn operands(self) -> impl Iterator<Item = Word> {
        let (words, count) = match self {
            Self::Constant(_) | Self::Load(_) => ([Word(0); 3], 0),
            Self::Fetch(_, a) => ([a; 3], 1),
            Self::Binary(_, a, b) => ([a, b, b], 2),
            Self::Select(condition, a, b) => ([condition, a, b], 3),
        };
        words.into_iter().take(count)
    }
}

/// The bits that any number up to `most` can have.
fn bits_up_to(most: Option<u64>) -> u64 {
    most.map_or(u64::MAX, |most| {
        low_bits(64 - most.leading_zeros() as usize)
    })
}

#[derive(Default)]
pub(crate) struct Words {
    exprs: Vec<Expr>,
    possible: Vec<u64>,
    certain: Vec<u64>,
    heights: Vec<u32>,
    known: FxHashMap<Expr, Word>,
}

impl Words {
    pub fn len(&self) -> usize {
        self.exprs.len()
    }

    /// Every word, operands first.
    pub fn all(&self) -> impl Iterator<Item = Word> + use<> {
        (0..self.exprs.len() as u32).map(Word)
    }

    /// Each pin's or register's word, and its place.
    pub fn loads(&self) -> impl Iterator<Item = (Place, Word)> {
        self.all().filter_map(|word| match self.expr(word) {
            Expr::Load(place) => Some((place, word)),
            _ => None,
        })
    }

    pub fn expr(&self, word: Word) -> Expr {
        self.exprs[word.index()]
    }

    /// The bits of `word` that can be one.
    pub fn possible(&self, word: Word) -> u64 {
        self.possible[word.index()]
    }

    /// The bits of `word` that are always one.
    pub fn certain(&self, word: Word) -> u64 {
        self.certain[word.index()]
    }

    /// The longest chain of operations behind `word`.
    pub fn height(&self, word: Word) -> u32 {
        self.heights[word.index()]
    }

    pub fn is_bit(&self, word: Word) -> bool {
        self.possible(word) <= 1
    }

    /// No value of `word` is larger.
    pub fn most(&self, word: Word) -> u64 {
        match self.expr(word) {
            Expr::Select(_, a, b) => self.possible(a).max(self.possible(b)),
            _ => self.possible(word),
        }
    }

    pub fn value(&self, word: Word) -> Option<u64> {
        match self.expr(word) {
            Expr::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// The operands of `word`, if it is `op` with a constant on the right.
    pub fn with_constant(&self, word: Word, op: Op) -> Option<(Word, u64)> {
        match self.expr(word) {
            Expr::Binary(found, a, b) if found == op => Some((a, self.value(b)?)),
            _ => None,
        }
    }

    /// The wider word that `bit` is cut from.
    pub fn source_of(&self, bit: Word) -> Option<Word> {
        let (shifted, _) = self.with_constant(bit, Op::And).unwrap_or((bit, 1));
        let (whole, _) = self.with_constant(shifted, Op::Shr).unwrap_or((shifted, 0));
        (self.is_bit(bit) && whole != bit).then_some(whole)
    }

    /// The bit that `word` is the opposite of.
    pub fn negated(&self, word: Word) -> Option<Word> {
        let (inner, flipped) = self.with_constant(word, Op::Xor)?;
        (flipped == 1 && self.is_bit(inner)).then_some(inner)
    }

    fn intern(&mut self, expr: Expr, possible: u64, certain: u64) -> Word {
        let expr = if possible == certain {
            Expr::Constant(certain)
        } else {
            expr
        };
        *self.known.entry(expr).or_insert_with(|| {
            let below = expr
                .operands()
                .map(|operand| self.heights[operand.index()] + 1);
            self.heights.push(below.max().unwrap_or(0));
            self.exprs.push(expr);
            self.possible.push(possible);
            self.certain.push(certain);
            Word(self.exprs.len() as u32 - 1)
        })
    }

    pub fn constant(&mut self, value: u64) -> Word {
        self.intern(Expr::Constant(value), value, value)
    }

    /// Whoever writes `place` must keep it within `width` bits.
    pub fn load(&mut self, place: Place, width: usize) -> Word {
        self.load_between(place, 0, low_bits(width))
    }

    /// For a place that has all the bits of `certain`, and none outside `possible`.
    pub fn load_between(&mut self, place: Place, certain: u64, possible: u64) -> Word {
        self.intern(Expr::Load(place), possible, certain)
    }

    pub fn fetch(&mut self, table: Table, index: Word) -> Word {
        self.intern(Expr::Fetch(table, index), low_bits(table.width), 0)
    }

    pub fn not(&mut self, bit: Word) -> Word {
        self.immediate(Op::Xor, bit, 1)
    }

    pub fn immediate(&mut self, op: Op, a: Word, b: u64) -> Word {
        let b = self.constant(b);
        self.binary(op, a, b)
    }

    pub fn binary(&mut self, op: Op, mut a: Word, mut b: Word) -> Word {
        use Op::*;
        let commutes = matches!(op, Add | Mul | And | Or | Xor | Equal);
        if commutes && (self.value(a).is_some(), a) > (self.value(b).is_some(), b) {
            (a, b) = (b, a);
        }
        let simpler = match (self.value(a), self.value(b)) {
            (Some(a), Some(b)) => Some(self.constant(op.apply(a, b))),
            (_, Some(b)) => self.simplify_immediate(op, a, b),
            (Some(0), _) if matches!(op, Shl | Shr) => Some(a),
            _ if a == b && matches!(op, And | Or) => Some(a),
            _ if a == b && matches!(op, Sub | Xor | Equal | Less) => {
                Some(self.constant(op.apply(0, 0)))
            }
            _ if self.negated(b) == Some(a) && matches!(op, And | Or | Xor) => {
                Some(self.constant(op.apply(0, 1)))
            }
            _ => None,
        };
        simpler.unwrap_or_else(|| {
            let (left, right) = (self.possible(a), self.possible(b));
            let (left_ones, right_ones) = (self.certain(a), self.certain(b));
            let certain = match (op, self.value(b)) {
                (And | Or, _) => op.apply(left_ones, right_ones),
                (Xor, _) => left_ones & !right | right_ones & !left,
                (Shl | Shr, Some(amount)) => op.apply(left_ones, amount),
                _ => 0,
            };
            let possible = match (op, self.value(b)) {
                (Add, _) => bits_up_to(left.checked_add(right)),
                (Mul, _) => bits_up_to(left.checked_mul(right)),
                (And, _) => left & right,
                (Or, _) => left | right,
                (Xor, _) => (left | right) & !(left_ones & right_ones),
                (Shl | Shr, Some(amount)) => op.apply(left, amount),
                (Shl, None) if right < 64 => bits_up_to(left.checked_mul(1 << right)),
                (Shr, None) => bits_up_to(Some(left)),
                (Sub | Shl, _) => u64::MAX,
                (Equal | Less, _) => 1,
            };
            self.intern(Expr::Binary(op, a, b), possible, certain)
        })
    }

    fn simplify_immediate(&mut self, op: Op, a: Word, b: u64) -> Option<Word> {
        use Op::*;
        let possible = self.possible(a);
        let same = self.with_constant(a, op);
        Some(match (op, self.expr(a)) {
            (Add | Sub | Or | Xor | Shl | Shr, _) if b == 0 => a,
            (Mul, _) if b == 1 => a,
            (And, _) if possible & !b == 0 => a,
            (Or, _) if possible & !b == 0 => self.constant(b),
            (Equal, _) if b & !possible | self.certain(a) & !b != 0 => self.constant(0),
            (Equal, _) if possible == 1 => self.immediate(Xor, a, b ^ 1),
            (Less, _) if b == 0 || b > possible => self.constant(u64::from(b != 0)),
            (And | Or | Xor | Add, _) if same.is_some() => {
                self.immediate(op, same?.0, op.apply(same?.1, b))
            }
            (Shl | Shr, _) if same.is_some_and(|(_, first)| first % 64 + b % 64 < 64) => {
                self.immediate(op, same?.0, same?.1 % 64 + b % 64)
            }
            (_, Expr::Select(condition, x, y)) if self.value(x).and(self.value(y)).is_some() => {
                let (x, y) = (self.immediate(op, x, b), self.immediate(op, y, b));
                self.select(condition, x, y)
            }
            // A field of joined values comes from one of them.
            (And | Shr, Expr::Binary(Or, x, y)) if op.apply(self.possible(x), b) == 0 => {
                self.immediate(op, y, b)
            }
            (And | Shr, Expr::Binary(Or, x, y)) if op.apply(self.possible(y), b) == 0 => {
                self.immediate(op, x, b)
            }
            // A shift needs no mask on the bits that it drops.
            (Shl | Shr, _)
                if (self.with_constant(a, And))
                    .is_some_and(|(_, mask)| op.apply(!mask, b) == 0) =>
            {
                self.immediate(op, self.with_constant(a, And)?.0, b)
            }
            // A field that goes back where it was needs only a mask.
            (Shl, _) => {
                let (field, mask) = self.with_constant(a, And).unwrap_or((a, u64::MAX));
                let (whole, _) = self
                    .with_constant(field, Shr)
                    .filter(|&(_, low)| low == b)?;
                self.immediate(And, whole, Shl.apply(mask, b))
            }
            _ => return None,
        })
    }

    pub fn select(&mut self, condition: Word, a: Word, b: Word) -> Word {
        if let Some(opposite) = self.negated(condition) {
            return self.select(opposite, b, a);
        }
        match (self.value(condition), self.expr(a), self.expr(b)) {
            _ if a == b => a,
            (Some(0), ..) => b,
            (Some(_), ..) => a,
            (_, Expr::Select(inner, taken, _), _) if inner == condition => {
                self.select(condition, taken, b)
            }
            (_, _, Expr::Select(inner, _, taken)) if inner == condition => {
                self.select(condition, a, taken)
            }
            (_, Expr::Constant(1), _) if self.is_bit(b) => self.binary(Op::Or, condition, b),
            (_, _, Expr::Constant(0)) if self.is_bit(a) => self.binary(Op::And, condition, a),
            (_, Expr::Constant(0), _) if self.is_bit(b) => {
                let unless = self.not(condition);
                self.binary(Op::And, unless, b)
            }
            (_, _, Expr::Constant(1)) if self.is_bit(a) => {
                let unless = self.not(condition);
                self.binary(Op::Or, unless, a)
            }
            _ => self.intern(
                Expr::Select(condition, a, b),
                self.possible(a) | self.possible(b),
                self.certain(a) & self.certain(b),
            ),
        }
    }

    /// `word` with each operand replaced by `replace`.
    pub fn rebuild(&mut self, word: Word, replace: impl Fn(Word) -> Word) -> Word {
        match self.expr(word) {
            expr if expr.operands().all(|operand| replace(operand) == operand) => word,
            Expr::Fetch(table, index) => self.fetch(table, replace(index)),
            Expr::Binary(op, a, b) => self.binary(op, replace(a), replace(b)),
            Expr::Select(condition, a, b) => {
                self.select(replace(condition), replace(a), replace(b))
            }
            Expr::Constant(_) | Expr::Load(_) => word,
        }
    }

    /// Makes here a word of `other`, given how to make its operands and to load a place.
    pub fn copy(
        &mut self,
        other: &Self,
        word: Word,
        copied: impl Fn(Word) -> Word,
        load: impl FnOnce(&mut Self, Place) -> Word,
    ) -> Word {
        match other.expr(word) {
            Expr::Constant(value) => self.constant(value),
            Expr::Load(place) => load(self, place),
            Expr::Fetch(table, index) => self.fetch(table, copied(index)),
            Expr::Binary(op, a, b) => self.binary(op, copied(a), copied(b)),
            Expr::Select(condition, a, b) => self.select(copied(condition), copied(a), copied(b)),
        }
    }
}

/// A set of words that empties in constant time.
#[derive(Default)]
pub(crate) struct Marks {
    rounds: Vec<u32>,
    round: u32,
}

impl Marks {
    pub fn clear(&mut self, words: &Words) {
        self.rounds.resize(words.len(), 0);
        self.round += 1;
    }

    pub fn has(&self, word: Word) -> bool {
        self.rounds.get(word.index()) == Some(&self.round)
    }

    /// Marks and lists `roots` and all that they need, short of marked words and those that `is_given`.
    pub fn reach(
        &mut self,
        words: &Words,
        roots: impl IntoIterator<Item = Word>,
        is_given: impl Fn(Word) -> bool,
    ) -> Vec<Word> {
        let (mut waiting, mut found) = (Vec::from_iter(roots), Vec::new());
        while let Some(word) = waiting.pop() {
            if !self.has(word) && !is_given(word) {
                self.rounds[word.index()] = self.round;
                found.push(word);
                waiting.extend(words.expr(word).operands());
            }
        }
        found
    }
}
