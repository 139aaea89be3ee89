//! Gathers the bits that leave the top of `low` into bytes, up to 16 bits in one step.
//!
//! The format holds back a bit while it is in doubt, and owes it. This writes it at once as if the
//! doubt had gone low (0111...), and adds 1 later if it went high (1000...): the same bits, with no
//! work for each one owed. That 1 is the top bit of the next narrowed `low`.
//!
//! ```text
//! bit 23   22 ... held bits ... | free
//! carry  [ b  b  b ]
//!                c [ shift new bits ]     + the top of a step's low, c on the last bit held
//! ```

use crate::arith::coder::Step;
use crate::stream::{Sink, Source};
use gatepress_hdl::prelude::*;

const CARRY: usize = 23;
const BELOW_CARRY: u64 = (1 << CARRY) - 1;

/// A byte, first bit highest, and a carry into the bytes before it.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Digit {
    pub byte: Bits<8>,
    pub carry: Bit,
    /// It holds the padding.
    pub last: Bit,
}

#[derive(LogicBlock, Default)]
pub(super) struct Digits {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub steps: Sink<Step>,
    pub output: Source<Digit>,
    aligned: DFF<Bits<24>>,
    #[reset]
    adding: DFF<Bit>,
    /// The file's first bit starts as a 0, to take the first carry.
    #[reset]
    gathered: DFF<Bits<24>>,
    #[reset(bits(1))]
    held: DFF<Bits<5>>,
    #[reset]
    closed: DFF<Bit>,
}

impl Logic for Digits {
    #[hdl_gen]
    fn update(&mut self) {
        let (step, adding) = (self.steps.data.val(), self.adding.q.val());
        let (gathered, held) = (self.gathered.q.val(), self.held.q.val());
        let has_byte = held.get_bits::<2>(3).any();
        self.steps.ready.next = !adding && !has_byte;
        self.output.valid.next = !adding && (has_byte || self.closed.q.val());
        self.output.data.next = Digit {
            byte: gathered.get_bits::<8>(CARRY - 8),
            carry: gathered.get_bit(CARRY),
            last: !has_byte,
        };

        if adding {
            self.gathered.d.next = gathered + self.aligned.q.val();
            self.adding.d.next = false;
        } else if has_byte && self.output.ready.val() {
            self.gathered.d.next = (gathered << 8) & BELOW_CARRY;
            self.held.d.next = held - 8;
        } else if !has_byte && self.steps.valid.val() {
            let leaving = !(bits::<24>(BELOW_CARRY) >> step.shift);
            let top = (bit_cast::<24, 16>(step.low) << 8) & leaving;
            self.aligned.d.next = top >> held.get_bits::<3>(0);
            self.held.d.next = held + step.shift;
            self.closed.d.next = step.closing;
            self.adding.d.next = true;
        }
    }
}
