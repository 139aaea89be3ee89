//! Builds structs, tuples and arrays, and takes them apart.

use super::signals::Step;
use super::state::{Kernel, State};
use super::typing::{Slot, Wire};
use crate::graph::NodeId;
use crate::shape::{Shape, ShapeOf};
use crate::value::Value;

impl Kernel {
    /// `_pick` gives the member's type.
    pub fn member<Kind, T: Value<Kind>, MemberKind, Member: Value<MemberKind>>(
        &self,
        whole: Wire<T>,
        name: &str,
        _pick: fn(T) -> Member,
    ) -> Wire<Member> {
        Wire::new(self.member_of(whole.0, T::shape, name, Member::shape))
    }

    fn member_of(&self, whole: NodeId, shape: ShapeOf, name: &str, member: ShapeOf) -> NodeId {
        self.state().member(whole, &shape(), name, member().width)
    }

    pub fn element<Kind, T: Value<Kind>, const N: usize>(
        &self,
        array: Wire<[T; N]>,
        index: Wire<usize>,
    ) -> Wire<T> {
        Wire::new(self.element_of(array.0, N, index.0, T::shape))
    }

    fn element_of(&self, array: NodeId, count: usize, index: NodeId, element: ShapeOf) -> NodeId {
        let (mut state, element) = (self.state(), element());
        let elements = match element.width {
            0 => vec![array; count],
            width => state.flow.graph.split(array, &vec![width; count]),
        };
        state.select(&elements, index, &element)
    }

    /// An element of a table that depends on no signal.
    pub fn look_up<Kind, T: Value<Kind>>(
        &self,
        _: Slot<T>,
        table: &[T],
        index: Wire<usize>,
    ) -> Wire<T> {
        let elements = Vec::from_iter(table.iter().map(|element| self.constant(element).0));
        Wire::new(self.state().select(&elements, index.0, &T::shape()))
    }

    /// A struct, tuple or array of these members, and for the others those of `rest`.
    pub fn composite<Kind, T: Value<Kind>>(
        &self,
        _: Slot<T>,
        members: &[(&'static str, NodeId)],
        rest: Option<Wire<T>>,
    ) -> Wire<T> {
        Wire::new(self.composite_of(T::shape, members, rest.map(Wire::node)))
    }

    fn composite_of(
        &self,
        shape: ShapeOf,
        members: &[(&'static str, NodeId)],
        rest: Option<NodeId>,
    ) -> NodeId {
        self.state().composite(&shape(), members, rest)
    }

    pub fn repeat<Kind, T: Value<Kind>, const N: usize>(
        &self,
        _: Slot<[T; N]>,
        element: Wire<T>,
    ) -> Wire<[T; N]> {
        Wire::new(match N * T::shape().width {
            0 => self.state().zero(0),
            _ => self.graph().concat(&[element.0; N]),
        })
    }
}

impl State {
    fn member(&mut self, whole: NodeId, shape: &Shape, name: &str, width: usize) -> NodeId {
        match shape.member(name) {
            Some((low, member)) if member.width == width => match width {
                0 => self.zero(0),
                _ => self.flow.graph.slice(whole, low, width),
            },
            _ => self.refuse_member(name, width),
        }
    }

    fn select(&mut self, elements: &[NodeId], index: NodeId, element: &Shape) -> NodeId {
        let fixed = self.flow.graph.value(index).cloned();
        let last = elements.len().saturating_sub(1);
        let first_choice = fixed.clone().unwrap_or(last.into());
        let found = usize::try_from(&first_choice)
            .ok()
            .and_then(|at| elements.get(at));
        let Some(&(mut chosen)) = found else {
            return self.refuse_member(&first_choice.to_string(), element.width);
        };
        let fields = element.fields();
        for at in (0..last).rev().filter(|_| fixed.is_none()) {
            let is_chosen = self.is_index(index, at);
            chosen = (self.flow.graph).mux_fields(is_chosen, elements[at], chosen, &fields);
        }
        chosen
    }

    fn composite(
        &mut self,
        shape: &Shape,
        members: &[(&'static str, NodeId)],
        rest: Option<NodeId>,
    ) -> NodeId {
        let mut whole = rest.unwrap_or_else(|| self.zero(shape.width));
        for &(name, value) in members {
            if shape
                .member(name)
                .is_none_or(|(_, member)| member.width > 0)
            {
                (whole, _) = self.replace(whole, shape, &[Step::Member(name)], value);
            }
        }
        whole
    }
}
