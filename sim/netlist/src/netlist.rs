//! The elaborated design: a tree of scopes whose signals are driven by one graph of expressions.

use crate::graph::{Graph, Node, NodeId, SignalId};
use crate::notes::{Assertion, Notes, Origin, Place};
use num_bigint::BigUint;
use std::collections::BTreeMap;

/// A single-clock design whose only primitives are registers and memories.
#[derive(Debug, Default, Clone)]
pub struct Netlist {
    pub(crate) graph: Graph,
    /// The top block first, and every block before those inside it.
    pub(crate) scopes: Vec<Scope>,
    pub(crate) signals: Vec<Signal>,
    pub(crate) memories: Vec<Memory>,
    pub(crate) clock: Option<SignalId>,
    /// Of the nodes that kernels made.
    pub(crate) origins: BTreeMap<NodeId, Origin>,
}

/// One block, and so one Verilog module.
#[derive(Debug, Clone)]
pub(crate) struct Scope {
    /// The instance's name, or the module's for the top.
    pub name: String,
    /// The field that holds the block, without an array index.
    pub field: String,
    pub parent: Option<usize>,
    pub notes: Notes,
}

#[derive(Debug, Clone)]
pub(crate) struct Signal {
    pub scope: usize,
    /// A legal Verilog name, unique in its scope.
    pub name: String,
    pub width: usize,
    pub port: Option<Direction>,
    pub is_clock: bool,
    /// `Type::Variant` for each value of an enum.
    pub variants: Vec<String>,
    /// Its place among the atoms that `Block::accept` visits.
    pub atom: usize,
    /// Its lowest bit in that atom, which is not zero for the later fields of a struct.
    pub atom_low: usize,
    /// The doc comments of the source, without their marks.
    pub doc: String,
    /// The line of its field, or in a stock block that of the field which holds the block.
    pub place: Option<Place>,
    pub driver: Driver,
}

#[derive(Debug, Clone)]
pub(crate) enum Driver {
    /// An input of the top block.
    Outside,
    Wire(NodeId),
    Register {
        clock: SignalId,
        next: NodeId,
        initial: BigUint,
    },
    /// Nothing refers to it, as with most registers' `d` and `clock` inputs, so it is left out.
    Omitted,
}

/// `2^depth_log2` words, read by [`Node::Read`](crate::graph::Node::Read).
#[derive(Debug, Clone)]
pub struct Memory {
    pub(crate) scope: usize,
    pub(crate) name: String,
    pub(crate) doc: &'static str,
    pub width: usize,
    pub depth_log2: usize,
    /// The words that the source lists. The others start as zero.
    pub contents: BTreeMap<usize, BigUint>,
    pub write: Option<WritePort>,
    /// The design promises not to use a word that it reads at the edge that writes it.
    pub collision_undefined: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct WritePort {
    pub(crate) clock: SignalId,
    pub enable: NodeId,
    pub address: NodeId,
    pub data: NodeId,
}

/// The way a port faces.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Input,
    Output,
}

/// A port, wire or register.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SignalInfo {
    /// The instances that lead to it from the top module.
    pub scope: Vec<String>,
    /// Its name in the Verilog.
    pub name: String,
    pub width: usize,
    /// Set for a port of its own module.
    pub direction: Option<Direction>,
    pub is_clock: bool,
    /// For an enum, the name of each value. Otherwise empty.
    pub states: Vec<String>,
}

impl SignalInfo {
    /// The scope and the name, joined by dots.
    pub fn path(&self) -> String {
        join_path(&self.scope, &self.name)
    }
}

/// A RAM or ROM.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct MemoryInfo {
    /// The instances that lead to it and its name, joined by dots.
    pub path: String,
    pub width: usize,
    pub words: usize,
    pub writable: bool,
}

impl Netlist {
    /// The name of the top module.
    pub fn name(&self) -> &str {
        &self.scopes[0].name
    }

    /// The ports of the top module, the clock among them, in the source's order.
    pub fn ports(&self) -> Vec<SignalInfo> {
        self.ports_of(0).map(|id| self.info(id)).collect()
    }

    /// Every signal that the Verilog declares under a name from the source, scope by scope.
    pub fn signals(&self) -> Vec<SignalInfo> {
        (0..self.scopes.len())
            .flat_map(|scope| self.signals_of(scope))
            .map(|id| self.info(id))
            .collect()
    }

    pub fn memories(&self) -> Vec<MemoryInfo> {
        let describe = |memory: &Memory| MemoryInfo {
            path: join_path(&self.instances(memory.scope), &memory.name),
            width: memory.width,
            words: 1 << memory.depth_log2,
            writable: memory.write.is_some(),
        };
        self.memories.iter().map(describe).collect()
    }

    pub(crate) fn signal(&self, id: SignalId) -> &Signal {
        &self.signals[id.0]
    }

    pub(crate) fn signal_ids(&self) -> impl Iterator<Item = SignalId> + '_ {
        (0..self.signals.len())
            .map(SignalId)
            .filter(|&id| !matches!(self.signal(id).driver, Driver::Omitted))
    }

    pub(crate) fn signals_of(&self, scope: usize) -> impl Iterator<Item = SignalId> + '_ {
        self.signal_ids()
            .filter(move |&id| self.signal(id).scope == scope)
    }

    pub(crate) fn ports_of(&self, scope: usize) -> impl Iterator<Item = SignalId> + '_ {
        self.signals_of(scope)
            .filter(|&id| self.signal(id).port.is_some())
    }

    pub(crate) fn children_of(&self, scope: usize) -> impl Iterator<Item = usize> + '_ {
        (0..self.scopes.len()).filter(move |&child| self.scopes[child].parent == Some(scope))
    }

    /// The top module's input `rst`, if it has one of one bit.
    pub(crate) fn reset(&self) -> Option<SignalId> {
        self.ports_of(0).find(|&id| {
            let port = self.signal(id);
            (&*port.name, port.width, port.port) == ("rst", 1, Some(Direction::Input))
        })
    }

    /// The signal of which `id` is a plain copy, through any number of wires; or else `id` itself.
    pub(crate) fn source_of(&self, mut id: SignalId) -> SignalId {
        while let Driver::Wire(node) = self.signal(id).driver
            && let Node::Signal(source) = *self.graph.node(node)
        {
            id = source;
        }
        id
    }

    /// A block's assertions, but for those that cannot fail.
    pub(crate) fn assertions_of(&self, scope: usize) -> impl Iterator<Item = &Assertion> {
        let all = self.scopes[scope].notes.assertions.iter();
        all.filter(|assertion| !self.graph.is_zero(assertion.fails))
    }

    pub(crate) fn instances(&self, scope: usize) -> Vec<String> {
        let Some(parent) = self.scopes[scope].parent else {
            return Vec::new();
        };
        let mut instances = self.instances(parent);
        instances.push(self.scopes[scope].name.clone());
        instances
    }

    pub(crate) fn path(&self, id: SignalId) -> String {
        let signal = self.signal(id);
        join_path(&self.instances(signal.scope), &signal.name)
    }

    pub(crate) fn info(&self, id: SignalId) -> SignalInfo {
        let signal = self.signal(id);
        let unqualified = |variant: &String| variant.rsplit("::").next().unwrap_or("").to_owned();
        SignalInfo {
            scope: self.instances(signal.scope),
            name: signal.name.clone(),
            width: signal.width,
            direction: signal.port,
            is_clock: signal.is_clock,
            states: signal.variants.iter().map(unqualified).collect(),
        }
    }
}

fn join_path(instances: &[String], name: &str) -> String {
    let prefix: String = instances.iter().map(|name| format!("{name}.")).collect();
    prefix + name
}
