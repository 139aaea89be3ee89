//! A block that only wires its parts together, whose types and widths are chosen at run time.
//!
//! A kernel needs every width as a constant, so one for a whole shape would be compiled for each
//! combination of four. Here each part is compiled for its own widths alone. As in a socket, the wires
//! are made twice by hand: through the bundles in Rust, and by name in hardware.

use crate::stream::ports::{AxisIn, AxisOut, Sink, Source};
use gatepress_hdl::Inputs;
use gatepress_hdl::internal::{Input, Port};
use gatepress_hdl::prelude::ast::{VerilogExpression, VerilogLink, VerilogStatement};
use gatepress_hdl::prelude::*;
use std::any::Any;

/// A bundle of signals, with its type erased.
pub(super) trait Bundle: Block + Any {
    /// Joins it to its partner, or links a block's own to its part's.
    fn wire(&mut self, other: &mut dyn Bundle);
    fn wire_hdl(&self, own: &str, other: &str) -> Vec<VerilogLink>;
}

fn partner<B: Bundle>(bundle: &mut dyn Bundle) -> &mut B {
    let bundle: &mut dyn Any = bundle;
    bundle
        .downcast_mut()
        .expect("wired bundles are of one width")
}

macro_rules! joined {
    ($($own:ident to $other:ident),*) => {$(
        impl<T: Synth + 'static> Bundle for $own<T> {
            fn wire(&mut self, other: &mut dyn Bundle) {
                let other = partner::<$other<T>>(other);
                logic::logic_connect_join_fn(self, other);
                self.join(other);
            }

            fn wire_hdl(&self, own: &str, other: &str) -> Vec<VerilogLink> {
                Self::join_hdl("", own, other)
            }
        }
    )*};
}
joined!(Source to Sink, Sink to Source);

macro_rules! linked {
    ($($port:ident),*) => {$(
        impl<const W: usize, const K: usize> Bundle for $port<W, K> {
            fn wire(&mut self, other: &mut dyn Bundle) {
                let other = partner::<Self>(other);
                logic::logic_connect_link_fn(self, other);
                self.link(other);
            }

            fn wire_hdl(&self, own: &str, other: &str) -> Vec<VerilogLink> {
                Self::link_hdl("", own, other)
            }
        }
    )*};
}
linked!(AxisIn, AxisOut);

/// A port of the whole block.
pub(super) trait Outer: Bundle + Port {}
impl<B: Bundle + Port> Outer for B {}

/// A bundle of a part: its field, and its index if that is a `Vec`.
#[derive(Clone, Copy)]
pub(super) struct Field(pub &'static str, pub Option<usize>);

/// A block with a clock, a reset and bundles. [`part!`] implements it.
pub(super) trait Part: Block {
    fn controls(&mut self) -> (&mut Signal<In, Clock>, &mut Signal<In, Bit>);
    fn bundle(&mut self, field: Field) -> &mut dyn Bundle;
}

/// `part!([generics] Type: bundles; Vecs of bundles)`
macro_rules! part {
    ([$($generics:tt)*] $part:ty: $($field:ident),* $(; $many:ident)?) => {
        impl<$($generics)*> $crate::stream::shape::wiring::Part for $part {
            fn controls(&mut self) -> (&mut Signal<In, Clock>, &mut Signal<In, Bit>) {
                (&mut self.clk, &mut self.rst)
            }

            fn bundle(
                &mut self,
                field: $crate::stream::shape::wiring::Field,
            ) -> &mut dyn $crate::stream::shape::wiring::Bundle {
                match (field.0, field.1) {
                    $((stringify!($field), None) => &mut self.$field,)*
                    $((stringify!($many), Some(index)) => &mut self.$many[index],)?
                    (name, _) => unreachable!("a part has no bundle {name}"),
                }
            }
        }
    };
}
pub(super) use part;

/// A part's number, and one of its bundles.
pub(super) type End = (usize, Field);

/// One or more cores behind one pair of ports. Its ports are a core's, so it is elaborated and
/// simulated like one.
pub struct Shaped {
    clk: Signal<In, Clock>,
    rst: Signal<In, Bit>,
    /// It is linked to the first part's.
    s_axis: Box<dyn Outer>,
    /// It is linked to the last part's.
    m_axis: Box<dyn Outer>,
    parts: Vec<(String, Box<dyn Part>)>,
    /// Each pair with its hardware, which only a mutable part can be asked for.
    joints: Vec<(End, End, Vec<VerilogLink>)>,
}

impl Shaped {
    pub(super) fn between(s_axis: Box<dyn Outer>, m_axis: Box<dyn Outer>) -> Self {
        Self {
            clk: Signal::default(),
            rst: Signal::default(),
            s_axis,
            m_axis,
            parts: Vec::new(),
            joints: Vec::new(),
        }
    }

    /// Gives the part's number.
    pub(super) fn add(&mut self, name: impl Into<String>, part: Box<dyn Part>) -> usize {
        self.parts.push((name.into(), part));
        self.parts.len() - 1
    }

    pub(super) fn join(&mut self, from: End, to: End) {
        let (own, other) = (self.path(from), self.path(to));
        let links = self.parts[from.0].1.bundle(from.1).wire_hdl(&own, &other);
        self.joints.push((from, to, links));
    }

    fn path(&self, (part, Field(name, index)): End) -> String {
        let index = index.map(|index| format!("${index}"));
        format!("{}${name}{}", self.parts[part].0, index.unwrap_or_default())
    }
}

const S_AXIS: Field = Field("s_axis", None);
const M_AXIS: Field = Field("m_axis", None);

impl Logic for Shaped {
    fn update(&mut self) {
        for (_, part) in &mut self.parts {
            let (clk, rst) = part.controls();
            (clk.next, rst.next) = (self.clk.val(), self.rst.val());
            clk.connect();
            rst.connect();
        }
        if let [(_, first), .., (_, last)] = &mut self.parts[..] {
            self.s_axis.wire(first.bundle(S_AXIS));
            self.m_axis.wire(last.bundle(M_AXIS));
        }
        for (from, to, _) in &self.joints {
            let pair = self.parts.get_disjoint_mut([from.0, to.0]);
            let [(_, sender), (_, receiver)] = pair.expect("no part is joined to itself");
            sender.bundle(from.1).wire(receiver.bundle(to.1));
        }
    }

    fn connect(&mut self) {
        self.update();
    }

    fn hdl(&self) -> Verilog {
        let signal = VerilogExpression::Signal;
        let mut statements = Vec::new();
        for (part, _) in &self.parts {
            statements.extend(["clk", "rst"].map(|control| {
                let input = signal(format!("{part}${control}$next"));
                VerilogStatement::Assignment(input, signal(control.to_owned()))
            }));
        }
        let ports = [
            (self.s_axis).wire_hdl("s_axis", &self.path((0, S_AXIS))),
            (self.m_axis).wire_hdl("m_axis", &self.path((self.parts.len() - 1, M_AXIS))),
        ];
        let joints = self.joints.iter().map(|(_, _, links)| links.clone());
        statements.extend(ports.into_iter().chain(joints).map(VerilogStatement::Link));
        Verilog::Combinatorial(statements)
    }
}

impl Shaped {
    fn fields(&self) -> impl Iterator<Item = (&str, &dyn Block)> {
        let own: [(&str, &dyn Block); 4] = [
            ("clk", &self.clk),
            ("rst", &self.rst),
            ("s_axis", &*self.s_axis),
            ("m_axis", &*self.m_axis),
        ];
        let parts = self.parts.iter();
        (own.into_iter()).chain(parts.map(|(name, part)| (&**name, &**part as &dyn Block)))
    }

    fn fields_mut(&mut self) -> impl Iterator<Item = &mut dyn Block> {
        let own: [&mut dyn Block; 4] = [
            &mut self.clk,
            &mut self.rst,
            &mut *self.s_axis,
            &mut *self.m_axis,
        ];
        let parts = self.parts.iter_mut();
        (own.into_iter()).chain(parts.map(|(_, part)| &mut **part as &mut dyn Block))
    }
}

impl Block for Shaped {
    fn connect_all(&mut self) {
        self.connect();
        self.fields_mut().for_each(Block::connect_all);
    }

    fn update_all(&mut self) {
        self.update();
        self.fields_mut().for_each(Block::update_all);
    }

    fn has_changed(&self) -> bool {
        self.fields().any(|(_, field)| field.has_changed())
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        (self.fields()).for_each(|(name, field)| field.accept(name, probe));
        probe.visit_end_scope(name, self);
    }
}

impl Inputs for Shaped {
    fn visit_inputs(&mut self, visit: &mut dyn FnMut(&mut dyn Input)) {
        visit(&mut self.clk);
        visit(&mut self.rst);
        self.s_axis.visit_inputs(visit);
        self.m_axis.visit_inputs(visit);
    }
}
