//! Holds back the bytes that a carry could still change: one byte, and a count of the 0xff bytes
//! after it. These are the format's owed bits, eight at a time.
//!
//! ```text
//! digits   41  ff  ff  +1,07  ...
//! bytes                42 00 00          and 07 is held
//! ```
//!
//! No byte takes two carries, since each interval lies inside the one before.

use super::digits::Digit;
use crate::stream::{Beat, Sink, Source};
use crate::words::reversed;
use gatepress_hdl::prelude::*;

/// Assumes at least two digits, which the end symbol alone gives, and that the last is not 0xff.
/// A reset must follow the last byte at once.
#[derive(LogicBlock, Default)]
pub(super) struct Carries {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<Digit>,
    /// The bytes of the file, first bit lowest.
    pub output: Source<Beat<8, 1>>,
    #[reset]
    holding: DFF<Bit>,
    /// Its carry goes into the bytes being sent.
    held: DFF<Digit>,
    #[reset]
    held_ones: DFF<Bits<64>>,
    /// `held_ones` is not zero.
    #[reset]
    has_ones: DFF<Bit>,
    #[reset]
    sending: DFF<Bit>,
    sent_byte: DFF<Bits<8>>,
    #[reset]
    sent_is_last: DFF<Bit>,
}

impl Logic for Carries {
    #[hdl_gen]
    fn update(&mut self) {
        let (digit, held) = (self.input.data.val(), self.held.q.val());
        let (sending, ones) = (self.sending.q.val(), self.held_ones.q.val());
        self.input.ready.next = !sending;
        self.output.valid.next = sending;
        self.output.data.next = Beat {
            data: reversed(self.sent_byte.q.val()),
            keep: bits(1),
            last: self.sent_is_last.q.val(),
            bad: false,
        };

        if sending && self.output.ready.val() {
            if self.has_ones.q.val() {
                self.held_ones.d.next = ones - 1;
                self.has_ones.d.next = (ones >> 1).any();
                self.sent_byte.d.next = if held.carry { bits(0) } else { bits(0xff) };
            } else if held.last {
                self.sent_byte.d.next = held.byte;
                self.sent_is_last.d.next = true;
                self.held.d.next.last = false;
            } else {
                self.sending.d.next = false;
            }
        } else if !sending && self.input.valid.val() {
            if self.holding.q.val() && digit.byte.all() && !digit.carry {
                self.held_ones.d.next = ones + 1;
                self.has_ones.d.next = true;
            } else {
                self.sent_byte.d.next = held.byte + digit.carry;
                self.sending.d.next = self.holding.q.val();
                self.held.d.next = digit;
                self.holding.d.next = true;
            }
        }
    }
}
