//! Runs a random design statement by statement, on big integers.

use crate::design::{Design, Expr, Kind, Statement};
use gatepress_engine::Pins;
use num_bigint::{BigInt, BigUint};
use rust_hdl::prelude::ast::{VerilogOp as Op, VerilogOpUnary as Unary};

pub struct Evaluator<'a> {
    design: &'a Design,
    values: Vec<BigUint>,
    /// What each register will take at the edge.
    next: Vec<BigUint>,
    contents: Vec<Vec<BigUint>>,
}

fn modulus(width: usize) -> BigUint {
    BigUint::from(1u8) << width
}

fn signed((value, width): (BigUint, usize)) -> BigInt {
    let is_negative = value.bit(width as u64 - 1);
    BigInt::from(value) - BigInt::from(modulus(width)) * u8::from(is_negative)
}

/// Any amount past the widest value has the same effect.
fn small(amount: &BigUint) -> usize {
    usize::try_from(amount).unwrap_or(usize::MAX).min(1000)
}

impl<'a> Evaluator<'a> {
    pub fn new(design: &'a Design) -> Self {
        let initial = |kind: &Kind| match kind {
            Kind::Constant(value) => value.clone(),
            _ => BigUint::ZERO,
        };
        let values: Vec<_> = design
            .signals
            .iter()
            .map(|signal| initial(&signal.kind))
            .collect();
        let contents = design
            .memories
            .iter()
            .map(|memory| vec![BigUint::ZERO; 1 << memory.depth_log2]);
        Self {
            design,
            next: values.clone(),
            values,
            contents: contents.collect(),
        }
    }

    pub fn cycle(&mut self, pins: &Pins, words: &mut [u64]) {
        let design = self.design;
        let of_kind = |kind: Kind| {
            (design.signals.iter().enumerate()).filter(move |(_, signal)| signal.kind == kind)
        };
        for (index, input) in of_kind(Kind::Input) {
            let limbs = words[pins.port(&input.name).unwrap().words.clone()]
                .iter()
                .rev();
            self.values[index] = limbs.fold(BigUint::ZERO, |high, &low| (high << 64) + low);
        }
        self.run(&design.kernel);
        for (index, output) in of_kind(Kind::Output) {
            let mut limbs = self.values[index].iter_u64_digits();
            words[pins.port(&output.name).unwrap().words.clone()]
                .fill_with(|| limbs.next().unwrap_or(0));
        }

        for (memory, contents) in design.memories.iter().zip(&mut self.contents) {
            let [reads, read_address, writes, write_address, data] =
                memory.inputs.map(|input| self.values[input].clone());
            let depth = contents.len();
            if memory.is_clocked && reads.bit(0) {
                self.values[memory.output] = contents[small(&read_address) % depth].clone();
            }
            if writes.bit(0) {
                contents[small(&write_address) % depth] = data;
            }
        }
        for (index, _) in of_kind(Kind::Register) {
            self.values[index] = self.next[index].clone();
        }
    }

    fn run(&mut self, statements: &[Statement]) {
        for statement in statements {
            match statement {
                Statement::Assign(target, value) => match self.design.signals[*target].kind {
                    Kind::Register => self.next[*target] = self.evaluate(value).0,
                    _ => self.values[*target] = self.evaluate(value).0,
                },
                Statement::If(condition, then, _) if self.evaluate(condition).0.bit(0) => {
                    self.run(then)
                }
                Statement::If(_, _, otherwise) => self.run(otherwise),
                Statement::Match(subject, arms) => {
                    self.run(&arms[small(&self.evaluate(subject).0).min(arms.len() - 1)])
                }
            }
        }
    }

    fn read(&self, signal: usize) -> BigUint {
        let mut memories = self.design.memories.iter().zip(&self.contents);
        match memories.find(|(memory, _)| memory.output == signal && !memory.is_clocked) {
            Some((memory, contents)) => {
                contents[small(&self.values[memory.inputs[1]]) % contents.len()].clone()
            }
            None => self.values[signal].clone(),
        }
    }

    /// The value and its width.
    fn evaluate(&self, expr: &Expr) -> (BigUint, usize) {
        let (value, width) = match expr {
            Expr::Signal(index) => (self.read(*index), self.design.signals[*index].width),
            Expr::Cast(inner, width) => (self.evaluate(inner).0, *width),
            Expr::SignExtend(inner, width) => {
                let positive = signed(self.evaluate(inner)) + BigInt::from(modulus(256));
                (positive.into_parts().1, *width)
            }
            Expr::Unary(op, inner) => {
                let (value, width) = self.evaluate(inner);
                match op {
                    Unary::Not => (modulus(width) - 1u8 - value, width),
                    Unary::Neg => (modulus(width) - value, width),
                    Unary::All => ((value.count_ones() == width as u64).into(), 1),
                    Unary::Any => ((value.count_ones() > 0).into(), 1),
                    Unary::Xor => (value.count_ones().into(), 1),
                }
            }
            Expr::Binary(a, op, b) => {
                let ((a, width), (b, _)) = (self.evaluate(a), self.evaluate(b));
                match op {
                    Op::Add => (a + b, width),
                    Op::Sub => (a + modulus(width) - b, width),
                    Op::Mul => (a * b, 32),
                    Op::BitAnd | Op::LogicalAnd => (a & b, width),
                    Op::BitOr | Op::LogicalOr => (a | b, width),
                    Op::BitXor => (a ^ b, width),
                    Op::Shl => (a << small(&b), width),
                    Op::Shr => (a >> small(&b), width),
                    Op::Eq => ((a == b).into(), 1),
                    Op::Ne => ((a != b).into(), 1),
                    Op::Lt => ((a < b).into(), 1),
                    Op::Le => ((a <= b).into(), 1),
                    Op::Gt => ((a > b).into(), 1),
                    Op::Ge => ((a >= b).into(), 1),
                }
            }
            Expr::SignedLess(a, b) => (
                (signed(self.evaluate(a)) < signed(self.evaluate(b))).into(),
                1,
            ),
            Expr::Field(inner, low, width) => (
                self.evaluate(inner).0 >> small(&self.evaluate(low).0),
                *width,
            ),
            Expr::Replace(inner, index, bit) => {
                let (mut value, width) = self.evaluate(inner);
                value.set_bit(
                    small(&self.evaluate(index).0) as u64,
                    self.evaluate(bit).0.bit(0),
                );
                (value, width)
            }
        };
        (value % modulus(width), width)
    }
}
