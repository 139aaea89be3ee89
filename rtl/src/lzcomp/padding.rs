//! Checks that nothing but zeros up to a byte follows a block's last code.
//!
//! ```text
//! start --> up to 7 zeros --> end of input: finish
//!                '--> a one, or an eighth bit: fail
//! ```

use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Padding {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Checking begins a cycle later, by when the symbol reader has given back what it read ahead.
    pub start: Signal<In, Bit>,
    pub next_bit: Signal<In, Bit>,
    pub has_bit: Signal<In, Bit>,
    pub bits_ended: Signal<In, Bit>,
    /// Each bit is taken as soon as it is there.
    pub reading: Signal<Out, Bit>,
    /// Counts only without `fail`.
    pub finish: Signal<Out, Bit>,
    pub fail: Signal<Out, Bit>,
    checking: DFF<Bit>,
    zeros: DFF<Bits<3>>,
    spoilt: DFF<Bit>,
}

impl Logic for Padding {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, checking, zeros, spoilt);
        self.reading.next = self.checking.q.val();
        self.finish.next = self.checking.q.val() & self.bits_ended.val() & !self.has_bit.val();
        self.fail.next = self.spoilt.q.val();
        self.checking.d.next = self.start.val();
        if self.checking.q.val() & self.has_bit.val() {
            self.zeros.d.next = self.zeros.q.val() + 1;
            if self.next_bit.val() | self.zeros.q.val().all() {
                self.spoilt.d.next = true;
            }
        }
        if self.rst.val() {
            self.checking.d.next = false;
            self.zeros.d.next = 0.into();
            self.spoilt.d.next = false;
        }
    }
}
