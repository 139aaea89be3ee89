//! What one block's kernel computes, and what its source says about that.

use crate::flow::Assignment;
use crate::graph::{Graph, NodeId, SignalId};
use crate::source::{Place, SourceFile};

/// The struct of a block. Texts have lost their comment marks, and may be empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Header {
    pub name: &'static str,
    pub place: Place,
    /// The `//!` lines of its file.
    pub file_doc: &'static str,
    pub doc: &'static str,
    /// The name and the line of each field.
    pub fields: &'static [(&'static str, u32)],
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
    pub branches: Vec<Branch>,
    /// For each node of the graph, the line that made it first.
    pub origins: Vec<Place>,
    /// Those of the block's struct, its kernel and the functions that it calls.
    pub files: Vec<SourceFile>,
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

/// An arm of an `if` or a `match` on a signal, once for each call and each turn of a loop.
#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    /// That of the `if`, even for its `else`, or of the arm's pattern.
    pub place: Place,
    pub column: u32,
    pub kind: BranchKind,
    /// It is taken when all of these hold.
    pub conditions: Vec<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum BranchKind {
    If,
    /// Whether or not it is written.
    Else,
    Arm,
}

/// Why a kernel that compiled has no hardware.
#[derive(Clone, Debug, PartialEq)]
pub struct Refusal {
    pub place: Place,
    pub problem: String,
}
