//! Holds back the bytes that a carry could still change: one byte, and a count of the 0xff bytes
//! after it. These are the format's owed bits, eight at a time.
//!
//! ```text
//! digits   41  ff  ff  +1,07  ...
//! bytes                42 00 00          and 07 is held
//! ```
//!
//! No byte takes two carries, since each interval lies inside the one before.

use rust_hdl::prelude::*;

/// Assumes at least two digits, which the end symbol alone gives, and that the last is not 0xff.
#[derive(LogicBlock, Default)]
pub(super) struct Carries {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub digit: Signal<In, Bits<8>>,
    pub carry: Signal<In, Bit>,
    pub digit_last: Signal<In, Bit>,
    pub digit_valid: Signal<In, Bit>,
    pub digit_ready: Signal<Out, Bit>,
    /// A byte of the file, first bit lowest.
    pub data: Signal<Out, Bits<8>>,
    pub last: Signal<Out, Bit>,
    pub valid: Signal<Out, Bit>,
    pub ready: Signal<In, Bit>,
    /// The last byte has gone. Must bring `rst` in the same cycle.
    pub done: Signal<Out, Bit>,
    holding: DFF<Bit>,
    held_byte: DFF<Bits<8>>,
    held_is_last: DFF<Bit>,
    held_ones: DFF<Bits<64>>,
    /// `held_ones` is not zero.
    has_ones: DFF<Bit>,
    carried: DFF<Bit>,
    sending: DFF<Bit>,
    sent_byte: DFF<Bits<8>>,
    sent_is_last: DFF<Bit>,
    finished: DFF<Bit>,
}

impl Logic for Carries {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clk,
            holding,
            held_byte,
            held_is_last,
            held_ones,
            has_ones
        );
        dff_setup!(
            self,
            clk,
            carried,
            sending,
            sent_byte,
            sent_is_last,
            finished
        );
        self.digit_ready.next = !self.sending.q.val();
        self.valid.next = self.sending.q.val();
        self.last.next = self.sent_is_last.q.val();
        self.done.next = self.finished.q.val();
        self.data.next = 0.into();
        for i in 0..8 {
            self.data.next = self
                .data
                .val()
                .replace_bit(i, self.sent_byte.q.val().get_bit(7 - i));
        }

        if self.sending.q.val() {
            if self.ready.val() {
                if self.has_ones.q.val() {
                    self.held_ones.d.next = self.held_ones.q.val() - 1;
                    self.has_ones.d.next = (self.held_ones.q.val() >> 1).any();
                    self.sent_byte.d.next = 0xff.into();
                    if self.carried.q.val() {
                        self.sent_byte.d.next = 0.into();
                    }
                } else if self.held_is_last.q.val() {
                    self.sent_byte.d.next = self.held_byte.q.val();
                    self.sent_is_last.d.next = true;
                    self.held_is_last.d.next = false;
                } else {
                    self.sending.d.next = false;
                    self.finished.d.next = self.sent_is_last.q.val();
                }
            }
        } else if self.digit_valid.val() {
            if self.holding.q.val() & self.digit.val().all() & !self.carry.val() {
                self.held_ones.d.next = self.held_ones.q.val() + 1;
                self.has_ones.d.next = true;
            } else {
                self.sent_byte.d.next = self.held_byte.q.val() + self.carry.val();
                self.carried.d.next = self.carry.val();
                self.sending.d.next = self.holding.q.val();
                self.held_byte.d.next = self.digit.val();
                self.held_is_last.d.next = self.digit_last.val();
                self.holding.d.next = true;
            }
        }
        if self.rst.val() {
            self.holding.d.next = false;
            self.held_ones.d.next = 0.into();
            self.has_ones.d.next = false;
            self.sending.d.next = false;
            self.sent_is_last.d.next = false;
            self.finished.d.next = false;
        }
    }
}
