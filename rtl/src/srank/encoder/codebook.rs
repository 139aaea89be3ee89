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

use super::cache::Ranked;
use super::packer::{Field, field_of};
use crate::srank::line::Rank;
use crate::srank::options::Coding;
use gatepress_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Code {
    pub field: Field,
    /// A rank-0 hit in a coding with runs. `field` is then the escape that a long run starting
    /// here would open with.
    pub is_hit: Bit,
}

/// `prefix`, and then `N` bits, in a field of `width`.
#[hdl_gen]
fn prefixed<const N: usize>(prefix: Bits<12>, rest: Bits<N>, width: Bits<5>) -> Field {
    field_of((prefix << N as u64) | bit_cast(rest), width)
}

#[derive(LogicBlock)]
pub(super) struct CodeWriter {
    pub ranked: Signal<In, Ranked>,
    /// The byte itself, or in `full` its move-to-front index.
    pub literal: Signal<In, Bits<8>>,
    pub code: Signal<Out, Code>,
    _coding: Coding,
}

impl CodeWriter {
    pub fn new(_coding: Coding) -> Self {
        with_defaults!(CodeWriter { _coding })
    }
}

impl Logic for CodeWriter {
    #[hdl_gen]
    fn update(&mut self) {
        let (ranked, literal) = (self.ranked.val(), self.literal.val());
        let field = if self._coding.is_full() {
            match ranked.rank {
                _ if ranked.is_end => field_of(bits(0b1111_0000_0000), bits(12)),
                Rank::Zero => field_of(bits(0b111_1000), bits(7)),
                Rank::One => field_of(bits(0b110), bits(3)),
                Rank::Two => field_of(bits(0b1110), bits(4)),
                Rank::Miss if (literal >> 5).any() => prefixed(bits(0b1111), literal, bits(12)),
                Rank::Miss => prefixed(bits(0b10), literal.get_bits::<5>(0), bits(7)),
            }
        } else {
            match ranked.rank {
                _ if ranked.is_end => prefixed(bits(0b10), ranked.predicted, bits(10)),
                Rank::Zero if !self._coding.has_runs() => field_of(bits(0), bits(1)),
                Rank::Zero => prefixed(bits(0b10), ranked.updated.rank1, bits(10)),
                Rank::One => field_of(bits(0b110), bits(3)),
                Rank::Two => field_of(bits(0b111), bits(3)),
                Rank::Miss => prefixed(bits(0b10), literal, bits(10)),
            }
        };
        self.code.next.field = Field {
            is_last: ranked.is_end,
            ..field
        };
        self.code.next.is_hit =
            self._coding.has_runs() && !ranked.is_end && ranked.rank == Rank::Zero;
    }
}
