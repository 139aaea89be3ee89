//! Reads a design through rust-hdl's probe interface.

use gatepress_hdl::internal::{Code, address_of, code_of, field_doc, take_doc, value_of};
use num_bigint::BigUint;
use rust_hdl::prelude::{Atom, AtomKind, Block, Probe, TypeDescriptor, TypeKind, clog2};

/// A block as the probe saw it.
pub(super) struct SourceBlock {
    /// Its field in its parent. Here and in atoms, `$` stands before an index or an inner field.
    pub name: String,
    pub doc: &'static str,
    pub code: Code,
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
    pub address: usize,
    /// Its own doc, after that of an interface which it opens.
    pub doc: String,
    /// Its innermost fields that have bits, the lowest first. A plain value is its own one field.
    pub fields: Vec<SourceField>,
}

#[derive(Clone, Default)]
pub(super) struct SourceField {
    /// What follows the atom's name.
    pub suffix: String,
    pub width: usize,
    /// `Type::Variant` for each value of an enum.
    pub variants: Vec<String>,
    pub doc: String,
}

/// Two docs, either of which may be empty, as one.
pub(super) fn join_docs(first: &str, second: &str) -> String {
    format!("{first}\n{second}").trim_matches('\n').to_owned()
}

fn fields_of(descriptor: &TypeDescriptor) -> Vec<SourceField> {
    let (width, variants) = match &descriptor.kind {
        TypeKind::Bits(width) | TypeKind::Signed(width) => (*width, Vec::new()),
        TypeKind::Enum(variants) => (clog2(variants.len()), variants.clone()),
        TypeKind::Composite(members) => {
            let mut all = Vec::new();
            for member in members {
                let mut doc = field_doc(&descriptor.name, &member.fieldname);
                all.extend(
                    fields_of(&member.kind)
                        .into_iter()
                        .map(|inner| SourceField {
                            suffix: format!(
                                "${}{}",
                                member.fieldname.trim_start_matches("r#"),
                                inner.suffix
                            ),
                            doc: join_docs(std::mem::take(&mut doc), &inner.doc),
                            ..inner
                        }),
                );
            }
            return all;
        }
    };
    let plain = SourceField {
        width,
        variants,
        ..SourceField::default()
    };
    Vec::from_iter((width > 0).then_some(plain))
}

pub(super) fn read_tree(name: &str, design: &dyn Block) -> Option<SourceBlock> {
    let mut reader = TreeReader::default();
    // Another probe may have stopped with a doc left over.
    take_doc();
    design.accept(name, &mut reader);
    reader.top
}

#[derive(Default)]
struct TreeReader {
    /// The blocks being read, each with the interfaces that are open in it.
    open: Vec<(SourceBlock, Vec<String>)>,
    atoms_seen: usize,
    /// That of an interface whose first atom is still to come.
    interface_doc: &'static str,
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
            doc: take_doc(),
            code: code_of(node),
            atoms: Vec::new(),
            children: Vec::new(),
        };
        self.open.push((block, Vec::new()));
    }

    fn visit_start_namespace(&mut self, name: &str, _node: &dyn Block) {
        self.interface_doc = take_doc();
        if let Some((_, interfaces)) = self.open.last_mut() {
            interfaces.push(name.to_owned());
        }
    }

    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        let descriptor = signal.descriptor();
        let atom = SourceAtom {
            name: self.qualify(name),
            kind: signal.kind(),
            width: signal.bits(),
            address: address_of(signal),
            doc: join_docs(std::mem::take(&mut self.interface_doc), take_doc()),
            fields: fields_of(&descriptor),
            descriptor,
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

fn atom_value(atom: &dyn Atom) -> BigUint {
    value_of(&atom.verilog(), atom.bits())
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
