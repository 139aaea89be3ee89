//! `if`, `match`, patterns, and the operators that choose whether to go on.

use super::state::Kernel;
use super::typing::Wire;
use crate::description::{Branch, BranchKind};
use crate::flow::Test;
use crate::graph::{BinaryOp, NodeId};
use crate::shape::ShapeOf;
use crate::source::Place;
use crate::value::{Number, Value};
use num_bigint::BigUint;
use std::marker::PhantomData;
use std::ops::Bound;

/// A choice whose arms give a `T`. The kernel holds it, so that a design's code has nothing to drop.
pub struct Arms<T>(pub usize, PhantomData<T>);

impl Kernel {
    pub fn choice<T>(&self) -> Arms<T> {
        Arms(self.open(None), PhantomData)
    }

    pub fn choice_by<T, Kind, Subject: Value<Kind>>(&self, subject: Wire<Subject>) -> Arms<T> {
        Arms(self.open(Some((subject.0, Subject::shape))), PhantomData)
    }

    fn open(&self, subject: Option<(NodeId, ShapeOf)>) -> usize {
        let mut state = self.state();
        let choice = match subject {
            Some((subject, shape)) => state.flow.choice_by(subject, shape().variants),
            None => state.flow.choice(),
        };
        state.choices.push(choice);
        state.choices.len() - 1
    }

    pub fn is_open(&self, choice: usize) -> bool {
        self.state().choices[choice].is_open()
    }

    pub fn enter(&self, choice: usize, test: Test) -> bool {
        let state = &mut *self.state();
        state.offer_subjects(&[test.node]);
        state.flow.enter(&mut state.choices[choice], test)
    }

    /// Notes the arm that was just entered, for coverage.
    pub fn branch(&self, choice: usize, kind: BranchKind, line: u32, column: u32) {
        let state = &mut *self.state();
        if !state.choices[choice].is_in_spare_arm() {
            let file = state.flow.place().file;
            state.description.branches.push(Branch {
                place: Place { file, line },
                column,
                kind,
                conditions: state.flow.conditions().to_vec(),
            });
        }
    }

    pub fn leave<T>(&self, arms: &Arms<T>, result: Wire<T>) {
        self.leave_with(arms.0, result.0);
    }

    fn leave_with(&self, choice: usize, result: NodeId) {
        let state = &mut *self.state();
        state.flow.leave(&mut state.choices[choice], Some(result));
    }

    pub fn close<Kind, T: Value<Kind>>(&self, arms: Arms<T>) -> Wire<T> {
        Wire::new(self.close_as(arms.0, T::shape))
    }

    fn close_as(&self, choice: usize, shape: ShapeOf) -> NodeId {
        let (mut state, shape) = (self.state(), shape());
        let choice = std::mem::take(&mut state.choices[choice]);
        let result = state.flow.close(choice, &shape.fields());
        let problem = "this always reaches `unreachable!()`";
        result.unwrap_or_else(|| state.refuse(problem.to_owned(), shape.width))
    }

    /// `a && b`
    pub fn and_then(&self, a: Wire<bool>, b: &dyn Fn() -> Wire<bool>) -> Wire<bool> {
        self.lazily(a, a, BinaryOp::And, b)
    }

    /// `a || b`
    pub fn or_else(&self, a: Wire<bool>, b: &dyn Fn() -> Wire<bool>) -> Wire<bool> {
        self.lazily(a, self.not(a), BinaryOp::Or, b)
    }

    fn lazily(
        &self,
        a: Wire<bool>,
        goes_on: Wire<bool>,
        op: BinaryOp,
        b: &dyn Fn() -> Wire<bool>,
    ) -> Wire<bool> {
        let mut choice = self.state().flow.choice();
        if !self.state().flow.enter(&mut choice, goes_on.0.into()) {
            return a;
        }
        let (b, otherwise) = (b(), self.always());
        let flow = &mut self.state().flow;
        flow.leave(&mut choice, None);
        if flow.enter(&mut choice, otherwise) {
            flow.leave(&mut choice, None);
        }
        flow.close(choice, &[]);
        Wire::new(flow.graph.binary(op, a.0, b.0))
    }

    pub fn when(&self, condition: Wire<bool>) -> Test {
        condition.0.into()
    }

    pub fn holds(&self, test: Test) -> Wire<bool> {
        Wire::new(test.node)
    }

    pub fn always(&self) -> Test {
        self.when(self.constant(&true))
    }

    pub fn is<Kind, T: Value<Kind>>(&self, subject: Wire<T>, label: T) -> Test {
        self.is_number(subject.0, label.to_number(), T::shape)
    }

    fn is_number(&self, subject: NodeId, label: BigUint, shape: ShapeOf) -> Test {
        let number = u128::try_from(&label);
        let label = self.number(label, shape);
        Test {
            node: self.graph().binary(BinaryOp::Equal, subject, label),
            covers: Vec::from_iter(number.map(|number| number..=number)),
        }
    }

    pub fn within<Kind, T: Number + Value<Kind>>(
        &self,
        subject: Wire<T>,
        start: Option<T>,
        end: Bound<T>,
    ) -> Test {
        let from_start = match &start {
            Some(start) => self.not(self.less(subject, self.constant(start))),
            None => self.constant(&true),
        };
        let number = |bound: &T| u128::try_from(bound.to_number()).unwrap_or(u128::MAX);
        let (to_end, last) = match &end {
            Bound::Included(end) => (
                self.not(self.greater(subject, self.constant(end))),
                number(end),
            ),
            Bound::Excluded(end) => (
                self.less(subject, self.constant(end)),
                number(end).saturating_sub(1),
            ),
            Bound::Unbounded => (self.constant(&true), u128::MAX),
        };
        let range = start.as_ref().map_or(0, number)..=last;
        Test {
            node: self.graph().binary(BinaryOp::And, from_start.0, to_end.0),
            covers: Vec::from_iter((!T::FORMAT.is_signed).then_some(range)),
        }
    }

    pub fn either(&self, a: Test, b: Test) -> Test {
        Test {
            node: self.graph().binary(BinaryOp::Or, a.node, b.node),
            covers: [a.covers, b.covers].concat(),
        }
    }

    /// The tests of two members, neither of which covers a value of the whole.
    pub fn both(&self, a: Test, b: Test) -> Test {
        self.graph().binary(BinaryOp::And, a.node, b.node).into()
    }
}
