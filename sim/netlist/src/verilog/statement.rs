//! Turns a register's tree of multiplexers back into the `if` and `case` statements it came from.

use crate::graph::{Graph, Node, NodeId};
use std::collections::BTreeSet;

/// Fewer comparisons than this read better as `if` and `else if`.
const FEWEST_CASE_ARMS: usize = 3;

pub(super) enum Statement {
    Assign(NodeId),
    If(NodeId, Vec<Statement>, Vec<Statement>),
    /// The subject, each constant with its arm, and the default arm.
    Case(NodeId, Vec<(NodeId, Vec<Statement>)>, Vec<Statement>),
}

/// The statements that change a register's next value from `current` to `wanted`.
///
/// `is_opaque` marks the multiplexers that have a name of their own and so are assigned whole.
pub(super) fn statements(
    graph: &Graph,
    wanted: NodeId,
    current: NodeId,
    is_opaque: &dyn Fn(NodeId) -> bool,
) -> Vec<Statement> {
    let recurse = |wanted, current| statements(graph, wanted, current, is_opaque);
    let arms = |node: NodeId| match *graph.node(node) {
        Node::Mux(condition, a, b) if node != current && !is_opaque(node) => {
            Some((condition, a, b))
        }
        _ => None,
    };
    if wanted == current {
        return Vec::new();
    }
    let Some((condition, then, otherwise)) = arms(wanted) else {
        return vec![Statement::Assign(wanted)];
    };

    // A choice that both sides can fall back on was made by an earlier statement.
    let choices_in = |root: NodeId| {
        let (mut found, mut waiting) = (BTreeSet::new(), vec![root]);
        while let Some(node) = waiting.pop() {
            if let Some((_, a, b)) = arms(node)
                && found.insert(node)
            {
                waiting.extend([a, b]);
            }
        }
        found
    };
    if let Some(&earlier) = choices_in(then).intersection(&choices_in(otherwise)).max() {
        let mut sequence = recurse(earlier, current);
        sequence.extend(recurse(wanted, earlier));
        return sequence;
    }

    let (mut cases, mut rest) = (Vec::<(NodeId, NodeId)>::new(), wanted);
    let subject = graph.compared(condition).map(|(subject, _)| subject);
    while let Some((condition, arm, next)) = arms(rest)
        && let Some((this_subject, label)) = graph.compared(condition)
        && Some(this_subject) == subject
        && cases.iter().all(|&(known, _)| known != label)
    {
        cases.push((label, arm));
        rest = next;
    }
    match subject {
        Some(subject) if cases.len() >= FEWEST_CASE_ARMS => {
            let cases = cases
                .into_iter()
                .map(|(label, arm)| (label, recurse(arm, current)));
            vec![Statement::Case(
                subject,
                cases.collect(),
                recurse(rest, current),
            )]
        }
        _ => vec![Statement::If(
            condition,
            recurse(then, current),
            recurse(otherwise, current),
        )],
    }
}

/// Adds every expression that `statements` print to `found`.
pub(super) fn expressions(statements: &[Statement], found: &mut Vec<NodeId>) {
    for statement in statements {
        match statement {
            Statement::Assign(value) => found.push(*value),
            Statement::If(condition, then, otherwise) => {
                found.push(*condition);
                expressions(then, found);
                expressions(otherwise, found);
            }
            Statement::Case(subject, cases, default) => {
                found.push(*subject);
                cases.iter().for_each(|(_, arm)| expressions(arm, found));
                expressions(default, found);
            }
        }
    }
}
