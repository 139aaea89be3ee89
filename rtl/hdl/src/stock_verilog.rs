//! A kernel as text for rust-hdl's `generate_verilog`, which declares the signals and children itself.
//!
//! Each operation gets a wire of its exact width, so that Verilog's rules of width change nothing.

use crate::description::{Description, address_of};
use crate::graph::{BinaryOp, Node, NodeId, ReduceOp, ones};
use rust_hdl::prelude::{Atom, Block, Probe};
use std::collections::{BTreeSet, HashMap};

/// rust-hdl's name for each signal, by its address.
#[derive(Default)]
struct Names {
    path: Vec<String>,
    by_address: HashMap<usize, String>,
}

impl Probe for Names {
    fn visit_start_scope(&mut self, name: &str, _node: &dyn Block) {
        self.path.push(format!("{name}$"));
    }

    fn visit_start_namespace(&mut self, name: &str, node: &dyn Block) {
        self.visit_start_scope(name, node);
    }

    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        let name = self.path[1..].concat() + name;
        self.by_address.insert(address_of(signal), name);
    }

    fn visit_end_namespace(&mut self, _name: &str, _node: &dyn Block) {
        self.path.pop();
    }

    fn visit_end_scope(&mut self, name: &str, node: &dyn Block) {
        self.visit_end_namespace(name, node);
    }
}

/// # Panics
/// If the kernel has no hardware, as rust-hdl's generator does for a design that it refuses.
pub fn body(block: &dyn Block, description: &Description) -> String {
    if let Some(refusal) = &description.refusal {
        panic!("{}: {}", refusal.place, refusal.problem);
    }
    let mut names = Names::default();
    block.accept("", &mut names);
    let name = |signal: usize| {
        let (address, place) = description.signals[signal];
        let name = address.and_then(|address| names.by_address.get(&address));
        name.unwrap_or_else(|| panic!("{place}: this signal is no part of the block"))
    };

    let graph = &description.graph;
    let mut used = BTreeSet::from_iter(description.assignments.iter().map(|last| last.value));
    for id in Vec::from_iter(graph.ids()).into_iter().rev() {
        if used.contains(&id) {
            used.extend(graph.node(id).operands());
        }
    }
    let mut text = String::new();
    for id in used {
        let width = graph.width(id);
        let value = match graph.node(id) {
            Node::Signal(signal) => name(signal.0).clone(),
            node => operation(node, width),
        };
        text += &format!("wire [{}:0] {} = {value};\n", width - 1, wire(id));
    }
    for last in &description.assignments {
        let (name, value) = (name(last.target.id.0), wire(last.value));
        let is_latch = last.certain != ones(graph.width(last.value));
        assert!(!is_latch, "`{name}` is a latch");
        text += &format!("always @(*) {name} = {value};\n");
    }
    text
}

fn wire(id: NodeId) -> String {
    format!("node$${}", id.0)
}

fn operation(node: &Node, width: usize) -> String {
    let operands = Vec::from_iter(node.operands().into_iter().map(wire));
    match node {
        Node::Constant(value) => format!("{width}'h{value:x}"),
        Node::Not(_) => format!("~{}", operands[0]),
        Node::Reduce(ReduceOp::All, _) => format!("&{}", operands[0]),
        Node::Reduce(ReduceOp::Any, _) => format!("|{}", operands[0]),
        Node::Reduce(ReduceOp::Parity, _) => format!("^{}", operands[0]),
        Node::Binary(op, ..) => operands.join(match op {
            BinaryOp::Add => " + ",
            BinaryOp::Sub => " - ",
            BinaryOp::Mul => " * ",
            BinaryOp::And => " & ",
            BinaryOp::Or => " | ",
            BinaryOp::Xor => " ^ ",
            BinaryOp::ShiftLeft => " << ",
            BinaryOp::ShiftRight => " >> ",
            BinaryOp::Equal => " == ",
            BinaryOp::Less => " < ",
        }),
        Node::Mux(..) => format!("{} ? {} : {}", operands[0], operands[1], operands[2]),
        Node::Slice(_, low) => format!("{}[{}:{low}]", operands[0], low + width - 1),
        Node::Concat(_) => format!(
            "{{{}}}",
            Vec::from_iter(operands.into_iter().rev()).join(", ")
        ),
        Node::Signal(_) | Node::Read(..) => unreachable!("it is no operation of a kernel"),
    }
}
