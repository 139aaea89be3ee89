//! The signals that one block's kernel may use, and what the kernel makes of them.

use crate::graph::{NodeId, SignalId};
use num_bigint::BigUint;
use rust_hdl::prelude::TypeDescriptor;
use std::collections::{BTreeMap, HashMap, HashSet};

/// How a kernel may use a signal, and what `.val()` gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    /// Driven elsewhere: an own input or a child's output.
    ReadOnly,
    /// A local or an own output. It reads as the latest assignment.
    Variable,
    /// A child's input. It reads as its settled value, wherever the assignments are.
    ChildInput,
}

/// The netlist's signals for one of the source's: just one, or one for each field, the lowest first.
#[derive(Clone, Copy)]
pub(super) struct Wires {
    pub first: SignalId,
    pub count: usize,
}

impl Wires {
    pub fn ids(self) -> impl Iterator<Item = SignalId> {
        (self.first.0..self.first.0 + self.count).map(SignalId)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Symbol<'a> {
    /// The constant, or the signal's settled value.
    pub node: NodeId,
    pub descriptor: &'a TypeDescriptor,
    pub signal: Option<(Wires, Use)>,
}

#[derive(Default)]
pub(super) struct Symbols<'a> {
    pub by_name: BTreeMap<String, Symbol<'a>>,
    by_address: HashMap<usize, Symbol<'a>>,
}

impl<'a> Symbols<'a> {
    pub fn add(&mut self, name: String, address: usize, symbol: Symbol<'a>) {
        self.by_name.insert(name, symbol);
        self.by_address.insert(address, symbol);
    }

    pub fn at(&self, address: usize) -> Option<Symbol<'a>> {
        self.by_address.get(&address).copied()
    }
}

/// What a kernel does. Each signal of the source goes by its first wire.
#[derive(Default)]
pub(super) struct Outcome {
    /// Each value, and the bits of it that every path assigns.
    pub assigned: HashMap<SignalId, (NodeId, BigUint)>,
    /// The signals whose settled value it reads.
    pub referenced: HashSet<SignalId>,
}
