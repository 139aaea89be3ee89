//! Elaborates a block: its signals, its children and then its kernel.

use super::elaborator::Elaborator;
use super::primitive::{self, Primitive};
use super::symbols::{Outcome, Symbol, Use, Wires};
use super::tree::{SourceAtom, SourceBlock};
use super::{described, stock};
use crate::Error;
use crate::graph::{Node, SignalId, ones};
use crate::netlist::{Direction, Driver, Signal};
use crate::notes::Origin;
use gatepress_hdl::internal::Code;
use rust_hdl::prelude::{AtomKind, Verilog};
use std::collections::HashSet;

impl<'source> Elaborator<'_, 'source> {
    /// Gives the block's ports.
    pub fn block(mut self) -> Result<Vec<(&'source SourceAtom, Wires)>, Error> {
        let (block, mut ports) = (self.source, Vec::new());
        // Ports take their names first, so that a clash never changes one.
        let (outer, inner): (Vec<_>, Vec<_>) = block
            .atoms
            .iter()
            .partition(|atom| atom.kind.is_parameter());
        for atom in outer.into_iter().chain(inner) {
            let (port, usage) = match atom.kind {
                AtomKind::InputParameter => (Some(Direction::Input), Use::ReadOnly),
                AtomKind::OutputParameter => (Some(Direction::Output), Use::Variable),
                _ => (None, Use::Variable),
            };
            if atom.kind == AtomKind::Constant {
                self.bind_constant(&atom.name, atom)?;
                continue;
            }
            let is_top_port = port.is_some() && self.scope == 0;
            let wires = self.declare(
                &atom.name,
                atom,
                port,
                self.splits_structs() && !is_top_port,
            )?;
            self.bind(atom.name.clone(), atom, wires, usage);
            ports.extend(port.map(|_| (atom, wires)));
        }

        let mut primitives = Vec::new();
        for child in &block.children {
            match self.primitive_in(child, &child.name)? {
                Some(primitive) => {
                    self.declare_primitive(child, &primitive)?;
                    primitives.push((child, primitive));
                }
                None => self.instantiate(child)?,
            }
        }

        // Only the top block can be a primitive itself; any other is inlined in its parent.
        if let Some(primitive) = self.primitive_in(block, "")? {
            return self
                .connect_primitive(None, primitive, &HashSet::new())
                .map(|()| ports);
        }
        let referenced = self.run_kernel()?;
        for (child, primitive) in primitives {
            self.connect_primitive(Some(child), primitive, &referenced)?;
        }
        Ok(ports)
    }

    fn primitive_in(&self, block: &SourceBlock, name: &str) -> Result<Option<Primitive>, Error> {
        let primitive = match &block.code {
            Code::Kernel(_) | Code::Stock(Verilog::Empty | Verilog::Combinatorial(_)) => {
                return Ok(None);
            }
            Code::Stock(Verilog::Custom(text)) if block.children.is_empty() => {
                primitive::recognise(text)
            }
            Code::Stock(_) => None,
        };
        let refusal = "it is hand-written Verilog, and no register or memory";
        primitive
            .map(Some)
            .ok_or_else(|| self.unsupported(name, refusal))
    }

    fn instantiate(&mut self, child: &'source SourceBlock) -> Result<(), Error> {
        let name = self.names.claim(&child.name);
        let is_index = |part: &&str| part.bytes().all(|digit| digit.is_ascii_digit());
        let field = Vec::from_iter(child.name.split('$').filter(|part| !is_index(part)));
        let held_at = self.line_of(&child.name);
        let inner = Elaborator::open(
            self.netlist,
            child,
            name.clone(),
            field.join("_"),
            Some(self.scope),
        );
        let inner_scope = inner.scope;
        inner.netlist.scopes[inner_scope].notes.held_at = held_at;
        for (atom, wires) in inner.block()? {
            self.bind_port(child, atom, wires);
        }
        // Verilator's lint objects to a signal that has the name of its own instance.
        let hides = |signal: &Signal| signal.scope == inner_scope && signal.name == name;
        if self.netlist.signals.iter().any(hides) {
            self.netlist.scopes[inner_scope].name = self.names.claim(&format!("{name}_block"));
        }
        for atom in child
            .atoms
            .iter()
            .filter(|atom| atom.kind == AtomKind::Constant)
        {
            self.bind_constant(&format!("{}${}", child.name, atom.name), atom)?;
        }
        Ok(())
    }

    /// A stock kernel has no lines, so its nodes, from `first` on, go by the field that holds it.
    fn note_stock_logic(&mut self, first: usize) {
        let (scope, place) = (self.scope, self.line_of(""));
        for node in self.netlist.graph.ids().skip(first) {
            self.netlist.origins.insert(node, Origin { scope, place });
            let is_choice = matches!(self.netlist.graph.node(node), Node::Mux(..));
            self.netlist.scopes[scope].notes.hides_branches |= is_choice;
        }
    }

    /// Drives the signals that the kernel assigns, and gives those that it reads.
    fn run_kernel(&mut self) -> Result<HashSet<SignalId>, Error> {
        let Outcome {
            assigned,
            referenced,
        } = match &self.source.code {
            Code::Kernel(kernel) => {
                described::adopt(self.netlist, self.scope, &self.symbols, kernel)
                    .map_err(|problem| self.unsupported("", &problem))?
            }
            Code::Stock(Verilog::Combinatorial(statements)) => {
                let first = self.netlist.graph.ids().len();
                let outcome = stock::run(&mut self.netlist.graph, &self.symbols, statements)
                    .map_err(|(target, problem)| self.unsupported(&target, &problem))?;
                self.note_stock_logic(first);
                outcome
            }
            Code::Stock(_) => Outcome::default(),
        };

        for (name, &Symbol { node, signal, .. }) in &self.symbols.by_name {
            let Some((wires, usage)) = signal else {
                continue;
            };
            let is_needed =
                usage == Use::ChildInput || self.netlist.signal(wires.first).port.is_some();
            match assigned.get(&wires.first) {
                Some((value, certain)) if *certain == ones(self.netlist.graph.width(node)) => {
                    for id in wires.ids() {
                        let wire = &mut self.netlist.signals[id.0];
                        wire.driver = Driver::Wire(self.netlist.graph.slice(
                            *value,
                            wire.atom_low,
                            wire.width,
                        ));
                    }
                }
                Some(_) => {
                    return Err(Error::Latch {
                        signal: self.place(name),
                    });
                }
                None if usage != Use::ReadOnly
                    && (is_needed || referenced.contains(&wires.first)) =>
                {
                    return Err(Error::Undriven {
                        signal: self.place(name),
                    });
                }
                None => {}
            }
        }
        Ok(referenced)
    }
}
