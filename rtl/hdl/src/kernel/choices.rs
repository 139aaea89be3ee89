//! `if`, `match`, patterns, and the operators that choose whether to go on.

use super::state::Kernel;
use super::typing::Wire;
use crate::description::{Branch, BranchKind};
use crate::flow::{Choice, Test};
use crate::graph::BinaryOp;
use crate::source::Place;
use crate::value::{Number, Value};
use std::marker::PhantomData;
use std::ops::Bound;

/// A choice whose arms give a `T`.
pub struct Arms<T>(Choice, PhantomData<T>);

impl<T> Arms<T> {
    pub fn is_open(&self) -> bool {
        self.0.is_open()
    }
}

impl Kernel {
    pub fn choice<T>(&self) -> Arms<T> {
        Arms(self.state().flow.choice(), PhantomData)
    }

    pub fn choice_by<T, Kind, Subject: Value<Kind>>(&self, subject: Wire<Subject>) -> Arms<T> {
        let variants = Subject::shape().variants;
        Arms(
            self.state().flow.choice_by(subject.0, variants),
            PhantomData,
        )
    }

    pub fn enter<T>(&self, arms: &mut Arms<T>, test: Test) -> bool {
        let mut state = self.state();
        state.offer_subjects(&[test.node]);
        state.flow.enter(&mut arms.0, test)
    }

    /// Notes the arm that was just entered, for coverage.
    pub fn branch<T>(&self, arms: &Arms<T>, kind: BranchKind, line: u32, column: u32) {
        let state = &mut *self.state();
        if !arms.0.is_in_spare_arm() {
            let file = state.flow.place().file;
            state.description.branches.push(Branch {
                place: Place { file, line },
                column,
                kind,
                conditions: state.flow.conditions().to_vec(),
            });
        }
    }

    pub fn leave<T>(&self, arms: &mut Arms<T>, result: Wire<T>) {
        self.state().flow.leave(&mut arms.0, Some(result.0));
    }

    pub fn close<Kind, T: Value<Kind>>(&self, arms: Arms<T>) -> Wire<T> {
        let (mut state, shape) = (self.state(), T::shape());
        let result = state.flow.close(arms.0, &shape.fields());
        let problem = "this always reaches `unreachable!()`";
        Wire::new(result.unwrap_or_else(|| state.refuse(problem.to_owned(), shape.width)))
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
        let number = u128::try_from(label.to_number());
        let label = self.constant(&label);
        Test {
            node: self.graph().binary(BinaryOp::Equal, subject.0, label.0),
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
