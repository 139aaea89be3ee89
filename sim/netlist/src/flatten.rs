//! Dissolves the hierarchy, leaving only the logic that chosen signals depend on.

use crate::Error;
use crate::graph::{BinaryOp, Graph, MemoryId, Node, NodeId, SignalId};
use crate::netlist::{Driver, Memory, Netlist, SignalInfo, WritePort};
use crate::notes::failure;
use num_bigint::BigUint;
use std::collections::{BTreeMap, HashMap, HashSet};

/// One cycle of a design, as functions of its inputs, registers and memories.
#[derive(Debug, Default)]
pub struct Flat {
    /// Its only signals are the top block's inputs and the registers.
    pub graph: Graph,
    /// The value of each signal that was asked for. The clock is low.
    pub observed: Vec<NodeId>,
    pub registers: BTreeMap<SignalId, FlatRegister>,
    pub memories: BTreeMap<MemoryId, Memory>,
    /// For each assertion, whether it fails in this cycle, and what to say if it does.
    pub assertions: Vec<(NodeId, String)>,
    /// The top block's `rst`, if there are assertions to wait for it.
    pub reset: Option<NodeId>,
}

#[derive(Debug)]
pub struct FlatRegister {
    pub next: NodeId,
    pub initial: BigUint,
}

#[doc(hidden)]
impl Netlist {
    /// The signals at `paths`.
    pub fn find_signals(&self, paths: &[String]) -> Result<Vec<(SignalId, SignalInfo)>, Error> {
        let ids: HashMap<_, _> = self.signal_ids().map(|id| (self.path(id), id)).collect();
        let find = |path: &String| match ids.get(path) {
            Some(&id) => Ok((id, self.info(id))),
            None => Err(Error::NoSuchSignal { path: path.clone() }),
        };
        paths.iter().map(find).collect()
    }

    /// A signal's place among the atoms that `Block::accept` visits, and its lowest bit in that atom.
    pub fn atom(&self, signal: SignalId) -> (usize, usize) {
        (self.signal(signal).atom, self.signal(signal).atom_low)
    }

    pub fn has_assertions(&self) -> bool {
        (self.scopes.iter()).any(|scope| !scope.notes.assertions.is_empty())
    }

    /// One of `signals` that is not computed from any other of them within the cycle.
    pub fn first_in_flow(&self, signals: &[SignalId]) -> Option<SignalId> {
        let driver = |signal: SignalId| match self.signal(signal).driver {
            Driver::Wire(node) => vec![node],
            _ => Vec::new(),
        };
        let mut first = *signals.first()?;
        let (mut waiting, mut seen) = (driver(first), HashSet::new());
        while let Some(node) = waiting.pop() {
            match *self.graph.node(node) {
                Node::Signal(signal) if signals.contains(&signal) => {
                    (first, waiting) = (signal, driver(signal));
                    seen.clear();
                }
                _ if seen.insert(node) => waiting.extend(self.dependencies(node)),
                _ => {}
            }
        }
        Some(first)
    }

    pub fn flatten(&self, observed: &[SignalId]) -> Flat {
        let mut flattener = Flattener {
            netlist: self,
            flat: Flat::default(),
            copies: HashMap::new(),
            pending: Vec::new(),
            reached: HashSet::new(),
        };
        for &signal in observed {
            let node = match self.signal(signal).driver {
                Driver::Wire(node) => flattener.copy(node),
                _ => flattener.source(signal),
            };
            flattener.flat.observed.push(node);
        }
        flattener.add_assertions();
        while let Some(state) = flattener.pending.pop() {
            flattener.add_state(state);
        }
        flattener.flat
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum State {
    Register(SignalId),
    Memory(MemoryId),
}

struct Flattener<'a> {
    netlist: &'a Netlist,
    flat: Flat,
    copies: HashMap<NodeId, NodeId>,
    pending: Vec<State>,
    reached: HashSet<State>,
}

impl Flattener<'_> {
    fn reach(&mut self, state: State) {
        if self.reached.insert(state) {
            self.pending.push(state);
        }
    }

    /// The value of an input or a register.
    fn source(&mut self, signal: SignalId) -> NodeId {
        if Some(signal) == self.netlist.clock {
            return self.flat.graph.constant(false, 1);
        }
        self.reach(State::Register(signal));
        let width = self.netlist.signal(signal).width;
        self.flat.graph.signal(signal, width)
    }

    /// Keeps its own stack, because a long chain of logic would overflow the thread's.
    fn copy(&mut self, root: NodeId) -> NodeId {
        let graph = &self.netlist.graph;
        let mut stack = vec![root];
        while let Some(&id) = stack.last() {
            let needs = self.netlist.dependencies(id);
            let waiting = stack.len();
            stack.extend(needs.iter().filter(|need| !self.copies.contains_key(need)));
            if stack.len() > waiting {
                continue;
            }
            stack.pop();
            let operands: Vec<_> = needs.iter().map(|need| self.copies[need]).collect();
            let copy = match graph.node(id) {
                &Node::Signal(signal) if operands.is_empty() => self.source(signal),
                Node::Signal(_) => operands[0],
                node => {
                    if let &Node::Read(memory, _) = node {
                        self.reach(State::Memory(memory));
                    }
                    self.flat.graph.rebuild(node, graph.width(id), &operands)
                }
            };
            self.copies.insert(id, copy);
        }
        self.copies[&root]
    }

    fn add_assertions(&mut self) {
        let netlist = self.netlist;
        let design_reset = netlist.reset().filter(|_| netlist.has_assertions());
        let design_reset = design_reset.map(|reset| self.source(reset));
        for scope in 0..netlist.scopes.len() {
            for assertion in netlist.assertions_of(scope) {
                let mut fails = self.copy(assertion.fails);
                let own_reset = assertion.reset.map(|reset| self.copy(reset));
                for reset in own_reset.into_iter().chain(design_reset) {
                    let counts = self.flat.graph.not(reset);
                    fails = self.flat.graph.binary(BinaryOp::And, fails, counts);
                }
                let mut report = failure(assertion.message, assertion.place);
                if scope != 0 {
                    report += &format!(" (in {})", netlist.instances(scope).join("."));
                }
                self.flat.assertions.push((fails, report));
            }
        }
        self.flat.reset = netlist.clock.and(design_reset);
    }

    fn add_state(&mut self, state: State) {
        match state {
            State::Register(signal) => {
                if let Driver::Register { next, initial, .. } = &self.netlist.signal(signal).driver
                {
                    let (next, initial) = (self.copy(*next), initial.clone());
                    let register = FlatRegister { next, initial };
                    self.flat.registers.insert(signal, register);
                }
            }
            State::Memory(id) => {
                let mut memory = self.netlist.memories[id.0].clone();
                memory.write = memory.write.map(|port| WritePort {
                    clock: port.clock,
                    enable: self.copy(port.enable),
                    address: self.copy(port.address),
                    data: self.copy(port.data),
                });
                self.flat.memories.insert(id, memory);
            }
        }
    }
}

impl Netlist {
    /// The nodes that `id` is computed from within one cycle, looking through wires.
    pub(crate) fn dependencies(&self, id: NodeId) -> Vec<NodeId> {
        match self.graph.node(id) {
            &Node::Signal(signal) => match self.signal(signal).driver {
                Driver::Wire(driver) => vec![driver],
                _ => vec![],
            },
            node => node.operands(),
        }
    }
}
