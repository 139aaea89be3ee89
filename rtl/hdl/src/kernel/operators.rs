//! Rust's operators and conversions, as Rust and rust-hdl define them for each pair of types.

use super::state::{Kernel, State};
use super::typing::{Slot, Wire};
use crate::graph::{BinaryOp, NodeId};
use crate::value::{Casts, Compares, Converts, Format, Number, Value};

/// rust-hdl panics on a number too large for a vector of up to this width, and cuts it for a wider.
pub(super) const SHORT_BITS: usize = 32;

pub type Operator = BinaryOp;

/// A value, and the format of its type.
pub(super) type Operand = (NodeId, Format);

impl<T: Number> Wire<T> {
    pub(super) fn operand(self) -> Operand {
        (self.0, T::FORMAT)
    }
}

impl Kernel {
    pub fn arithmetic<A: Number, B: Number, Result: Number>(
        &self,
        _: Slot<Result>,
        a: Wire<A>,
        op: Operator,
        b: Wire<B>,
    ) -> Wire<Result> {
        let mut state = self.state();
        Wire::new(state.arithmetic(a.operand(), op, b.operand(), Result::FORMAT))
    }

    pub fn not<T: Number>(&self, a: Wire<T>) -> Wire<T> {
        match T::FORMAT.width {
            0 => a,
            _ => Wire::new(self.graph().not(a.0)),
        }
    }

    pub fn negate<T: Number>(&self, a: Wire<T>) -> Wire<T> {
        let zero = self.state().zero(T::FORMAT.width);
        Wire::new(self.graph().binary(BinaryOp::Sub, zero, a.0))
    }

    pub fn equal<Kind, A: Compares<B, Kind>, B>(&self, a: Wire<A>, b: Wire<B>) -> Wire<bool> {
        let [a, b] = match A::FORMATS {
            Some([a_format, b_format]) => self.state().comparable((a.0, a_format), (b.0, b_format)),
            None => [a.0, b.0],
        };
        Wire::new(self.graph().binary(BinaryOp::Equal, a, b))
    }

    pub fn less<A: Number, B: Number>(&self, a: Wire<A>, b: Wire<B>) -> Wire<bool> {
        Wire::new(self.state().less(a.operand(), b.operand()))
    }

    pub fn greater<A: Number, B: Number>(&self, a: Wire<A>, b: Wire<B>) -> Wire<bool> {
        self.less(b, a)
    }

    pub fn min<T: Number + Ord>(&self, _: Slot<T>, a: Wire<T>, b: Wire<T>) -> Wire<T> {
        let b_wins = self.less(b, a);
        Wire::new(self.graph().mux(b_wins.0, b.0, a.0))
    }

    pub fn max<T: Number + Ord>(&self, _: Slot<T>, a: Wire<T>, b: Wire<T>) -> Wire<T> {
        let b_wins = self.less(a, b);
        Wire::new(self.graph().mux(b_wins.0, b.0, a.0))
    }

    /// The same number, cut to the result's width.
    pub fn resize<From: Number, To: Number>(&self, _: Slot<To>, a: Wire<From>) -> Wire<To> {
        let is_signed = From::FORMAT.is_signed;
        Wire::new(self.state().resize(a.0, is_signed, To::FORMAT.width))
    }

    /// The same bits, cut or filled with zeros.
    pub fn resize_bits<From: Number, To: Number>(&self, _: Slot<To>, a: Wire<From>) -> Wire<To> {
        Wire::new(self.state().resize(a.0, false, To::FORMAT.width))
    }

    pub fn cast<Kind, From: Casts<To, Kind>, To: Number>(
        &self,
        _: Slot<To>,
        a: Wire<From>,
    ) -> Wire<To> {
        let is_signed = From::SOURCE.is_signed;
        Wire::new(self.state().resize(a.0, is_signed, To::FORMAT.width))
    }

    pub fn convert<From: Converts<To>, Kind, To: Value<Kind>>(
        &self,
        _: Slot<To>,
        a: Wire<From>,
    ) -> Wire<To> {
        let width = To::shape().width;
        Wire::new(self.state().resize(a.0, From::IS_SIGNED, width))
    }
}

impl State {
    pub(super) fn resize(&mut self, node: NodeId, is_signed: bool, width: usize) -> NodeId {
        match width {
            0 => self.zero(0),
            _ if is_signed => self.flow.graph.resize_signed(node, width),
            _ => self.flow.graph.resize(node, width),
        }
    }

    /// An operand as one of the other's type.
    fn fit(&mut self, (node, format): Operand, width: usize) -> NodeId {
        match self.flow.graph.value(node) {
            Some(number) if width <= SHORT_BITS && number.bits() > width as u64 => {
                let problem = format!("{number} does not fit in {width} bits");
                self.refuse(problem, width)
            }
            _ => self.resize(node, format.is_signed, width),
        }
    }

    fn comparable(&mut self, a: Operand, b: Operand) -> [NodeId; 2] {
        let width = if a.1.is_native { b.1.width } else { a.1.width };
        [self.fit(a, width), self.fit(b, width)]
    }

    pub(super) fn less(&mut self, a: Operand, b: Operand) -> NodeId {
        let [first, second] = self.comparable(a, b);
        match a.1.is_signed {
            true => self.flow.graph.signed_less(first, second),
            false => self.flow.graph.binary(BinaryOp::Less, first, second),
        }
    }

    fn arithmetic(&mut self, a: Operand, op: BinaryOp, b: Operand, result: Format) -> NodeId {
        if result.width == 0 {
            return self.zero(0);
        }
        if matches!(op, BinaryOp::ShiftLeft | BinaryOp::ShiftRight) {
            return self.shift(a, op, b.0, result);
        }
        let (a, b) = (self.fit(a, result.width), self.fit(b, result.width));
        let graph = &mut self.flow.graph;
        // An integer's width says little of its values, so its logic is only as wide as they need.
        let (a_bits, b_bits) = (graph.significant_bits(a), graph.significant_bits(b));
        let needed = match op {
            _ if !result.is_native => result.width,
            BinaryOp::Add => a_bits.max(b_bits) + 1,
            BinaryOp::Mul => (a_bits + b_bits).max(1),
            BinaryOp::And => a_bits.min(b_bits).max(1),
            BinaryOp::Or | BinaryOp::Xor => a_bits.max(b_bits).max(1),
            _ => result.width,
        };
        let width = needed.min(result.width);
        let (a, b) = (graph.resize(a, width), graph.resize(b, width));
        let narrow = graph.binary(op, a, b);
        graph.resize(narrow, result.width)
    }

    fn shift(&mut self, a: Operand, op: BinaryOp, mut amount: NodeId, result: Format) -> NodeId {
        let value = self.fit(a, result.width);
        let graph = &mut self.flow.graph;
        if result.is_native {
            amount = graph.resize(amount, result.width.ilog2() as usize);
        } else if a.1.is_native {
            amount = graph.resize(amount, result.width);
        }
        if !(result.is_signed && op == BinaryOp::ShiftRight) {
            return graph.binary(op, value, amount);
        }
        let sign = graph.slice(value, result.width - 1, 1);
        let signs = graph.resize_signed(sign, result.width);
        let positive = graph.binary(BinaryOp::Xor, value, signs);
        let shifted = graph.binary(op, positive, amount);
        graph.binary(BinaryOp::Xor, shifted, signs)
    }
}
