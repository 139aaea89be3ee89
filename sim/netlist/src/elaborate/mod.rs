//! From a rust-hdl design to a [`Netlist`].

mod checks;
mod expression;
mod inline;
mod kernel;
mod primitive;
mod symbols;
mod tree;

pub use tree::sample_atoms;

use crate::Error;
use crate::graph::{SignalId, ones};
use crate::names::Names;
use crate::netlist::{Direction, Driver, Netlist, Scope, Signal};
use kernel::Kernel;
use primitive::Primitive;
use rust_hdl::prelude::{AtomKind, Block, TypeKind, Verilog};
use symbols::{Symbol, Symbols, Use};
use tree::{SourceAtom, SourceBlock};

impl Netlist {
    /// Reads `design`, whose top module gets the name `name`.
    ///
    /// # Errors
    /// For a latch, an unassigned signal, a combinational loop, a second or gated clock, an `InOut`
    /// signal, and hand-written Verilog other than that of rust-hdl's registers and memories.
    pub fn elaborate(name: &str, design: &impl Block) -> Result<Self, Error> {
        let top = tree::read_tree(name, design).ok_or_else(|| Error::Unsupported {
            place: name.to_owned(),
            construct: "the top of a design must derive `LogicBlock`".to_owned(),
        })?;
        let mut netlist = Self::default();
        let name = Names::default().claim(name);
        for (_, id) in Elaborator::open(&mut netlist, name.clone(), name, None).block(&top)? {
            if netlist.signal(id).port == Some(Direction::Input) {
                netlist.signals[id.0].driver = Driver::Outside;
            }
        }
        checks::refuse_loops(&netlist)?;
        netlist.clock = checks::find_clock(&netlist)?;
        Ok(netlist)
    }
}

/// Elaborates one block into one scope.
struct Elaborator<'a> {
    netlist: &'a mut Netlist,
    scope: usize,
    names: Names,
    symbols: Symbols,
}

impl<'a> Elaborator<'a> {
    fn open(netlist: &'a mut Netlist, name: String, field: String, parent: Option<usize>) -> Self {
        netlist.scopes.push(Scope {
            name,
            field,
            parent,
        });
        Self {
            scope: netlist.scopes.len() - 1,
            netlist,
            names: Names::default(),
            symbols: Symbols::default(),
        }
    }

    /// Gives the block's ports.
    fn block(mut self, block: &SourceBlock) -> Result<Vec<(&SourceAtom, SignalId)>, Error> {
        let mut ports = Vec::new();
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
            let id = self.declare(&atom.name, atom, port)?;
            self.bind(atom.name.clone(), atom, id, usage);
            ports.extend(port.map(|_| (atom, id)));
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

        let referenced = match self.primitive_in(block, "")? {
            // Only the top block can be a primitive itself; any other is inlined in its parent.
            Some(primitive) => return self.connect_primitive("", primitive, &[]).map(|()| ports),
            None => self.run_kernel(&block.code)?,
        };
        for (child, primitive) in primitives {
            self.connect_primitive(&format!("{}$", child.name), primitive, &referenced)?;
        }
        Ok(ports)
    }

    fn primitive_in(&self, block: &SourceBlock, name: &str) -> Result<Option<Primitive>, Error> {
        let primitive = match &block.code {
            Verilog::Empty | Verilog::Combinatorial(_) => return Ok(None),
            Verilog::Custom(text) if block.children.is_empty() => primitive::recognise(text),
            _ => None,
        };
        let refusal = "it is hand-written Verilog, and no register or memory";
        primitive
            .map(Some)
            .ok_or_else(|| self.unsupported(name, refusal))
    }

    fn instantiate(&mut self, child: &SourceBlock) -> Result<(), Error> {
        let name = self.names.claim(&child.name);
        let is_index = |part: &&str| part.bytes().all(|digit| digit.is_ascii_digit());
        let field: Vec<_> = child
            .name
            .split('$')
            .filter(|part| !is_index(part))
            .collect();
        let inner = Elaborator::open(
            self.netlist,
            name.clone(),
            field.join("_"),
            Some(self.scope),
        );
        let inner_scope = inner.scope;
        for (atom, id) in inner.block(child)? {
            self.bind(
                format!("{}${}", child.name, atom.name),
                atom,
                id,
                child_use(atom),
            );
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

    /// Adds a signal that nothing drives yet.
    fn declare(
        &mut self,
        name: &str,
        atom: &SourceAtom,
        port: Option<Direction>,
    ) -> Result<SignalId, Error> {
        self.check_atom(name, atom)?;
        self.netlist.signals.push(Signal {
            scope: self.scope,
            name: self.names.claim(name),
            width: atom.width,
            port,
            is_clock: atom.descriptor.name == "clock",
            variants: match &atom.descriptor.kind {
                TypeKind::Enum(variants) => variants.clone(),
                _ => Vec::new(),
            },
            atom: atom.ordinal,
            driver: Driver::Omitted,
        });
        Ok(SignalId(self.netlist.signals.len() - 1))
    }

    fn check_atom(&self, name: &str, atom: &SourceAtom) -> Result<(), Error> {
        match atom.kind {
            AtomKind::InOutParameter => Err(self.unsupported(name, "it is an `InOut` signal")),
            _ if atom.width == 0 => Err(self.unsupported(name, "it has no bits")),
            _ => Ok(()),
        }
    }

    fn bind(&mut self, name: String, atom: &SourceAtom, id: SignalId, usage: Use) {
        let node = self.netlist.graph.signal(id, atom.width);
        self.symbols
            .add(name, node, &atom.descriptor, Some((id, usage)));
    }

    fn bind_constant(&mut self, name: &str, atom: &SourceAtom) -> Result<(), Error> {
        self.check_atom(name, atom)?;
        let node = self.netlist.graph.constant(atom.value.clone(), atom.width);
        self.symbols
            .add(name.to_owned(), node, &atom.descriptor, None);
        Ok(())
    }

    /// Drives the signals that the kernel assigns, and gives those that it reads.
    fn run_kernel(&mut self, code: &Verilog) -> Result<Vec<SignalId>, Error> {
        let mut kernel = Kernel::new(&mut self.netlist.graph, &self.symbols);
        let outcome = match code {
            Verilog::Combinatorial(statements) => kernel.run(statements),
            _ => Ok(()),
        };
        let Kernel {
            assigned,
            referenced,
            target,
            ..
        } = kernel;
        outcome.map_err(|construct| self.unsupported(&target.unwrap_or_default(), &construct))?;

        for (name, &Symbol { signal, .. }) in &self.symbols.by_name {
            let Some((id, usage)) = signal else { continue };
            let is_needed = usage == Use::ChildInput || self.netlist.signal(id).port.is_some();
            match assigned.get(&id) {
                Some(last) if last.certain == ones(self.netlist.signal(id).width) => {
                    self.netlist.signals[id.0].driver = Driver::Wire(last.value);
                }
                Some(_) => {
                    return Err(Error::Latch {
                        signal: self.place(name),
                    });
                }
                None if usage != Use::ReadOnly && (is_needed || referenced.contains(&id)) => {
                    return Err(Error::Undriven {
                        signal: self.place(name),
                    });
                }
                None => {}
            }
        }
        Ok(referenced.into_iter().collect())
    }

    /// The path from the top to `name` in this block, or to the block if `name` is empty.
    fn place(&self, name: &str) -> String {
        let mut parts = vec![self.netlist.name().to_owned()];
        parts.extend(self.netlist.instances(self.scope));
        parts.extend(
            name.split('$')
                .filter(|part| !part.is_empty())
                .map(str::to_owned),
        );
        parts.join(".")
    }

    fn unsupported(&self, name: &str, construct: &str) -> Error {
        Error::Unsupported {
            place: self.place(name),
            construct: construct.to_owned(),
        }
    }
}

/// How a parent may use a child's port.
fn child_use(atom: &SourceAtom) -> Use {
    match atom.kind {
        AtomKind::InputParameter => Use::ChildInput,
        _ => Use::ReadOnly,
    }
}
