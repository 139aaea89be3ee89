//! Takes in the logic that `gatepress-hdl` has built for a block's kernel.

use super::symbols::{Outcome, Symbol, Symbols, Use, Wires};
use crate::graph::{Graph, Node, NodeId};
use crate::netlist::Netlist;
use crate::notes::Origin;
use gatepress_hdl::internal::{Assertion, Branch, Comment, Description, Effect, Place};
use std::collections::BTreeSet;

/// Copies the kernel into `scope`. The error says what cannot be translated, and where.
pub(super) fn adopt(
    netlist: &mut Netlist,
    scope: usize,
    symbols: &Symbols,
    kernel: &Description,
) -> Result<Outcome, String> {
    let refusal = |problem: &str, place: Place| format!("{problem}, at {place}");
    if let Some(own) = &kernel.refusal {
        return Err(refusal(&own.problem, own.place));
    }
    let mut signals = Vec::new();
    for &(address, place) in &kernel.signals {
        let stranger = "a block can use only its own signals and its children's ports";
        let find = |address| symbols.at(address).ok_or_else(|| refusal(stranger, place));
        signals.push(address.map(find).transpose()?);
    }
    let copies = copy(&kernel.graph, &signals, &mut netlist.graph);
    for (&node, &place) in copies.iter().zip(&kernel.origins) {
        let place = Some(place);
        (netlist.origins.entry(node)).or_insert(Origin { scope, place });
    }

    let mut outcome = Outcome::default();
    for last in &kernel.assignments {
        let Some((wires, Use::Variable | Use::ChildInput)) =
            signals[last.target.id.0].and_then(|symbol| symbol.signal)
        else {
            let problem =
                "a block can assign only its outputs, its locals and its children's inputs";
            return Err(refusal(problem, kernel.signals[last.target.id.0].1));
        };
        outcome
            .assigned
            .insert(wires.first, (copies[last.value.0], last.certain.clone()));
    }
    let wires_of = |signal: usize| Some(signals[signal]?.signal?.0);
    outcome.referenced = (signals_read(kernel).filter_map(wires_of))
        .map(|wires| wires.first)
        .collect();

    let comments = kernel.comments.iter().map(|comment| {
        let effects = comment.effects.iter().flat_map(|effect| {
            let wires = wires_of(effect.signal.0);
            wires.map_or(Vec::new(), |wires| {
                split(netlist, wires, effect.low, copies[effect.value.0])
            })
        });
        Comment {
            effects: effects.collect(),
            subjects: comment.subjects.iter().map(|node| copies[node.0]).collect(),
            ..*comment
        }
    });
    let comments = comments.collect();
    let notes = &mut netlist.scopes[scope].notes;
    (notes.header, notes.comments) = (Some(kernel.header), comments);
    notes.names = (kernel.names.iter())
        .map(|(name, node)| (name.clone(), copies[node.0]))
        .collect();
    let branch = |own: &Branch| Branch {
        conditions: own.conditions.iter().map(|node| copies[node.0]).collect(),
        ..*own
    };
    notes.branches = kernel.branches.iter().map(branch).collect();
    notes.files = kernel.files.clone();
    notes
        .assertions
        .extend(kernel.assertions.iter().map(|own| Assertion {
            fails: copies[own.fails.0],
            reset: own.reset.map(|node| copies[node.0]),
            ..*own
        }));
    Ok(outcome)
}

/// The node of `graph` for each of `own`'s.
fn copy(own: &Graph, signals: &[Option<Symbol>], graph: &mut Graph) -> Vec<NodeId> {
    let mut copies: Vec<NodeId> = Vec::new();
    for id in own.ids() {
        let operands = Vec::from_iter(own.node(id).operands().iter().map(|node| copies[node.0]));
        copies.push(match own.node(id) {
            Node::Signal(signal) => signals[signal.0].expect("a variable is no node").node,
            node => graph.rebuild(node, own.width(id), &operands),
        });
    }
    copies
}

/// The signals on whose settled values some assignment or assertion depends.
fn signals_read(kernel: &Description) -> impl Iterator<Item = usize> {
    let mut used = BTreeSet::from_iter(kernel.assignments.iter().map(|last| last.value));
    used.extend(kernel.assertions.iter().map(|assertion| assertion.fails));
    // Operands have lower numbers, so taking the highest first meets each node once.
    std::iter::from_fn(move || {
        let node = kernel.graph.node(used.pop_last()?);
        used.extend(node.operands());
        Some(node)
    })
    .filter_map(|node| match node {
        Node::Signal(signal) => Some(signal.0),
        _ => None,
    })
}

/// An assignment of `value` from bit `low` up, as one to each of the wires that it touches.
fn split(netlist: &mut Netlist, wires: Wires, low: usize, value: NodeId) -> Vec<Effect> {
    let (high, mut effects) = (low + netlist.graph.width(value), Vec::new());
    for signal in wires.ids() {
        let (start, width) = (
            netlist.signal(signal).atom_low,
            netlist.signal(signal).width,
        );
        let (from, to) = (start.max(low), high.min(start + width));
        if from < to {
            let value = netlist.graph.slice(value, from - low, to - from);
            effects.push(Effect {
                signal,
                low: from - start,
                value,
            });
        }
    }
    effects
}
