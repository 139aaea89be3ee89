//! The state of a stock kernel while it is run on symbols, and what its names mean.

use super::indices::resolve_indices;
use super::variants::{Variant, enums_in, variant};
use crate::elaborate::symbols::{Symbol, Symbols, Use, Wires};
use crate::graph::{NodeId, SignalId};
use gatepress_hdl::internal::{Flow, Target, literal_parts};
use num_bigint::BigInt;
use rust_hdl::prelude::TypeKind;
use rust_hdl::prelude::ast::VerilogExpression as Expr;
use std::collections::HashSet;

/// The text says what cannot be translated.
pub(super) type Lowered<T> = Result<T, String>;

#[derive(Clone)]
pub(super) enum Value {
    /// A literal or a loop index, or arithmetic on them.
    Number(BigInt),
    Bits(NodeId),
    Signed(NodeId),
    /// A `usize` that depends on signals, 64 bits wide.
    Integer(NodeId),
    /// The operand of a `signed_bit_cast` whose width the context has yet to give.
    Stretched(NodeId),
}

pub(super) struct Kernel<'a> {
    pub flow: Flow,
    pub symbols: &'a Symbols<'a>,
    pub loops: Vec<(String, usize)>,
    /// The signals whose settled value the kernel reads.
    pub referenced: HashSet<SignalId>,
    /// The source's name for what is being assigned, for errors.
    pub target: Option<String>,
}

impl Kernel<'_> {
    /// The value of a signal, constant, loop index or enum variant.
    pub fn read(&mut self, name: &str) -> Lowered<Value> {
        let name = resolve_indices(name, &self.loops)?;
        if let Some(&(_, index)) = self.loops.iter().rev().find(|(index, _)| *index == name) {
            return Ok(Value::Number(index.into()));
        }
        let Some(&symbol) = self.symbols.by_name.get(&name) else {
            return Ok(Value::Bits(self.code(variant(self.symbols, &name)?)));
        };
        let mut node = symbol.node;
        if let Some((wires, usage)) = symbol.signal {
            self.referenced.insert(wires.first);
            if usage == Use::Variable {
                node = self.flow.so_far(&self.as_target(wires, node)).value;
            }
        }
        Ok(match symbol.descriptor.kind {
            TypeKind::Signed(_) => Value::Signed(node),
            _ => Value::Bits(node),
        })
    }

    fn code(&mut self, variant: Variant) -> NodeId {
        self.flow.graph.constant(variant.index, variant.width())
    }

    fn symbol(&self, signal: &Expr) -> Option<(String, Option<Symbol<'_>>)> {
        let Expr::Signal(name) = signal else {
            return None;
        };
        let name = resolve_indices(name, &self.loops).ok()?;
        let name = name.strip_suffix("$next").unwrap_or(&name);
        Some((name.to_owned(), self.symbols.by_name.get(name).copied()))
    }

    /// `expr` as a value of the enum that `other` is, if both are so.
    pub fn variant_like(&mut self, expr: &Expr, other: &Expr) -> Option<NodeId> {
        let (path, None) = self.symbol(expr)? else {
            return None;
        };
        Some(self.code(self.enum_variant(&path, other)?))
    }

    /// The value of `other`'s enum that `path` names. Only the type of `other` can tell an alias from
    /// another enum that has a variant of the same name.
    pub fn enum_variant(&self, path: &str, other: &Expr) -> Option<Variant> {
        let (symbol, low, width) = self.bits_named(other)?;
        let enums = enums_in(symbol.descriptor);
        let found = enums
            .iter()
            .find(|own| (own.low, own.width()) == (low, width))?;
        found.variant_by_last_name(path)
    }

    /// The signal, lowest bit and width of an expression that is a signal or a field of one.
    fn bits_named(&self, expr: &Expr) -> Option<(Symbol<'_>, usize, usize)> {
        match expr {
            Expr::Paren(inner) => self.bits_named(inner),
            Expr::Slice(whole, width, low) => {
                let ((symbol, outer, _), Expr::Literal(low)) = (self.bits_named(whole)?, &**low)
                else {
                    return None;
                };
                Some((
                    symbol,
                    outer + usize::try_from(literal_parts(low).0).ok()?,
                    *width,
                ))
            }
            _ => {
                let symbol = self.symbol(expr)?.1?;
                Some((symbol, 0, self.flow.graph.width(symbol.node)))
            }
        }
    }

    /// The signal that `target` names.
    pub fn begin_assignment(&mut self, target: &Expr) -> Lowered<Target> {
        let Expr::Signal(name) = target else {
            return Err("only a signal can be assigned".to_owned());
        };
        let name = resolve_indices(name, &self.loops)?;
        let name = name.strip_suffix("$next").unwrap_or(&name);
        self.target = Some(name.replace('$', "."));
        match self.symbols.by_name.get(name) {
            Some(&Symbol {
                node,
                signal: Some((wires, Use::Variable | Use::ChildInput)),
                ..
            }) => Ok(self.as_target(wires, node)),
            _ => Err(
                "a block can assign only its outputs, its locals and its children's inputs"
                    .to_owned(),
            ),
        }
    }

    fn as_target(&self, wires: Wires, settled: NodeId) -> Target {
        Target {
            id: wires.first,
            settled,
            fields: [self.flow.graph.width(settled)].into(),
            is_variable: false,
        }
    }
}
