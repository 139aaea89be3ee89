//! Reads and assigns signals and variables, whole or in part.

use super::state::{Kernel, State, VariableState};
use super::typing::{Slot, Wire};
use crate::description::{Effect, address_of};
use crate::flow::Target;
use crate::graph::{BinaryOp, NodeId, SignalId, ones};
use crate::shape::{Shape, ShapeOf};
use crate::value::Value;
use num_bigint::BigUint;
use rust_hdl::prelude::{AtomKind, Constant, Direction, Signal, Synth};
use std::marker::PhantomData;

/// What `.val()` may be called on.
#[diagnostic::on_unimplemented(message = "`{Self}` is no `Signal` or `Constant`")]
pub trait Readable {
    type Value;
    fn read(&self, kernel: &Kernel) -> Wire<Self::Value>;
}

impl<D: Direction, T: Synth> Readable for Signal<D, T> {
    type Value = T;

    /// An input reads as its settled value, wherever the assignments to it are.
    fn read(&self, kernel: &Kernel) -> Wire<T> {
        match D::KIND {
            AtomKind::OutputParameter | AtomKind::LocalSignal => kernel.read_next(self),
            _ => Wire::new(kernel.settled(address_of(self), T::shape)),
        }
    }
}

impl<T: Synth> Readable for Constant<T> {
    type Value = T;

    fn read(&self, kernel: &Kernel) -> Wire<T> {
        kernel.constant(&self.val())
    }
}

impl<R: Readable> Readable for &R {
    type Value = R::Value;

    fn read(&self, kernel: &Kernel) -> Wire<R::Value> {
        R::read(self, kernel)
    }
}

/// One step from a value to a part of it.
#[derive(Clone, Copy)]
pub enum Step {
    Member(&'static str),
    Element(Wire<usize>),
    /// The bits from this one up, as many as are assigned.
    Bits(Wire<usize>),
}

/// A `let mut`.
pub struct Variable<T>(usize, PhantomData<T>);

impl Kernel {
    pub fn read<R: Readable>(&self, signal: &R) -> Wire<R::Value> {
        signal.read(self)
    }

    pub fn read_next<D: Direction, T: Synth>(&self, signal: &Signal<D, T>) -> Wire<T> {
        Wire::new(self.so_far(address_of(signal), T::shape))
    }

    fn settled(&self, address: usize, shape: ShapeOf) -> NodeId {
        self.state().signal(address, &shape()).settled
    }

    fn so_far(&self, address: usize, shape: ShapeOf) -> NodeId {
        let mut state = self.state();
        let target = state.signal(address, &shape());
        state.flow.so_far(&target).value
    }

    pub fn assign<D: Direction, T: Synth, Kind, Part: Value<Kind>>(
        &self,
        signal: &Signal<D, T>,
        path: &[Step],
        value: Wire<Part>,
    ) -> Wire<()> {
        self.assign_at(address_of(signal), T::shape, path, value.0, Part::shape)
    }

    fn assign_at(
        &self,
        address: usize,
        whole: ShapeOf,
        path: &[Step],
        value: NodeId,
        part: ShapeOf,
    ) -> Wire<()> {
        if part().width > 0 {
            self.state().assign_signal(address, &whole(), path, value);
        }
        self.unit()
    }

    /// Declares a variable. Rust has checked that it is assigned before it is read.
    pub fn declare<Kind, T: Value<Kind>>(&self, _: Slot<T>, name: &str) -> Variable<T> {
        Variable(self.state().declare(name, &T::shape()), PhantomData)
    }

    pub fn variable<Kind, T: Value<Kind>>(&self, name: &str, value: Wire<T>) -> Variable<T> {
        Variable(self.declare_with(name, value.0, T::shape), PhantomData)
    }

    fn declare_with(&self, name: &str, value: NodeId, shape: ShapeOf) -> usize {
        let variable = self.state().declare(name, &shape());
        self.set_at(variable, shape, &[], value, shape);
        self.state().offer_subjects(&[value]);
        variable
    }

    pub fn get<T>(&self, variable: &Variable<T>) -> Wire<T> {
        Wire::new(self.get_at(variable.0))
    }

    fn get_at(&self, variable: usize) -> NodeId {
        let state = &mut *self.state();
        let variable = &mut state.variables[variable];
        let value = state.flow.so_far(&variable.target).value;
        variable.last_read = Some(value);
        value
    }

    pub fn set<Kind, T: Value<Kind>, PartKind, Part: Value<PartKind>>(
        &self,
        variable: &Variable<T>,
        path: &[Step],
        value: Wire<Part>,
    ) -> Wire<()> {
        self.set_at(variable.0, T::shape, path, value.0, Part::shape)
    }

    fn set_at(
        &self,
        variable: usize,
        whole: ShapeOf,
        path: &[Step],
        value: NodeId,
        part: ShapeOf,
    ) -> Wire<()> {
        if part().width > 0 {
            let mut state = self.state();
            let target = state.variables[variable].target.clone();
            state.assign(&target, &whole(), path, value);
        }
        self.unit()
    }
}

impl State {
    pub(super) fn signal(&mut self, address: usize, shape: &Shape) -> Target {
        if let Some(known) = self.signals.get(&address) {
            return known.clone();
        }
        let target = self.target(Some(address), shape);
        self.signals.insert(address, target.clone());
        target
    }

    fn declare(&mut self, name: &str, shape: &Shape) -> usize {
        let target = self.target(None, shape);
        self.flow.assign(&target, target.settled);
        self.variables.push(VariableState {
            target,
            leaves: shape.leaves(name),
            last_read: None,
        });
        self.variables.len() - 1
    }

    fn target(&mut self, address: Option<usize>, shape: &Shape) -> Target {
        let id = SignalId(self.description.signals.len());
        self.description.signals.push((address, self.flow.place()));
        Target {
            id,
            settled: match address {
                Some(_) if shape.width > 0 => self.flow.graph.signal(id, shape.width),
                _ => self.zero(shape.width),
            },
            fields: shape.fields().into(),
            is_variable: address.is_none(),
        }
    }

    pub(super) fn assign_signal(
        &mut self,
        address: usize,
        shape: &Shape,
        path: &[Step],
        value: NodeId,
    ) {
        let target = self.signal(address, shape);
        if let Some(low) = self.assign(&target, shape, path, value) {
            let signal = target.id;
            let effect = Effect { signal, low, value };
            self.effects.push(effect);
            if let Some(comment) = self.comment_adrift.take() {
                self.description.comments[comment].effects.push(effect);
            }
        }
    }

    /// Gives the lowest bit assigned, if that is fixed.
    fn assign(
        &mut self,
        target: &Target,
        shape: &Shape,
        path: &[Step],
        part: NodeId,
    ) -> Option<usize> {
        let before = self.flow.so_far(target).value;
        let (value, low) = self.replace(before, shape, path, part);
        let written = low.map_or(BigUint::ZERO, |low| {
            ones(self.flow.graph.width(part)) << low
        });
        self.flow.assign_bits(target, value, written);
        low
    }

    /// `whole` with `part` at the end of `path`, and the lowest bit of that place if it is fixed.
    pub(super) fn replace(
        &mut self,
        whole: NodeId,
        shape: &Shape,
        path: &[Step],
        part: NodeId,
    ) -> (NodeId, Option<usize>) {
        let Some((&step, rest)) = path.split_first() else {
            return (part, Some(0));
        };
        let name = match step {
            Step::Member(name) => name.to_owned(),
            Step::Bits(low) => {
                let graph = &mut self.flow.graph;
                let fixed = graph.value(low.0).and_then(|low| low.try_into().ok());
                return match graph.replace(whole, low.0, part) {
                    Ok(replaced) => (replaced, fixed),
                    Err(problem) => (self.refuse(problem, shape.width), None),
                };
            }
            Step::Element(index) => match self.flow.graph.value(index.0) {
                Some(fixed) => fixed.to_string(),
                None => return (self.replace_any(whole, shape, index.0, rest, part), None),
            },
        };
        let Some((low, member)) = shape.member(&name) else {
            return (self.refuse_member(&name, shape.width), None);
        };
        let before = self.flow.graph.slice(whole, low, member.width);
        let (after, inner_low) = self.replace(before, member, rest, part);
        let replaced = self.flow.graph.splice(whole, low, after);
        (replaced, inner_low.map(|inner| low + inner))
    }

    fn replace_any(
        &mut self,
        array: NodeId,
        shape: &Shape,
        index: NodeId,
        rest: &[Step],
        part: NodeId,
    ) -> NodeId {
        let mut elements = Vec::new();
        for (at, (_, element)) in shape.members.iter().enumerate() {
            let before = self
                .flow
                .graph
                .slice(array, at * element.width, element.width);
            let (after, _) = self.replace(before, element, rest, part);
            let chosen = self.is_index(index, at);
            let fields = element.fields();
            elements.push(self.flow.graph.mux_fields(chosen, after, before, &fields));
        }
        match &elements[..] {
            [] => array,
            _ => self.flow.graph.concat(&elements),
        }
    }

    pub(super) fn is_index(&mut self, index: NodeId, at: usize) -> NodeId {
        let graph = &mut self.flow.graph;
        let at = graph.constant(at, graph.width(index));
        graph.binary(BinaryOp::Equal, index, at)
    }

    pub(super) fn refuse_member(&mut self, name: &str, width: usize) -> NodeId {
        let problem = match name.starts_with(|c: char| c.is_ascii_digit()) {
            true => format!("index {name} is past the end of the array"),
            false => format!("the field `{name}` is no hardware"),
        };
        self.refuse(problem, width)
    }
}
