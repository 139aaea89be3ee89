//! What has been built so far.

use super::typing::{Slot, Wire};
use crate::description::{Description, Effect, Refusal};
use crate::flow::{Choice, Flow, Target};
use crate::graph::{Graph, NodeId};
use crate::shape::ShapeOf;
use crate::source::Place;
use crate::value::Value;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use std::cell::{RefCell, RefMut};

/// Its methods take `&self`, so that calls can nest as the source's expressions do.
#[derive(Default)]
pub struct Kernel(RefCell<State>);

#[derive(Default)]
pub(super) struct State {
    pub flow: Flow,
    /// All but the graph, its origins and the assignments, which are the flow's until the end.
    pub description: Description,
    /// By address.
    pub signals: FxHashMap<usize, Target>,
    pub variables: Vec<VariableState>,
    pub choices: Vec<Choice>,
    pub reset: Option<NodeId>,
    /// The lines that called the functions being inlined.
    pub callers: Vec<Place>,
    /// Every assignment to a signal, in order.
    pub effects: Vec<Effect>,
    /// A comment that is still to meet its condition or value.
    pub comment_without_subject: Option<usize>,
    /// A comment above a `let` that computes nothing. It is about the next value or assignment.
    pub comment_adrift: Option<usize>,
}

pub(super) struct VariableState {
    pub target: Target,
    /// The name and width of each field.
    pub leaves: Vec<(String, usize)>,
    pub last_read: Option<NodeId>,
}

impl State {
    /// Notes the first refusal. Gives a stand-in of `width` bits to go on with.
    pub fn refuse(&mut self, problem: String, width: usize) -> NodeId {
        let place = self.flow.place();
        (self.description.refusal).get_or_insert(Refusal { place, problem });
        self.zero(width)
    }

    pub fn zero(&mut self, width: usize) -> NodeId {
        self.flow.graph.constant(0u8, width.max(1))
    }

    /// Gives each field of `node` its name.
    pub fn name(&mut self, leaves: &[(String, usize)], node: NodeId) -> Vec<NodeId> {
        let widths = Vec::from_iter(leaves.iter().map(|&(_, width)| width));
        let fields = self.flow.graph.split(node, &widths);
        let names = leaves.iter().map(|(name, _)| name.clone());
        self.description.names.extend(names.zip(fields.clone()));
        fields
    }

    pub fn offer_subjects(&mut self, subjects: &[NodeId]) {
        if let Some(comment) = self.comment_without_subject.take() {
            self.description.comments[comment].subjects.extend(subjects);
        }
    }
}

impl Kernel {
    pub(super) fn state(&self) -> RefMut<'_, State> {
        self.0.borrow_mut()
    }

    pub(super) fn graph(&self) -> RefMut<'_, Graph> {
        RefMut::map(self.state(), |state| &mut state.flow.graph)
    }

    pub(crate) fn refuse(&self, problem: String) {
        self.state().refuse(problem, 1);
    }

    pub(crate) fn finish(self) -> Description {
        let mut state = self.0.into_inner();
        for variable in std::mem::take(&mut state.variables) {
            if let Some(node) = variable.last_read {
                state.name(&variable.leaves, node);
            }
        }
        let origins = state.flow.origins();
        let assigned = state.flow.assigned.into_values();
        Description {
            origins,
            graph: state.flow.graph,
            assignments: assigned.filter(|last| !last.target.is_variable).collect(),
            ..state.description
        }
    }

    /// A value that depends on no signal.
    pub fn fixed<Kind, T: Value<Kind>>(&self, _: Slot<T>, value: T) -> Wire<T> {
        self.constant(&value)
    }

    pub(super) fn constant<Kind, T: Value<Kind>>(&self, value: &T) -> Wire<T> {
        Wire::new(self.number(value.to_number(), T::shape))
    }

    pub(super) fn number(&self, number: BigUint, shape: ShapeOf) -> NodeId {
        self.graph().constant(number, shape().width.max(1))
    }

    /// The value of a statement.
    pub fn unit(&self) -> Wire<()> {
        Wire::new(self.state().zero(0))
    }
}
