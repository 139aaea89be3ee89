//! One-bit values, as masks in the general registers: one instruction serves all lanes.

use super::Assembler;
use super::encode::{Form, Opcode, Prefix};
use super::program::{Bank, Instruction, Operand, Step, Value};
use crate::lanes::rows::Row;
use std::ops::Not;

/// A mask or its opposite, so that most negations cost nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::lanes) struct Bit {
    pub(super) mask: Value,
    pub(super) is_negated: bool,
}

impl Bit {
    pub(super) fn new(mask: Value) -> Self {
        let is_negated = false;
        Self { mask, is_negated }
    }
}

impl Not for Bit {
    type Output = Self;

    fn not(self) -> Self {
        let is_negated = !self.is_negated;
        Self { is_negated, ..self }
    }
}

impl Assembler<'_> {
    pub fn constant_bit(&mut self, value: bool) -> Bit {
        let ones = self.all_ones(Bank::General);
        if value {
            Bit::new(ones)
        } else {
            !Bit::new(ones)
        }
    }

    pub fn load_bit(&mut self, row: Row) -> Bit {
        Bit::new(self.stored(Bank::General, row.offset))
    }

    pub fn store_bit(&mut self, row: Row, bit: Bit) {
        let value = self.plain(bit);
        self.store(value, row.offset, None);
    }

    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        let and_not = Opcode::new(Form::Vex128, Prefix::None, 0x0f38f2);
        let always = self.constant_bit(true);
        match (a.is_negated, b.is_negated) {
            _ if a == always || b == !always => b,
            _ if b == always || a == !always => a,
            (false, false) => Bit::new(self.combine(0x23, a.mask, b.mask)),
            (true, true) => !Bit::new(self.combine(0x0b, a.mask, b.mask)),
            (true, false) => Bit::new(self.general(Instruction::binary(and_not, a.mask, b.mask))),
            (false, true) => self.and(b, a),
        }
    }

    pub fn or(&mut self, a: Bit, b: Bit) -> Bit {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        let ones = self.all_ones(Bank::General);
        let plain = match (a.mask, b.mask) {
            (first, other) | (other, first) if first == ones => !Bit::new(other),
            (a, b) => Bit::new(self.combine(0x33, a, b)),
        };
        if a.is_negated == b.is_negated {
            plain
        } else {
            !plain
        }
    }

    pub fn select_bit(&mut self, condition: Bit, a: Bit, b: Bit) -> Bit {
        let differs = self.xor(a, b);
        let flips = self.and(differs, condition);
        self.xor(flips, b)
    }

    /// The mask of `bit`, with any negation carried out.
    pub(super) fn plain(&mut self, bit: Bit) -> Value {
        match bit.is_negated {
            true => self.general(in_place(0xf7, 2, bit.mask)),
            false => bit.mask,
        }
    }

    /// `low`, with `high` above its first `bits` bits.
    pub(super) fn join(&mut self, low: Value, high: Value, bits: usize) -> Value {
        let shifted = self.general(in_place(0xc1, 4, high).with(bits as u8));
        self.combine(0x0b, low, shifted)
    }

    fn combine(&mut self, code: u32, a: Value, b: Value) -> Value {
        let (a, b) = (Operand::Updated(a), Operand::Anywhere(b));
        self.general(Instruction::new(Opcode::legacy(code), a, Operand::None, b).commuting(true))
    }

    pub(super) fn general(&mut self, instruction: Instruction) -> Value {
        self.program.add(Step::Compute(Bank::General, instruction))
    }
}

fn in_place(code: u32, digit: u8, value: Value) -> Instruction {
    let (digit, value) = (Operand::Digit(digit), Operand::Updated(value));
    Instruction::new(Opcode::legacy(code), digit, Operand::None, value)
}
