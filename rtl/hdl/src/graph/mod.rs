//! Width-exact expressions, each stored once.
//!
//! Every value is unsigned. Nodes come only from the constructors in `logic` and `wiring`, which
//! fold constants and drop operations that change nothing.

mod logic;
mod wiring;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// A node's operands always have lower numbers than it has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub usize);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SignalId(pub usize);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct MemoryId(pub usize);

/// The operands have one width, except that a shift's amount has any. Results wrap, and a shift by
/// the width or more gives zero.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Sub,
    /// At most 64 bits wide.
    Mul,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Equal,
    Less,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ReduceOp {
    All,
    Any,
    Parity,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Constant(BigUint),
    Signal(SignalId),
    Not(NodeId),
    Reduce(ReduceOp, NodeId),
    Binary(BinaryOp, NodeId, NodeId),
    /// The condition, the value if it is one, and the value if it is zero.
    Mux(NodeId, NodeId, NodeId),
    /// A value and the lowest bit that is taken from it.
    Slice(NodeId, usize),
    /// The lowest part first.
    Concat(Vec<NodeId>),
    /// The word at an address, before this cycle's write.
    Read(MemoryId, NodeId),
}

impl Node {
    pub fn operands(&self) -> Vec<NodeId> {
        match *self {
            Self::Constant(_) | Self::Signal(_) => vec![],
            Self::Not(a) | Self::Reduce(_, a) | Self::Slice(a, _) | Self::Read(_, a) => vec![a],
            Self::Binary(_, a, b) => vec![a, b],
            Self::Mux(condition, a, b) => vec![condition, a, b],
            Self::Concat(ref parts) => parts.clone(),
        }
    }
}

#[derive(Debug, Default, Clone, PartialEq)]
pub struct Graph {
    nodes: Vec<(Node, usize)>,
    known: FxHashMap<(Node, usize), NodeId>,
}

/// The value whose low `width` bits are one.
pub fn ones(width: usize) -> BigUint {
    (BigUint::from(1u8) << width) - 1u8
}

impl Graph {
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0].0
    }

    pub fn width(&self, id: NodeId) -> usize {
        self.nodes[id.0].1
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId)
    }

    pub fn value(&self, id: NodeId) -> Option<&BigUint> {
        match self.node(id) {
            Node::Constant(value) => Some(value),
            _ => None,
        }
    }

    pub fn find(&self, node: &Node, width: usize) -> Option<NodeId> {
        self.known.get(&(node.clone(), width)).copied()
    }

    pub fn is_zero(&self, id: NodeId) -> bool {
        self.value(id).is_some_and(|value| value.bits() == 0)
    }

    pub fn is_ones(&self, id: NodeId) -> bool {
        self.value(id)
            .is_some_and(|value| value.count_ones() == self.width(id) as u64)
    }

    fn intern(&mut self, node: Node, width: usize) -> NodeId {
        assert!(width > 0, "a value needs at least one bit");
        *self.known.entry((node, width)).or_insert_with_key(|key| {
            self.nodes.push(key.clone());
            NodeId(self.nodes.len() - 1)
        })
    }

    /// The low `width` bits of `value`.
    pub fn constant(&mut self, value: impl Into<BigUint>, width: usize) -> NodeId {
        self.intern(Node::Constant(value.into() & ones(width)), width)
    }

    pub fn signal(&mut self, id: SignalId, width: usize) -> NodeId {
        self.intern(Node::Signal(id), width)
    }

    pub fn read(&mut self, memory: MemoryId, address: NodeId, width: usize) -> NodeId {
        self.intern(Node::Read(memory, address), width)
    }

    /// The operation of `node`, which may be another graph's, on `operands` of this one.
    pub fn rebuild(&mut self, node: &Node, width: usize, operands: &[NodeId]) -> NodeId {
        match *node {
            Node::Constant(_) | Node::Signal(_) => self.intern(node.clone(), width),
            Node::Not(_) => self.not(operands[0]),
            Node::Reduce(op, _) => self.reduce(op, operands[0]),
            Node::Binary(op, ..) => self.binary(op, operands[0], operands[1]),
            Node::Mux(..) => self.mux(operands[0], operands[1], operands[2]),
            Node::Slice(_, low) => self.slice(operands[0], low, width),
            Node::Concat(_) => self.concat(operands),
            Node::Read(memory, _) => self.read(memory, operands[0], width),
        }
    }
}
