//! One block while it is elaborated, and the signals that it declares.

use super::symbols::{Symbol, Symbols, Use, Wires};
use super::tree::{SourceAtom, SourceBlock, SourceField, join_docs};
use crate::Error;
use crate::graph::SignalId;
use crate::names::Names;
use crate::netlist::{Direction, Driver, Netlist, Scope, Signal};
use crate::notes::{Notes, Place};
use gatepress_hdl::internal::Code;
use rust_hdl::prelude::{AtomKind, TypeKind};

/// Elaborates one block into one scope.
pub(super) struct Elaborator<'netlist, 'source> {
    pub netlist: &'netlist mut Netlist,
    pub source: &'source SourceBlock,
    pub scope: usize,
    pub names: Names,
    pub symbols: Symbols<'source>,
}

impl<'netlist, 'source> Elaborator<'netlist, 'source> {
    pub fn open(
        netlist: &'netlist mut Netlist,
        source: &'source SourceBlock,
        name: String,
        field: String,
        parent: Option<usize>,
    ) -> Self {
        let notes = Notes {
            doc: source.doc,
            ..Notes::default()
        };
        netlist.scopes.push(Scope {
            name,
            field,
            parent,
            notes,
        });
        Self {
            scope: netlist.scopes.len() - 1,
            netlist,
            source,
            names: Names::default(),
            symbols: Symbols::default(),
        }
    }

    /// Whether a struct in this block becomes a signal for each field, which reads far better. A stock
    /// block's signals keep the names that rust-hdl gives them.
    pub fn splits_structs(&self) -> bool {
        matches!(self.source.code, Code::Kernel(_))
    }

    /// Adds the wires of `atom`, which nothing drives yet.
    pub fn declare(
        &mut self,
        name: &str,
        atom: &SourceAtom,
        port: Option<Direction>,
        is_split: bool,
    ) -> Result<Wires, Error> {
        self.check_atom(name, atom)?;
        let whole = [SourceField {
            width: atom.width,
            ..SourceField::default()
        }];
        let is_struct = matches!(atom.descriptor.kind, TypeKind::Composite(_));
        let adds_up = atom.fields.iter().map(|field| field.width).sum::<usize>() == atom.width;
        let fields = match adds_up && (is_split || !is_struct) {
            true => &atom.fields[..],
            false => &whole,
        };
        let place = self.line_of(name);
        let (first, mut atom_low) = (SignalId(self.netlist.signals.len()), 0);
        for field in fields {
            self.netlist.signals.push(Signal {
                scope: self.scope,
                name: self.names.claim(&format!("{name}{}", field.suffix)),
                width: field.width,
                port,
                is_clock: atom.descriptor.name == "clock",
                variants: field.variants.clone(),
                atom: atom.ordinal,
                atom_low,
                doc: join_docs(if atom_low == 0 { &atom.doc } else { "" }, &field.doc),
                place,
                driver: Driver::Omitted,
            });
            atom_low += field.width;
        }
        let count = fields.len();
        Ok(Wires { first, count })
    }

    /// The line that declares an atom or a child, or failing that the block.
    pub fn line_of(&self, name: &str) -> Option<Place> {
        let Code::Kernel(kernel) = &self.source.code else {
            return self.netlist.scopes[self.scope].notes.held_at;
        };
        let (header, field) = (&kernel.header, name.split('$').next());
        let own = header.fields.iter().find(|own| Some(own.0) == field);
        Some(own.map_or(header.place, |&(_, line)| Place {
            line,
            ..header.place
        }))
    }

    fn check_atom(&self, name: &str, atom: &SourceAtom) -> Result<(), Error> {
        match atom.kind {
            AtomKind::InOutParameter => Err(self.unsupported(name, "it is an `InOut` signal")),
            _ if atom.width == 0 => Err(self.unsupported(name, "it has no bits")),
            _ => Ok(()),
        }
    }

    pub fn bind(&mut self, name: String, atom: &'source SourceAtom, wires: Wires, usage: Use) {
        let Netlist { graph, signals, .. } = &mut *self.netlist;
        let nodes = Vec::from_iter(wires.ids().map(|id| graph.signal(id, signals[id.0].width)));
        let symbol = Symbol {
            node: graph.concat(&nodes),
            descriptor: &atom.descriptor,
            signal: Some((wires, usage)),
        };
        self.symbols.add(name, atom.address, symbol);
    }

    /// Binds a port of a child, for its parent.
    pub fn bind_port(&mut self, child: &SourceBlock, atom: &'source SourceAtom, wires: Wires) {
        let usage = match atom.kind {
            AtomKind::InputParameter => Use::ChildInput,
            _ => Use::ReadOnly,
        };
        self.bind(format!("{}${}", child.name, atom.name), atom, wires, usage);
    }

    pub fn bind_constant(&mut self, name: &str, atom: &'source SourceAtom) -> Result<(), Error> {
        self.check_atom(name, atom)?;
        let symbol = Symbol {
            node: self.netlist.graph.constant(atom.value.clone(), atom.width),
            descriptor: &atom.descriptor,
            signal: None,
        };
        self.symbols.add(name.to_owned(), atom.address, symbol);
        Ok(())
    }

    /// The path from the top to `name` in this block, or to the block if `name` is empty.
    pub fn place(&self, name: &str) -> String {
        let mut parts = vec![self.netlist.name().to_owned()];
        parts.extend(self.netlist.instances(self.scope));
        parts.extend(
            name.split('$')
                .filter(|part| !part.is_empty())
                .map(str::to_owned),
        );
        parts.join(".")
    }

    pub fn unsupported(&self, name: &str, construct: &str) -> Error {
        Error::Unsupported {
            place: self.place(name),
            construct: construct.to_owned(),
        }
    }
}
