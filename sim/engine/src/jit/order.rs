//! Puts a cycle's stores in an order that lets them be made in place.
//!
//! A register is overwritten only after all that reads it, so a pipeline runs from its last stage to its
//! first and needs no copies. Where reads and writes form a ring, the old value is loaded beforehand.

use super::branch::{Arm, Block, Branch};
use super::lower::Update;
use super::place::Place;
use super::word::{Expr, Marks, Word, Words};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// A word that the rest of a block is expected to need more often than this is computed once, ahead of
/// its branches. One that is needed less is computed in each arm that uses it.
const HOIST_AT: f32 = 1.1;

pub(super) enum Step {
    /// Makes a word available to the rest of the block. Constants need no step, and nor does a load
    /// of a place that has not been overwritten.
    Compute(Word),
    Store(Update),
    Branch(Word, Vec<Arm<Vec<Step>>>),
    /// Returns unless the word is zero.
    Exit(Word),
}

/// The `exits` come first, in their order.
pub(super) fn order(words: &Words, exits: &[Word], block: &Block) -> Vec<Step> {
    let mut orderer = Orderer {
        words,
        available: vec![false; words.len()],
        marks: Marks::default(),
    };
    let mut steps = Vec::new();
    for &exit in exits {
        orderer.compute(exit, &mut steps);
        steps.push(Step::Exit(exit));
    }
    steps.extend(orderer.block(block));
    steps
}

#[derive(Clone, Copy)]
enum Statement<'a> {
    Store(&'a Update),
    Branch(&'a Branch),
}

fn statements(block: &Block) -> impl Iterator<Item = Statement<'_>> {
    (block.updates.iter().map(Statement::Store)).chain(block.branches.iter().map(Statement::Branch))
}

impl Statement<'_> {
    /// Calls `visit` with this statement and every one inside it.
    fn walk(self, visit: &mut impl FnMut(Self)) {
        visit(self);
        if let Self::Branch(branch) = self {
            (branch.arms.iter().flat_map(|arm| statements(&arm.body)))
                .for_each(|inner| inner.walk(visit));
        }
    }

    fn operands(self) -> Vec<Word> {
        match self {
            Self::Store(update) => update.operands().collect(),
            Self::Branch(branch) => vec![branch.subject],
        }
    }
}

/// A statement that has yet to be placed.
struct Pending<'a> {
    statement: Statement<'a>,
    /// The words that it may need, and how likely it is to.
    needs: BTreeMap<Word, f32>,
    /// The operands of every statement in it.
    roots: Vec<Word>,
    reads: FxHashSet<Place>,
    writes: FxHashSet<Place>,
    /// When a word that it needs was last computed.
    warmth: usize,
}

/// How many pending statements read each place.
#[derive(Default)]
struct Readers(FxHashMap<Place, usize>);

impl Readers {
    fn add(&mut self, reads: &FxHashSet<Place>) {
        (reads.iter()).for_each(|&place| *self.0.entry(place).or_default() += 1);
    }

    fn remove(&mut self, reads: &FxHashSet<Place>) {
        (reads.iter()).for_each(|&place| *self.0.entry(place).or_default() -= 1);
    }

    fn of(&self, place: Place) -> usize {
        self.0.get(&place).copied().unwrap_or(0)
    }

    /// What would have to be read early if `statement` came next. A table is the dearest, as every arm
    /// may have an index of its own.
    fn spoilt_by(&self, statement: &Pending) -> usize {
        let is_spoilt =
            |place: &&Place| self.of(**place) > usize::from(statement.reads.contains(place));
        let weight = |place: &Place| {
            if matches!(place, Place::Table(_)) {
                100
            } else {
                1
            }
        };
        statement.writes.iter().filter(is_spoilt).map(weight).sum()
    }
}

/// The statement to place next. The warmest frees machine registers soonest.
fn choose(pending: &[Pending], readers: &Readers) -> Option<usize> {
    let spoilt = Vec::from_iter(pending.iter().map(|statement| readers.spoilt_by(statement)));
    let rank = |&index: &usize| (spoilt[index], usize::MAX - pending[index].warmth);
    let best = (0..pending.len()).min_by_key(rank)?;
    if spoilt[best] == 0 {
        return Some(best);
    }
    // Each statement waits for some other. Going from one to the next leads into a ring, and only a
    // break in a ring does any good: best one that costs few early reads and frees many writes.
    let waits_for = |index: usize| {
        let blocks = move |&other: &usize| {
            other != index && !pending[other].reads.is_disjoint(&pending[index].writes)
        };
        (0..pending.len()).filter(blocks)
    };
    let (mut reached, mut ring) = (vec![false; pending.len()], vec![best]);
    while let Some(&last) = ring.last().filter(|&&last| !reached[last]) {
        reached[last] = true;
        ring.extend(waits_for(last).min_by_key(rank));
    }
    let start = ring.iter().position(|index| Some(index) == ring.last())?;
    let cost = |&index: &usize| {
        let frees = |other: &&Pending| !other.writes.is_disjoint(&pending[index].reads);
        (spoilt[index] << 16) / (1 + pending.iter().filter(frees).count())
    };
    ring[start..].iter().copied().min_by_key(cost)
}

struct Orderer<'a> {
    words: &'a Words,
    available: Vec<bool>,
    marks: Marks,
}

impl Orderer<'_> {
    fn block(&mut self, block: &Block) -> Vec<Step> {
        let mut pending: Vec<_> = statements(block)
            .map(|statement| self.survey(statement))
            .collect();
        let mut demand = FxHashMap::<Word, f32>::default();
        for (&word, chance) in pending.iter().flat_map(|statement| &statement.needs) {
            *demand.entry(word).or_default() += chance;
        }
        let mut readers = Readers::default();
        pending
            .iter()
            .for_each(|statement| readers.add(&statement.reads));

        let mut steps = Vec::new();
        while let Some(next) = choose(&pending, &readers) {
            let chosen = pending.remove(next);
            let first_step = steps.len();
            readers.remove(&chosen.reads);
            for operand in chosen.statement.operands() {
                self.compute(operand, &mut steps);
            }
            for (&word, chance) in &chosen.needs {
                // One operation on the state is quicker to repeat than to keep.
                if demand[&word] >= HOIST_AT && self.words.height(word) > 1 {
                    self.compute(word, &mut steps);
                }
                demand.entry(word).and_modify(|demand| *demand -= chance);
            }
            if chosen.writes.iter().any(|&place| readers.of(place) > 0) {
                self.rescue(&chosen.writes, &pending, &mut steps);
            }
            for other in &mut pending {
                if computed(&steps[first_step..]).any(|word| other.needs.contains_key(&word)) {
                    other.warmth = steps.len();
                    readers.remove(&other.reads);
                    let missing = self.missing(other.roots.iter().copied()).into_iter();
                    other.reads = missing.filter_map(|word| self.place_read(word)).collect();
                    readers.add(&other.reads);
                }
            }
            steps.push(match chosen.statement {
                Statement::Store(update) => Step::Store(*update),
                Statement::Branch(branch) => {
                    let arm = |arm: &Arm<Block>| arm.with(self.block(&arm.body));
                    Step::Branch(branch.subject, branch.arms.iter().map(arm).collect())
                }
            });
        }
        computed(&steps).for_each(|word| self.available[word.index()] = false);
        steps
    }

    fn survey<'a>(&mut self, statement: Statement<'a>) -> Pending<'a> {
        let needs = self.needs(statement);
        let reads = needs
            .keys()
            .filter_map(|&word| self.place_read(word))
            .collect();
        let (mut roots, mut writes) = (Vec::new(), FxHashSet::default());
        statement.walk(&mut |inner| {
            roots.extend(inner.operands());
            if let Statement::Store(update) = inner {
                writes.insert(update.place);
            }
        });
        Pending {
            statement,
            needs,
            roots,
            reads,
            writes,
            warmth: 0,
        }
    }

    fn needs(&mut self, statement: Statement) -> BTreeMap<Word, f32> {
        let mut needs = BTreeMap::new();
        if let Statement::Branch(branch) = statement {
            for arm in &branch.arms {
                let mut in_arm = BTreeMap::<Word, f32>::new();
                for (word, chance) in statements(&arm.body).flat_map(|inner| self.needs(inner)) {
                    *in_arm.entry(word).or_default() += chance;
                }
                for (word, chance) in in_arm {
                    *needs.entry(word).or_default() += arm.chance * chance.min(1.0);
                }
            }
        }
        needs.extend(
            self.missing(statement.operands())
                .into_iter()
                .map(|word| (word, 1.0)),
        );
        needs
    }

    /// The words behind `roots` that are not available.
    fn missing(&mut self, roots: impl IntoIterator<Item = Word>) -> Vec<Word> {
        self.marks.clear(self.words);
        self.marks
            .reach(self.words, roots, |word| self.available[word.index()])
    }

    fn place_read(&self, word: Word) -> Option<Place> {
        match self.words.expr(word) {
            Expr::Load(place) => Some(place),
            Expr::Fetch(table, _) => Some(Place::Table(table)),
            _ => None,
        }
    }

    /// Reads now whatever `pending` still needs from the places that are about to be overwritten.
    fn rescue(
        &mut self,
        overwritten: &FxHashSet<Place>,
        pending: &[Pending],
        steps: &mut Vec<Step>,
    ) {
        let readers = pending
            .iter()
            .filter(|other| !other.reads.is_disjoint(overwritten));
        for word in self.missing(readers.flat_map(|other| other.roots.iter().copied())) {
            if self
                .place_read(word)
                .is_some_and(|place| overwritten.contains(&place))
            {
                self.words
                    .expr(word)
                    .operands()
                    .for_each(|operand| self.compute(operand, steps));
                self.emit(word, steps);
            }
        }
    }

    /// Makes `root` available. The tallest operand goes first, so that few values wait in registers.
    fn compute(&mut self, root: Word, steps: &mut Vec<Step>) {
        let mut path = vec![root];
        while let Some(&word) = path.last() {
            let is_ready = |word: Word| {
                self.available[word.index()]
                    || matches!(self.words.expr(word), Expr::Constant(_) | Expr::Load(_))
            };
            if is_ready(word) {
                path.pop();
            } else if let Some(operand) = self
                .words
                .expr(word)
                .operands()
                .filter(|&operand| !is_ready(operand))
                .max_by_key(|&operand| self.words.height(operand))
            {
                path.push(operand);
            } else {
                self.emit(word, steps);
            }
        }
    }

    fn emit(&mut self, word: Word, steps: &mut Vec<Step>) {
        if !std::mem::replace(&mut self.available[word.index()], true) {
            steps.push(Step::Compute(word));
        }
    }
}

/// The words that `steps` make available, apart from those inside branches.
pub(super) fn computed(steps: &[Step]) -> impl Iterator<Item = Word> {
    steps.iter().filter_map(|step| match step {
        Step::Compute(word) => Some(*word),
        _ => None,
    })
}
