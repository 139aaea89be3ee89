//! Runs a block's `update` on symbols, to find the expression that each signal ends up with.

use super::expression::{Lowered, Value};
use super::symbols::{Symbol, Symbols, Use, parse_integer, resolve_indices};
use super::tree::literal_parts;
use crate::graph::{BinaryOp, Graph, NodeId, SignalId, ones};
use num_bigint::BigUint;
use rust_hdl::prelude::ast::{
    VerilogBlockOrConditional as Otherwise, VerilogCase, VerilogExpression as Expr, VerilogLink,
    VerilogStatement as Statement,
};
use std::collections::{BTreeMap, HashSet};

/// A signal's value so far.
#[derive(Clone)]
pub(super) struct Assignment {
    pub value: NodeId,
    /// The bits that every path up to here assigns.
    pub certain: BigUint,
}

pub(super) type Assignments = BTreeMap<SignalId, Assignment>;

pub(super) struct Kernel<'a> {
    pub graph: &'a mut Graph,
    symbols: &'a Symbols,
    loops: Vec<(String, usize)>,
    pub assigned: Assignments,
    /// The signals whose settled value the kernel reads.
    pub referenced: HashSet<SignalId>,
    /// The source's name for what is being assigned, for errors.
    pub target: Option<String>,
}

impl<'a> Kernel<'a> {
    pub fn new(graph: &'a mut Graph, symbols: &'a Symbols) -> Self {
        Self {
            graph,
            symbols,
            loops: Vec::new(),
            assigned: Assignments::new(),
            referenced: HashSet::new(),
            target: None,
        }
    }

    pub fn run(&mut self, block: &[Statement]) -> Lowered<()> {
        block
            .iter()
            .try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Statement) -> Lowered<()> {
        self.target = None;
        match statement {
            Statement::Assignment(target, value) => self.assign(target, value),
            Statement::SliceAssignment {
                base,
                width,
                offset,
                replacement,
            } => self.assign_field(base, offset, *width, replacement),
            Statement::If(branch) => {
                let condition = self.sized(&branch.test, 1)?;
                self.branch(condition, &branch.then, |kernel| match &branch.otherwise {
                    Otherwise::Block(block) => kernel.run(block),
                    Otherwise::Conditional(statement) => kernel.statement(statement),
                    Otherwise::None => Ok(()),
                })
            }
            Statement::Match(choice) => {
                let subject = self.value(&choice.test, None)?;
                self.choose(&subject, &choice.cases)
            }
            Statement::Loop(repeat) => {
                for index in repeat.from.as_usize()..repeat.to.as_usize() {
                    self.loops.push((repeat.index.clone(), index));
                    self.run(&repeat.block)?;
                    self.loops.pop();
                }
                Ok(())
            }
            Statement::Link(links) => links.iter().try_for_each(|link| self.link(link)),
            Statement::Macro(block) => self.run(block),
            Statement::Comment(_) => Ok(()),
        }
    }

    /// The value of a signal, constant, loop index or enum variant.
    pub fn read(&mut self, name: &str) -> Lowered<Value> {
        let name = resolve_indices(name, &self.loops)?;
        if let Some(&(_, index)) = self.loops.iter().rev().find(|(index, _)| *index == name) {
            return Ok(Value::Number(index.into()));
        }
        let Some(&Symbol {
            mut node,
            signed,
            signal,
        }) = self.symbols.by_name.get(&name)
        else {
            let variant = self.symbols.variant(&name)?;
            return Ok(Value::Bits(
                self.graph.constant(variant.index, variant.width),
            ));
        };
        if let Some((id, usage)) = signal {
            self.referenced.insert(id);
            if let (Use::Variable, Some(so_far)) = (usage, self.assigned.get(&id)) {
                node = so_far.value;
            }
        }
        Ok(if signed {
            Value::Signed(node)
        } else {
            Value::Bits(node)
        })
    }

    /// The signal that `target` names, and its value so far.
    fn begin_assignment(&mut self, target: &Expr) -> Lowered<(SignalId, Assignment)> {
        let Expr::Signal(name) = target else {
            return Err("only a signal can be assigned".to_owned());
        };
        let name = resolve_indices(name, &self.loops)?;
        let name = name.strip_suffix("$next").unwrap_or(&name);
        self.target = Some(name.replace('$', "."));
        match self.symbols.by_name.get(name) {
            Some(&Symbol {
                node,
                signal: Some((id, Use::Variable | Use::ChildInput)),
                ..
            }) => {
                let unassigned = Assignment {
                    value: node,
                    certain: BigUint::ZERO,
                };
                Ok((id, self.assigned.get(&id).cloned().unwrap_or(unassigned)))
            }
            _ => Err(
                "a block can assign only its outputs, its locals and its children's inputs"
                    .to_owned(),
            ),
        }
    }

    fn assign(&mut self, target: &Expr, value: &Expr) -> Lowered<()> {
        let (id, before) = self.begin_assignment(target)?;
        let width = self.graph.width(before.value);
        let value = self.sized(value, width)?;
        self.assigned.insert(
            id,
            Assignment {
                value,
                certain: ones(width),
            },
        );
        Ok(())
    }

    fn assign_field(
        &mut self,
        target: &Expr,
        low: &Expr,
        width: usize,
        value: &Expr,
    ) -> Lowered<()> {
        let (id, mut assignment) = self.begin_assignment(target)?;
        let part = self.sized(value, width)?;
        assignment.value = self.replace(assignment.value, low, part)?;
        if let Expr::Literal(low) = low
            && let Ok(low) = usize::try_from(literal_parts(low).0)
        {
            assignment.certain |= ones(width) << low;
        }
        self.assigned.insert(id, assignment);
        Ok(())
    }

    fn link(&mut self, link: &VerilogLink) -> Lowered<()> {
        let (from, to, field) = match link {
            VerilogLink::Forward(ends) => (&ends.owner_name, &ends.other_name, &ends.my_name),
            VerilogLink::Backward(ends) => (&ends.other_name, &ends.owner_name, &ends.my_name),
            VerilogLink::Bidirectional(_) => {
                return Err("`InOut` signals cannot be linked".to_owned());
            }
        };
        let [from, to] = [from, to].map(|end| Expr::Signal(format!("{end}{field}")));
        self.assign(&to, &from)
    }

    /// Rust checks that a match is exhaustive, so its last arm takes whatever is left.
    fn choose(&mut self, subject: &Value, arms: &[VerilogCase]) -> Lowered<()> {
        match arms {
            [] => Ok(()),
            [arm, rest @ ..] if rest.is_empty() || arm.condition == "default" => {
                self.run(&arm.block)
            }
            [arm, rest @ ..] => {
                let condition = self.matches(subject, &arm.condition)?;
                self.branch(condition, &arm.block, |kernel| kernel.choose(subject, rest))
            }
        }
    }

    fn matches(&mut self, subject: &Value, pattern: &str) -> Lowered<NodeId> {
        let wanted = match (pattern.parse::<bool>(), parse_integer(pattern)) {
            (Ok(truth), _) => u128::from(truth),
            (_, Some(number)) => number,
            _ => self.symbols.variant(pattern)?.index as u128,
        };
        match *subject {
            Value::Number(ref number) => Ok(self.graph.constant(*number == wanted.into(), 1)),
            Value::Bits(node) | Value::Integer(node) => {
                let width = self.graph.width(node).max(128);
                let (node, wanted) = (
                    self.graph.resize(node, width),
                    self.graph.constant(wanted, width),
                );
                Ok(self.graph.binary(BinaryOp::Equal, node, wanted))
            }
            Value::Signed(_) | Value::Stretched(_) => {
                Err("a signed value cannot be matched".to_owned())
            }
        }
    }

    /// A constant condition runs one side only, so the other may name what does not exist.
    fn branch(
        &mut self,
        condition: NodeId,
        then: &[Statement],
        otherwise: impl FnOnce(&mut Self) -> Lowered<()>,
    ) -> Lowered<()> {
        if self.graph.is_ones(condition) {
            return self.run(then);
        }
        if self.graph.is_zero(condition) {
            return otherwise(self);
        }
        let before = self.assigned.clone();
        self.run(then)?;
        let taken = std::mem::replace(&mut self.assigned, before);
        otherwise(self)?;
        let skipped = std::mem::take(&mut self.assigned);

        for (&id, some) in taken.iter().chain(&skipped) {
            let unassigned = Assignment {
                value: self.graph.signal(id, self.graph.width(some.value)),
                certain: BigUint::ZERO,
            };
            let [a, b] = [&taken, &skipped].map(|side| side.get(&id).unwrap_or(&unassigned));
            let merged = self.merge(condition, a, b);
            self.assigned.insert(id, merged);
        }
        Ok(())
    }

    /// Bits that are unassigned so far stand for the signal itself. They get multiplexers of their
    /// own, so that no trace of them, which would look like a loop, is left once they are assigned.
    fn merge(&mut self, condition: NodeId, a: &Assignment, b: &Assignment) -> Assignment {
        let certain = &a.certain & &b.certain;
        let bits: Vec<usize> = (0..self.graph.width(a.value)).collect();
        let runs = bits.chunk_by(|&low, &high| certain.bit(low as u64) == certain.bit(high as u64));
        let choose = |run: &[usize]| {
            let [a, b] = [a, b].map(|side| self.graph.slice(side.value, run[0], run.len()));
            self.graph.mux(condition, a, b)
        };
        let parts: Vec<_> = runs.map(choose).collect();
        let value = self.graph.concat(&parts);
        Assignment { value, certain }
    }
}
