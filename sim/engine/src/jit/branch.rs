//! Chooses the conditions to branch on.
//!
//! Hardware computes both inputs of a multiplexer; a processor need not. To branch on a word, the
//! updates that depend on it are rebuilt once for each of its values, with that value as a constant, so
//! that unused logic and idle registers fall away. A branch is taken up where that saves more
//! instructions than a wrong prediction and the larger code are likely to cost.

use super::lower::Update;
use super::word::{Expr, Marks, Op, Word, Words};
use std::collections::BTreeMap;

fn knob(name: &str, default: f32) -> f32 {
    std::env::var(name)
        .ok()
        .and_then(|text| text.parse().ok())
        .unwrap_or(default)
}
static BRANCH_COST: std::sync::LazyLock<f32> = std::sync::LazyLock::new(|| knob("JB", 10.0));
static GROWTH_COST: std::sync::LazyLock<f32> = std::sync::LazyLock::new(|| knob("JG", 0.1));
/// The most conditions to weigh in one block.
const MOST_CANDIDATES: usize = 32;
const DEEPEST: usize = 8;
/// After this many visits to words no more branches are sought, which bounds the start-up time.
const EFFORT: usize = 20_000_000;

/// Updates that are made whenever the block is reached, and branches that hold the rest.
#[derive(Default)]
pub(super) struct Block {
    pub updates: Vec<Update>,
    pub branches: Vec<Branch>,
}

pub(super) struct Branch {
    pub subject: Word,
    /// The last has no label and takes every other value.
    pub arms: Vec<Arm<Block>>,
}

pub(super) struct Arm<Body> {
    pub label: Option<u64>,
    /// A guess at how often the branch comes here.
    pub chance: f32,
    pub body: Body,
}

/// A word to branch on, and the values that get arms of their own.
struct Candidate {
    subject: Word,
    labels: Vec<u64>,
}

/// A branch that has been weighed.
struct Split {
    saving: f32,
    unaffected: Vec<Update>,
    arms: Vec<Arm<Vec<Update>>>,
}

pub(super) fn plan(words: &mut Words, updates: Vec<Update>, reset: Option<Word>) -> Block {
    let mut planner = Planner {
        words,
        free: Marks::default(),
        marks: Marks::default(),
        replacements: Vec::new(),
        effort: 0,
    };
    let Some(subject) = reset else {
        return planner.block(updates, 0);
    };
    let cone = planner.cone(&updates);
    let [mut resetting, running] =
        [1, 0].map(|level| planner.assume(&updates, &cone, &[(subject, level)]));
    resetting.retain(|update| !update.is_idle());
    let arms = vec![
        Arm {
            label: Some(1),
            chance: 0.0,
            body: Block {
                updates: resetting,
                branches: Vec::new(),
            },
        },
        Arm {
            label: None,
            chance: 1.0,
            body: planner.block(running, 0),
        },
    ];
    Block {
        updates: Vec::new(),
        branches: vec![Branch { subject, arms }],
    }
}

struct Planner<'a> {
    words: &'a mut Words,
    /// The words that are computed whether or not the branch being weighed is made.
    free: Marks,
    marks: Marks,
    replacements: Vec<Option<Word>>,
    effort: usize,
}

impl Planner<'_> {
    fn block(&mut self, mut updates: Vec<Update>, depth: usize) -> Block {
        updates.retain(|update| !update.is_idle());
        let mut cone = self.cone(&updates);
        let mut ranked = Vec::new();
        if depth < DEEPEST
            && self.effort < EFFORT
            && self.cost(&cone) + updates.len() as f32 > 2.0 * *BRANCH_COST
        {
            for candidate in self.candidates(&cone) {
                ranked.push((self.weigh(&candidate, &updates, &cone).saving, candidate));
            }
        }
        ranked.retain(|(saving, _)| *saving > 0.0);
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));

        let mut branches = Vec::new();
        for (_, candidate) in ranked {
            // An earlier branch may have taken the updates that this one would have helped.
            let split = self.weigh(&candidate, &updates, &cone);
            if split.saving > 0.0 {
                let refine = |arm: Arm<Vec<Update>>| Arm {
                    label: arm.label,
                    chance: arm.chance,
                    body: self.block(arm.body, depth + 1),
                };
                branches.push(Branch {
                    subject: candidate.subject,
                    arms: split.arms.into_iter().map(refine).collect(),
                });
                updates = split.unaffected;
                cone = self.cone(&updates);
            }
        }
        Block { updates, branches }
    }

    /// All that `updates` need, operands first.
    fn cone(&mut self, updates: &[Update]) -> Vec<Word> {
        self.marks.clear(self.words);
        let mut cone = self.marks.reach(
            self.words,
            updates.iter().flat_map(Update::operands),
            |_| false,
        );
        cone.sort_unstable();
        cone
    }

    /// The bits that steer the most, and the words that are compared with several constants.
    fn candidates(&self, cone: &[Word]) -> Vec<Candidate> {
        let mut influence: BTreeMap<Word, f32> = BTreeMap::new();
        let mut labels: BTreeMap<Word, Vec<u64>> = BTreeMap::new();
        for &word in cone.iter().rev() {
            let own = influence.get(&word).copied().unwrap_or(0.0);
            let mut credit = |bit: Word, amount: f32| *influence.entry(bit).or_default() += amount;
            if let Some((subject, label)) = self.words.with_constant(word, Op::Equal) {
                credit(subject, own);
                labels.entry(subject).or_default().push(label);
            } else if let Some(bit) = self.words.negated(word) {
                credit(bit, own);
                influence.remove(&word);
            } else if let Expr::Select(condition, ..) = self.words.expr(word) {
                credit(condition, 2.0 + own / 2.0);
            } else if let Expr::Binary(Op::And | Op::Or, a, b) = self.words.expr(word) {
                [a, b]
                    .into_iter()
                    .filter(|&operand| self.words.is_bit(operand))
                    .for_each(|bit| credit(bit, 1.0 + own / 2.0));
            }
        }
        let mut ranked: Vec<_> = influence
            .into_iter()
            .filter(|(word, _)| self.words.value(*word).is_none())
            .collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        let candidate = |(subject, _)| match labels.remove(&subject) {
            _ if self.words.is_bit(subject) => Some(Candidate {
                subject,
                labels: vec![1],
            }),
            Some(labels) if labels.len() > 1 => Some(Candidate { subject, labels }),
            _ => None,
        };
        ranked
            .into_iter()
            .filter_map(candidate)
            .take(MOST_CANDIDATES)
            .collect()
    }

    fn weigh(&mut self, candidate: &Candidate, updates: &[Update], cone: &[Word]) -> Split {
        let Candidate {
            subject,
            ref labels,
        } = *candidate;
        let chance = 1.0 / (labels.len() + 1) as f32;
        let mut arms = Vec::new();
        for &label in labels {
            arms.push(Arm {
                label: Some(label),
                chance,
                body: self.assume(updates, cone, &[(subject, label)]),
            });
        }
        let others: Vec<_> = labels
            .iter()
            .map(|&label| (self.words.immediate(Op::Equal, subject, label), 0))
            .collect();
        arms.push(Arm {
            label: None,
            chance,
            body: self.assume(updates, cone, &others),
        });

        let is_affected: Vec<bool> = (0..updates.len())
            .map(|index| {
                arms.iter()
                    .any(|arm| !arm.body[index].operands().eq(updates[index].operands()))
            })
            .collect();
        let pick = |updates: &[Update], wanted: bool| -> Vec<Update> {
            let chosen = updates
                .iter()
                .zip(&is_affected)
                .filter(|(update, is_affected)| **is_affected == wanted && !update.is_idle());
            chosen.map(|(update, _)| *update).collect()
        };
        arms.iter_mut()
            .for_each(|arm| arm.body = pick(&arm.body, true));
        let unaffected = pick(updates, false);

        self.free.clear(self.words);
        self.free.reach(
            self.words,
            unaffected
                .iter()
                .flat_map(Update::operands)
                .chain([subject]),
            |_| false,
        );
        let before = self.added_cost(&pick(updates, true));
        let after: f32 = arms
            .iter()
            .map(|arm| arm.chance * self.added_cost(&arm.body))
            .sum();
        let all_arms: Vec<_> = arms
            .iter()
            .flat_map(|arm| arm.body.iter().copied())
            .collect();
        let growth = (self.added_cost(&all_arms) - before).max(0.0);
        let saving =
            before - after - *BRANCH_COST * (arms.len() as f32).log2() - *GROWTH_COST * growth;
        Split {
            saving,
            unaffected,
            arms,
        }
    }

    /// The instructions that `updates` take beyond the free words.
    fn added_cost(&mut self, updates: &[Update]) -> f32 {
        self.marks.clear(self.words);
        let needed = self.marks.reach(
            self.words,
            updates.iter().flat_map(Update::operands),
            |word| self.free.has(word),
        );
        self.cost(&needed) + updates.len() as f32
    }

    fn cost(&self, needed: &[Word]) -> f32 {
        let instructions = |&word: &Word| match self.words.expr(word) {
            Expr::Constant(_) => 0.0,
            Expr::Load(_) | Expr::Fetch(..) => 1.0,
            Expr::Binary(Op::Equal | Op::Less, ..) | Expr::Select(..) => 2.0,
            Expr::Binary(..) => 1.0,
        };
        needed.iter().map(instructions).sum()
    }

    /// `updates`, whose words are `cone`, where each word of `facts` has the value beside it.
    fn assume(&mut self, updates: &[Update], cone: &[Word], facts: &[(Word, u64)]) -> Vec<Update> {
        self.effort += cone.len();
        let (mut facts, mut replaced) = (facts.to_vec(), Vec::new());
        self.replacements.resize(self.words.len(), None);
        while let Some((word, value)) = facts.pop() {
            // An arm that can never be taken implies the impossible, which is best left unsaid.
            if value & !self.words.possible(word) != 0 {
                continue;
            }
            facts.extend(self.consequences(word, value));
            self.replacements[word.index()] = Some(self.words.constant(value));
            replaced.push(word);
        }
        for &word in cone {
            let replacements = &self.replacements;
            let rebuilt = self.words.rebuild(word, |operand| {
                replacements[operand.index()].unwrap_or(operand)
            });
            if rebuilt != word && self.replacements[word.index()].is_none() {
                self.replacements[word.index()] = Some(rebuilt);
                replaced.push(word);
            }
        }
        let replace = |word: Word| self.replacements[word.index()].unwrap_or(word);
        let rebuild = |update: &Update| Update {
            place: update.place,
            index: update.index.map(replace),
            value: replace(update.value),
            idle: update.idle.map(replace),
        };
        let rebuilt = updates.iter().map(rebuild).collect();
        replaced
            .into_iter()
            .for_each(|word| self.replacements[word.index()] = None);
        rebuilt
    }

    /// What the operands of `word` must be for it to have `value`.
    fn consequences(&self, word: Word, value: u64) -> Vec<(Word, u64)> {
        let words = &*self.words;
        match (words.expr(word), value) {
            (Expr::Binary(Op::Or, a, b), 0) => vec![(a, 0), (b, 0)],
            (Expr::Binary(Op::And, a, b), 1) => [a, b]
                .into_iter()
                .filter(|&bit| words.is_bit(bit))
                .map(|bit| (bit, 1))
                .collect(),
            (Expr::Binary(Op::Equal, a, b), 1) => {
                Vec::from_iter(words.value(b).map(|label| (a, label)))
            }
            (Expr::Binary(Op::Xor, a, b), _) => {
                Vec::from_iter(words.value(b).map(|flipped| (a, value ^ flipped)))
            }
            _ => Vec::new(),
        }
    }
}
