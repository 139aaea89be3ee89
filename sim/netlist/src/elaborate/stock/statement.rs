//! Runs the statements of a stock kernel.

use super::indices::parse_integer;
use super::kernel::{Kernel, Lowered, Value};
use super::variants::{Variant, variant};
use crate::elaborate::symbols::{Outcome, Symbols};
use crate::graph::{BinaryOp, Graph, NodeId, ones};
use gatepress_hdl::internal::{Choice, Flow, Test, literal_parts};
use num_bigint::BigUint;
use rust_hdl::prelude::ast::{
    VerilogBlockOrConditional as Otherwise, VerilogConditional, VerilogExpression as Expr,
    VerilogLink, VerilogMatch, VerilogStatement as Statement,
};

/// The error gives the name of what was being assigned, if anything, and the problem.
pub(in crate::elaborate) fn run(
    graph: &mut Graph,
    symbols: &Symbols,
    statements: &[Statement],
) -> Result<Outcome, (String, String)> {
    let mut kernel = Kernel {
        flow: Flow::new(std::mem::take(graph)),
        symbols,
        loops: Vec::new(),
        referenced: Default::default(),
        target: None,
    };
    let result = kernel.run(statements);
    *graph = kernel.flow.graph;
    result.map_err(|problem| (kernel.target.unwrap_or_default(), problem))?;
    let assigned = kernel.flow.assigned.into_iter();
    Ok(Outcome {
        assigned: assigned
            .map(|(id, last)| (id, (last.value, last.certain)))
            .collect(),
        referenced: kernel.referenced,
    })
}

impl Kernel<'_> {
    fn run(&mut self, block: &[Statement]) -> Lowered<()> {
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
            Statement::If(branch) => self.branch(branch),
            Statement::Match(choice) => self.choose(choice),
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

    /// `value` as what `place` holds, which has `width` bits.
    fn value_for(&mut self, place: &Expr, value: &Expr, width: usize) -> Lowered<NodeId> {
        let variant = self.variant_like(value, place);
        variant.map_or_else(|| self.sized(value, width), Ok)
    }

    fn assign(&mut self, place: &Expr, value: &Expr) -> Lowered<()> {
        let target = self.begin_assignment(place)?;
        let value = self.value_for(place, value, self.flow.graph.width(target.settled))?;
        self.flow.assign(&target, value);
        Ok(())
    }

    fn assign_field(
        &mut self,
        whole: &Expr,
        low: &Expr,
        width: usize,
        value: &Expr,
    ) -> Lowered<()> {
        let target = self.begin_assignment(whole)?;
        let place = Expr::Slice(whole.clone().into(), width, low.clone().into());
        let part = self.value_for(&place, value, width)?;
        let value = self.replace(self.flow.so_far(&target).value, low, part)?;
        let fixed = match low {
            Expr::Literal(low) => usize::try_from(literal_parts(low).0).ok(),
            _ => None,
        };
        let written = fixed.map_or(BigUint::ZERO, |low| ones(width) << low);
        self.flow.assign_bits(&target, value, written);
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

    fn arm(&mut self, choice: &mut Choice, test: Test, body: &[Statement]) -> Lowered<()> {
        if self.flow.enter(choice, test) {
            self.run(body)?;
            self.flow.leave(choice, None);
        }
        Ok(())
    }

    fn always(&mut self) -> Test {
        self.flow.graph.constant(true, 1).into()
    }

    fn branch(&mut self, branch: &VerilogConditional) -> Lowered<()> {
        let (condition, mut choice) = (self.sized(&branch.test, 1)?, self.flow.choice());
        self.arm(&mut choice, condition.into(), &branch.then)?;
        let otherwise = match &branch.otherwise {
            Otherwise::Block(block) => &block[..],
            Otherwise::Conditional(statement) => std::slice::from_ref(&**statement),
            Otherwise::None => &[],
        };
        let always = self.always();
        self.arm(&mut choice, always, otherwise)?;
        self.flow.close(choice, &[]);
        Ok(())
    }

    /// Rust checks that a match is exhaustive, so its last arm takes whatever is left.
    fn choose(&mut self, choice: &VerilogMatch) -> Lowered<()> {
        let subject = match self.value(&choice.test, None)? {
            Value::Signed(_) | Value::Stretched(_) => {
                return Err("a signed value cannot be matched".to_owned());
            }
            value => self.node(value)?,
        };
        let first = choice.cases.first();
        let enum_size = first.and_then(|arm| self.label_variant(&choice.test, &arm.condition).ok());
        let mut arms = self
            .flow
            .choice_by(subject, enum_size.map_or(0, |variant| variant.count));
        for (index, arm) in choice.cases.iter().enumerate() {
            let test = match arm.condition == "default" || index + 1 == choice.cases.len() {
                true => self.always(),
                false => self.matches(subject, &choice.test, &arm.condition)?,
            };
            self.arm(&mut arms, test, &arm.block)?;
        }
        self.flow.close(arms, &[]);
        Ok(())
    }

    /// A pattern has the subject's type, so its last name is enough where its type goes by an alias.
    fn label_variant(&self, subject: &Expr, pattern: &str) -> Lowered<Variant> {
        let by_subject = self.enum_variant(pattern, subject);
        by_subject.map_or_else(|| variant(self.symbols, pattern), Ok)
    }

    fn matches(&mut self, node: NodeId, subject: &Expr, pattern: &str) -> Lowered<Test> {
        let wanted = match (pattern.parse::<bool>(), parse_integer(pattern)) {
            (Ok(truth), _) => u128::from(truth),
            (_, Some(number)) => number,
            _ => self.label_variant(subject, pattern)?.index as u128,
        };
        let graph = &mut self.flow.graph;
        let width = graph.width(node).max(128);
        let (node, label) = (graph.resize(node, width), graph.constant(wanted, width));
        Ok(Test {
            node: graph.binary(BinaryOp::Equal, node, label),
            covers: vec![wanted..=wanted],
        })
    }
}
