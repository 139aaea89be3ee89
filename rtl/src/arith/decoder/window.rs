//! Keeps the code value in step with the interval, and judges how the file ends.
//!
//! ```text
//! bytes, then zeros --> [16 to 23 bits ahead] --up to 16 a step--> [offset] --> target
//! ```
//!
//! The bits ahead are topped up a byte a cycle while the next symbol is being sought.

use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Window {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub keep: Signal<In, Bit>,
    pub last: Signal<In, Bit>,
    pub valid: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    /// The code value less `low`. It holds until the next step.
    pub offset: Signal<Out, Bits<16>>,
    /// Another symbol is to be decoded from it.
    pub offset_valid: Signal<Out, Bit>,
    pub offset_taken: Signal<In, Bit>,
    pub low: Signal<In, Bits<16>>,
    pub step_low: Signal<In, Bits<16>>,
    pub step_shift: Signal<In, Bits<5>>,
    pub step_ending: Signal<In, Bit>,
    pub step_closing: Signal<In, Bit>,
    pub step_valid: Signal<In, Bit>,
    pub step_ready: Signal<Out, Bit>,
    /// The verdict is in, and the frame's last beat has been taken.
    pub finished: Signal<Out, Bit>,
    pub bad: Signal<Out, Bit>,
    full: Signal<Local, Bit>,
    truncated: Signal<Local, Bit>,
    /// The input byte with its first bit highest, at the top of a window's width.
    fresh_bits: Signal<Local, Bits<23>>,
    ahead: DFF<Bits<23>>,
    held: DFF<Bits<5>>,
    /// 32, plus the file's bits that have come in, less the bits used. Below 32, zeros stand in.
    balance: DFF<Bits<6>>,
    input_ended: DFF<Bit>,
    primed: DFF<Bit>,
    wide_offset: DFF<Bits<16>>,
    unread: DFF<Bit>,
    value: DFF<Bits<16>>,
    narrow_offset: DFF<Bits<16>>,
    judged: DFF<Bit>,
    refused: DFF<Bit>,
}

impl Logic for Window {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clk,
            ahead,
            held,
            balance,
            input_ended,
            primed,
            wide_offset
        );
        dff_setup!(self, clk, unread, value, narrow_offset, judged, refused);
        self.full.next = self.held.q.val().get_bit(4);
        // More than 14 bits from past the end.
        self.truncated.next = self.balance.q.val() < 18;
        self.ready.next = !self.full.val() | self.judged.q.val();
        self.step_ready.next = self.full.val();
        self.offset.next = self.wide_offset.q.val();
        self.offset_valid.next = self.unread.q.val() & !self.truncated.val();
        self.finished.next = self.judged.q.val() & self.input_ended.q.val();
        self.bad.next = self.refused.q.val();

        self.value.d.next = self.low.val() + self.wide_offset.q.val();
        self.narrow_offset.d.next = self.value.q.val() - self.step_low.val();
        self.fresh_bits.next = 0.into();
        for i in 0..8 {
            self.fresh_bits.next = self
                .fresh_bits
                .val()
                .replace_bit(22 - i, self.data.val().get_bit(i));
        }

        if self.offset_taken.val() {
            self.unread.d.next = false;
        }
        if self.valid.val() & self.ready.val() & self.last.val() {
            self.input_ended.d.next = true;
        }
        if !self.full.val() {
            if self.input_ended.q.val() {
                self.held.d.next = self.held.q.val() + 8;
            } else if self.valid.val() & self.keep.val() {
                self.ahead.d.next = self.ahead.q.val()
                    | (self.fresh_bits.val() >> self.held.q.val().get_bits::<4>(0));
                self.held.d.next = self.held.q.val() + 8;
                self.balance.d.next = self.balance.q.val() + 8;
            }
        } else if !self.primed.q.val() {
            self.wide_offset.d.next = self.ahead.q.val().get_bits::<16>(7);
            self.ahead.d.next = 0.into();
            self.held.d.next = 0.into();
            self.balance.d.next = self.balance.q.val() - 16;
            self.primed.d.next = true;
            self.unread.d.next = true;
        } else if self.step_valid.val() {
            self.wide_offset.d.next = (((bit_cast::<32, 16>(self.narrow_offset.q.val()) << 16)
                | bit_cast::<32, 16>(self.ahead.q.val().get_bits::<16>(7)))
                << self.step_shift.val())
            .get_bits::<16>(16);
            self.ahead.d.next = self.ahead.q.val() << self.step_shift.val();
            self.held.d.next = self.held.q.val() - self.step_shift.val();
            self.balance.d.next = self.balance.q.val() - bit_cast::<6, 5>(self.step_shift.val());
            self.unread.d.next = !self.step_ending.val();
        }

        if !self.judged.q.val() {
            if self.truncated.val() {
                self.judged.d.next = true;
                self.refused.d.next = true;
            } else if self.step_valid.val() & self.step_closing.val() {
                // A good file stops on the closing value, and leaves 6 of its 16 bits to the zeros.
                self.judged.d.next = true;
                self.refused.d.next =
                    self.narrow_offset.q.val().any() | (self.balance.q.val() > 26);
            }
        }
        if self.rst.val() {
            self.ahead.d.next = 0.into();
            self.held.d.next = 0.into();
            self.balance.d.next = 32.into();
            self.input_ended.d.next = false;
            self.primed.d.next = false;
            self.unread.d.next = false;
            self.judged.d.next = false;
            self.refused.d.next = false;
        }
    }
}
