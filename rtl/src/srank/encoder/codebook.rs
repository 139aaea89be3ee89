//! Turns a rank or a literal into its bits. Combinational.
//!
//! ```text
//!           full                          hw, hw-runs
//! rank 0    0                             0
//! rank 1    110                           110
//! rank 2    1110                          111
//! miss      10 iiiii, or 1111 iiiiiiii    10 literal
//! end       1111 00000000                 10 predicted
//! long run  1111 000 ...                  10 runner_up ...
//! ```

use super::packer::Field;
use crate::srank::line::Rank;
use crate::srank::options::Coding;
use rust_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Code {
    pub field: Field,
    /// A rank-0 hit in a coding with runs. `field` is then the escape that a long run starting
    /// here would open with.
    pub is_hit: Bit,
}

#[derive(LogicBlock)]
pub(super) struct CodeWriter {
    pub is_end: Signal<In, Bit>,
    pub rank: Signal<In, Rank>,
    /// The byte itself, or in `full` its move-to-front index.
    pub literal: Signal<In, Bits<8>>,
    /// The line's rank-0 byte.
    pub predicted: Signal<In, Bits<8>>,
    /// The line's rank-1 byte. It counts only on a rank-0 hit.
    pub runner_up: Signal<In, Bits<8>>,
    pub code: Signal<Out, Code>,
    field: Signal<Local, Field>,
    is_full: Constant<Bit>,
    has_runs: Constant<Bit>,
}

impl CodeWriter {
    pub fn new(coding: Coding) -> Self {
        with_defaults! {
            is_full: Constant::new(coding.is_full()),
            has_runs: Constant::new(coding.has_runs());
            is_end, rank, literal, predicted, runner_up, code, field,
        }
    }
}

impl Logic for CodeWriter {
    #[hdl_gen]
    fn update(&mut self) {
        self.field.next.is_last = self.is_end.val();
        if self.is_full.val() {
            if self.is_end.val() {
                self.field.next.value = 0xf00.into();
                self.field.next.width = 12.into();
            } else if self.rank.val() == Rank::Zero {
                self.field.next.value = 0b111_1000.into();
                self.field.next.width = 7.into();
            } else if self.rank.val() == Rank::One {
                self.field.next.value = 0b110.into();
                self.field.next.width = 3.into();
            } else if self.rank.val() == Rank::Two {
                self.field.next.value = 0b1110.into();
                self.field.next.width = 4.into();
            } else if self.literal.val().get_bits::<3>(5).any() {
                self.field.next.value = bit_cast::<12, 8>(self.literal.val()) | 0xf00;
                self.field.next.width = 12.into();
            } else {
                self.field.next.value = bit_cast::<12, 8>(self.literal.val()) | 0x40;
                self.field.next.width = 7.into();
            }
        } else {
            self.field.next.width = 10.into();
            if self.is_end.val() {
                self.field.next.value = bit_cast::<12, 8>(self.predicted.val()) | 0x200;
            } else if self.rank.val() == Rank::Miss {
                self.field.next.value = bit_cast::<12, 8>(self.literal.val()) | 0x200;
            } else if self.rank.val() == Rank::Two {
                self.field.next.value = 0b111.into();
                self.field.next.width = 3.into();
            } else if self.rank.val() == Rank::One {
                self.field.next.value = 0b110.into();
                self.field.next.width = 3.into();
            } else if self.has_runs.val() {
                self.field.next.value = bit_cast::<12, 8>(self.runner_up.val()) | 0x200;
            } else {
                self.field.next.value = 0.into();
                self.field.next.width = 1.into();
            }
        }
        self.code.next.field = self.field.val();
        self.code.next.is_hit =
            self.has_runs.val() & !self.is_end.val() & (self.rank.val() == Rank::Zero);
    }
}
