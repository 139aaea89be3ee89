//! Counts rank-0 hits, and sends each run as zeros or as a length.
//!
//! ```text
//! short run   in:   hit  hit  code          long run   in:   hit x 16  hit     hit  code (waits)
//!             out:   -    -   00code                   out:   -        escape   -   length  code
//! ```
//!
//! Up to 16 zeros cost no cycle: they only widen the next code. A long run's escape uses the idle
//! slot of its 17th hit, so only the length holds up the input: a cycle for each group in `hw-runs`,
//! and in `full` one for the width and one for each 8 bits.

use super::codebook::Code;
use super::packer::Field;
use crate::srank::options::Coding;
use rust_hdl::prelude::*;

const LONGEST_RUN: u64 = (1 << 31) - 1;
const LONGEST_PLAIN_RUN: u64 = 16;

#[derive(LogicBlock)]
pub(super) struct RunCoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub in_valid: Signal<In, Bit>,
    pub in_code: Signal<In, Code>,
    pub in_ready: Signal<Out, Bit>,
    pub out_valid: Signal<Out, Bit>,
    pub out_field: Signal<Out, Field>,
    /// The output is taken, or is empty and may be replaced.
    pub advance: Signal<In, Bit>,
    /// The waiting code cannot join the long run before it.
    closing: Signal<Local, Bit>,
    in_field: Signal<Local, Field>,
    /// The part of the length that is due, and whether another follows.
    part: Signal<Local, Field>,
    more: Signal<Local, Bit>,
    length_width: Signal<Local, Bits<5>>,
    top_unsent: Signal<Local, Bits<5>>,
    /// The hits so far. In `full`, a long run counts only those past 16.
    length: DFF<Bits<31>>,
    is_long: DFF<Bit>,
    at_limit: DFF<Bit>,
    escape: DFF<Field>,
    /// In `full`, the bits of the length still to send. Zero until the width has gone.
    unsent: DFF<Bits<5>>,
    field_valid: DFF<Bit>,
    field: DFF<Field>,
    is_full: Constant<Bit>,
    one_below_limit: Constant<Bits<31>>,
}

impl RunCoder {
    pub fn new(coding: Coding) -> Self {
        let uncounted = if coding.is_full() {
            LONGEST_PLAIN_RUN
        } else {
            0
        };
        with_defaults! {
            is_full: Constant::new(coding.is_full()),
            one_below_limit: Constant::new(bits(LONGEST_RUN - 1 - uncounted));
            clk, rst, in_valid, in_code, in_ready, out_valid, out_field, advance, closing, in_field, part,
            more, length_width, top_unsent, length, is_long, at_limit, escape, unsent, field_valid,
            field,
        }
    }
}

impl Logic for RunCoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clk,
            length,
            is_long,
            at_limit,
            escape,
            unsent,
            field_valid,
            field
        );
        self.out_valid.next = self.field_valid.q.val();
        self.out_field.next = self.field.q.val();
        self.in_field.next = self.in_code.val().field;
        self.closing.next =
            self.at_limit.q.val() | (self.is_long.q.val() & !self.in_code.val().is_hit);
        self.in_ready.next = self.advance.val() & !self.closing.val();

        self.length_width.next = 0.into();
        for i in 0..31 {
            if self.length.q.val().get_bit(i) {
                self.length_width.next = (i + 1).to_bits();
            }
        }
        self.top_unsent.next = self.unsent.q.val() - 1;
        self.part.next.is_last = false;
        if !self.is_full.val() {
            self.more.next = self.length.q.val().get_bits::<24>(7).any();
            self.part.next.value =
                (self.length.q.val().get_bits::<12>(0) & 0x7f).replace_bit(7, self.more.val());
            self.part.next.width = 8.into();
        } else if self.unsent.q.val().any() {
            self.more.next = (self.top_unsent.val() & 0b1_1000).any();
            self.part.next.value = (self.length.q.val() >> (self.top_unsent.val() & 0b1_1000))
                .get_bits::<12>(0)
                & 0xff;
            self.part.next.width = (self.top_unsent.val() & 0b111) + 1;
        } else {
            self.more.next = true;
            self.part.next.value = bit_cast::<12, 5>(self.length_width.val());
            self.part.next.width = 5.into();
        }

        if self.advance.val() {
            self.field_valid.d.next = self.in_valid.val();
        }
        if self.advance.val() & self.in_valid.val() {
            if self.closing.val() {
                self.field.d.next = self.part.val();
                self.is_long.d.next = self.more.val();
                self.at_limit.d.next = self.at_limit.q.val() & self.more.val();
                if !self.is_full.val() {
                    self.length.d.next = self.length.q.val() >> 7;
                } else if self.unsent.q.val().any() {
                    self.unsent.d.next = self.top_unsent.val() & 0b1_1000;
                    if !self.more.val() {
                        self.length.d.next = 0.into();
                    }
                } else {
                    self.unsent.d.next = self.length_width.val();
                }
            } else if self.in_code.val().is_hit {
                self.field.d.next = self.escape.q.val();
                self.field_valid.d.next = false;
                self.length.d.next = self.length.q.val() + 1;
                self.at_limit.d.next = self.length.q.val() == self.one_below_limit.val();
                if !self.is_long.q.val() & self.length.q.val().get_bit(4) {
                    self.field_valid.d.next = true;
                    self.is_long.d.next = true;
                    if self.is_full.val() {
                        self.length.d.next = 1.into();
                    }
                }
            } else {
                self.field.d.next = self.in_field.val();
                self.field.d.next.width =
                    self.in_field.val().width + self.length.q.val().get_bits::<5>(0);
                self.length.d.next = 0.into();
            }
        }
        // It follows the input until a run's first hit is taken.
        if !self.length.q.val().get_bits::<5>(0).any() {
            self.escape.d.next = self.in_field.val();
        }
        if self.rst.val() {
            self.length.d.next = 0.into();
            self.is_long.d.next = false;
            self.at_limit.d.next = false;
            self.unsent.d.next = 0.into();
            self.field_valid.d.next = false;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::srank::tick;

    /// The bits that follow the escape when a run, two hits short of the limit, gets three more and
    /// then the code `11`.
    fn bits_at_the_limit(coding: Coding, counted: u64) -> String {
        let mut coder = RunCoder::new(coding);
        coder.length.q.next = bits(counted - 2);
        coder.is_long.q.next = true;
        coder.advance.next = true;
        coder.in_valid.next = true;
        coder.in_code.next.field.value = bits(0b11);
        coder.in_code.next.field.width = bits(2);
        let mut sent = String::new();
        for is_hit in [true, true, true, false] {
            coder.in_code.next.is_hit = is_hit;
            let mut is_taken = false;
            while !is_taken {
                assert!(simulate(&mut coder, 100) && sent.len() < 100);
                is_taken = coder.in_ready.val();
                tick(&mut coder, |coder, level| coder.clk.next = level.into());
                let Field { value, width, .. } = coder.out_field.val();
                if coder.out_valid.val() {
                    sent += &format!("{:01$b}", value.index(), width.index());
                }
            }
        }
        sent
    }

    #[test]
    fn a_run_closes_at_its_limit() {
        let groups = "1".repeat(32) + "00000111";
        assert_eq!(
            bits_at_the_limit(Coding::HwRuns, (1 << 31) - 1),
            groups + "011"
        );
        let excess = (1 << 31) - 1 - 16;
        assert_eq!(
            bits_at_the_limit(Coding::Full, excess),
            format!("11111{excess:b}011")
        );
    }
}
