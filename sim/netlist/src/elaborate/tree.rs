//! Reads a design through rust-hdl's probe interface.

use num_bigint::{BigInt, BigUint};
use rust_hdl::prelude::{Atom, AtomKind, Block, Probe, TypeDescriptor, Verilog, VerilogLiteral};

/// A block as the probe saw it.
pub(super) struct SourceBlock {
    /// Its field in its parent. Here and in atoms, `$` stands before an index or an inner field.
    pub name: String,
    pub code: Verilog,
    pub atoms: Vec<SourceAtom>,
    pub children: Vec<SourceBlock>,
}

/// A signal or a constant.
pub(super) struct SourceAtom {
    pub name: String,
    pub kind: AtomKind,
    pub width: usize,
    pub descriptor: TypeDescriptor,
    pub value: BigUint,
    /// Its place in the order of the visit.
    pub ordinal: usize,
}

pub(super) fn read_tree(name: &str, design: &dyn Block) -> Option<SourceBlock> {
    let mut reader = TreeReader::default();
    design.accept(name, &mut reader);
    reader.top
}

#[derive(Default)]
struct TreeReader {
    /// The blocks being read, each with the interfaces that are open in it.
    open: Vec<(SourceBlock, Vec<String>)>,
    atoms_seen: usize,
    top: Option<SourceBlock>,
}

impl TreeReader {
    fn qualify(&self, name: &str) -> String {
        let interfaces = self.open.last().into_iter().flat_map(|(_, open)| open);
        interfaces
            .map(|name| format!("{name}$"))
            .collect::<String>()
            + name
    }
}

impl Probe for TreeReader {
    fn visit_start_scope(&mut self, name: &str, node: &dyn Block) {
        let block = SourceBlock {
            name: self.qualify(name),
            code: node.hdl(),
            atoms: Vec::new(),
            children: Vec::new(),
        };
        self.open.push((block, Vec::new()));
    }

    fn visit_start_namespace(&mut self, name: &str, _node: &dyn Block) {
        if let Some((_, interfaces)) = self.open.last_mut() {
            interfaces.push(name.to_owned());
        }
    }

    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        let atom = SourceAtom {
            name: self.qualify(name),
            kind: signal.kind(),
            width: signal.bits(),
            descriptor: signal.descriptor(),
            value: atom_value(signal),
            ordinal: self.atoms_seen,
        };
        self.atoms_seen += 1;
        if let Some((block, _)) = self.open.last_mut() {
            block.atoms.push(atom);
        }
    }

    fn visit_end_namespace(&mut self, _name: &str, _node: &dyn Block) {
        if let Some((_, interfaces)) = self.open.last_mut() {
            interfaces.pop();
        }
    }

    fn visit_end_scope(&mut self, _name: &str, _node: &dyn Block) {
        let finished = self.open.pop().map(|(block, _)| block);
        match self.open.last_mut() {
            Some((parent, _)) => parent.children.extend(finished),
            None => self.top = finished,
        }
    }
}

/// A literal's value and declared width. rust-hdl shows them only as text.
pub(super) fn literal_parts(literal: &VerilogLiteral) -> (BigInt, usize) {
    let text = format!("{literal:x}");
    text.split_once("'h")
        .and_then(|(width, digits)| {
            Some((
                BigInt::parse_bytes(digits.as_bytes(), 16)?,
                width.parse().ok()?,
            ))
        })
        .expect("rust-hdl prints a literal as WIDTH'hDIGITS")
}

/// The low `width` bits of `value` in two's complement.
pub(super) fn wrap(value: &BigInt, width: usize) -> BigUint {
    (value & BigInt::from(crate::graph::ones(width)))
        .into_parts()
        .1
}

fn atom_value(atom: &dyn Atom) -> BigUint {
    wrap(&literal_parts(&atom.verilog()).0, atom.bits())
}

/// Calls `take` with the place and the present value of each atom whose place is set in `wanted`.
pub fn sample_atoms(design: &dyn Block, wanted: &[bool], take: &mut dyn FnMut(usize, BigUint)) {
    struct Sampler<'a> {
        ordinal: usize,
        wanted: &'a [bool],
        take: &'a mut dyn FnMut(usize, BigUint),
    }
    impl Probe for Sampler<'_> {
        fn visit_atom(&mut self, _name: &str, signal: &dyn Atom) {
            if self.wanted.get(self.ordinal) == Some(&true) {
                (self.take)(self.ordinal, atom_value(signal));
            }
            self.ordinal += 1;
        }
    }
    let mut sampler = Sampler {
        ordinal: 0,
        wanted,
        take,
    };
    design.accept("", &mut sampler);
}
