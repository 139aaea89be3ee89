//! A cycle as machine instructions on unlimited registers, each stored once.

use super::encode::Opcode;
use std::collections::HashMap;

/// A step, and what it gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::lanes) struct Value(u32);

impl Value {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A kind of register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Bank {
    General,
    Vector,
    /// AVX-512's mask registers, with the bytes of one that count.
    Mask(usize),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Operand {
    #[default]
    None,
    /// The part of an opcode that stands in a register's field.
    Digit(u8),
    Result,
    Register(Value),
    /// In a register or in memory, wherever it happens to be.
    Anywhere(Value),
    /// The result, in a register that first holds this value.
    Updated(Value),
    /// A register that holds this value and that the instruction destroys.
    Spent(Value),
    /// For each lane, the place in the tables at `offset + scale * index`.
    Gathered {
        index: Value,
        scale: usize,
        offset: usize,
    },
}

impl Operand {
    pub fn value(self) -> Option<Value> {
        match self {
            Self::None | Self::Digit(_) | Self::Result => None,
            Self::Register(value)
            | Self::Anywhere(value)
            | Self::Updated(value)
            | Self::Spent(value)
            | Self::Gathered { index: value, .. } => Some(value),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Instruction {
    pub opcode: Opcode,
    pub reg: Operand,
    pub vvvv: Operand,
    pub rm: Operand,
    /// EVEX's mask, or the fourth register of a VEX instruction.
    pub mask: Operand,
    pub zeroing: bool,
    pub immediate: Option<u8>,
    /// `rm` may change places with the other input.
    pub commutes: bool,
}

impl Instruction {
    pub fn new(opcode: Opcode, reg: Operand, vvvv: Operand, rm: Operand) -> Self {
        Self {
            opcode,
            reg,
            vvvv,
            rm,
            mask: Operand::None,
            zeroing: false,
            immediate: None,
            commutes: false,
        }
    }

    pub fn unary(opcode: Opcode, a: Operand) -> Self {
        Self::new(opcode, Operand::Result, Operand::None, a)
    }

    pub fn binary(opcode: Opcode, a: Value, b: Value) -> Self {
        let (a, b) = (Operand::Register(a), Operand::Anywhere(b));
        Self::new(opcode, Operand::Result, a, b)
    }

    pub fn commuting(self, commutes: bool) -> Self {
        Self { commutes, ..self }
    }

    pub fn with(self, immediate: u8) -> Self {
        let immediate = Some(immediate);
        Self { immediate, ..self }
    }

    pub fn masked(self, mask: Operand) -> Self {
        Self { mask, ..self }
    }

    pub fn operands(&self) -> [Operand; 4] {
        [self.reg, self.vvvv, self.rm, self.mask]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Step {
    /// What the rows hold as the cycle begins, or else `after` a store. It is loaded where it is used.
    Stored {
        bank: Bank,
        offset: usize,
        after: Option<Value>,
    },
    Compute(Bank, Instruction),
    /// With a mask, the opcode is that of the masked store.
    Store {
        value: Value,
        offset: usize,
        mask: Option<(Value, Opcode)>,
    },
}

impl Step {
    /// The values that the step reads.
    pub fn inputs(&self) -> impl Iterator<Item = Value> + use<> {
        let inputs = match *self {
            Self::Stored { .. } => [None; 4],
            Self::Compute(_, instruction) => instruction.operands().map(Operand::value),
            Self::Store { value, mask, .. } => [Some(value), mask.map(|mask| mask.0), None, None],
        };
        inputs.into_iter().flatten()
    }

    /// The steps that must come before it.
    pub fn needs(&self) -> impl Iterator<Item = Value> + use<> {
        let after = match *self {
            Self::Stored { after, .. } => after,
            _ => None,
        };
        self.inputs().chain(after)
    }
}

#[derive(Default)]
pub(super) struct Program {
    pub steps: Vec<Step>,
    known: HashMap<Step, Value>,
    /// The stores that are the cycle's effect, in a good order. A step that none needs is dropped.
    pub effects: Vec<Value>,
}

impl Program {
    pub fn add(&mut self, step: Step) -> Value {
        *self.known.entry(step).or_insert_with(|| {
            self.steps.push(step);
            Value(self.steps.len() as u32 - 1)
        })
    }

    /// Each step just before the first that needs it, which keeps few values alive at once.
    pub fn schedule(&self) -> Vec<Value> {
        let mut heights = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            let below = step.needs().map(|need| heights[need.index()] + 1).max();
            heights.push(below.unwrap_or(0));
        }
        let (mut order, mut is_done) = (Vec::new(), vec![false; self.steps.len()]);
        let mut waiting: Vec<_> = self.effects.iter().rev().copied().collect();
        while let Some(&value) = waiting.last() {
            let needs = self.steps[value.index()].needs();
            let undone = needs.filter(|need| !is_done[need.index()]);
            if let Some(need) = undone.max_by_key(|need| heights[need.index()]) {
                waiting.push(need);
                continue;
            }
            waiting.pop();
            if !std::mem::replace(&mut is_done[value.index()], true) {
                order.push(value);
            }
        }
        order
    }
}
