//! Gives a kernel's expressions the widths and the meaning that they have in Rust.
//!
//! rust-hdl's syntax tree has no types, and drops `.into()`, `.index()` and `.to_bits()`. The source
//! did pass Rust's type checker, though, so its types can be recovered: a literal takes the width of
//! its context, and whatever cannot be `Bits` arithmetic must have been `usize` arithmetic.

use super::kernel::{Kernel, Lowered, Value};
use crate::graph::{BinaryOp, NodeId, ReduceOp};
use gatepress_hdl::internal::{literal_parts, wrap};
use num_bigint::BigInt;
use rust_hdl::prelude::ast::{VerilogExpression as Expr, VerilogOp as Op, VerilogOpUnary as Unary};

/// The width of a `usize` or a `u64`.
const INTEGER_BITS: usize = 64;

impl Kernel<'_> {
    /// `expr` as `width` bits, the width of what it is assigned to.
    pub fn sized(&mut self, expr: &Expr, width: usize) -> Lowered<NodeId> {
        match self.value(expr, Some(width))? {
            Value::Number(number) => Ok(self.flow.graph.constant(wrap(&number, width), width)),
            Value::Stretched(node) => Ok(self.flow.graph.resize_signed(node, width)),
            Value::Integer(node) => Ok(self.flow.graph.resize(node, width)),
            Value::Bits(node) | Value::Signed(node) if self.flow.graph.width(node) == width => {
                Ok(node)
            }
            // Only `.index()` and then `.to_bits()` changes a width unseen.
            Value::Bits(_) | Value::Signed(_) => {
                let integer = self.integer_operand(expr)?;
                Ok(self.flow.graph.resize(integer, width))
            }
        }
    }

    /// `width` is that of the context, where the context has one.
    pub fn value(&mut self, expr: &Expr, width: Option<usize>) -> Lowered<Value> {
        Ok(match expr {
            Expr::Signal(name) => self.read(name)?,
            Expr::Literal(literal) => match literal_parts(literal) {
                (truth, 1) => Value::Bits(self.flow.graph.constant(wrap(&truth, 1), 1)),
                (number, _) => Value::Number(number),
            },
            Expr::Paren(inner) => self.value(inner, width)?,
            Expr::Cast(inner, width) => {
                let width = &some_bits(*width)?;
                let node = match self.value(inner, None)? {
                    Value::Number(number) => {
                        self.flow.graph.constant(wrap(&number, *width), *width)
                    }
                    value => self.node(value)?,
                };
                Value::Bits(self.flow.graph.resize(node, *width))
            }
            Expr::Signed(inner) => match (self.value(inner, None)?, width) {
                (Value::Signed(node), Some(width)) => {
                    Value::Signed(self.flow.graph.resize_signed(node, width))
                }
                (Value::Signed(node), None) => Value::Stretched(node),
                (number @ Value::Number(_), _) => number,
                (value, _) => Value::Signed(self.node(value)?),
            },
            Expr::Unsigned(inner) => match self.value(inner, width)? {
                open @ Value::Stretched(_) => open,
                value => Value::Bits(self.node(value)?),
            },
            Expr::Unary(op, inner) => self.unary(op, inner, width)?,
            Expr::Binary(left, op, right) => self.binary(expr, left, op, right, width)?,
            Expr::Index(base, index) => {
                let base = self.settled(base)?;
                Value::Bits(self.field(base, index, 1)?)
            }
            Expr::Slice(base, width, low) => self.slice(base, low, *width)?,
            Expr::IndexReplace(base, index, bit) => {
                let (base, bit) = (self.settled(base)?, self.sized(bit, 1)?);
                Value::Bits(self.replace(base, index, bit)?)
            }
        })
    }

    pub fn node(&mut self, value: Value) -> Lowered<NodeId> {
        match value {
            Value::Bits(node) | Value::Signed(node) | Value::Integer(node) => Ok(node),
            Value::Number(number) => Ok(self
                .flow
                .graph
                .constant(wrap(&number, INTEGER_BITS), INTEGER_BITS)),
            Value::Stretched(_) => Err(
                "rust-hdl drops the width of this `signed_bit_cast`, and its \
                 context does not give it; assign the cast to a local signal first"
                    .to_owned(),
            ),
        }
    }

    /// An expression whose context says nothing of its width.
    fn settled(&mut self, expr: &Expr) -> Lowered<NodeId> {
        let value = self.value(expr, None)?;
        self.node(value)
    }

    fn unary(&mut self, op: &Unary, inner: &Expr, width: Option<usize>) -> Lowered<Value> {
        let reduction = match op {
            Unary::All => ReduceOp::All,
            Unary::Any => ReduceOp::Any,
            Unary::Xor => ReduceOp::Parity,
            Unary::Neg => {
                return Ok(match self.value(inner, width)? {
                    Value::Number(number) => Value::Number(-number),
                    open @ Value::Stretched(_) => open,
                    value => {
                        let node = self.node(value)?;
                        let zero = self.flow.graph.constant(0u8, self.flow.graph.width(node));
                        Value::Signed(self.flow.graph.binary(BinaryOp::Sub, zero, node))
                    }
                });
            }
            Unary::Not => {
                return Ok(match self.value(inner, width)? {
                    Value::Number(number) => Value::Number(wrap(&!number, INTEGER_BITS).into()),
                    Value::Integer(node) => Value::Integer(self.flow.graph.not(node)),
                    open @ Value::Stretched(_) => open,
                    Value::Bits(node) | Value::Signed(node) => {
                        Value::Bits(self.flow.graph.not(node))
                    }
                });
            }
        };
        let node = self.settled(inner)?;
        Ok(Value::Bits(self.flow.graph.reduce(reduction, node)))
    }

    fn binary(
        &mut self,
        whole: &Expr,
        left: &Expr,
        op: &Op,
        right: &Expr,
        context: Option<usize>,
    ) -> Lowered<Value> {
        use Value::*;
        if matches!(op, Op::Shl | Op::Shr) {
            return self.shift(whole, left, op, right);
        }
        let mut operand = |own, other| match self.variant_like(own, other) {
            Some(variant) => Ok(Bits(variant)),
            None => self.value(own, None),
        };
        let (mut a, mut b) = (operand(left, right)?, operand(right, left)?);
        if matches!(a, Stretched(_)) || matches!(b, Stretched(_)) {
            let width = match (&a, &b) {
                (Signed(node) | Bits(node), _) | (_, Signed(node) | Bits(node)) => {
                    Some(self.flow.graph.width(*node))
                }
                _ if matches!(op, Op::Mul) => Some(16),
                _ if is_comparison(op) => None,
                _ => context,
            };
            match width {
                Some(_) => (a, b) = (self.value(left, width)?, self.value(right, width)?),
                None if is_comparison(op) => {}
                // The caller will ask again once it knows the width.
                None => return Ok(if matches!(a, Stretched(_)) { a } else { b }),
            }
        }
        if let (Number(a), Number(b)) = (&a, &b) {
            return self.fold(a, op, b);
        }
        let signed = matches!(a, Signed(_)) || matches!(b, Signed(_));
        let Some((a, b)) = self.as_one_type(a, op, b)? else {
            let (a, b) = (self.integer_operand(left)?, self.integer_operand(right)?);
            let result = self.apply(a, op, b, false);
            return Ok(if is_comparison(op) {
                Bits(result)
            } else {
                Integer(result)
            });
        };
        let result = self.apply(a, op, b, signed);
        Ok(if signed && !is_comparison(op) {
            Signed(result)
        } else {
            Bits(result)
        })
    }

    /// The operands at one width, or `None` if rust-hdl has no such operation on `Bits` or `Signed`.
    fn as_one_type(&mut self, a: Value, op: &Op, b: Value) -> Lowered<Option<(NodeId, NodeId)>> {
        use Value::*;
        let is_mul = matches!(op, Op::Mul);
        let graph = &mut self.flow.graph;
        // rust-hdl refuses a literal too large for a short vector, and cuts it to fit a long one.
        let fits = |number: &BigInt, width: usize| width > 32 || number.bits() <= width as u64;
        Ok(match (a, b) {
            (open @ Stretched(_), _) | (_, open @ Stretched(_)) => {
                return self.node(open).map(|_| None);
            }
            (Signed(a), Signed(b)) if is_mul => {
                Some((graph.resize_signed(a, 32), graph.resize_signed(b, 32)))
            }
            (Bits(a), Bits(b)) if is_mul && (graph.width(a), graph.width(b)) == (16, 16) => {
                Some((graph.resize(a, 32), graph.resize(b, 32)))
            }
            (Signed(a), Number(b)) if is_mul => {
                Some((graph.resize_signed(a, 32), graph.constant(wrap(&b, 32), 32)))
            }
            (Number(a), Signed(b)) if is_mul => {
                Some((graph.constant(wrap(&a, 32), 32), graph.resize_signed(b, 32)))
            }
            _ if is_mul => None,
            (Bits(a) | Signed(a), Bits(b) | Signed(b)) if graph.width(a) == graph.width(b) => {
                Some((a, b))
            }
            (Bits(a), Bits(carry)) if matches!(op, Op::Add) && graph.width(carry) == 1 => {
                Some((a, graph.resize(carry, graph.width(a))))
            }
            (Bits(a) | Signed(a), Number(b)) if fits(&b, graph.width(a)) => {
                Some((a, graph.constant(wrap(&b, graph.width(a)), graph.width(a))))
            }
            (Number(a), Bits(b) | Signed(b)) if fits(&a, graph.width(b)) => {
                Some((graph.constant(wrap(&a, graph.width(b)), graph.width(b)), b))
            }
            _ => None,
        })
    }

    fn apply(&mut self, a: NodeId, op: &Op, b: NodeId, signed: bool) -> NodeId {
        let (operation, a, b) = match op {
            Op::Add => (BinaryOp::Add, a, b),
            Op::Sub => (BinaryOp::Sub, a, b),
            Op::Mul => (BinaryOp::Mul, a, b),
            Op::BitAnd | Op::LogicalAnd => (BinaryOp::And, a, b),
            Op::BitOr | Op::LogicalOr => (BinaryOp::Or, a, b),
            Op::BitXor => (BinaryOp::Xor, a, b),
            Op::Shl => (BinaryOp::ShiftLeft, a, b),
            Op::Shr => (BinaryOp::ShiftRight, a, b),
            Op::Eq | Op::Ne => (BinaryOp::Equal, a, b),
            Op::Lt | Op::Ge => (BinaryOp::Less, a, b),
            Op::Gt | Op::Le => (BinaryOp::Less, b, a),
        };
        let result = match operation {
            BinaryOp::Less if signed => self.flow.graph.signed_less(a, b),
            _ => self.flow.graph.binary(operation, a, b),
        };
        match op {
            Op::Ne | Op::Ge | Op::Le => self.flow.graph.not(result),
            _ => result,
        }
    }

    /// Arithmetic on two numbers. A difference may be negative, for use as a `Signed` literal.
    fn fold(&mut self, a: &BigInt, op: &Op, b: &BigInt) -> Lowered<Value> {
        let amount = || u8::try_from(b).map_err(|_| format!("a literal is shifted by {b}"));
        let truth = match op {
            Op::Add => return Ok(Value::Number(a + b)),
            Op::Sub => return Ok(Value::Number(a - b)),
            Op::Mul => return Ok(Value::Number(a * b)),
            Op::BitAnd | Op::LogicalAnd => return Ok(Value::Number(a & b)),
            Op::BitOr | Op::LogicalOr => return Ok(Value::Number(a | b)),
            Op::BitXor => return Ok(Value::Number(a ^ b)),
            Op::Shl => return Ok(Value::Number(a << amount()?)),
            Op::Shr => return Ok(Value::Number(a >> amount()?)),
            Op::Eq => a == b,
            Op::Ne => a != b,
            Op::Lt => a < b,
            Op::Le => a <= b,
            Op::Gt => a > b,
            Op::Ge => a >= b,
        };
        Ok(Value::Bits(self.flow.graph.constant(truth, 1)))
    }

    fn shift(&mut self, whole: &Expr, left: &Expr, op: &Op, right: &Expr) -> Lowered<Value> {
        match (self.value(left, None)?, self.value(right, None)?) {
            (Value::Number(a), Value::Number(b)) => self.fold(&a, op, &b),
            (Value::Integer(_), _) => Ok(Value::Integer(self.integer(whole)?)),
            (a, b) => {
                let (a, b) = (self.node(a)?, self.node(b)?);
                Ok(Value::Bits(self.apply(a, op, b, false)))
            }
        }
    }

    /// An expression that Rust required to be a `usize`, such as a bit's index.
    ///
    /// An operator here is one of `usize`; for one of `Bits`, `.index()` would have needed brackets.
    fn integer(&mut self, expr: &Expr) -> Lowered<NodeId> {
        match expr {
            Expr::Binary(left, op, right) if !is_comparison(op) => {
                let (a, b) = (self.integer_operand(left)?, self.integer_operand(right)?);
                Ok(self.apply(a, op, b, false))
            }
            _ => {
                let node = self.settled(expr)?;
                Ok(self.flow.graph.resize(node, INTEGER_BITS))
            }
        }
    }

    /// `(a + 1).index() * 2` wraps at the width of `a` and `(a.index() + 1) * 2` does not, but their
    /// trees are the same, so that form is refused.
    fn integer_operand(&mut self, expr: &Expr) -> Lowered<NodeId> {
        if let Expr::Paren(inner) = expr
            && may_wrap(inner)
            && matches!(self.value(inner, None)?, Value::Bits(_))
        {
            return Err(
                "rust-hdl drops `.index()`, so this arithmetic could wrap at either of \
                 two widths; assign the bracketed part to a local signal first"
                    .to_owned(),
            );
        }
        self.integer(expr)
    }

    fn slice(&mut self, base: &Expr, low: &Expr, width: usize) -> Lowered<Value> {
        let whole = self.value(base, None)?;
        let signed = matches!(whole, Value::Signed(_));
        let whole = self.node(whole)?;
        let field = self.field(whole, low, width)?;
        Ok(if signed {
            Value::Signed(field)
        } else {
            Value::Bits(field)
        })
    }

    fn field(&mut self, whole: NodeId, low: &Expr, width: usize) -> Lowered<NodeId> {
        let low = self.integer(low)?;
        Ok(self.flow.graph.bits_at(whole, low, some_bits(width)?))
    }

    /// `whole` with `part` in place of the bits from `low` up.
    pub fn replace(&mut self, whole: NodeId, low: &Expr, part: NodeId) -> Lowered<NodeId> {
        let low = self.integer(low)?;
        self.flow.graph.replace(whole, low, part)
    }
}

fn some_bits(width: usize) -> Lowered<usize> {
    let problem = "rust-hdl's own `hdl_gen` cannot have a value without bits";
    (width > 0).then_some(width).ok_or(problem.to_owned())
}

fn is_comparison(op: &Op) -> bool {
    matches!(op, Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge)
}

/// Whether the result depends on the width at which `expr` is computed.
fn may_wrap(expr: &Expr) -> bool {
    match expr {
        Expr::Paren(inner) => may_wrap(inner),
        Expr::Unary(Unary::Not, _) | Expr::Binary(_, Op::Add | Op::Sub | Op::Shl, _) => true,
        Expr::Binary(left, op, right) => !is_comparison(op) && (may_wrap(left) || may_wrap(right)),
        _ => false,
    }
}
