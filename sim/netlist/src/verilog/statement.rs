//! Turns a register's tree of multiplexers back into the `if` and `case` statements it came from.

use crate::graph::{Graph, Node, NodeId, SignalId};
use std::collections::BTreeSet;

#[derive(Clone)]
pub(super) enum Statement {
    Assign(SignalId, NodeId),
    Choice(Choice),
    Comment(&'static str),
}

/// An `if`, or a `case`.
#[derive(Clone)]
pub(super) struct Choice {
    /// The one arm's condition, or the value that each arm's condition compares with a constant.
    pub subject: NodeId,
    /// Each condition with its statements. No two conditions hold at once.
    pub arms: Vec<(NodeId, Vec<Statement>)>,
    pub otherwise: Vec<Statement>,
}

impl Statement {
    pub fn choice(&self) -> Option<&Choice> {
        match self {
            Self::Choice(choice) => Some(choice),
            _ => None,
        }
    }

    /// The registers that it may assign.
    pub fn targets(&self) -> BTreeSet<SignalId> {
        match self {
            Self::Assign(target, _) => BTreeSet::from([*target]),
            Self::Choice(choice) => choice.bodies().flatten().flat_map(Self::targets).collect(),
            Self::Comment(_) => BTreeSet::new(),
        }
    }
}

impl Choice {
    /// Every arm, and then `otherwise`.
    pub fn bodies(&self) -> impl Iterator<Item = &Vec<Statement>> {
        let arms = self.arms.iter().map(|(_, arm)| arm);
        arms.chain([&self.otherwise])
    }
}

/// The statements that change the next value of `target` from `current` to `wanted`.
///
/// `is_opaque` marks the multiplexers that have a name of their own and so are assigned whole.
pub(super) fn statements(
    graph: &Graph,
    target: SignalId,
    wanted: NodeId,
    current: Option<NodeId>,
    is_opaque: &dyn Fn(NodeId) -> bool,
) -> Vec<Statement> {
    let recurse = |wanted, current| statements(graph, target, wanted, current, is_opaque);
    let sides = |node: NodeId| match *graph.node(node) {
        Node::Mux(condition, a, b) if Some(node) != current && !is_opaque(node) => {
            Some((condition, a, b))
        }
        _ => None,
    };
    if Some(wanted) == current {
        return Vec::new();
    }
    let Some((condition, then, otherwise)) = sides(wanted) else {
        return vec![Statement::Assign(target, wanted)];
    };

    // A choice that both sides can fall back on was made by an earlier statement.
    let choices_in = |root: NodeId| {
        let (mut found, mut waiting) = (BTreeSet::new(), vec![root]);
        while let Some(node) = waiting.pop() {
            if let Some((_, a, b)) = sides(node)
                && found.insert(node)
            {
                waiting.extend([a, b]);
            }
        }
        found
    };
    if let Some(&earlier) = choices_in(then).intersection(&choices_in(otherwise)).max() {
        let mut sequence = recurse(earlier, current);
        sequence.extend(recurse(wanted, Some(earlier)));
        return sequence;
    }

    let compared = |condition| graph.compared(condition).map(|(subject, _)| subject);
    let subject = compared(condition).unwrap_or(condition);
    let (mut arms, mut rest) = (vec![(condition, recurse(then, current))], otherwise);
    while let Some((condition, arm, next)) = sides(rest)
        && compared(condition) == Some(subject)
        && arms.iter().all(|&(known, _)| known != condition)
    {
        arms.push((condition, recurse(arm, current)));
        rest = next;
    }
    vec![Statement::Choice(Choice {
        subject,
        arms,
        otherwise: recurse(rest, current),
    })]
}
