//! Values of more than one bit: arithmetic, changes of element, and reads of tables.

use super::Assembler;
use super::encode::{Opcode, Prefix};
use super::program::{Bank, Instruction, Operand, Step, Value};
use crate::jit::place::Table;
use crate::jit::word::Op;
use crate::lanes::rows::Element::{self, U16, U32, U64};
use crate::lanes::rows::InstructionSet::{Avx2, Avx512};
use crate::lanes::rows::Row;

/// A value in every lane. It takes one, two or four vectors, the first lanes in the first.
#[derive(Clone, PartialEq, Eq)]
pub(in crate::lanes) struct Wide {
    pub element: Element,
    pub(super) parts: Vec<Value>,
}

impl Assembler<'_> {
    pub fn constant(&mut self, element: Element, value: u64) -> Wide {
        let part = self.pooled(element, |_| value);
        self.each(element, |_, _| part)
    }

    pub fn load(&mut self, row: Row, element: Element) -> Wide {
        self.each(element, |this, part| {
            this.stored(Bank::Vector, this.part_offset(row, part))
        })
    }

    /// `a` and `b` have the same element. A shift by that many bits or more gives 0.
    pub fn binary(&mut self, op: Op, a: &Wide, b: &Wide) -> Wide {
        let element = a.element;
        let (codes, wide) = match (op, element, self.set) {
            (Op::Mul, U64, Avx2) => return self.multiply_by_halves(a, b),
            (Op::Shl | Op::Shr, U16, Avx2) => {
                let (a, b) = (self.convert(a, U32), self.convert(b, U32));
                let shifted = self.binary(op, &a, &b);
                return self.convert(&shifted, U16);
            }
            (Op::Add, ..) => ([0x0ffd, 0x0ffe, 0x0fd4], element == U64),
            (Op::Sub, ..) => ([0x0ff9, 0x0ffa, 0x0ffb], element == U64),
            (Op::Mul, ..) => ([0x0fd5, 0x0f3840, 0x0f3840], element == U64),
            (Op::And, ..) => ([0x0fdb; 3], false),
            (Op::Or, ..) => ([0x0feb; 3], false),
            (Op::Xor, ..) => ([0x0fef; 3], false),
            (Op::Shl, ..) => ([0x0f3812, 0x0f3847, 0x0f3847], element != U32),
            (Op::Shr, ..) => ([0x0f3810, 0x0f3845, 0x0f3845], element != U32),
            (Op::Equal | Op::Less, ..) => unreachable!("a comparison gives a bit"),
        };
        let opcode = self.opcode(codes[element as usize]).wide(wide);
        self.pairwise(opcode, a, b, !matches!(op, Op::Sub | Op::Shl | Op::Shr))
    }

    pub fn shift(&mut self, op: Op, a: &Wide, amount: u32) -> Wide {
        if amount == 0 {
            return a.clone();
        }
        let opcode = self.opcode(0x0f71 + a.element as u32);
        let opcode = opcode.wide(a.element == U64);
        let digit = Operand::Digit(if op == Op::Shl { 6 } else { 2 });
        self.each(a.element, |this, part| {
            let input = match this.set {
                Avx2 => Operand::Register(a.parts[part]),
                Avx512 => Operand::Anywhere(a.parts[part]),
            };
            this.vector(Instruction::new(opcode, digit, Operand::Result, input).with(amount as u8))
        })
    }

    /// `a`, cut short or filled with zeros.
    pub fn convert(&mut self, a: &Wide, element: Element) -> Wide {
        let nearer = match element.cmp(&a.element) {
            std::cmp::Ordering::Less => self.half(a, false),
            std::cmp::Ordering::Equal => return a.clone(),
            std::cmp::Ordering::Greater => self.widen(a),
        };
        self.convert(&nearer, element)
    }

    /// The low or the high half of each element.
    pub fn half(&mut self, a: &Wide, high: bool) -> Wide {
        let element = Element::holding(a.element.bits() / 2);
        if self.set == Avx512 {
            let picks = self.pooled(element, |place| 2 * place as u64 + u64::from(high));
            let permute = self.opcode(0x0f387d + element as u32).wide(element == U16);
            return self.each(element, |this, part| {
                this.vector(Instruction {
                    reg: Operand::Updated(a.parts[2 * part]),
                    ..Instruction::binary(permute, picks, a.parts[2 * part + 1])
                })
            });
        }
        let (a, pack, picks) = match (element, high) {
            (U16, true) => (self.shift(Op::Shr, a, 16), self.opcode(0x0f382b), None),
            (U16, false) => {
                let low = self.constant(U32, 0xffff);
                (self.binary(Op::And, a, &low), self.opcode(0x0f382b), None)
            }
            _ => {
                let shuffle = Opcode::new(self.set.form(), Prefix::None, 0x0fc6);
                (a.clone(), shuffle, Some(if high { 0xdd } else { 0x88 }))
            }
        };
        self.each(element, |this, part| {
            let packed = this.vector(Instruction {
                immediate: picks,
                ..Instruction::binary(pack, a.parts[2 * part], a.parts[2 * part + 1])
            });
            // AVX2 packs each 128 bits apart, which leaves the two middle quarters swapped.
            let permute = this.opcode(0x0f3a00).wide(true);
            this.vector(Instruction::unary(permute, Operand::Anywhere(packed)).with(0xd8))
        })
    }

    fn widen(&mut self, a: &Wide) -> Wide {
        let extend = self.opcode([0x0f3833, 0x0f3835][a.element as usize]);
        self.each(Element::holding(2 * a.element.bits()), |this, part| {
            let half = match part % 2 {
                0 => a.parts[part / 2],
                _ => this.upper_lanes(a.parts[part / 2]),
            };
            this.vector(Instruction::unary(extend, Operand::Anywhere(half)))
        })
    }

    /// Moves the upper half of a vector down.
    pub(super) fn upper_lanes(&mut self, vector: Value) -> Value {
        let extract = match self.set {
            Avx2 => self.opcode(0x0f3a39),
            Avx512 => self.opcode(0x0f3a3b).wide(true),
        };
        let input = Operand::Register(vector);
        self.vector(Instruction::new(extract, input, Operand::None, Operand::Result).with(1))
    }

    /// Each lane's entry of its own `table`, `stride` bytes after the last lane's. The element is that of
    /// `index`, which has 32 bits or more. Above a shorter entry come those that follow it.
    pub fn gather(&mut self, table: Table, index: &Wide, stride: usize) -> Wide {
        let (element, scale) = (index.element, table.entry_bytes());
        let (lanes, stride) = (self.lanes_in_part(element), stride / scale);
        let starts = self.each(element, |this, part| {
            this.pooled(element, |place| ((part * lanes + place) * stride) as u64)
        });
        let index = self.binary(Op::Add, index, &starts);
        let opcode = self.opcode(0x0f3890 + u32::from(element == U64));
        let opcode = opcode.wide(element == U64);
        let zero = Operand::Updated(self.pooled(element, |_| 0));
        self.each(element, |this, part| {
            let entries = Operand::Gathered {
                index: index.parts[part],
                scale,
                offset: 8 * table.start,
            };
            let instruction = match this.set {
                Avx2 => {
                    let all = Operand::Spent(this.pooled(element, |_| u64::MAX));
                    Instruction::new(opcode, zero, all, entries)
                }
                Avx512 => {
                    let all = Operand::Spent(this.all_ones(Bank::Mask(4)));
                    Instruction::new(opcode, zero, Operand::None, entries).masked(all)
                }
            };
            this.vector(instruction)
        })
    }

    /// The products of the low halves of 64-bit elements.
    pub fn multiply_halves(&mut self, a: &Wide, b: &Wide) -> Wide {
        self.pairwise(self.opcode(0x0ff4).wide(true), a, b, true)
    }

    /// AVX2 multiplies only 32 bits by 32.
    fn multiply_by_halves(&mut self, a: &Wide, b: &Wide) -> Wide {
        let [a_high, b_high] = [a, b].map(|factor| self.shift(Op::Shr, factor, 32));
        let [low, first, second] =
            [(a, b), (&a_high, b), (a, &b_high)].map(|(a, b)| self.multiply_halves(a, b));
        let crossed = self.binary(Op::Add, &first, &second);
        let high = self.shift(Op::Shl, &crossed, 32);
        self.binary(Op::Add, &low, &high)
    }

    pub(super) fn pairwise(&mut self, opcode: Opcode, a: &Wide, b: &Wide, commutes: bool) -> Wide {
        self.each(a.element, |this, part| {
            this.vector(
                Instruction::binary(opcode, a.parts[part], b.parts[part]).commuting(commutes),
            )
        })
    }

    pub(super) fn each(
        &mut self,
        element: Element,
        mut part: impl FnMut(&mut Self, usize) -> Value,
    ) -> Wide {
        let parts = (0..element.vectors()).map(|index| part(self, index));
        let parts = parts.collect();
        Wide { element, parts }
    }

    pub(super) fn vector(&mut self, instruction: Instruction) -> Value {
        self.program.add(Step::Compute(Bank::Vector, instruction))
    }

    /// A vector opcode with the prefix that most have.
    pub(super) fn opcode(&self, code: u32) -> Opcode {
        Opcode::new(self.set.form(), Prefix::X66, code)
    }

    pub(super) fn lanes_in_part(&self, element: Element) -> usize {
        self.set.lanes() / element.vectors()
    }

    pub(super) fn part_offset(&self, row: Row, part: usize) -> usize {
        row.offset + part * self.set.vector_bytes()
    }
}
