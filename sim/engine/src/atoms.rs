//! A design's signals and constants, as its source knows them.

use gatepress_hdl::internal::address_of;
use rust_hdl::prelude::{Atom, Block, Probe};

pub(crate) struct SourceAtom {
    /// As Rust spells it: `lanes[0].data`.
    pub path: String,
    pub address: usize,
}

/// In the order of a probe's visit.
pub(crate) fn source_atoms(design: &dyn Block) -> Vec<SourceAtom> {
    let mut reader = Reader::default();
    design.accept("", &mut reader);
    reader.atoms
}

#[derive(Default)]
struct Reader {
    open: Vec<String>,
    atoms: Vec<SourceAtom>,
}

/// A probe is shown `lanes[0]` as `lanes$0`.
fn spelt(name: &str) -> String {
    let mut parts = name.trim_start_matches("r#").split('$');
    let field = parts.next().unwrap_or_default().to_owned();
    parts.fold(field, |path, index| format!("{path}[{index}]"))
}

impl Probe for Reader {
    fn visit_start_scope(&mut self, name: &str, _: &dyn Block) {
        self.open.push(spelt(name));
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        self.open.push(spelt(name));
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let fields = self.open.iter().skip(1).map(|field| format!("{field}."));
        self.atoms.push(SourceAtom {
            path: fields.collect::<String>() + &spelt(name),
            address: address_of(atom),
        });
    }

    fn visit_end_namespace(&mut self, _: &str, _: &dyn Block) {
        self.open.pop();
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.open.pop();
    }
}
