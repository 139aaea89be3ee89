//! Constructors for the nodes that compute.

use super::{BinaryOp, Graph, Node, NodeId, ReduceOp, ones};
use num_bigint::BigUint;

const MOST_PRODUCT_BITS: usize = 64;

impl Graph {
    pub fn not(&mut self, a: NodeId) -> NodeId {
        let width = self.width(a);
        match self.node(a) {
            Node::Constant(value) => self.constant(value ^ ones(width), width),
            &Node::Not(inner) => inner,
            _ => self.intern(Node::Not(a), width),
        }
    }

    pub fn reduce(&mut self, op: ReduceOp, a: NodeId) -> NodeId {
        let width = self.width(a);
        match self.value(a).map(BigUint::count_ones) {
            _ if width == 1 => a,
            None => self.intern(Node::Reduce(op, a), 1),
            Some(set) => self.constant(
                match op {
                    ReduceOp::All => set == width as u64,
                    ReduceOp::Any => set != 0,
                    ReduceOp::Parity => set % 2 == 1,
                },
                1,
            ),
        }
    }

    pub fn binary(&mut self, op: BinaryOp, a: NodeId, b: NodeId) -> NodeId {
        use BinaryOp::*;
        if matches!(op, ShiftLeft | ShiftRight) {
            return self.shift(op, a, b);
        }
        let width = self.width(a);
        assert_eq!(width, self.width(b), "the operands of {op:?} differ");
        let result_width = if matches!(op, Equal | Less) { 1 } else { width };
        match (self.value(a), self.value(b)) {
            (Some(a), Some(b)) => return self.constant(fold(op, a, b, width), result_width),
            (Some(_), None) if !matches!(op, Sub | Less) => return self.binary(op, b, a),
            _ => {}
        }
        let (b_is_zero, b_is_ones) = (self.is_zero(b), self.is_ones(b));
        match op {
            Add | Sub | Or | Xor if b_is_zero => a,
            And | Mul if b_is_zero => b,
            And if b_is_ones => a,
            Or if b_is_ones => b,
            Xor if b_is_ones => self.not(a),
            And | Or if a == b => a,
            Sub | Xor | Less if a == b => self.constant(0u8, result_width),
            Equal if a == b => self.constant(true, 1),
            Equal if width == 1 && b_is_ones => a,
            Equal if width == 1 && b_is_zero => self.not(a),
            Equal | Less => self.compare(op, a, b),
            Mul if width > MOST_PRODUCT_BITS => self.long_product(a, b),
            _ => self.intern(Node::Binary(op, a, b), width),
        }
    }

    /// Whether `a` is less than `b`, both in two's complement.
    pub fn signed_less(&mut self, a: NodeId, b: NodeId) -> NodeId {
        // With their sign bits flipped, signed values sort as unsigned ones do.
        let width = self.width(a);
        let sign = self.constant(BigUint::from(1u8) << (width - 1), width);
        let [a, b] = [a, b].map(|side| self.binary(BinaryOp::Xor, side, sign));
        self.binary(BinaryOp::Less, a, b)
    }

    /// `width` bits of `whole` from bit `low` up, with zeros for those past its end.
    pub fn bits_at(&mut self, whole: NodeId, low: NodeId, width: usize) -> NodeId {
        let shifted = self.binary(BinaryOp::ShiftRight, whole, low);
        self.resize(shifted, width)
    }

    /// `whole` with `part` in place of the bits from `low` up. Fails if a fixed `low` is too high.
    pub fn replace(&mut self, whole: NodeId, low: NodeId, part: NodeId) -> Result<NodeId, String> {
        let (width, part_width) = (self.width(whole), self.width(part));
        if let Some(fixed) = self.value(low) {
            return match usize::try_from(fixed) {
                Ok(low) if low.saturating_add(part_width) <= width => {
                    Ok(self.splice(whole, low, part))
                }
                _ => Err(format!(
                    "bit {fixed} is past the end of a {width}-bit value"
                )),
            };
        }
        let mask = self.constant(ones(part_width), width);
        let mask = self.binary(BinaryOp::ShiftLeft, mask, low);
        let others = self.not(mask);
        let kept = self.binary(BinaryOp::And, whole, others);
        let part = self.resize(part, width);
        let placed = self.binary(BinaryOp::ShiftLeft, part, low);
        Ok(self.binary(BinaryOp::Or, kept, placed))
    }

    /// A multiplexer for each of the fields, whose widths are given from the lowest up.
    pub fn mux_fields(
        &mut self,
        condition: NodeId,
        a: NodeId,
        b: NodeId,
        fields: &[usize],
    ) -> NodeId {
        let (a, b) = (self.split(a, fields), self.split(b, fields));
        let chosen = Vec::from_iter(a.into_iter().zip(b).map(|(a, b)| self.mux(condition, a, b)));
        self.concat(&chosen)
    }

    /// Long multiplication, with digits so short that one node holds the product of two.
    fn long_product(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let (width, digit) = (self.width(a), MOST_PRODUCT_BITS / 2);
        let mut sum = self.constant(0u8, width);
        for a_low in (0..width).step_by(digit) {
            for b_low in (0..width - a_low).step_by(digit) {
                let [a, b] = [(a, a_low), (b, b_low)].map(|(factor, low)| {
                    let digit = self.extract(factor, low, digit);
                    self.resize(digit, MOST_PRODUCT_BITS)
                });
                let product = self.binary(BinaryOp::Mul, a, b);
                let (product, place) = (
                    self.resize(product, width),
                    self.constant(a_low + b_low, width),
                );
                let placed = self.shift(BinaryOp::ShiftLeft, product, place);
                sum = self.binary(BinaryOp::Add, sum, placed);
            }
        }
        sum
    }

    /// Leaves out the high bits that are zero on both sides, and folds what the widths decide.
    fn compare(&mut self, op: BinaryOp, a: NodeId, b: NodeId) -> NodeId {
        let (a_bits, b_bits) = (self.significant_bits(a), self.significant_bits(b));
        let (a_value, b_value) = (self.value(a), self.value(b));
        let verdict = match op {
            BinaryOp::Equal => (b_value.is_some() && b_bits > a_bits).then_some(false),
            _ if b_value.is_some() && b_bits > a_bits => Some(true),
            _ if b_bits == 0 || a_value.is_some_and(|a| *a >= ones(b_bits)) => Some(false),
            _ => None,
        };
        let bits = a_bits.max(b_bits).max(1);
        if let Some(verdict) = verdict {
            self.constant(verdict, 1)
        } else if bits < self.width(a) {
            let (a, b) = (self.slice(a, 0, bits), self.slice(b, 0, bits));
            self.binary(op, a, b)
        } else {
            self.intern(Node::Binary(op, a, b), 1)
        }
    }

    fn shift(&mut self, op: BinaryOp, a: NodeId, amount: NodeId) -> NodeId {
        let width = self.width(a);
        if self.is_zero(a) {
            return a;
        }
        let Some(fixed) = self.value(amount) else {
            let amount = self.slice(amount, 0, self.significant_bits(amount));
            return self.intern(Node::Binary(op, a, amount), width);
        };
        match usize::try_from(fixed).unwrap_or(usize::MAX) {
            0 => a,
            amount if amount >= width => self.constant(0u8, width),
            amount if op == BinaryOp::ShiftRight => self.extract(a, amount, width),
            amount => {
                let parts = [self.constant(0u8, amount), self.slice(a, 0, width - amount)];
                self.concat(&parts)
            }
        }
    }

    /// The two sides of `subject == constant`.
    pub fn compared(&self, condition: NodeId) -> Option<(NodeId, NodeId)> {
        match *self.node(condition) {
            Node::Binary(BinaryOp::Equal, subject, label) => {
                self.value(label).map(|_| (subject, label))
            }
            _ => None,
        }
    }

    /// What is left of `arms` past those that `condition` rules out. An arm of a `match` that gives the
    /// same need not be there.
    fn falls_through_to(&self, condition: NodeId, mut arms: NodeId) -> NodeId {
        while let Some((subject, label)) = self.compared(condition)
            && let Node::Mux(other, _, rest) = *self.node(arms)
            && self
                .compared(other)
                .is_some_and(|other| other.0 == subject && other.1 != label)
        {
            arms = rest;
        }
        arms
    }

    pub fn mux(&mut self, condition: NodeId, a: NodeId, b: NodeId) -> NodeId {
        let width = self.width(a);
        assert_eq!((self.width(condition), self.width(b)), (1, width));
        if a == b || self.is_ones(condition) {
            return a;
        }
        if self.is_zero(condition) || self.falls_through_to(condition, b) == a {
            return b;
        }
        match (self.node(a), self.node(b)) {
            (&Node::Mux(inner, taken, _), _) if inner == condition => self.mux(condition, taken, b),
            (_, &Node::Mux(inner, _, taken)) if inner == condition => self.mux(condition, a, taken),
            (Node::Constant(_), Node::Constant(_)) if width == 1 && self.is_ones(a) => condition,
            (Node::Constant(_), Node::Constant(_)) if width == 1 => self.not(condition),
            _ => self.intern(Node::Mux(condition, a, b), width),
        }
    }
}

/// The result of `op` on constants, before it is cut to its width.
fn fold(op: BinaryOp, a: &BigUint, b: &BigUint, width: usize) -> BigUint {
    match op {
        BinaryOp::Add => a + b,
        BinaryOp::Sub => a + ones(width) + 1u8 - b,
        BinaryOp::Mul => a * b,
        BinaryOp::And => a & b,
        BinaryOp::Or => a | b,
        BinaryOp::Xor => a ^ b,
        BinaryOp::Equal => (a == b).into(),
        BinaryOp::Less => (a < b).into(),
        BinaryOp::ShiftLeft | BinaryOp::ShiftRight => unreachable!("a fixed shift is wiring"),
    }
}
