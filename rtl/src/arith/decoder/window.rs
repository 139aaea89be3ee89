//! Keeps the code value in step with the interval, and judges how the file ends.
//!
//! ```text
//! bytes, then zeros --> [16 to 23 bits ahead] --up to 16 a step--> [offset] --> search
//! ```
//!
//! The bits ahead are topped up a byte a cycle while the next symbol is being sought.

use crate::arith::coder::Step;
use crate::stream::{Beat, Sink, Source};
use crate::words::reversed;
use gatepress_hdl::prelude::*;

/// The balance at which every bit that has come in is used.
const EVEN: u64 = 32;
/// A good file leaves from 6 to 14 of the last code value's bits to the zeros past its end.
const MOST_BALANCE: u64 = EVEN - 6;
const LEAST_BALANCE: u64 = EVEN - 14;

#[derive(LogicBlock, Default)]
pub(super) struct Window {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<Beat<8, 1>>,
    /// The code value less `low`, for each symbol. It holds until the next step.
    pub offsets: Source<Bits<16>>,
    pub low: Signal<In, Bits<16>>,
    /// There are bits enough for any step, and the file has not been found short. Assumes that a
    /// symbol is given to the interval only then.
    pub can_step: Signal<Out, Bit>,
    pub stepping: Signal<In, Bit>,
    pub step: Signal<In, Step>,
    /// The verdict is in, and the frame's last beat has been taken.
    pub finished: Signal<Out, Bit>,
    pub bad: Signal<Out, Bit>,
    /// The first bit is the highest.
    #[reset]
    ahead: DFF<Bits<23>>,
    #[reset]
    held: DFF<Bits<5>>,
    /// `EVEN`, plus the file's bits that have come in, less the bits used.
    #[reset(bits(EVEN))]
    balance: DFF<Bits<6>>,
    #[reset]
    input_ended: DFF<Bit>,
    #[reset]
    primed: DFF<Bit>,
    wide_offset: DFF<Bits<16>>,
    #[reset]
    unread: DFF<Bit>,
    value: DFF<Bits<16>>,
    /// The last cycle's step took this many bits, which are still to be dropped.
    #[reset]
    taken: DFF<Bits<5>>,
    #[reset]
    judged: DFF<Bit>,
    #[reset]
    refused: DFF<Bit>,
}

impl Logic for Window {
    #[hdl_gen]
    fn update(&mut self) {
        let (beat, step) = (self.input.data.val(), self.step.val());
        let (ahead, held) = (self.ahead.q.val(), self.held.q.val());
        let (balance, judged) = (self.balance.q.val(), self.judged.q.val());
        let (full, truncated) = (held.get_bit(4), balance < LEAST_BALANCE);
        self.input.ready.next = !full || judged;
        self.can_step.next = full && !truncated;
        self.offsets.data.next = self.wide_offset.q.val();
        self.offsets.valid.next = self.unread.q.val();
        self.finished.next = judged && self.input_ended.q.val();
        self.bad.next = self.refused.q.val();

        self.value.d.next = self.low.val() + self.wide_offset.q.val();
        let narrow_offset = self.value.q.val() - step.low;
        if self.offsets.ready.val() {
            self.unread.d.next = false;
        }
        self.taken.d.next = bits(0);
        if self.stepping.val() && !step.closing {
            let joined = (bit_cast::<32, 16>(narrow_offset) << 16)
                | bit_cast::<32, 16>(ahead.get_bits::<16>(7));
            self.wide_offset.d.next = (joined << step.shift).get_bits::<16>(16);
            self.taken.d.next = step.shift;
            self.unread.d.next = !step.ending;
        }

        self.input_ended.d.next |= self.input.valid.val() && self.input.ready.val() && beat.last;
        if !full {
            if self.input_ended.q.val() {
                self.held.d.next = held + 8;
            } else if self.input.valid.val() && beat.keep.any() {
                let fresh = bit_cast::<23, 8>(reversed(beat.data)) << 15;
                self.ahead.d.next = ahead | (fresh >> held.get_bits::<4>(0));
                self.held.d.next = held + 8;
                self.balance.d.next = balance + 8;
            }
        } else if !self.primed.q.val() {
            self.wide_offset.d.next = ahead.get_bits::<16>(7);
            self.ahead.d.next = 0.into();
            self.held.d.next = 0.into();
            self.balance.d.next = balance - 16;
            self.primed.d.next = true;
            self.unread.d.next = true;
        } else {
            let taken = self.taken.q.val();
            self.ahead.d.next = ahead << taken;
            self.held.d.next = held - taken;
            self.balance.d.next = balance - bit_cast::<6, 5>(taken);
        }

        if !judged && (truncated || (self.stepping.val() && step.closing)) {
            // A good file stops on the closing value.
            let misses = self.value.q.val() != step.low;
            self.judged.d.next = true;
            self.refused.d.next = truncated || misses || balance > MOST_BALANCE;
        }
    }
}
