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
use super::packer::{Field, byte_field, field_of};
use crate::srank::options::{Coding, GROUP_BITS, LONGEST_PLAIN_RUN};
use crate::stream::{Sink, Source};
use gatepress_hdl::prelude::*;

const LENGTH_BITS: usize = 31;
const LONGEST_RUN: u64 = (1 << LENGTH_BITS) - 1;

#[hdl_gen]
fn width_of(length: Bits<LENGTH_BITS>) -> Bits<5> {
    let mut width = bits(0);
    for i in 0..LENGTH_BITS {
        if length.get_bit(i) {
            width = (i + 1).to_bits();
        }
    }
    width
}

#[derive(LogicBlock)]
pub(super) struct RunCoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<Code>,
    /// It moves only while `ready` is high, even when it is empty.
    pub output: Source<Field>,
    /// The hits so far. In `full`, a long run counts only those past 16.
    #[reset]
    length: DFF<Bits<LENGTH_BITS>>,
    #[reset]
    is_long: DFF<Bit>,
    #[reset]
    at_limit: DFF<Bit>,
    escape: DFF<Field>,
    /// In `full`, the bits of the length still to send. Zero until the width has gone.
    #[reset]
    unsent: DFF<Bits<5>>,
    #[reset]
    has_field: DFF<Bit>,
    field: DFF<Field>,
    _is_full: bool,
}

impl RunCoder {
    pub fn new(coding: Coding) -> Self {
        let _is_full = coding.is_full();
        with_defaults!(RunCoder { _is_full })
    }
}

impl Logic for RunCoder {
    #[hdl_gen]
    fn update(&mut self) {
        let (code, length) = (self.input.data.val(), self.length.q.val());
        let plain_length = length.get_bits::<5>(0);
        // The waiting code cannot join the long run before it.
        let is_closing = self.at_limit.q.val() || (self.is_long.q.val() && !code.is_hit);
        self.input.ready.next = self.output.ready.val() && !is_closing;
        self.output.valid.next = self.has_field.q.val();
        self.output.data.next = self.field.q.val();

        // The part of the length that is due, whether another follows, and what is then left.
        let (part, more, rest, unsent) = if !self._is_full {
            let rest = length >> GROUP_BITS as u64;
            let group = length.get_bits::<8>(0).replace_bit(GROUP_BITS, rest.any());
            (byte_field(group), rest.any(), rest, bits(0))
        } else if self.unsent.q.val().any() {
            let top = self.unsent.q.val() - 1;
            let below = top & 0b1_1000;
            let part = field_of(
                bit_cast((length >> below).get_bits::<8>(0)),
                (top & 0b111) + 1,
            );
            (
                part,
                below.any(),
                if below.any() { length } else { bits(0) },
                below,
            )
        } else {
            let width = width_of(length);
            (field_of(bit_cast(width), bits(5)), true, length, width)
        };

        if self.output.ready.val() {
            self.has_field.d.next = self.input.valid.val();
        }
        if self.output.ready.val() && self.input.valid.val() {
            if is_closing {
                self.field.d.next = part;
                self.is_long.d.next = more;
                self.at_limit.d.next = self.at_limit.q.val() && more;
                self.length.d.next = rest;
                self.unsent.d.next = unsent;
            } else if code.is_hit {
                let uncounted = if self._is_full { LONGEST_PLAIN_RUN } else { 0 };
                let turns_long = !self.is_long.q.val() && (plain_length & LONGEST_PLAIN_RUN).any();
                self.field.d.next = self.escape.q.val();
                self.has_field.d.next = turns_long;
                self.is_long.d.next = self.is_long.q.val() || turns_long;
                self.at_limit.d.next = length == LONGEST_RUN - uncounted - 1;
                self.length.d.next = if turns_long && self._is_full {
                    bits(1)
                } else {
                    length + 1
                };
            } else {
                self.field.d.next = code.field;
                self.field.d.next.width = code.field.width + plain_length;
                self.length.d.next = bits(0);
            }
        }
        // It follows the input until a run's first hit is taken.
        if !plain_length.any() {
            self.escape.d.next = code.field;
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
        coder.output.ready.next = true;
        coder.input.valid.next = true;
        coder.input.data.next.field.value = bits(0b11);
        coder.input.data.next.field.width = bits(2);
        let mut sent = String::new();
        for is_hit in [true, true, true, false] {
            coder.input.data.next.is_hit = is_hit;
            let mut is_taken = false;
            while !is_taken {
                assert!(simulate(&mut coder, 100) && sent.len() < 100);
                is_taken = coder.input.ready.val();
                tick(&mut coder, |coder, level| coder.clk.next = level.into());
                let Field { value, width, .. } = coder.output.data.val();
                if coder.output.valid.val() {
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
