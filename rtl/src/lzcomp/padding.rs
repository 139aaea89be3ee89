//! Checks that nothing but zeros up to a byte follows a block's last code.
//!
//! ```text
//! start --> up to 7 zeros --> end of input
//!                '--> a one, or an eighth bit: fail
//! ```

use crate::ahuff::Head;
use gatepress_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Padding {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Checking begins a cycle later, by when the symbol reader has given back what it read ahead.
    pub start: Signal<In, Bit>,
    pub head: Signal<In, Head>,
    /// Each bit is taken as soon as it is there.
    pub reading: Signal<Out, Bit>,
    pub fail: Signal<Out, Bit>,
    #[reset]
    checking: DFF<Bit>,
    #[reset]
    zeros: DFF<Bits<3>>,
    #[reset]
    spoilt: DFF<Bit>,
}

impl Logic for Padding {
    #[hdl_gen]
    fn update(&mut self) {
        self.reading.next = self.checking.q.val();
        self.fail.next = self.spoilt.q.val();
        self.checking.d.next = self.start.val();
        if self.checking.q.val() && self.head.val().present {
            self.zeros.d.next = self.zeros.q.val() + 1;
            self.spoilt.d.next |= self.head.val().bits.get_bit(0) || self.zeros.q.val().all();
        }
    }
}
