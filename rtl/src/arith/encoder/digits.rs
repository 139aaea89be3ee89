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

/// A step whose bits are in their place.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Aligned {
    top: Bits<24>,
    shift: Bits<5>,
    closing: Bit,
}

#[derive(LogicBlock, Default)]
pub(super) struct Digits {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub steps: Sink<Step>,
    pub output: Source<Digit>,
    /// How many bits will be held, once the steps taken so far are added and their bytes gone.
    #[reset(bits(1))]
    place: DFF<Bits<3>>,
    aligned: DFF<Aligned>,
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
        self.steps.ready.next = !adding;
        self.output.valid.next = has_byte || self.closed.q.val();
        self.output.data.next = Digit {
            byte: gathered.get_bits::<8>(CARRY - 8),
            carry: gathered.get_bit(CARRY),
            last: !has_byte,
        };

        if !adding && self.steps.valid.val() {
            let leaving = !(bits::<24>(BELOW_CARRY) >> step.shift);
            let top = (bit_cast::<24, 16>(step.low) << 8) & leaving;
            self.aligned.d.next = Aligned {
                top: top >> self.place.q.val(),
                shift: step.shift,
                closing: step.closing,
            };
            self.place.d.next = self.place.q.val() + step.shift.get_bits::<3>(0);
            self.adding.d.next = true;
        }
        if has_byte && self.output.ready.val() {
            self.gathered.d.next = (gathered << 8) & BELOW_CARRY;
            self.held.d.next = held - 8;
        } else if !has_byte && adding {
            let aligned = self.aligned.q.val();
            self.gathered.d.next = gathered + aligned.top;
            self.held.d.next = held + aligned.shift;
            self.closed.d.next = aligned.closing;
            self.adding.d.next = false;
        }
    }
}
