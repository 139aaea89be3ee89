//! Takes the reads of block RAMs out of the vector code.
//!
//! Only a register takes such a word, so plain loads can fetch it after the rest of the cycle. They
//! are quicker than a gather, and wait for the caches together. What the register does with the word
//! moves into the next cycle.

use crate::jit::lower::{Lowered, Update};
use crate::jit::place::{Place, Table, low_bits};
use crate::jit::word::{Expr, Marks, Op, Word, Words};
use std::collections::HashMap;

/// At each edge, before any write, `place` gets the entry at `index`.
pub(super) struct Read {
    pub table: Table,
    pub index: Word,
    pub place: Place,
}

/// A register's next value, if it is `enabled`: the entry, inverted if `spoilt`.
struct Shape {
    enabled: Word,
    spoilt: Word,
    table: Table,
    index: Word,
}

impl Shape {
    fn of(words: &mut Words, next: Word, held: Word) -> Option<Self> {
        let (enabled, taken) = match words.expr(next) {
            Expr::Select(condition, a, b) if b == held => (condition, a),
            Expr::Select(condition, a, b) if a == held => (words.not(condition), b),
            _ => (words.constant(1), next),
        };
        let (spoilt, entry) = match words.expr(taken) {
            Expr::Select(condition, a, b) if is_inverse(words, a, b) => (condition, b),
            _ => (words.constant(0), taken),
        };
        let Expr::Fetch(table, index) = words.expr(entry) else {
            return None;
        };
        Some(Self {
            enabled,
            spoilt,
            table,
            index,
        })
    }
}

fn is_inverse(words: &Words, a: Word, b: Word) -> bool {
    words.with_constant(a, Op::Xor) == Some((b, words.possible(b)))
}

/// Rewrites the updates and `others`. Its registers start at zero, and are numbered from `spare`.
pub(super) fn defer(lowered: &mut Lowered, others: &mut [Word], mut spare: usize) -> Vec<Read> {
    let Lowered { words, updates, .. } = lowered;
    let mut next_place = || {
        spare += 1;
        Place::Register(spare - 1)
    };
    let (mut reads, mut delays) = (Vec::new(), Vec::<Update>::new());
    // For each such register's load, the value that it has come to stand for.
    let mut shown = HashMap::new();
    for update in updates.iter() {
        let (Place::Register(_), Some(held)) = (update.place, update.idle) else {
            continue;
        };
        let Some(shape) = Shape::of(words, update.value, held) else {
            continue;
        };
        let [was_enabled, was_spoilt] = [shape.enabled, shape.spoilt].map(|value| {
            let known = delays.iter().find(|delay| delay.value == value);
            let place = known.map(|delay| delay.place).unwrap_or_else(|| {
                let place = next_place();
                delays.push(Update {
                    place,
                    index: None,
                    value,
                    idle: None,
                });
                place
            });
            words.load(place, usize::from(words.value(value) != Some(0)))
        });
        let (table, place) = (shape.table, next_place());
        let entry = words.load(place, table.width);
        let inverse = words.immediate(Op::Xor, entry, low_bits(table.width));
        let taken = words.select(was_spoilt, inverse, entry);
        shown.insert(held, words.select(was_enabled, taken, held));
        // A lane that does not read stays away from entries that the caches lack.
        let first = words.constant(0);
        let index = words.select(shape.enabled, shape.index, first);
        reads.push(Read {
            table,
            index,
            place,
        });
    }
    updates.extend(delays);
    for update in updates.iter_mut() {
        update.value =
            (update.idle.filter(|held| shown.contains_key(held))).unwrap_or(update.value);
    }

    let stores = updates.iter_mut();
    let stores = stores.flat_map(|update| update.index.iter_mut().chain([&mut update.value]));
    let indices = reads.iter_mut().map(|read| &mut read.index);
    replace(words, stores.chain(indices).chain(others).collect(), shown);
    reads
}

/// Rebuilds `roots` with each key of `replaced` changed for its value.
fn replace(words: &mut Words, roots: Vec<&mut Word>, mut replaced: HashMap<Word, Word>) {
    let mut marks = Marks::default();
    marks.clear(words);
    let is_given = |word| replaced.contains_key(&word);
    let mut order = marks.reach(words, roots.iter().map(|root| **root), is_given);
    order.sort_unstable();
    for word in order {
        let rebuilt = words.rebuild(word, |operand| replaced[&operand]);
        replaced.insert(word, rebuilt);
    }
    for root in roots {
        *root = replaced[root];
    }
}
