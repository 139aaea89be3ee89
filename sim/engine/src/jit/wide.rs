//! Operations on values of any width, held as 64-bit limbs with the lowest first.

use super::place::{limb_widths, low_bits};
use super::word::{Op, Word, Words};

pub(super) type Limbs = Vec<Word>;

impl Words {
    /// Clears the bits of `limbs` above `width`.
    pub fn trim(&mut self, limbs: &[Word], width: usize) -> Limbs {
        let trim = |(&limb, width)| self.immediate(Op::And, limb, low_bits(width));
        limbs.iter().zip(limb_widths(width)).map(trim).collect()
    }

    pub fn each(&mut self, op: Op, a: &[Word], b: &[Word]) -> Limbs {
        a.iter()
            .zip(b)
            .map(|(&a, &b)| self.binary(op, a, b))
            .collect()
    }

    pub fn fold(&mut self, op: Op, limbs: &[Word]) -> Word {
        limbs[1..]
            .iter()
            .fold(limbs[0], |so_far, &limb| self.binary(op, so_far, limb))
    }

    pub fn choose(&mut self, condition: Word, a: &[Word], b: &[Word]) -> Limbs {
        a.iter()
            .zip(b)
            .map(|(&a, &b)| self.select(condition, a, b))
            .collect()
    }

    pub fn invert(&mut self, a: &[Word], width: usize) -> Limbs {
        let invert = |(&limb, width)| self.immediate(Op::Xor, limb, low_bits(width));
        a.iter().zip(limb_widths(width)).map(invert).collect()
    }

    pub fn is_zero(&mut self, a: &[Word]) -> Word {
        let any = self.fold(Op::Or, a);
        self.immediate(Op::Equal, any, 0)
    }

    pub fn parity(&mut self, a: &[Word], width: usize) -> Word {
        let mut folded = self.fold(Op::Xor, a);
        for half in [32, 16, 8, 4, 2, 1]
            .into_iter()
            .filter(|&half| half < width)
        {
            let upper = self.immediate(Op::Shr, folded, half as u64);
            folded = self.binary(Op::Xor, folded, upper);
        }
        self.immediate(Op::And, folded, 1)
    }

    /// The sum or the difference, untrimmed.
    pub fn add_or_subtract(&mut self, op: Op, a: &[Word], b: &[Word]) -> Limbs {
        let mut carry = self.constant(0);
        let limb = |(&a, &b)| {
            let partial = self.binary(op, a, b);
            let result = self.binary(op, partial, carry);
            let overflows = match op {
                Op::Add => [
                    self.binary(Op::Less, partial, a),
                    self.binary(Op::Less, result, partial),
                ],
                _ => [
                    self.binary(Op::Less, a, b),
                    self.binary(Op::Less, partial, carry),
                ],
            };
            carry = self.fold(Op::Or, &overflows);
            result
        };
        a.iter().zip(b).map(limb).collect()
    }

    pub fn equal(&mut self, a: &[Word], b: &[Word]) -> Word {
        let limbs = self.each(Op::Equal, a, b);
        self.fold(Op::And, &limbs)
    }

    pub fn less(&mut self, a: &[Word], b: &[Word]) -> Word {
        let mut verdict = self.binary(Op::Less, a[0], b[0]);
        for (&a, &b) in a.iter().zip(b).skip(1) {
            let (tied, less) = (self.binary(Op::Equal, a, b), self.binary(Op::Less, a, b));
            verdict = self.select(tied, verdict, less);
        }
        verdict
    }

    /// `width` bits of `a` from bit `low` up.
    pub fn field(&mut self, a: &[Word], low: usize, width: usize) -> Limbs {
        let (skipped, offset) = (low / 64, (low % 64) as u64);
        let limb = |(index, width): (usize, usize)| {
            let mut limb = self.immediate(Op::Shr, a[skipped + index], offset);
            if offset as usize + width > 64 {
                let upper = self.immediate(Op::Shl, a[skipped + index + 1], 64 - offset);
                limb = self.binary(Op::Or, limb, upper);
            }
            self.immediate(Op::And, limb, low_bits(width))
        };
        limb_widths(width).enumerate().map(limb).collect()
    }

    /// Adds the bits of `part` to `whole`, from bit `low` up.
    pub fn place(&mut self, whole: &mut [Word], part: &[Word], low: usize) {
        let offset = (low % 64) as u64;
        for (index, &limb) in (low / 64..).zip(part) {
            let lower = self.immediate(Op::Shl, limb, offset);
            whole[index] = self.binary(Op::Or, whole[index], lower);
            if offset > 0 && index + 1 < whole.len() {
                let upper = self.immediate(Op::Shr, limb, 64 - offset);
                whole[index + 1] = self.binary(Op::Or, whole[index + 1], upper);
            }
        }
    }

    /// `a` shifted by any amount, untrimmed.
    pub fn shift(&mut self, op: Op, a: &[Word], amount: &[Word]) -> Limbs {
        // With the limbs reversed for a left shift, bits always move towards the first.
        let (mut limbs, zero) = (a.to_vec(), self.constant(0));
        let back = if op == Op::Shl { Op::Shr } else { Op::Shl };
        if op == Op::Shl {
            limbs.reverse();
        }
        let stages = limbs.len().next_power_of_two().ilog2();
        for stage in 0..stages {
            let [taken] = self.field(amount, 6 + stage as usize, 1)[..] else {
                unreachable!("one bit is one limb")
            };
            let moved: Limbs = (0..limbs.len())
                .map(|index| *limbs.get(index + (1 << stage)).unwrap_or(&zero))
                .collect();
            limbs = self.choose(taken, &moved, &limbs);
        }

        // Two steps, because a shift by 64 - 0 would wrap round to no shift.
        let remainder = self.immediate(Op::Xor, amount[0], 63);
        for index in 0..limbs.len() {
            limbs[index] = self.binary(op, limbs[index], amount[0]);
            if let Some(&next) = limbs.get(index + 1) {
                let started = self.immediate(back, next, 1);
                let crossing = self.binary(back, started, remainder);
                limbs[index] = self.binary(Op::Or, limbs[index], crossing);
            }
        }
        if op == Op::Shl {
            limbs.reverse();
        }

        let mut in_range = self.immediate(Op::Less, amount[0], 64 << stages);
        if amount.len() > 1 {
            let is_small = self.is_zero(&amount[1..]);
            in_range = self.binary(Op::And, in_range, is_small);
        }
        self.choose(in_range, &limbs, &vec![zero; limbs.len()])
    }
}
