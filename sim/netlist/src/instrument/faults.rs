//! The faults that a netlist can have, and a copy of it in which an input turns each of them on.

use super::constants::{self, Bounds};
use super::liveness::live_bits;
use crate::graph::{BinaryOp, Graph, Node, NodeId, ReduceOp};
use crate::netlist::{Driver, Netlist};
use crate::notes::{Origin, Place};
use num_bigint::BigUint;
use std::collections::HashMap;

/// An operator, a multiplexer or a register that is wired to an output.
#[derive(Clone, Debug)]
pub struct Site {
    pub place: Option<Place>,
    /// Such as "register cache.line" or "the sum for runs.length".
    pub value: String,
    pub width: usize,
    /// Each kind of fault that it can have, in all its forms: one, or one for each live bit.
    pub faults: Vec<Vec<Fault>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fault {
    node: NodeId,
    pub change: Change,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Change {
    Stuck {
        bit: usize,
        level: bool,
    },
    Inverted {
        bit: usize,
    },
    /// A multiplexer takes its condition to be this.
    Condition(bool),
    /// This one takes the place of the operator.
    Operator(BinaryOp),
    /// `all` for `any`, or the reverse.
    Reduction(ReduceOp),
    /// `<=` for `<`.
    Boundary,
    /// A constant operand is one more.
    OffByOne,
}

/// That of a `let`, or of a signal with the line of its field.
type Name<'a> = (&'a str, Option<Place>);

#[doc(hidden)]
impl Netlist {
    pub fn fault_sites(&self) -> Vec<Site> {
        let bounds = constants::bounds(self, &self.in_flow_order());
        let (live, names) = (live_bits(self, &bounds), self.nearest_names());
        let site = |node: NodeId| {
            let bits = (0..self.graph.width(node)).filter(|&bit| live[node.0].bit(bit as u64));
            let bits = Some(Vec::from_iter(bits)).filter(|bits| !bits.is_empty())?;
            let (place, value) = self.describe(node, names[node.0])?;
            let for_bits = |change: fn(usize) -> Change| bits.iter().copied().map(change).collect();
            let mut kinds: Vec<Vec<Change>> = vec![
                for_bits(|bit| Change::Stuck { bit, level: false }),
                for_bits(|bit| Change::Stuck { bit, level: true }),
                for_bits(|bit| Change::Inverted { bit }),
            ];
            kinds.extend(slips(&self.graph, node, &bounds).map(|change| vec![change]));
            let faults = |kind: Vec<_>| kind.into_iter().map(|change| Fault { node, change });
            Some(Site {
                place,
                value,
                width: self.graph.width(node),
                faults: Vec::from_iter(kinds.into_iter().map(|kind| faults(kind).collect())),
            })
        };
        self.graph.ids().filter_map(site).collect()
    }

    /// A copy with one more input, the last of its ports. Each bit of it turns on one of `faults`, of
    /// which there must be one at least.
    pub fn with_faults(&self, faults: &[Fault]) -> Self {
        let (mut mutant, mut graph) = (self.clone(), Graph::default());
        let input = mutant.add_signal("fault_select", faults.len(), Driver::Outside);
        let select = graph.signal(input, faults.len());
        let mut planted: HashMap<NodeId, Vec<(usize, Change)>> = HashMap::new();
        for (index, fault) in faults.iter().enumerate() {
            (planted.entry(fault.node).or_default()).push((index, fault.change));
        }
        let mut copies: Vec<NodeId> = Vec::new();
        for id in self.graph.ids() {
            let (node, width) = (self.graph.node(id), self.graph.width(id));
            let operands = Vec::from_iter(node.operands().iter().map(|own| copies[own.0]));
            let sound = graph.rebuild(node, width, &operands);
            let mut copy = sound;
            for &(index, change) in planted.get(&id).into_iter().flatten() {
                let is_on = graph.slice(select, index, 1);
                let faulty = apply(&mut graph, change, node, sound, &operands);
                copy = graph.mux(is_on, faulty, copy);
            }
            copies.push(copy);
        }
        mutant.move_to(graph, &copies);
        mutant
    }

    /// Takes `graph` for its own, in which each of its nodes has a copy.
    fn move_to(&mut self, graph: Graph, copies: &[NodeId]) {
        let mut uses = Vec::new();
        for signal in &mut self.signals {
            if let Driver::Wire(node) | Driver::Register { next: node, .. } = &mut signal.driver {
                uses.push(node);
            }
        }
        for port in self.memories.iter_mut().flat_map(|own| &mut own.write) {
            uses.extend([&mut port.enable, &mut port.address, &mut port.data]);
        }
        for notes in self.scopes.iter_mut().map(|scope| &mut scope.notes) {
            (notes.names, notes.comments, notes.branches) = Default::default();
            for assertion in &mut notes.assertions {
                uses.push(&mut assertion.fails);
                uses.extend(&mut assertion.reset);
            }
        }
        uses.into_iter().for_each(|node| *node = copies[node.0]);
        self.origins.clear();
        self.graph = graph;
    }

    /// `None` for what is no site: wiring, constants and a memory's own ports.
    fn describe(&self, node: NodeId, name: Option<Name>) -> Option<(Option<Place>, String)> {
        let operator = match *self.graph.node(node) {
            Node::Signal(id) if matches!(self.signal(id).driver, Driver::Register { .. }) => {
                return Some((self.signal(id).place, format!("register {}", self.path(id))));
            }
            Node::Not(_) => "`!`",
            Node::Reduce(ReduceOp::All, _) => "`all`",
            Node::Reduce(ReduceOp::Any, _) => "`any`",
            Node::Reduce(ReduceOp::Parity, _) => "parity",
            Node::Binary(BinaryOp::Add, ..) => "sum",
            Node::Binary(BinaryOp::Sub, ..) => "difference",
            Node::Binary(BinaryOp::Mul, ..) => "product",
            Node::Binary(BinaryOp::And, ..) => "`&`",
            Node::Binary(BinaryOp::Or, ..) => "`|`",
            Node::Binary(BinaryOp::Xor, ..) => "`^`",
            Node::Binary(BinaryOp::ShiftLeft | BinaryOp::ShiftRight, ..) => "shift",
            Node::Binary(BinaryOp::Equal, ..) => "`==`",
            Node::Binary(BinaryOp::Less, ..) => "comparison",
            Node::Mux(..) => "choice",
            _ => return None,
        };
        let (&Origin { scope, place }, (name, field)) =
            (self.origins.get(&node)?, name.unwrap_or_default());
        let path = [self.instances(scope), vec![name.replace('$', "_")]].concat();
        // What `#[reset]` stands for comes from the derive, just above the block's struct.
        let header = self.scopes[scope].notes.header;
        let is_reset = header.is_some_and(|header| place < Some(header.place))
            && matches!(*self.graph.node(node), Node::Mux(condition, ..)
                if matches!(*self.graph.node(condition), Node::Signal(id) if self.signal(id).name == "rst"));
        Some(match is_reset {
            true => (field.or(place), format!("the reset of {}", path.join("."))),
            false => (place, format!("the {operator} for {}", path.join("."))),
        })
    }

    /// For each node, the nearest `let` or signal that it leads to.
    fn nearest_names(&self) -> Vec<Option<Name<'_>>> {
        let mut names = vec![None; self.graph.ids().len()];
        for (name, node) in self.scopes.iter().flat_map(|scope| &scope.notes.names) {
            names[node.0].get_or_insert((name.as_str(), None));
        }
        for signal in &self.signals {
            if let Driver::Wire(node) | Driver::Register { next: node, .. } = signal.driver {
                names[node.0].get_or_insert((signal.name.as_str(), signal.place));
            }
        }
        for node in (0..names.len()).rev() {
            for operand in self.graph.node(NodeId(node)).operands() {
                names[operand.0] = names[operand.0].or(names[node]);
            }
        }
        names
    }
}

/// The mistakes that a designer could make in writing `node`.
fn slips(graph: &Graph, node: NodeId, bounds: &[Bounds]) -> impl Iterator<Item = Change> + use<> {
    use BinaryOp::*;
    let is_free = |node: NodeId| !bounds[node.0].is_constant();
    let mut slips = Vec::new();
    match *graph.node(node) {
        Node::Mux(condition, ..) if is_free(condition) => {
            slips.extend([true, false].map(Change::Condition));
        }
        Node::Reduce(ReduceOp::All, _) => slips.push(Change::Reduction(ReduceOp::Any)),
        Node::Reduce(ReduceOp::Any, _) => slips.push(Change::Reduction(ReduceOp::All)),
        Node::Binary(from, a, b) => {
            let to = match from {
                Add => Some(Sub),
                Sub | Mul => Some(Add),
                And | Xor => Some(Or),
                Or => Some(And),
                ShiftLeft => Some(ShiftRight),
                ShiftRight => Some(ShiftLeft),
                Equal | Less => None,
            };
            slips.extend(to.map(Change::Operator));
            slips.extend((from == Less).then_some(Change::Boundary));
            let has_constant = graph.value(a).or(graph.value(b)).is_some();
            let counts = matches!(from, Add | Sub | Mul | Equal | Less);
            slips.extend((has_constant && counts).then_some(Change::OffByOne));
        }
        _ => {}
    }
    slips.into_iter()
}

/// What `node`, whose value on `operands` is `sound`, gives when it has a fault.
fn apply(
    graph: &mut Graph,
    change: Change,
    node: &Node,
    sound: NodeId,
    operands: &[NodeId],
) -> NodeId {
    let width = graph.width(sound);
    match change {
        Change::Stuck { bit, level } => {
            let level = graph.constant(level, 1);
            graph.splice(sound, bit, level)
        }
        Change::Inverted { bit } => {
            let mask = graph.constant(BigUint::from(1u8) << bit, width);
            graph.binary(BinaryOp::Xor, sound, mask)
        }
        Change::Condition(holds) => operands[if holds { 1 } else { 2 }],
        Change::Operator(to) => graph.binary(to, operands[0], operands[1]),
        Change::Reduction(op) => graph.reduce(op, operands[0]),
        Change::Boundary => {
            let greater = graph.binary(BinaryOp::Less, operands[1], operands[0]);
            graph.not(greater)
        }
        Change::OffByOne => {
            let next = |&operand: &NodeId| match graph.value(operand) {
                Some(value) => graph.constant(value + 1u8, graph.width(operand)),
                None => operand,
            };
            let operands = Vec::from_iter(operands.iter().map(next));
            graph.rebuild(node, width, &operands)
        }
    }
}
