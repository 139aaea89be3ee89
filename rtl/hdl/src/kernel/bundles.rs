//! Joins and links whole interfaces.

use super::state::Kernel;
use super::typing::Wire;
use crate::description::address_of;
use crate::shape::Shape;
use rust_hdl::prelude::{Atom, AtomKind, Block, LogicJoin, LogicLink, Probe};

/// One signal of an interface.
struct Member {
    path: String,
    address: usize,
    kind: AtomKind,
    shape: Shape,
}

#[derive(Default)]
struct Members {
    open: Vec<String>,
    found: Vec<Member>,
}

impl Probe for Members {
    fn visit_start_namespace(&mut self, name: &str, _node: &dyn Block) {
        self.open.push(format!("{name}."));
    }

    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        self.found.push(Member {
            path: self.open.concat() + name,
            address: address_of(signal),
            kind: signal.kind(),
            shape: Shape::of(&signal.descriptor()),
        });
    }

    fn visit_end_namespace(&mut self, _name: &str, _node: &dyn Block) {
        self.open.pop();
    }
}

fn members(interface: &dyn Block) -> Vec<Member> {
    let mut members = Members::default();
    interface.accept("", &mut members);
    members.found
}

impl Kernel {
    /// Each input of either takes the other's output of that name.
    pub fn join<A: Block + LogicJoin, B: Block + LogicJoin>(&self, a: &A, b: &B) -> Wire<()> {
        self.pair(a, b, AtomKind::OutputParameter)
    }

    /// Passes a block's own interface on to a child.
    pub fn link<T: Block + LogicLink>(&self, own: &T, child: &T) -> Wire<()> {
        self.pair(own, child, AtomKind::InputParameter)
    }

    /// The signals of `a` that are of the kind `source` drive those of `b`, which drive the others.
    fn pair(&self, a: &dyn Block, b: &dyn Block, source: AtomKind) -> Wire<()> {
        let others = members(b);
        for own in members(a) {
            let other = others.iter().find(|other| other.path == own.path);
            let is_link = source == AtomKind::InputParameter;
            let fits = |other: &&Member| {
                (other.kind == own.kind) == is_link && other.shape.width == own.shape.width
            };
            let Some(other) = other.filter(fits) else {
                let name = own.path.trim_start_matches('.');
                self.refuse(format!("the signal `{name}` has no partner to join"));
                continue;
            };
            let (from, to) = match own.kind == source {
                true => (&own, other),
                false => (other, &own),
            };
            let mut state = self.state();
            let origin = state.signal(from.address, &from.shape);
            let value = match from.kind {
                AtomKind::OutputParameter => state.flow.so_far(&origin).value,
                _ => origin.settled,
            };
            state.assign_signal(to.address, &to.shape, &[], value);
        }
        self.unit()
    }
}
