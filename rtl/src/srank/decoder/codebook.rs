//! Recognises the code at the head of the window. Combinational.
//!
//! ```text
//!           full                          hw, hw-runs
//! rank 0    0                             0
//! rank 1    110                           110
//! rank 2    1110                          111
//! miss      10 iiiii, or 1111 iiiiiiii    10 literal
//! end       1111 00000000                 a miss that the cache finds at rank 0
//! long run  1111 000wwwww                 in hw-runs, a miss that it finds at rank 1
//! ```

use crate::srank::line::Rank;
use crate::srank::options::Coding;
use rust_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Code {
    pub width: Bits<4>,
    /// A miss's byte or index, or the width of a run's length.
    pub literal: Bits<8>,
    /// A run or the end, in `full`.
    pub is_escape: Bit,
}

#[derive(LogicBlock)]
pub(super) struct CodeReader {
    pub ahead: Signal<In, Bits<12>>,
    pub code: Signal<Out, Code>,
    pub rank: Signal<Out, Rank>,
    is_full: Constant<Bit>,
}

impl CodeReader {
    pub fn new(coding: Coding) -> Self {
        with_defaults! {
            is_full: Constant::new(coding.is_full());
            ahead, code, rank,
        }
    }
}

impl Logic for CodeReader {
    #[hdl_gen]
    fn update(&mut self) {
        self.code.next.width = 1.into();
        self.code.next.is_escape = false;
        self.code.next.literal = self.ahead.val().get_bits::<8>(2);
        if self.is_full.val() {
            self.code.next.literal = self.ahead.val().get_bits::<8>(5) & 0x1f;
            if self.ahead.val().get_bit(10) {
                self.code.next.literal = self.ahead.val().get_bits::<8>(0);
            }
            self.code.next.is_escape = self.ahead.val().get_bits::<7>(5) == 0b111_1000;
        }

        if !self.ahead.val().get_bit(11) {
            self.rank.next = Rank::Zero;
        } else if !self.ahead.val().get_bit(10) {
            self.rank.next = Rank::Miss;
            self.code.next.width = 10.into();
            if self.is_full.val() {
                self.code.next.width = 7.into();
            }
        } else if !self.ahead.val().get_bit(9) {
            self.rank.next = Rank::One;
            self.code.next.width = 3.into();
        } else if !self.is_full.val() {
            self.rank.next = Rank::Two;
            self.code.next.width = 3.into();
        } else if !self.ahead.val().get_bit(8) {
            self.rank.next = Rank::Two;
            self.code.next.width = 4.into();
        } else {
            self.rank.next = Rank::Miss;
            self.code.next.width = 12.into();
        }
    }
}
