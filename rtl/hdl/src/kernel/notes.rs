//! What the source says beside its logic: lines, names, comments and assertions.

use super::state::Kernel;
use super::typing::Wire;
use crate::description::{Assertion, Comment, Header};
use crate::graph::{BinaryOp, NodeId};
use crate::shape::ShapeOf;
use crate::source::{Place, SourceFile};
use crate::value::Value;
use rust_hdl::prelude::{Bit, In, Signal};
use std::any::type_name;

/// Deeper than any design, and far from the end of a thread's stack.
const MOST_NESTED_CALLS: usize = 100;

/// A comment whose statement is being run.
pub struct OpenComment {
    comment: usize,
    first_effect: usize,
}

impl Kernel {
    pub(crate) fn begin(&self, header: Header, reset: Option<&Signal<In, Bit>>) {
        self.at(header.place.file, header.place.line);
        let reset = reset.map(|reset| self.read(reset).0);
        let mut state = self.state();
        (state.description.header, state.reset) = (header, reset);
    }

    pub fn at(&self, file: &'static str, line: u32) {
        self.state().flow.move_to(Place { file, line });
    }

    pub fn file(&self, name: &'static str, path: &'static str, text: &'static str) {
        let files = &mut self.state().description.files;
        if files.iter().all(|known| known.name != name) {
            files.push(SourceFile { name, path, text });
        }
    }

    pub fn name<Kind, T: Value<Kind>>(&self, name: &str, value: Wire<T>) -> Wire<T> {
        self.name_node(name, value.0, T::shape);
        value
    }

    fn name_node(&self, name: &str, node: NodeId, shape: ShapeOf) {
        let mut state = self.state();
        let fields = state.name(&shape().leaves(name), node);
        let is_plain = |&field| state.flow.graph.node(field).operands().is_empty();
        if fields.iter().all(is_plain) {
            state.comment_adrift = state.comment_without_subject.or(state.comment_adrift);
        } else if let Some(comment) = state.comment_adrift.take() {
            state.description.comments[comment].subjects.extend(&fields);
        }
        state.offer_subjects(&fields);
    }

    /// The turns of a loop share one comment.
    pub fn open_comment(&self, text: &'static str) -> OpenComment {
        let state = &mut *self.state();
        let (place, comments) = (state.flow.place(), &mut state.description.comments);
        let known = comments.iter().position(|known| known.place == place);
        let comment = known.unwrap_or_else(|| {
            comments.push(Comment {
                text,
                place,
                subjects: Vec::new(),
                effects: Vec::new(),
            });
            comments.len() - 1
        });
        (state.comment_without_subject, state.comment_adrift) = (Some(comment), None);
        OpenComment {
            comment,
            first_effect: state.effects.len(),
        }
    }

    pub fn close_comment(&self, open: OpenComment) {
        let state = &mut *self.state();
        let effects = &state.effects[open.first_effect..];
        state.description.comments[open.comment]
            .effects
            .extend(effects);
        state.comment_without_subject = None;
    }

    pub fn assert(&self, holds: Wire<bool>, message: &'static str) -> Wire<()> {
        let broken = self.not(holds).0;
        {
            let state = &mut *self.state();
            let reached = state.flow.reached();
            let fails = state.flow.graph.binary(BinaryOp::And, reached, broken);
            if state.flow.graph.is_ones(fails) {
                state.refuse(format!("this assertion can never hold: {message}"), 1);
            }
            state.description.assertions.push(Assertion {
                message,
                place: state.flow.place(),
                fails,
                reset: state.reset,
            });
        }
        self.unit()
    }

    /// A function's hardware is found by its name, which another function may have taken over.
    pub fn check_callee<Hardware>(&self, called: &str) {
        self.check_names(called, type_name::<Hardware>());
    }

    fn check_names(&self, called: &str, found: &str) {
        if called != found && !called.starts_with(&format!("{found}<")) {
            self.refuse(format!("`{called}` is not marked `#[hdl_gen]`"));
        }
    }

    /// # Panics
    /// If a function calls itself on a signal, for which the hardware would have no end.
    pub fn enter_function(&self) {
        let state = &mut *self.state();
        state.callers.push(state.flow.place());
        assert!(
            state.callers.len() <= MOST_NESTED_CALLS,
            "functions are nested more than {MOST_NESTED_CALLS} deep"
        );
    }

    pub fn leave_function<T>(&self, result: Wire<T>) -> Wire<T> {
        self.return_to_caller();
        result
    }

    fn return_to_caller(&self) {
        let state = &mut *self.state();
        let caller = state.callers.pop().expect("a function was entered");
        state.flow.move_to(caller);
    }
}
