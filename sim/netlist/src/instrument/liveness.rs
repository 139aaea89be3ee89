//! Finds the bits that are hardware: those that can change, and are wired to an output.

use super::constants::Bounds;
use crate::graph::{BinaryOp, Node, NodeId, ones};
use crate::netlist::{Direction, Driver, Netlist};
use num_bigint::BigUint;

/// A mask for each node. Logic that only an assertion reads is not live.
pub(super) fn live_bits(netlist: &Netlist, bounds: &[Bounds]) -> Vec<BigUint> {
    let mut search = Search {
        netlist,
        bounds,
        live: vec![BigUint::ZERO; bounds.len()],
        waiting: Vec::new(),
    };
    for port in netlist.ports_of(0).map(|id| netlist.signal(id)) {
        if let (Some(Direction::Output), Driver::Wire(node) | Driver::Register { next: node, .. }) =
            (port.port, &port.driver)
        {
            search.need_all(*node);
        }
    }
    while let Some(node) = search.waiting.pop() {
        search.follow(node);
    }
    search.live
}

struct Search<'a> {
    netlist: &'a Netlist,
    bounds: &'a [Bounds],
    live: Vec<BigUint>,
    /// The nodes that have gained live bits.
    waiting: Vec<NodeId>,
}

impl Search<'_> {
    fn need(&mut self, node: NodeId, bits: &BigUint) {
        let live = (bits & self.bounds[node.0].free()) | &self.live[node.0];
        if live != self.live[node.0] {
            self.live[node.0] = live;
            self.waiting.push(node);
        }
    }

    fn need_all(&mut self, node: NodeId) {
        self.need(node, &ones(self.netlist.graph.width(node)));
    }

    fn follow(&mut self, id: NodeId) {
        use BinaryOp::*;
        let (netlist, live) = (self.netlist, self.live[id.0].clone());
        match *netlist.graph.node(id) {
            Node::Signal(signal) => match netlist.signal(signal).driver {
                Driver::Wire(node) | Driver::Register { next: node, .. } => self.need(node, &live),
                Driver::Outside | Driver::Omitted => {}
            },
            Node::Not(a) => self.need(a, &live),
            Node::Binary(op @ (And | Or | Xor | Add | Sub | Mul), a, b) => {
                let bits = match op {
                    Add | Sub | Mul => ones(live.bits() as usize),
                    _ => live,
                };
                self.need(a, &bits);
                self.need(b, &bits);
            }
            Node::Mux(condition, a, b) => {
                self.need_all(condition);
                for (level, side) in [(true, a), (false, b)] {
                    if self.bounds[condition.0].allows(&level.into()) {
                        self.need(side, &live);
                    }
                }
            }
            Node::Slice(a, low) => self.need(a, &(live << low)),
            Node::Concat(ref parts) => {
                let mut rest = live;
                for &part in parts {
                    self.need(part, &rest);
                    rest >>= netlist.graph.width(part);
                }
            }
            Node::Read(memory, address) => {
                self.need_all(address);
                if let Some(port) = netlist.memories[memory.0].write {
                    self.need_all(port.enable);
                    self.need_all(port.address);
                    self.need(port.data, &live);
                }
            }
            ref node => node.operands().into_iter().for_each(|a| self.need_all(a)),
        }
    }
}
