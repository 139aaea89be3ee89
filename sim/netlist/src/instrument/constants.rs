//! Finds the bits that no input can change, such as those that a mask or an option ties off.
//!
//! The design is run on sets of values, a bit at a time, from its initial state and with every input
//! free, until no register or memory gains a value. It may miss a constant, but never claims a false one.

use crate::graph::{BinaryOp, Node, NodeId, ReduceOp, ones};
use crate::netlist::{Driver, Memory, Netlist, Signal};
use num_bigint::BigUint;

/// The values that something may have. Each has all the bits of `least`, and only bits of `most`.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Bounds {
    pub least: BigUint,
    pub most: BigUint,
}

impl Bounds {
    fn exactly(value: &BigUint) -> Self {
        Self::new(value.clone(), value.clone())
    }

    fn new(least: BigUint, most: BigUint) -> Self {
        Self { least, most }
    }

    fn any(width: usize) -> Self {
        Self::new(BigUint::ZERO, ones(width))
    }

    fn bit(must_hold: bool, may_hold: bool) -> Self {
        Self::new(must_hold.into(), may_hold.into())
    }

    /// The bits that are not constant.
    pub fn free(&self) -> BigUint {
        &self.least ^ &self.most
    }

    pub fn is_constant(&self) -> bool {
        self.least == self.most
    }

    pub fn is_zero(&self) -> bool {
        self.most == BigUint::ZERO
    }

    pub fn allows(&self, value: &BigUint) -> bool {
        self.join(&Self::exactly(value)) == *self
    }

    fn join(&self, other: &Self) -> Self {
        Self::new(&self.least & &other.least, &self.most | &other.most)
    }

    fn map(&self, change: impl Fn(&BigUint) -> BigUint) -> Self {
        Self::new(change(&self.least), change(&self.most))
    }

    fn inverted(&self, width: usize) -> Self {
        Self::new(&self.most ^ ones(width), &self.least ^ ones(width))
    }

    fn around(value: &BigUint, free: &BigUint) -> Self {
        let most = value | free;
        Self::new(&most ^ free, most)
    }

    /// A bit of a sum is constant if both operands' are, and the least and the greatest sum agree on it.
    fn plus(&self, other: &Self, carry: u8, width: usize) -> Self {
        let least = &self.least + &other.least + carry;
        let most = &self.most + &other.most + carry;
        let free = self.free() | other.free() | (&least ^ most);
        Self::around(&least, &free).map(|bits| bits & ones(width))
    }

    fn shifted(&self, op: BinaryOp, amount: &Self, width: usize) -> Self {
        let by = |places: usize| match op {
            BinaryOp::ShiftLeft => self.map(|bits| (bits << places) & ones(width)),
            _ => self.map(|bits| bits >> places),
        };
        let within = (0..width).filter(|&places| amount.allows(&places.into()));
        let beyond = (amount.most >= width.into()).then_some(width);
        let results = within.chain(beyond).map(by);
        results.reduce(|a, b| a.join(&b)).unwrap_or_default()
    }

    fn binary(&self, op: BinaryOp, other: &Self, width: usize) -> Self {
        let (a, b) = (self, other);
        match op {
            BinaryOp::Add => a.plus(b, 0, width),
            BinaryOp::Sub => a.plus(&b.inverted(width), 1, width),
            BinaryOp::Mul => Self::any(width.min((&a.most * &b.most).bits() as usize)),
            BinaryOp::And => Self::new(&a.least & &b.least, &a.most & &b.most),
            BinaryOp::Or => Self::new(&a.least | &b.least, &a.most | &b.most),
            BinaryOp::Xor => Self::around(&(&a.least ^ &b.least), &(a.free() | b.free())),
            BinaryOp::ShiftLeft | BinaryOp::ShiftRight => a.shifted(op, b, width),
            BinaryOp::Equal => {
                let needed = &a.least | &b.least;
                let may_hold = a.allows(&needed) && b.allows(&needed);
                Self::bit(may_hold && a.is_constant() && b.is_constant(), may_hold)
            }
            BinaryOp::Less => Self::bit(a.most < b.least, a.least < b.most),
        }
    }

    fn reduced(&self, op: ReduceOp, width: usize) -> Self {
        match op {
            ReduceOp::All => Self::bit(self.least == ones(width), self.most == ones(width)),
            ReduceOp::Any => Self::bit(self.least != BigUint::ZERO, !self.is_zero()),
            ReduceOp::Parity if self.is_constant() => {
                Self::exactly(&(self.least.count_ones() % 2).into())
            }
            ReduceOp::Parity => Self::any(1),
        }
    }
}

/// The bounds of each node. `order` is the netlist's flow order.
pub(super) fn bounds(netlist: &Netlist, order: &[NodeId]) -> Vec<Bounds> {
    let initial = |signal: &Signal| match &signal.driver {
        Driver::Register { initial, .. } => Bounds::exactly(initial),
        _ => Bounds::any(signal.width),
    };
    let mut run = Run {
        netlist,
        signals: netlist.signals.iter().map(initial).collect(),
        memories: netlist.memories.iter().map(contents).collect(),
        nodes: vec![Bounds::default(); order.len()],
        is_new: vec![true; order.len()],
    };
    run.settle(order, true);
    while run.step() {
        run.settle(order, false);
    }
    run.nodes
}

fn contents(memory: &Memory) -> Bounds {
    let unlisted = (memory.contents.len() < 1 << memory.depth_log2).then(Bounds::default);
    let words = memory.contents.values().map(Bounds::exactly);
    let all = words.chain(unlisted).reduce(|a, b| a.join(&b));
    all.unwrap_or_default()
        .map(|bits| bits & ones(memory.width))
}

struct Run<'a> {
    netlist: &'a Netlist,
    /// Of the inputs and the registers.
    signals: Vec<Bounds>,
    /// Of any word.
    memories: Vec<Bounds>,
    nodes: Vec<Bounds>,
    /// The nodes that changed in this cycle.
    is_new: Vec<bool>,
}

impl Run<'_> {
    fn settle(&mut self, order: &[NodeId], is_first: bool) {
        for &id in order {
            let node = self.netlist.graph.node(id);
            let is_due = is_first
                || matches!(node, Node::Signal(_) | Node::Read(..))
                || node.operands().iter().any(|need| self.is_new[need.0]);
            self.is_new[id.0] = is_due && {
                let bounds = self.evaluate(id);
                std::mem::replace(&mut self.nodes[id.0], bounds) != self.nodes[id.0]
            };
        }
    }

    /// Adds what a clock edge stores, and tells whether any of it is new.
    fn step(&mut self) -> bool {
        let mut has_grown = false;
        let mut store = |state: &mut Bounds, value: NodeId| {
            let wider = state.join(&self.nodes[value.0]);
            has_grown |= std::mem::replace(state, wider) != *state;
        };
        for (signal, state) in self.netlist.signals.iter().zip(&mut self.signals) {
            if let Driver::Register { next, .. } = signal.driver {
                store(state, next);
            }
        }
        for (memory, state) in self.netlist.memories.iter().zip(&mut self.memories) {
            if let Some(port) = memory.write {
                store(state, port.data);
            }
        }
        has_grown
    }

    fn evaluate(&self, id: NodeId) -> Bounds {
        let graph = &self.netlist.graph;
        let (width, of) = (graph.width(id), |node: NodeId| &self.nodes[node.0]);
        match *graph.node(id) {
            Node::Constant(ref value) => Bounds::exactly(value),
            Node::Signal(signal) => match self.netlist.signal(signal).driver {
                Driver::Wire(driver) => of(driver).clone(),
                _ => self.signals[signal.0].clone(),
            },
            Node::Not(a) => of(a).inverted(width),
            Node::Reduce(op, a) => of(a).reduced(op, graph.width(a)),
            Node::Binary(op, a, b) => of(a).binary(op, of(b), width),
            Node::Mux(condition, _, b) if of(condition).is_zero() => of(b).clone(),
            Node::Mux(condition, a, _) if of(condition).is_constant() => of(a).clone(),
            Node::Mux(_, a, b) => of(a).join(of(b)),
            Node::Slice(a, low) => of(a).map(|bits| (bits >> low) & ones(width)),
            Node::Concat(ref parts) => parts.iter().rfold(Bounds::default(), |high, &part| {
                let high = high.map(|bits| bits << graph.width(part));
                high.binary(BinaryOp::Or, of(part), width)
            }),
            Node::Read(memory, _) => self.memories[memory.0].clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Graph;

    const WIDTH: usize = 3;

    /// Every bounds of three bits, with the values that it allows.
    fn all_bounds() -> Vec<(Bounds, Vec<u8>)> {
        let pairs = (0..8u8).flat_map(|most| (0..8u8).map(move |least| (least, most)));
        let with_values = |(least, most): (u8, u8)| {
            let values = (0..8).filter(|value| value & least == least && value | most == most);
            (Bounds::new(least.into(), most.into()), values.collect())
        };
        let pairs = pairs.filter(|(least, most)| least & !most == 0);
        pairs.map(with_values).collect()
    }

    #[test]
    fn no_operation_rules_out_a_value_that_it_can_give() {
        use BinaryOp::*;
        let (all, mut graph) = (all_bounds(), Graph::default());
        let nodes = Vec::from_iter((0..8u8).map(|value| graph.constant(value, WIDTH)));
        for (a, a_values) in &all {
            for x in a_values.iter().map(|&x| nodes[usize::from(x)]) {
                for op in [ReduceOp::All, ReduceOp::Any, ReduceOp::Parity] {
                    let result = graph.reduce(op, x);
                    assert!(a.reduced(op, WIDTH).allows(graph.value(result).unwrap()));
                }
                for op in [
                    Add, Sub, Mul, And, Or, Xor, ShiftLeft, ShiftRight, Equal, Less,
                ] {
                    for (b, b_values) in &all {
                        let bounds = a.binary(op, b, WIDTH);
                        for &y in b_values {
                            let result = graph.binary(op, x, nodes[usize::from(y)]);
                            let value = graph.value(result).unwrap();
                            assert!(bounds.allows(value), "{a:?} {op:?} {b:?} can be {value}");
                        }
                    }
                }
            }
        }
    }
}
