//! Where bits and vectors meet: comparisons make bits, and choices use them.

use super::Assembler;
use super::bits::Bit;
use super::encode::{Form, Opcode, Prefix};
use super::program::{Bank, Instruction, Operand, Step, Value};
use super::vectors::Wide;
use crate::jit::word::Op;
use crate::lanes::rows::Element::{self, U16, U32, U64};
use crate::lanes::rows::InstructionSet::{Avx2, Avx512};
use crate::lanes::rows::Row;

impl Assembler<'_> {
    pub fn equal(&mut self, a: &Wide, b: &Wide) -> Bit {
        let code = [0x0f75, 0x0f76, 0x0f3829][a.element as usize];
        let opcode = self.opcode(code).wide(a.element == U64);
        self.compare(a, b, |a, b| {
            Instruction::binary(opcode, a, b).commuting(true)
        })
    }

    /// Neither side is above `most`.
    pub fn less(&mut self, a: &Wide, b: &Wide, most: u64) -> Bit {
        if self.set == Avx512 {
            let code = [0x0f3a3e, 0x0f3a1e, 0x0f3a1e][a.element as usize];
            let opcode = self.opcode(code).wide(a.element != U32);
            return self.compare(a, b, |a, b| Instruction::binary(opcode, a, b).with(1));
        }
        // AVX2 has only "greater", of signed numbers.
        let sign = 1 << (a.element.bits() - 1);
        let flip = self.constant(a.element, sign);
        let [a, b] = [a, b].map(|side| match most < sign {
            true => side.clone(),
            false => self.binary(Op::Xor, side, &flip),
        });
        let opcode = self.opcode([0x0f65, 0x0f66, 0x0f3837][a.element as usize]);
        self.compare(&b, &a, |a, b| Instruction::binary(opcode, a, b))
    }

    /// Whether `a` has any of the bits of `chosen`.
    pub fn test(&mut self, a: &Wide, chosen: u64) -> Bit {
        let chosen = self.constant(a.element, chosen);
        if self.set == Avx2 {
            let (common, zero) = (
                self.binary(Op::And, a, &chosen),
                self.constant(a.element, 0),
            );
            return !self.equal(&common, &zero);
        }
        let code = [0x0f3826, 0x0f3827, 0x0f3827][a.element as usize];
        let opcode = self.opcode(code).wide(a.element != U32);
        self.compare(a, &chosen, |a, b| {
            Instruction::binary(opcode, a, b).commuting(true)
        })
    }

    pub fn select(&mut self, condition: Bit, a: &Wide, b: &Wide) -> Wide {
        let (a, b) = if condition.is_negated { (b, a) } else { (a, b) };
        let element = a.element;
        let blend = match (self.set, element) {
            (Avx2, _) => self.opcode(0x0f3a4c),
            (Avx512, U16) => self.opcode(0x0f3866).wide(true),
            (Avx512, _) => self.opcode(0x0f3864).wide(element == U64),
        };
        self.each(element, |this, part| {
            let mask = Operand::Register(this.lanes_mask(condition.mask, element, part));
            this.vector(Instruction::binary(blend, b.parts[part], a.parts[part]).masked(mask))
        })
    }

    /// Stores `a`, which has the row's element, in all lanes or in those that are `enabled`.
    pub fn store_wide(&mut self, row: Row, a: &Wide, enabled: Option<Bit>) {
        if let (Some(enabled), Avx2) = (enabled, self.set) {
            let held = self.load(row, a.element);
            let next = self.select(enabled, a, &held);
            return self.store_wide(row, &next, None);
        }
        let prefix = [Prefix::F2, Prefix::F3, Prefix::F3][a.element as usize];
        let masked = Opcode::new(Form::Evex512, prefix, 0x0f7f).wide(a.element != U32);
        let enabled = enabled.map(|bit| self.plain(bit));
        for (part, &value) in a.parts.iter().enumerate() {
            let mask = enabled.map(|mask| (self.lanes_mask(mask, a.element, part), masked));
            self.store(value, self.part_offset(row, part), mask);
        }
    }

    /// The bits of `mask` for the lanes of one part, in the form that vector instructions take.
    fn lanes_mask(&mut self, mask: Value, element: Element, part: usize) -> Value {
        let lanes = self.lanes_in_part(element);
        if self.set == Avx512 {
            // Through memory, since loading a mask register takes no turn on the vector units.
            let slot = *(self.parked.entry(mask)).or_insert_with(|| self.rows.add(None).offset);
            let store = self.program.add(Step::Store {
                value: mask,
                offset: slot,
                mask: None,
            });
            return self.program.add(Step::Stored {
                bank: Bank::Mask(lanes / 8),
                offset: slot + part * lanes / 8,
                after: Some(store),
            });
        }
        let enter = Opcode::new(Form::Vex128, Prefix::X66, 0x0f6e);
        let first = self.vector(Instruction::unary(enter, Operand::Anywhere(mask)));
        let broadcast = self.opcode(0x0f3879);
        let all = self.vector(Instruction::unary(broadcast, Operand::Anywhere(first)));
        let own = self.pooled(element, |place| 1 << (part * lanes + place));
        let kept = self.vector(Instruction::binary(self.opcode(0x0fdb), all, own));
        let equal = self.opcode([0x0f75, 0x0f76, 0x0f3829][element as usize]);
        self.vector(Instruction::binary(equal, kept, own))
    }

    /// Joins the verdicts on all parts in one mask.
    fn compare(&mut self, a: &Wide, b: &Wide, how: impl Fn(Value, Value) -> Instruction) -> Bit {
        let mut lanes = self.lanes_in_part(a.element);
        let mut masks = Vec::new();
        for (&first, &second) in a.parts.iter().zip(&b.parts) {
            masks.push(match self.set {
                Avx2 => {
                    let verdicts = self.vector(how(first, second));
                    self.signs(verdicts, a.element)
                }
                Avx512 => self.mask(how(first, second)),
            });
        }
        while masks.len() > 1 {
            let prefix = if lanes == 8 {
                Prefix::X66
            } else {
                Prefix::None
            };
            let unpack = Opcode::new(Form::Vex256, prefix, 0x0f4b);
            let join = |pair: &[Value]| match self.set {
                Avx2 => self.join(pair[0], pair[1], lanes),
                Avx512 => self.mask(Instruction {
                    rm: Operand::Register(pair[0]),
                    ..Instruction::binary(unpack, pair[1], pair[0])
                }),
            };
            masks = masks.chunks(2).map(join).collect();
            lanes *= 2;
        }
        let leave = Opcode::new(Form::Vex128, Prefix::F2, 0x0f93);
        Bit::new(match self.set {
            Avx2 => masks[0],
            Avx512 => self.general(Instruction::unary(leave, Operand::Register(masks[0]))),
        })
    }

    fn mask(&mut self, instruction: Instruction) -> Value {
        self.program.add(Step::Compute(Bank::Mask(4), instruction))
    }

    /// The top bit of each element, under AVX2.
    fn signs(&mut self, mut vector: Value, element: Element) -> Value {
        let opcode = match element {
            U16 => {
                let upper = self.upper_lanes(vector);
                vector = self.vector(Instruction::binary(self.opcode(0x0f63), vector, upper));
                self.opcode(0x0fd7)
            }
            U32 => Opcode::new(Form::Vex256, Prefix::None, 0x0f50),
            U64 => self.opcode(0x0f50),
        };
        self.general(Instruction::unary(opcode, Operand::Register(vector)))
    }
}
