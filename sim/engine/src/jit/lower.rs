//! From a flat netlist to the stores of machine words that make up one cycle.

use super::place::{Place, limb_widths, low_bits};
use super::state::{Checks, Layout};
use super::wide::Limbs;
use super::word::{Op, Word, Words};
use crate::{Pins, Role};
use gatepress_netlist::internal::{BinaryOp, Flat, Node, NodeId, ReduceOp, SignalId};
use std::collections::HashMap;

/// One store. All of a cycle's stores act at once, on values from before any of them.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Update {
    pub place: Place,
    /// The entry, where the place is a table.
    pub index: Option<Word>,
    pub value: Word,
    /// The index, or for a register the value, with which the store changes nothing.
    pub idle: Option<Word>,
}

impl Update {
    pub fn is_idle(&self) -> bool {
        self.idle == Some(self.index.unwrap_or(self.value))
    }

    /// The same store, of other words.
    pub fn map(&self, replace: impl Fn(Word) -> Word) -> Self {
        Self {
            place: self.place,
            index: self.index.map(&replace),
            value: replace(self.value),
            idle: self.idle.map(&replace),
        }
    }

    pub fn operands(&self) -> impl Iterator<Item = Word> + use<> {
        self.index.into_iter().chain([self.value])
    }
}

pub(crate) struct Lowered {
    pub words: Words,
    pub updates: Vec<Update>,
    /// An input that is named like a reset, and so is seldom high.
    pub reset: Option<Word>,
}

/// `signals` are those behind `pins`, and were the ones observed in `flat`.
pub(crate) fn lower(
    flat: &Flat,
    layout: &Layout,
    pins: &Pins,
    signals: &[SignalId],
    starts_random: bool,
) -> Lowered {
    let mut lowering = Lowering {
        flat,
        layout,
        words: Words::default(),
        sources: HashMap::new(),
        limbs: Vec::new(),
        updates: Vec::new(),
    };
    let reset = lowering.load_inputs(pins, signals);
    for (id, register) in &flat.registers {
        let load = |(limb, width)| {
            lowering
                .words
                .load(Place::Register(layout.registers[id] + limb), width)
        };
        let limbs = limb_widths(flat.graph.width(register.next))
            .enumerate()
            .map(load)
            .collect();
        lowering.sources.insert(*id, limbs);
    }
    for node in flat.graph.ids() {
        let limbs = lowering.node(node);
        lowering.limbs.push(limbs);
    }
    lowering.store_outputs(pins);
    lowering.store_registers(starts_random);
    lowering.store_memories();
    if let Some(checks) = layout.checks {
        lowering.store_checks(checks, starts_random);
    }
    Lowered {
        words: lowering.words,
        updates: lowering.updates,
        reset,
    }
}

struct Lowering<'a> {
    flat: &'a Flat,
    layout: &'a Layout,
    words: Words,
    /// The inputs and the registers.
    sources: HashMap<SignalId, Limbs>,
    /// The value of each node so far.
    limbs: Vec<Limbs>,
    updates: Vec<Update>,
}

impl Lowering<'_> {
    /// Gives the reset.
    fn load_inputs(&mut self, pins: &Pins, signals: &[SignalId]) -> Option<Word> {
        let mut reset = None;
        for (pin, &signal) in pins
            .iter()
            .zip(signals)
            .filter(|(pin, _)| pin.role == Role::Input)
        {
            // Stray bits from the caller must not reach an index into the state.
            let raw: Limbs = pin
                .words
                .clone()
                .map(|word| self.words.load(Place::Pin(word), 64))
                .collect();
            let limbs = self.words.trim(&raw, pin.width);
            if pin.width == 1 && matches!(pin.name.as_str(), "rst" | "reset") {
                reset = Some(limbs[0]);
            }
            self.sources.insert(signal, limbs);
        }
        reset
    }

    fn node(&mut self, id: NodeId) -> Limbs {
        let (graph, words) = (&self.flat.graph, &mut self.words);
        let (width, of) = (graph.width(id), |node: NodeId| &self.limbs[node.0][..]);
        match *graph.node(id) {
            Node::Constant(ref value) => {
                let mut digits = value.iter_u64_digits();
                limb_widths(width)
                    .map(|_| words.constant(digits.next().unwrap_or(0)))
                    .collect()
            }
            Node::Signal(signal) => self.sources[&signal].clone(),
            Node::Not(a) => words.invert(of(a), width),
            Node::Reduce(ReduceOp::Parity, a) => vec![words.parity(of(a), graph.width(a))],
            Node::Reduce(ReduceOp::Any, a) => {
                let none = words.is_zero(of(a));
                vec![words.not(none)]
            }
            Node::Reduce(ReduceOp::All, a) => {
                let ones: Limbs = limb_widths(graph.width(a))
                    .map(|width| words.constant(low_bits(width)))
                    .collect();
                vec![words.equal(of(a), &ones)]
            }
            Node::Binary(op, a, b) => {
                let (a, b) = (of(a), of(b));
                let untrimmed = match op {
                    BinaryOp::Add => words.add_or_subtract(Op::Add, a, b),
                    BinaryOp::Sub => words.add_or_subtract(Op::Sub, a, b),
                    BinaryOp::Mul => words.each(Op::Mul, a, b),
                    BinaryOp::And => words.each(Op::And, a, b),
                    BinaryOp::Or => words.each(Op::Or, a, b),
                    BinaryOp::Xor => words.each(Op::Xor, a, b),
                    BinaryOp::ShiftLeft => words.shift(Op::Shl, a, b),
                    BinaryOp::ShiftRight => words.shift(Op::Shr, a, b),
                    BinaryOp::Equal => vec![words.equal(a, b)],
                    BinaryOp::Less => vec![words.less(a, b)],
                };
                words.trim(&untrimmed, width)
            }
            Node::Mux(condition, a, b) => words.choose(of(condition)[0], of(a), of(b)),
            Node::Slice(a, low) => words.field(of(a), low, width),
            Node::Concat(ref parts) => {
                let (mut whole, mut low) = (vec![words.constant(0); width.div_ceil(64)], 0);
                for &part in parts {
                    words.place(&mut whole, of(part), low);
                    low += graph.width(part);
                }
                whole
            }
            Node::Read(memory, address) => {
                let tables = &self.layout.tables[&memory];
                tables
                    .iter()
                    .map(|&table| words.fetch(table, of(address)[0]))
                    .collect()
            }
        }
    }

    fn store_outputs(&mut self, pins: &Pins) {
        for (pin, node) in pins
            .iter()
            .zip(&self.flat.observed)
            .filter(|(pin, _)| pin.role != Role::Input)
        {
            for (word, &value) in pin.words.clone().zip(&self.limbs[node.0]) {
                self.updates.push(Update {
                    place: Place::Pin(word),
                    index: None,
                    value,
                    idle: None,
                });
            }
        }
    }

    fn store_registers(&mut self, spoil_collisions: bool) {
        for (id, register) in &self.flat.registers {
            let mut next = self.limbs[register.next.0].clone();
            if spoil_collisions && let Some(collides) = self.collision(register.next) {
                let spoilt = self
                    .words
                    .invert(&next, self.flat.graph.width(register.next));
                next = self.words.choose(collides, &spoilt, &next);
            }
            for (limb, (value, &held)) in next.into_iter().zip(&self.sources[id]).enumerate() {
                let place = Place::Register(self.layout.registers[id] + limb);
                self.updates.push(Update {
                    place,
                    index: None,
                    value,
                    idle: Some(held),
                });
            }
        }
    }

    /// If `next` is a block RAM's read, whether it meets a write of the same word.
    fn collision(&mut self, next: NodeId) -> Option<Word> {
        let (graph, bit) = (&self.flat.graph, |node: NodeId| self.limbs[node.0][0]);
        let (reads, read) = match *graph.node(next) {
            Node::Mux(enable, read, _) => (bit(enable), read),
            _ => (self.words.constant(1), next),
        };
        let Node::Read(memory, address) = *graph.node(read) else {
            return None;
        };
        let memory = &self.flat.memories[&memory];
        let write = memory.write.filter(|_| memory.collision_undefined)?;
        let same_word = self
            .words
            .binary(Op::Equal, bit(address), bit(write.address));
        Some(
            self.words
                .fold(Op::And, &[reads, bit(write.enable), same_word]),
        )
    }

    /// Random values break assertions, so from those they count only once the design has been reset.
    fn store_checks(&mut self, checks: Checks, starts_random: bool) {
        let (words, bit) = (&mut self.words, |node: NodeId| self.limbs[node.0][0]);
        let mut store = |word, value, held| {
            self.updates.push(Update {
                place: Place::Register(word),
                index: None,
                value,
                idle: Some(held),
            });
        };
        let none = words.constant(0);
        let mut failed = none;
        for (number, group) in self.flat.assertions.chunks(Checks::GROUP).enumerate() {
            let flag = |(place, &(fails, _))| words.immediate(Op::Shl, bit(fails), place);
            let flags: Vec<_> = (0..).zip(group).map(flag).collect();
            let flags = words.fold(Op::Or, &flags);
            let numbered = words.immediate(Op::Or, flags, (number as u64) << Checks::GROUP);
            let all_hold = words.is_zero(&[flags]);
            failed = match number {
                0 => flags,
                _ => words.select(all_hold, failed, numbered),
            };
        }
        if let Some(reset) = self.flat.reset.filter(|_| starts_random) {
            let was_reset = words.load(Place::Register(checks.was_reset), 1);
            store(
                checks.was_reset,
                words.binary(Op::Or, was_reset, bit(reset)),
                was_reset,
            );
            failed = words.select(was_reset, failed, none);
        }
        // The engine clears the word as soon as it is set.
        store(checks.failed, failed, none);
    }

    fn store_memories(&mut self) {
        for (id, memory) in &self.flat.memories {
            let Some(port) = memory.write else { continue };
            let (enable, address) = (self.limbs[port.enable.0][0], self.limbs[port.address.0][0]);
            for (&table, &value) in self.layout.tables[id].iter().zip(&self.limbs[port.data.0]) {
                let spare = self.words.constant(table.entries as u64);
                let index = Some(self.words.select(enable, address, spare));
                self.updates.push(Update {
                    place: Place::Table(table),
                    index,
                    value,
                    idle: Some(spare),
                });
            }
        }
    }
}
