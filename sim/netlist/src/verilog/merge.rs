//! Weaves the statements of a module's registers together, so that each condition is written once.
//!
//! ```text
//! if (rst) a <= 0; else if (go) a <= x;        if (go) begin a <= x; b <= y; end
//! if (go) b <= y;                         ->   if (rst) a <= 0;
//! ```
//!
//! Statements of different registers may change places freely, and those of one register never do.

use super::statement::{Choice, Statement};
use crate::graph::{Graph, NodeId, SignalId};
use std::collections::BTreeSet;

/// The `always` blocks for registers that have one of `bodies` each.
///
/// Registers that share a condition share a block, and so do all those that have none.
pub(super) fn blocks(graph: &Graph, bodies: Vec<Vec<Statement>>) -> Vec<Vec<Statement>> {
    let (plain, conditional): (Vec<_>, Vec<_>) = (bodies.into_iter())
        .partition(|body| body.iter().all(|statement| statement.choice().is_none()));
    let mut blocks: Vec<(BTreeSet<SignalId>, Vec<Statement>)> = Vec::new();
    for statement in merge(graph, conditional) {
        let (mut targets, mut block) = (statement.targets(), Vec::new());
        let overlapping: Vec<_> = blocks
            .extract_if(.., |(known, _)| !known.is_disjoint(&targets))
            .collect();
        for (known, earlier) in overlapping {
            targets.extend(known);
            block.extend(earlier);
        }
        block.push(statement);
        blocks.push((targets, block));
    }
    if !plain.is_empty() {
        let block: Vec<_> = plain.into_iter().flatten().collect();
        blocks.push((block[0].targets(), block));
    }
    blocks.sort_by_key(|(targets, _)| targets.first().copied());
    blocks.into_iter().map(|(_, block)| block).collect()
}

/// Works from the last statement to the first, since a later one overrides.
fn merge(graph: &Graph, mut bodies: Vec<Vec<Statement>>) -> Vec<Statement> {
    let mut reversed = Vec::new();
    while let Some(subject) = last_subject(&bodies) {
        let mut members = take_members(&mut bodies, subject);
        let all = members.iter().flat_map(|(_, choice)| conditions_of(choice));
        let mut conditions: Vec<_> = all.collect();
        conditions.sort_by_key(|&arm| graph.compared(arm).map(|(_, label)| graph.value(label)));
        conditions.dedup();

        // What is done otherwise can be done first instead, where it meets the other registers.
        let elsewhere: BTreeSet<_> = bodies.iter().flat_map(|body| subjects(body)).collect();
        let meets_others = members.iter().any(|(_, choice)| {
            let mut inside = subjects(&choice.otherwise).into_iter();
            overrides(choice) && inside.any(|inner| elsewhere.contains(&inner))
        });
        for (index, choice) in &mut members {
            if overrides(choice) && (meets_others || choice.arms.len() < conditions.len()) {
                bodies[*index].append(&mut choice.otherwise);
            }
        }

        let taken = |condition: Option<NodeId>| {
            let of = |(_, choice): &(usize, Choice)| {
                let arm = choice.arms.iter().find(|arm| Some(arm.0) == condition);
                arm.map_or(&choice.otherwise, |(_, body)| body).clone()
            };
            merge(graph, members.iter().map(of).collect())
        };
        let otherwise = taken(None);
        let arms = (conditions.into_iter())
            .map(|condition| (condition, taken(Some(condition))))
            .filter(|(_, arm)| !arm.is_empty() || !otherwise.is_empty())
            .collect();
        reversed.push(Statement::Choice(Choice {
            subject,
            arms,
            otherwise,
        }));
    }
    let unconditional = bodies.into_iter().flatten();
    unconditional.chain(reversed.into_iter().rev()).collect()
}

/// Takes the last statements that can make one choice on `subject`, each with its place in `bodies`.
fn take_members(bodies: &mut [Vec<Statement>], subject: NodeId) -> Vec<(usize, Choice)> {
    // Such a choice would have to repeat its `otherwise` in every arm that it gained.
    let is_closed = |choice: &Choice| !choice.otherwise.is_empty() && !overrides(choice);
    let last = bodies.iter().filter_map(|body| body.last()?.choice());
    let closed = last.filter(|choice| choice.subject == subject && is_closed(choice));
    let allowed = closed.map(conditions_of).max_by_key(BTreeSet::len);
    let fits = |choice: &Choice| match &allowed {
        Some(allowed) if is_closed(choice) => conditions_of(choice) == *allowed,
        Some(allowed) => conditions_of(choice).is_subset(allowed),
        None => true,
    };
    let is_member = |last: &mut Statement| {
        (last.choice()).is_some_and(|choice| choice.subject == subject && fits(choice))
    };
    let member = |(index, body): (usize, &mut Vec<Statement>)| match body.pop_if(is_member)? {
        Statement::Choice(choice) => Some((index, choice)),
        _ => None,
    };
    bodies.iter_mut().enumerate().filter_map(member).collect()
}

fn conditions_of(choice: &Choice) -> BTreeSet<NodeId> {
    choice
        .arms
        .iter()
        .map(|&(condition, _)| condition)
        .collect()
}

/// The subject of the choice to write last: if possible, one that no register has yet to come to.
fn last_subject(bodies: &[Vec<Statement>]) -> Option<NodeId> {
    let last = |body: &Vec<Statement>| subject_of(body.last()?);
    let to_come: BTreeSet<_> = (bodies.iter())
        .flat_map(|body| (subjects(body).into_iter()).filter(|&inner| Some(inner) != last(body)))
        .collect();
    let candidates = || bodies.iter().rev().filter_map(last);
    let ready = candidates().find(|subject| !to_come.contains(subject));
    ready.or(candidates().next())
}

fn subject_of(statement: &Statement) -> Option<NodeId> {
    statement.choice().map(|choice| choice.subject)
}

/// The subjects of the choices that stand in `body` itself, or that could.
fn subjects(body: &[Statement]) -> Vec<NodeId> {
    let mut found = Vec::new();
    for choice in body.iter().filter_map(Statement::choice) {
        found.push(choice.subject);
        if overrides(choice) {
            found.extend(subjects(&choice.otherwise));
        }
    }
    found
}

/// Whether every arm of one register's choice leaves no trace of what was assigned before it.
fn overrides(choice: &Choice) -> bool {
    choice.arms.iter().all(|(_, arm)| always_assigns(arm))
}

fn always_assigns(body: &[Statement]) -> bool {
    body.iter().any(|statement| match statement {
        Statement::Assign(..) => true,
        Statement::Comment(_) => false,
        Statement::Choice(choice) => overrides(choice) && always_assigns(&choice.otherwise),
    })
}
