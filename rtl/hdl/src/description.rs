//! What one block's kernel computes, and what its source says about that.

use crate::flow::Assignment;
use crate::graph::{Graph, NodeId, SignalId};
use std::fmt;

/// A line of Rust. The file is named by its package and its path in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub file: &'static str,
    pub line: u32,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// The struct of a block. Texts have lost their comment marks, and may be empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Header {
    pub name: &'static str,
    pub place: Place,
    /// The `//!` lines of its file.
    pub file_doc: &'static str,
    pub doc: &'static str,
}

/// A signal is known by where it lies, which no spelling of its name can confuse.
pub fn address_of<T: ?Sized>(signal: &T) -> usize {
    std::ptr::from_ref(signal).addr()
}

#[derive(Debug, Default, PartialEq)]
pub struct Description {
    pub header: Header,
    pub graph: Graph,
    /// For each `SignalId` of the graph, the signal's address and the first line that names it. A
    /// variable has no address.
    pub signals: Vec<(Option<usize>, Place)>,
    /// What the assigned signals end up with.
    pub assignments: Vec<Assignment>,
    /// The values that `let` names. `$` stands before a field's name.
    pub names: Vec<(String, NodeId)>,
    pub comments: Vec<Comment>,
    pub assertions: Vec<Assertion>,
    pub refusal: Option<Refusal>,
}

/// The comment above a statement or an arm.
#[derive(Clone, Debug, PartialEq)]
pub struct Comment {
    pub text: &'static str,
    pub place: Place,
    /// The value of a `let`, or the first condition of an `if`, a `match` or an arm. One for each
    /// field, and for each turn of a loop.
    pub subjects: Vec<NodeId>,
    pub effects: Vec<Effect>,
}

/// One assignment, to a signal or to its bits from `low` up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Effect {
    pub signal: SignalId,
    pub low: usize,
    pub value: NodeId,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Assertion {
    pub message: &'static str,
    pub place: Place,
    /// It is reached and does not hold, whatever the reset.
    pub fails: NodeId,
    /// The block's own reset, during which it does not count.
    pub reset: Option<NodeId>,
}

/// Why a kernel that compiled has no hardware.
#[derive(Clone, Debug, PartialEq)]
pub struct Refusal {
    pub place: Place,
    pub problem: String,
}
