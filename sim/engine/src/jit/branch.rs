//! Chooses the conditions to branch on.
//!
//! Hardware computes both inputs of a multiplexer; a processor need not. To branch on a word, the
//! updates that depend on it are rebuilt once for each of its values, with that value as a constant, so
//! that unused logic and idle registers fall away. A branch is taken up where that saves more
//! instructions than wrong predictions and the larger code are likely to cost.

use super::assume::Assumer;
use super::lower::Update;
use super::profile::{Odds, Profile, Visits};
use super::word::{Expr, Marks, Op, Word, Words};
use std::collections::BTreeMap;

// Costs are in instructions. They were fitted to the cores with `scripts/bench simulation`.
const BRANCH_COST: f32 = 3.0;
const MISS_COST: f32 = 60.0;
/// For each instruction that a branch adds to the code that runs often, and to all the code.
const WARM_GROWTH_COST: f32 = 0.7;
const GROWTH_COST: f32 = 0.05;
const DEEPEST: usize = 12;
/// A block that a smaller share of cycles reaches is not worth the time to plan.
const COLD: f32 = 0.005;
/// A word from which this many conditions are cut is worth a test for zero.
const MANY_FLAGS: usize = 4;
/// The most conditions to weigh in one block.
const MOST_CANDIDATES: usize = 256;
/// After this many visits to words no more branches are sought, which bounds the start-up time.
const EFFORT: usize = 20_000_000;
/// An arm that is taken less often than this is moved out of the way.
pub(super) const RARE: f32 = 0.02;

/// Updates that are made whenever the block is reached, and branches that hold the rest.
#[derive(Default)]
pub(super) struct Block {
    pub updates: Vec<Update>,
    pub branches: Vec<Branch>,
}

impl Block {
    pub fn straight(mut updates: Vec<Update>) -> Self {
        updates.retain(|update| !update.is_idle());
        Self {
            updates,
            branches: Vec::new(),
        }
    }
}

pub(super) struct Branch {
    pub subject: Word,
    /// The last has no label and takes every other value.
    pub arms: Vec<Arm<Block>>,
}

pub(super) struct Arm<Body> {
    pub label: Option<u64>,
    /// How often the branch is expected to come here.
    pub chance: f32,
    pub body: Body,
}

impl<Body> Arm<Body> {
    pub fn with<Other>(&self, body: Other) -> Arm<Other> {
        Arm {
            label: self.label,
            chance: self.chance,
            body,
        }
    }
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

pub(super) fn plan(
    words: &mut Words,
    updates: Vec<Update>,
    reset: Option<Word>,
    profile: &Profile,
) -> Block {
    let columns = profile.columns(words);
    let mut planner = Planner {
        words,
        assumer: Assumer::default(),
        free: Marks::default(),
        marks: Marks::default(),
        effort: 0,
    };
    let visits = Visits::all(&columns);
    let Some(subject) = reset else {
        return planner.block(updates, visits, 0, 1.0);
    };
    let cone = planner.cone(&updates);
    let [resetting, running] =
        [1, 0].map(|level| planner.assume(&updates, &cone, vec![(subject, level)]));
    let arms = vec![
        Arm {
            label: Some(1),
            chance: 0.0,
            body: Block::straight(resetting),
        },
        Arm {
            label: None,
            chance: 1.0,
            body: planner.block(running, visits, 0, 1.0),
        },
    ];
    Block {
        updates: Vec::new(),
        branches: vec![Branch { subject, arms }],
    }
}

struct Planner<'a> {
    words: &'a mut Words,
    assumer: Assumer,
    /// The words that are computed whether or not the branch being weighed is made.
    free: Marks,
    marks: Marks,
    effort: usize,
}

impl Planner<'_> {
    /// `share` is that of all cycles which reach the block.
    fn block(
        &mut self,
        updates: Vec<Update>,
        mut visits: Visits,
        depth: usize,
        share: f32,
    ) -> Block {
        let mut block = Block::straight(updates);
        let mut cone = self.cone(&block.updates);
        let mut ranked = Vec::new();
        if depth < DEEPEST && share >= COLD && self.effort < EFFORT {
            for candidate in self.candidates(&cone) {
                let saving = self
                    .weigh(&candidate, &block.updates, &cone, &mut visits)
                    .saving;
                ranked.push((saving, candidate));
            }
        }
        ranked.retain(|(saving, _)| *saving > 0.0);
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));

        for (_, candidate) in ranked {
            // An earlier branch may have taken the updates that this one would have helped.
            let split = self.weigh(&candidate, &block.updates, &cone, &mut visits);
            if split.saving > 0.0 {
                let Candidate { subject, labels } = candidate;
                let refine = |(index, arm): (usize, &Arm<Vec<Update>>)| {
                    let visits = visits.of_arm(self.words, subject, &labels, index);
                    arm.with(self.block(arm.body.clone(), visits, depth + 1, share * arm.chance))
                };
                let arms = split.arms.iter().enumerate().map(refine).collect();
                block.branches.push(Branch { subject, arms });
                block.updates = split.unaffected;
                cone = self.cone(&block.updates);
            }
        }
        block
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

    fn assume(
        &mut self,
        updates: &[Update],
        cone: &[Word],
        facts: Vec<(Word, u64)>,
    ) -> Vec<Update> {
        self.effort += cone.len();
        self.assumer.assume(self.words, updates, cone, facts)
    }

    /// The bits that steer the most, and the words that are compared with several constants.
    fn candidates(&mut self, cone: &[Word]) -> Vec<Candidate> {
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
        // While a word of many flags is zero, all that they enable is idle.
        let mut flags: BTreeMap<Word, Vec<f32>> = BTreeMap::new();
        for (&bit, &own) in &influence {
            if let Some(whole) = self.words.source_of(bit) {
                flags.entry(whole).or_default().push(own);
            }
        }
        for (whole, each) in flags
            .into_iter()
            .filter(|(_, each)| each.len() >= MANY_FLAGS)
        {
            influence.insert(self.words.immediate(Op::Equal, whole, 0), each.iter().sum());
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

    fn weigh(
        &mut self,
        candidate: &Candidate,
        updates: &[Update],
        cone: &[Word],
        visits: &mut Visits,
    ) -> Split {
        let Candidate {
            subject,
            ref labels,
        } = *candidate;
        let mut bodies = Vec::new();
        for &label in labels {
            bodies.push(self.assume(updates, cone, vec![(subject, label)]));
        }
        let others = labels
            .iter()
            .map(|&label| (self.words.immediate(Op::Equal, subject, label), 0))
            .collect();
        bodies.push(self.assume(updates, cone, others));

        let is_affected: Vec<bool> = (0..updates.len())
            .map(|index| {
                bodies
                    .iter()
                    .any(|body| !body[index].operands().eq(updates[index].operands()))
            })
            .collect();
        let pick = |updates: &[Update], wanted: bool| -> Vec<Update> {
            let chosen = updates
                .iter()
                .zip(&is_affected)
                .filter(|(update, is_affected)| **is_affected == wanted && !update.is_idle());
            chosen.map(|(update, _)| *update).collect()
        };
        let (affected, unaffected) = (pick(updates, true), pick(updates, false));
        let bodies: Vec<_> = bodies.iter().map(|body| pick(body, true)).collect();

        let idles_some = bodies.iter().any(|body| body.len() < affected.len());
        let odds = visits
            .odds(self.words, subject, labels)
            .unwrap_or_else(|| guess(bodies.len(), idles_some));
        let arm = |(index, body)| Arm {
            label: labels.get(index).copied(),
            chance: odds.chances[index],
            body,
        };
        let arms: Vec<_> = bodies.into_iter().enumerate().map(arm).collect();

        self.free.clear(self.words);
        self.free.reach(
            self.words,
            unaffected
                .iter()
                .flat_map(Update::operands)
                .chain([subject]),
            |_| false,
        );
        let before = self.added_cost(&affected);
        let after: f32 = arms
            .iter()
            .map(|arm| arm.chance * self.added_cost(&arm.body))
            .sum();
        let mut growth = |least_chance: f32| {
            let counted = arms.iter().filter(|arm| arm.chance >= least_chance);
            let code: Vec<_> = counted.flat_map(|arm| arm.body.iter().copied()).collect();
            (self.added_cost(&code) - before).max(0.0)
        };
        let size_cost = WARM_GROWTH_COST * growth(RARE) + GROWTH_COST * growth(0.0);
        let branch_cost = BRANCH_COST * (arms.len() as f32).log2() + MISS_COST * odds.misses;
        Split {
            saving: before - after - branch_cost - size_cost,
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
        let instructions = |&word: &Word| match self.words.expr(word) {
            Expr::Constant(_) => 0.0,
            Expr::Select(..) => 3.0,
            Expr::Binary(Op::Equal | Op::Less, ..) => 2.0,
            Expr::Load(_) | Expr::Fetch(..) | Expr::Binary(..) => 1.0,
        };
        needed.iter().map(instructions).sum::<f32>() + updates.len() as f32
    }
}

/// With no rehearsal to go by: a word that makes registers idle is control, which follows patterns,
/// and any other is data, which does not.
fn guess(arms: usize, idles_some: bool) -> Odds {
    Odds {
        chances: vec![1.0 / arms as f32; arms],
        misses: if idles_some { 0.1 } else { 0.5 },
    }
}
