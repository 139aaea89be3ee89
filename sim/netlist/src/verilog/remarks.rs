//! Finds the place in a module for each comment of its kernel.
//!
//! The Verilog is ordered by signal and not by statement, so a comment follows what its statement
//! made: the wire of a `let`, the `if` in an `always` block, or else the first assignment.

use super::prose::comment;
use super::statement::{Choice, Statement};
use crate::graph::{NodeId, SignalId};
use crate::notes::Comment;
use gatepress_hdl::internal::Place;

/// The comments that have no place yet.
pub(super) struct Remarks<'a>(Vec<&'a Comment>);

impl<'a> Remarks<'a> {
    pub fn new(comments: &'a [Comment]) -> Self {
        Self(comments.iter().collect())
    }

    /// Puts those that concern registers into `blocks`. `is_wire` tells which signals are assigned
    /// outside them.
    pub fn annotate(
        &mut self,
        blocks: &mut [&mut Vec<Statement>],
        is_wire: &dyn Fn(SignalId) -> bool,
    ) {
        self.0.retain(|remark| {
            let mut anywhere = |place: &dyn Fn(&mut Vec<Statement>) -> bool| {
                blocks.iter_mut().any(|block| place(block))
            };
            if anywhere(&|block| at_condition(block, remark, false)) {
                return false;
            }
            let Some(first) = remark
                .effects
                .first()
                .filter(|first| !is_wire(first.signal))
            else {
                return true;
            };
            let is_effect = |target, value| has_effect(remark, target, value);
            !(anywhere(&|block| at_assignment(block, remark.text, &is_effect))
                || anywhere(&|block| {
                    at_assignment(block, remark.text, &|own, _| own == first.signal)
                }))
        });
    }

    /// Those whose statements assign `signal`.
    pub fn on_signal(&mut self, signal: SignalId, indent: &str) -> String {
        self.take(indent, |remark| {
            remark.effects.iter().any(|effect| effect.signal == signal)
        })
    }

    /// Those above the `let` that names `node`.
    pub fn on_value(&mut self, node: NodeId) -> String {
        self.take("  ", |remark| {
            remark.effects.is_empty() && remark.subjects.contains(&node)
        })
    }

    pub fn at(&mut self, place: Place) -> String {
        self.take("  ", |remark| remark.place == place)
    }

    /// Those whose statements left no text of their own, each after its line in the source.
    pub fn rest(&mut self) -> String {
        let numbered = |remark: &Comment| format!("Line {}: {}", remark.place.line, remark.text);
        self.0
            .drain(..)
            .map(|remark| comment(&numbered(remark), "  "))
            .collect()
    }

    fn take(&mut self, indent: &str, is_wanted: impl Fn(&Comment) -> bool) -> String {
        let taken = self.0.extract_if(.., |remark| is_wanted(remark));
        taken.map(|remark| comment(remark.text, indent)).collect()
    }
}

fn has_effect(remark: &Comment, target: SignalId, value: NodeId) -> bool {
    (remark.effects.iter()).any(|effect| (effect.signal, effect.value) == (target, value))
}

/// Whether any assignment in `body` is one that `is_wanted`.
fn assigns(body: &[Statement], is_wanted: &dyn Fn(SignalId, NodeId) -> bool) -> bool {
    body.iter().any(|statement| match statement {
        &Statement::Assign(target, value) => is_wanted(target, value),
        Statement::Choice(choice) => choice.bodies().any(|inner| assigns(inner, is_wanted)),
        Statement::Comment(_) => false,
    })
}

/// Puts `remark` at the choice that its statement became. Within an arm, it keeps a `case` or a chain
/// of `else if` whole.
fn at_condition(body: &mut Vec<Statement>, remark: &Comment, is_else: bool) -> bool {
    let is_target = |target, _| remark.effects.iter().any(|effect| effect.signal == target);
    let is_chained = is_else && body.len() == 1;
    for index in 0..body.len() {
        let Statement::Choice(choice) = &mut body[index] else {
            continue;
        };
        let is_subject = |(condition, _): &(NodeId, _)| remark.subjects.contains(condition);
        let is_touched = choice.bodies().any(|inner| assigns(inner, &is_target));
        if let Some(arm) = choice
            .arms
            .iter()
            .position(is_subject)
            .filter(|_| is_touched)
        {
            let is_whole = choice.arms.len() == 1 || spans_arms(choice, arm, remark);
            if is_whole && !is_chained || choice.arms[arm].1.is_empty() {
                body.insert(index, Statement::Comment(remark.text));
            } else {
                insert_after_comments(&mut choice.arms[arm].1, remark.text);
            }
            return true;
        }
        if (choice.arms.iter_mut()).any(|(_, arm)| at_condition(arm, remark, false))
            || at_condition(&mut choice.otherwise, remark, true)
        {
            return true;
        }
    }
    false
}

/// Whether `remark` stood above a whole `match`, and not just above its arm `arm`.
fn spans_arms(choice: &Choice, arm: usize, remark: &Comment) -> bool {
    let is_elsewhere = |target, value| {
        has_effect(remark, target, value)
            && !assigns(&choice.arms[arm].1, &|own, given| {
                (own, given) == (target, value)
            })
    };
    choice.bodies().any(|inner| assigns(inner, &is_elsewhere))
}

fn insert_after_comments(body: &mut Vec<Statement>, text: &'static str) {
    let comments = body
        .iter()
        .take_while(|first| matches!(first, Statement::Comment(_)));
    body.insert(comments.count(), Statement::Comment(text));
}

fn at_assignment(
    body: &mut Vec<Statement>,
    text: &'static str,
    is_wanted: &dyn Fn(SignalId, NodeId) -> bool,
) -> bool {
    let holds_one = |statement| assigns(std::slice::from_ref(statement), is_wanted);
    let Some(index) = body.iter().position(holds_one) else {
        return false;
    };
    if let Statement::Choice(choice) = &mut body[index]
        && choice
            .bodies()
            .filter(|inner| assigns(inner, is_wanted))
            .count()
            == 1
    {
        let arms = choice.arms.iter_mut().map(|(_, arm)| arm);
        return (arms.chain([&mut choice.otherwise]))
            .any(|arm| at_assignment(arm, text, is_wanted));
    }
    body.insert(index, Statement::Comment(text));
    true
}
