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

use rust_hdl::prelude::*;

/// Each digit is a byte, first bit highest, and a carry into the bytes before it.
#[derive(LogicBlock, Default)]
pub(super) struct Digits {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub step_low: Signal<In, Bits<16>>,
    pub step_shift: Signal<In, Bits<5>>,
    pub step_closing: Signal<In, Bit>,
    pub step_valid: Signal<In, Bit>,
    pub step_ready: Signal<Out, Bit>,
    pub digit: Signal<Out, Bits<8>>,
    pub carry: Signal<Out, Bit>,
    /// The digit that holds the padding.
    pub last: Signal<Out, Bit>,
    pub valid: Signal<Out, Bit>,
    pub ready: Signal<In, Bit>,
    has_byte: Signal<Local, Bit>,
    aligned: DFF<Bits<24>>,
    adding: DFF<Bit>,
    gathered: DFF<Bits<24>>,
    held: DFF<Bits<5>>,
    closed: DFF<Bit>,
}

impl Logic for Digits {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, aligned, adding, gathered, held, closed);
        self.has_byte.next = self.held.q.val().get_bits::<2>(3).any();
        self.step_ready.next = !self.adding.q.val() & !self.has_byte.val();
        self.digit.next = self.gathered.q.val().get_bits::<8>(15);
        self.carry.next = self.gathered.q.val().get_bit(23);
        self.last.next = !self.has_byte.val();
        self.valid.next = !self.adding.q.val() & (self.has_byte.val() | self.closed.q.val());

        if self.adding.q.val() {
            self.gathered.d.next = self.gathered.q.val() + self.aligned.q.val();
            self.adding.d.next = false;
        } else if self.has_byte.val() {
            if self.ready.val() {
                self.gathered.d.next = (self.gathered.q.val() << 8) & 0x7f_ffff;
                self.held.d.next = self.held.q.val() - 8;
            }
        } else if self.step_valid.val() {
            self.aligned.d.next = ((bit_cast::<24, 16>(self.step_low.val()) << 8)
                & !(bits::<24>(0x7f_ffff) >> self.step_shift.val()))
                >> self.held.q.val().get_bits::<3>(0);
            self.held.d.next = self.held.q.val() + self.step_shift.val();
            self.closed.d.next = self.step_closing.val();
            self.adding.d.next = true;
        }
        if self.rst.val() {
            // The file's first bit starts as a 0, to take the first carry.
            self.gathered.d.next = 0.into();
            self.held.d.next = 1.into();
            self.adding.d.next = false;
            self.closed.d.next = false;
        }
    }
}
