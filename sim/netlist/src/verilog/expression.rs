//! Prints expressions so that Verilog's width rules cannot change them.
//!
//! Verilog widens operands to fit their context. Here every literal has a size, the operands of an
//! operator have the width of its result, and a value grows only inside braces, where it keeps its own
//! width. So no context is ever wider than its operands.

use crate::graph::{BinaryOp, Node, NodeId, ReduceOp, SignalId};
use crate::names::Names;
use crate::netlist::Netlist;
use std::collections::{BTreeMap, HashMap, HashSet};

/// An expression that is used twice gets a wire of its own when its text is longer than this.
const LONGEST_REPEATED: usize = 40;
/// A constant in arithmetic is written in decimal, up to this size.
const MOST_DECIMAL_BITS: u64 = 12;

/// Printed text, and the operator at its top if it needs brackets to be an operand.
struct Text {
    text: String,
    operator: Option<&'static str>,
}

impl Text {
    fn atom(text: String) -> Self {
        Self {
            text,
            operator: None,
        }
    }

    fn bracketed(self) -> String {
        match self.operator {
            Some(_) => format!("({})", self.text),
            None => self.text,
        }
    }

    fn joined(self, mark: &'static str, right: Self) -> Self {
        let chains =
            |side: &Self| side.operator == Some(mark) && matches!(mark, "+" | "&" | "|" | "^");
        let operand = |side: Self| {
            if chains(&side) {
                side.text
            } else {
                side.bracketed()
            }
        };
        // The grouping of a sum is the shape of its adders, so only logic loses brackets on the right.
        let right = if mark == "+" {
            right.bracketed()
        } else {
            operand(right)
        };
        Self {
            text: format!("{} {mark} {right}", operand(self)),
            operator: Some(mark),
        }
    }
}

/// Prints the expressions of one module.
pub(super) struct Printer<'a> {
    pub netlist: &'a Netlist,
    pub names: Names,
    /// The signals that this module knows by another name than their own, as it does its children's.
    pub renamed: BTreeMap<SignalId, String>,
    /// The expressions that a wire already holds.
    pub named: HashMap<NodeId, String>,
    uses: HashMap<NodeId, usize>,
    /// The named expressions that get their wire when they are first printed.
    pub undefined: HashSet<NodeId>,
    /// The value of each wire of a `let`, and of each that was made up for a repeated or sliced
    /// expression. In this order every wire follows those that it reads.
    pub temporaries: BTreeMap<NodeId, String>,
    /// The enum values that were printed, by type, index and width.
    pub parameters: BTreeMap<(String, usize, usize), String>,
    /// The signal being driven. Temporaries are named after it.
    pub target: String,
}

impl<'a> Printer<'a> {
    pub fn new(netlist: &'a Netlist, names: Names) -> Self {
        Self {
            netlist,
            names,
            renamed: BTreeMap::new(),
            named: HashMap::new(),
            uses: HashMap::new(),
            undefined: HashSet::new(),
            temporaries: BTreeMap::new(),
            parameters: BTreeMap::new(),
            target: String::new(),
        }
    }

    /// Notes everything that will be printed, to find what is used twice.
    pub fn count_uses(&mut self, mut roots: Vec<NodeId>) {
        while let Some(node) = roots.pop() {
            let uses = self.uses.entry(node).or_default();
            *uses += 1;
            if *uses == 1 {
                roots.extend(self.netlist.graph.node(node).operands());
            }
        }
    }

    pub fn is_used(&self, signal: SignalId) -> bool {
        let graph = &self.netlist.graph;
        self.uses
            .keys()
            .any(|&node| *graph.node(node) == Node::Signal(signal))
    }

    pub fn name(&self, signal: SignalId) -> String {
        let own = &self.netlist.signal(signal).name;
        self.renamed.get(&signal).unwrap_or(own).clone()
    }

    /// `node`, whose constants are named after `variants` if it is an enum.
    pub fn value(&mut self, node: NodeId, variants: &[String]) -> String {
        self.operand(node, variants).text
    }

    /// The right side of the assignment to the wire that holds `node`.
    pub fn definition(&mut self, node: NodeId, variants: &[String]) -> String {
        self.expand(node, variants).text
    }

    pub fn negated(&mut self, node: NodeId) -> String {
        self.opposite(node).text
    }

    /// The condition that `node` is at `level`, fit to be an operand.
    pub fn term(&mut self, node: NodeId, level: bool) -> String {
        match level {
            true => self.operand(node, &[]).bracketed(),
            false => self.opposite(node).bracketed(),
        }
    }

    /// The condition that all of `conditions` hold.
    pub fn conjunction(&mut self, conditions: &[NodeId]) -> String {
        if let [only] = *conditions {
            return self.value(only, &[]);
        }
        let operands = (conditions.iter()).map(|&node| self.term(node, true));
        operands.collect::<Vec<_>>().join(" && ")
    }

    /// The variants of `node`'s enum, if it is a signal of one.
    pub fn variants(&self, node: NodeId) -> &'a [String] {
        match *self.netlist.graph.node(node) {
            Node::Signal(signal) => &self.netlist.signal(signal).variants,
            _ => &[],
        }
    }

    fn operand(&mut self, node: NodeId, variants: &[String]) -> Text {
        if let Some(name) = self.named.get(&node).cloned() {
            if self.undefined.remove(&node) {
                let outer = std::mem::replace(&mut self.target, name.clone());
                let value = self.definition(node, variants);
                self.temporaries.insert(node, value);
                self.target = outer;
            }
            return Text::atom(name);
        }
        let text = self.expand(node, variants);
        let is_leaf = self.netlist.graph.node(node).operands().is_empty();
        if !is_leaf && self.uses.get(&node) > Some(&1) && text.text.len() > LONGEST_REPEATED {
            return Text::atom(self.temporary(node, text));
        }
        text
    }

    fn temporary(&mut self, node: NodeId, text: Text) -> String {
        let name = self.names.claim_numbered(&self.target);
        self.temporaries.insert(node, text.text);
        self.named.insert(node, name.clone());
        name
    }

    fn expand(&mut self, node: NodeId, variants: &[String]) -> Text {
        let netlist = self.netlist;
        let width = netlist.graph.width(node);
        match *netlist.graph.node(node) {
            Node::Constant(ref value) => Text::atom(self.constant(value, width, variants)),
            Node::Signal(signal) => Text::atom(self.name(signal)),
            Node::Not(inner) => self.complement(inner),
            Node::Reduce(op, inner) => {
                let mark = match op {
                    ReduceOp::All => "&",
                    ReduceOp::Any => "|",
                    ReduceOp::Parity => "^",
                };
                let text = format!("{mark}{}", self.primary(inner));
                Text {
                    text,
                    operator: Some("reduce"),
                }
            }
            Node::Binary(BinaryOp::Or, ..) if let Some(text) = self.disjoint_parts(node) => text,
            Node::Binary(op, a, b) => self.binary(op, a, b, false),
            Node::Mux(..) => self.choice(node, variants),
            Node::Slice(whole, low) => {
                let name = self.identifier(whole);
                Text::atom(match width {
                    1 => format!("{name}[{low}]"),
                    _ => format!("{name}[{}:{low}]", low + width - 1),
                })
            }
            Node::Concat(ref parts) => {
                let runs = parts
                    .chunk_by(|a, b| a == b)
                    .rev()
                    .map(|run| match run.len() {
                        1 => self.value(run[0], &[]),
                        copies => format!("{{{copies}{{{}}}}}", self.value(run[0], &[])),
                    });
                Text::atom(format!("{{{}}}", runs.collect::<Vec<_>>().join(", ")))
            }
            Node::Read(memory, address) => {
                let address = self.address(address);
                Text::atom(format!("{}[{address}]", netlist.memories[memory.0].name))
            }
        }
    }

    /// An index is computed at 32 bits, so anything that could carry gets a wire first.
    pub fn address(&mut self, node: NodeId) -> String {
        match self.netlist.graph.node(node) {
            Node::Constant(_) | Node::Slice(..) | Node::Concat(_) => self.value(node, &[]),
            _ => self.identifier(node),
        }
    }

    /// Verilog-2005 takes bits only from a name.
    fn identifier(&mut self, node: NodeId) -> String {
        let text = self.operand(node, &[]);
        let is_signal = matches!(self.netlist.graph.node(node), Node::Signal(_));
        if is_signal || self.named.contains_key(&node) {
            return text.text;
        }
        self.temporary(node, text)
    }

    /// The operand of a unary operator, which may not start with another.
    fn primary(&mut self, node: NodeId) -> String {
        let text = self.operand(node, &[]).bracketed();
        if text.starts_with(['!', '~']) {
            format!("({text})")
        } else {
            text
        }
    }

    fn opposite(&mut self, node: NodeId) -> Text {
        match *self.netlist.graph.node(node) {
            Node::Not(inner) if !self.named.contains_key(&node) => self.operand(inner, &[]),
            _ => self.complement(node),
        }
    }

    fn complement(&mut self, node: NodeId) -> Text {
        match *self.netlist.graph.node(node) {
            Node::Reduce(ReduceOp::Any, mut inner) if !self.named.contains_key(&node) => {
                if let Node::Concat(parts) = self.netlist.graph.node(inner)
                    && let [low, high] = parts[..]
                    && self.netlist.graph.is_zero(high)
                    && self.is_inline(inner)
                {
                    inner = low;
                }
                let zero = format!("{}'d0", self.netlist.graph.width(inner));
                self.operand(inner, &[]).joined("==", Text::atom(zero))
            }
            Node::Binary(op @ (BinaryOp::Equal | BinaryOp::Less), a, b)
                if !self.named.contains_key(&node) =>
            {
                self.binary(op, a, b, true)
            }
            _ if self.netlist.graph.width(node) == 1 => {
                Text::atom(format!("!{}", self.primary(node)))
            }
            _ => Text::atom(format!("~{}", self.primary(node))),
        }
    }

    fn binary(&mut self, op: BinaryOp, mut a: NodeId, mut b: NodeId, negated: bool) -> Text {
        let swapped = op == BinaryOp::Less && self.netlist.graph.value(a).is_some();
        if swapped {
            (a, b) = (b, a);
        }
        let mark = match (op, negated, swapped) {
            (BinaryOp::Add, ..) => "+",
            (BinaryOp::Sub, ..) => "-",
            (BinaryOp::Mul, ..) => "*",
            (BinaryOp::And, ..) => "&",
            (BinaryOp::Or, ..) => "|",
            (BinaryOp::Xor, ..) => "^",
            (BinaryOp::ShiftLeft, ..) => "<<",
            (BinaryOp::ShiftRight, ..) => ">>",
            (BinaryOp::Equal, false, _) => "==",
            (BinaryOp::Equal, true, _) => "!=",
            (BinaryOp::Less, false, false) => "<",
            (BinaryOp::Less, true, false) => ">=",
            (BinaryOp::Less, false, true) => ">",
            (BinaryOp::Less, true, true) => "<=",
        };
        let left = self.operand(a, &[]);
        let graph = &self.netlist.graph;
        let is_count = matches!(
            op,
            BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Less
        );
        let right = match graph.value(b) {
            Some(count) if is_count && count.bits() <= MOST_DECIMAL_BITS && graph.width(b) > 1 => {
                Text::atom(format!("{}'d{count}", graph.width(b)))
            }
            _ => self.operand(b, self.variants(a)),
        };
        left.joined(mark, right)
    }

    /// A chain of `? :`, turned so that it goes on in the second arm.
    fn choice(&mut self, node: NodeId, variants: &[String]) -> Text {
        if let Some(logic) = self.gate(node).filter(|_| variants.is_empty()) {
            return logic;
        }
        let (mut links, mut rest) = (String::new(), node);
        while let Node::Mux(condition, mut then, mut otherwise) = *self.netlist.graph.node(rest)
            && (rest == node || self.is_link(rest))
        {
            let is_case_arm = rest != node && self.netlist.graph.compared(condition).is_some();
            let condition = if self.is_link(then) && !self.is_link(otherwise) && !is_case_arm {
                (then, otherwise) = (otherwise, then);
                self.opposite(condition)
            } else {
                self.operand(condition, &[])
            };
            links += &format!(
                "{} ? {} : ",
                condition.bracketed(),
                self.arm(then, variants)
            );
            rest = otherwise;
        }
        Text {
            text: links + &self.arm(rest, variants),
            operator: Some("?"),
        }
    }

    /// Whether `node` is written in the one place where it is used.
    fn is_inline(&self, node: NodeId) -> bool {
        self.uses.get(&node) == Some(&1) && !self.named.contains_key(&node)
    }

    fn is_link(&self, node: NodeId) -> bool {
        matches!(self.netlist.graph.node(node), Node::Mux(..)) && self.is_inline(node)
    }

    /// A choice of one bit with a constant arm, as the `&` or `|` that it is.
    fn gate(&mut self, node: NodeId) -> Option<Text> {
        let graph = &self.netlist.graph;
        let (&Node::Mux(condition, then, otherwise), 1) = (graph.node(node), graph.width(node))
        else {
            return None;
        };
        let (fixed, other) = match (graph.value(then), graph.value(otherwise)) {
            (Some(_), _) => (then, otherwise),
            (_, Some(_)) => (otherwise, then),
            _ => return None,
        };
        let is_or = graph.is_ones(fixed);
        let condition = match is_or == (fixed == then) {
            true => self.operand(condition, &[]),
            false => self.opposite(condition),
        };
        Some(condition.joined(if is_or { "|" } else { "&" }, self.operand(other, &[])))
    }

    fn arm(&mut self, node: NodeId, variants: &[String]) -> String {
        let text = self.operand(node, variants);
        match text.operator {
            Some("?") => text.bracketed(),
            _ => text.text,
        }
    }

    /// `{a, 4'd0} | {4'd0, b}` as `{a, b}`, if no two parts of `node` overlap.
    fn disjoint_parts(&mut self, node: NodeId) -> Option<Text> {
        let graph = &self.netlist.graph;
        let (mut waiting, mut parts) = (vec![(0, node)], Vec::new());
        while let Some((mut low, part)) = waiting.pop() {
            let is_open = part == node || self.is_inline(part);
            match *graph.node(part) {
                Node::Binary(BinaryOp::Or, a, b)
                    if is_open && graph.width(part) == graph.width(node) =>
                {
                    waiting.extend([(low, a), (low, b)]);
                }
                Node::Concat(ref inner) if is_open => {
                    for &piece in inner {
                        waiting.push((low, piece));
                        low += graph.width(piece);
                    }
                }
                _ if graph.is_zero(part) => {}
                _ => parts.push((low, part)),
            }
            if parts.len() + waiting.len() > 4 * graph.width(node) {
                return None;
            }
        }
        parts.sort();
        let end = |&(low, part): &(usize, NodeId)| low + graph.width(part);
        if parts.windows(2).any(|pair| end(&pair[0]) > pair[1].0) {
            return None;
        }
        let (mut texts, mut top) = (Vec::new(), graph.width(node));
        for part in parts.iter().rev() {
            texts.extend((top > end(part)).then(|| format!("{}'d0", top - end(part))));
            texts.push(self.value(part.1, &[]));
            top = part.0;
        }
        texts.extend((top > 0).then(|| format!("{top}'d0")));
        Some(Text::atom(format!("{{{}}}", texts.join(", "))))
    }

    pub fn constant(
        &mut self,
        value: &num_bigint::BigUint,
        width: usize,
        variants: &[String],
    ) -> String {
        let index = usize::try_from(value).unwrap_or(usize::MAX);
        if let Some((kind, variant)) = variants.get(index).and_then(|name| name.split_once("::")) {
            let key = (format!("{kind} {}", variants.join(" ")), index, width);
            let name = format!("{}_{}", upper_snake(kind), upper_snake(variant));
            return self
                .parameters
                .entry(key)
                .or_insert_with(|| self.names.claim(&name))
                .clone();
        }
        match width {
            1 => format!("1'b{value}"),
            _ if index < 32 => format!("{width}'d{value}"),
            _ => format!("{width}'h{value:x}"),
        }
    }
}

/// `kind`, such as `wire`, with the range and the name in columns.
pub(super) fn declare(kind: &str, width: usize, name: &str) -> String {
    let range = match width {
        1 => String::new(),
        _ => format!("[{}:0]", width - 1),
    };
    format!("{kind:<4} {range:>7} {name}")
}

fn upper_snake(camel: &str) -> String {
    let (mut snake, mut after_lower) = (String::new(), false);
    for letter in camel.chars() {
        if after_lower && letter.is_uppercase() {
            snake.push('_');
        }
        after_lower = !letter.is_uppercase() && letter != '_';
        snake.push(letter.to_ascii_uppercase());
    }
    snake
}
