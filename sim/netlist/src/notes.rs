//! What the source says beside its logic. Only blocks on `gatepress-hdl`'s macros have any of it.

use crate::graph::NodeId;
pub(crate) use gatepress_hdl::internal::{Assertion, Branch, Comment, Header, Place, SourceFile};

/// The notes of one block. Its nodes and signals are the netlist's.
#[derive(Debug, Default, Clone)]
pub(crate) struct Notes {
    pub header: Option<Header>,
    /// The doc of the field that holds the block.
    pub doc: &'static str,
    /// The values that `let` names, in the source's order. A name may repeat, and a value be unused.
    pub names: Vec<(String, NodeId)>,
    /// In the source's order. An assignment to a register is an effect on the register itself.
    pub comments: Vec<Comment>,
    pub assertions: Vec<Assertion>,
    pub branches: Vec<Branch>,
    pub files: Vec<SourceFile>,
    /// The line of the nearest field that holds the block.
    pub held_at: Option<Place>,
    /// Its kernel is on rust-hdl's own macro, and has choices.
    pub hides_branches: bool,
}

/// The block and the line that made a node first.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Origin {
    pub scope: usize,
    pub place: Option<Place>,
}

/// What every engine says of an assertion that fails.
pub fn failure(message: &str, place: Place) -> String {
    format!("assertion failed at {place}: {message}")
}
