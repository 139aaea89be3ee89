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

use super::cache::Escape;
use crate::srank::line::Rank;
use gatepress_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Code {
    pub rank: Rank,
    pub width: Bits<4>,
    /// A miss's byte or index, or the width of a run's length.
    pub literal: Bits<8>,
    /// Only in `full`.
    pub escape: Escape,
}

#[hdl_gen]
pub(super) fn code_at(ahead: Bits<12>, is_full: bool) -> Code {
    let (rank, width) = match ahead {
        _ if !ahead.get_bit(11) => (Rank::Zero, bits(1)),
        _ if !ahead.get_bit(10) => (Rank::Miss, if is_full { bits(7) } else { bits(10) }),
        _ if !ahead.get_bit(9) => (Rank::One, bits(3)),
        _ if !is_full => (Rank::Two, bits(3)),
        _ if !ahead.get_bit(8) => (Rank::Two, bits(4)),
        _ => (Rank::Miss, bits(12)),
    };
    let literal = match (is_full, ahead.get_bit(10)) {
        (false, _) => ahead.get_bits(2),
        (true, false) => bit_cast(ahead.get_bits::<5>(5)),
        (true, true) => ahead.get_bits(0),
    };
    let to_run = is_full && ahead.get_bits::<7>(5) == 0b111_1000;
    let to_end = to_run && !ahead.get_bits::<5>(0).any();
    Code {
        rank,
        width,
        literal,
        escape: Escape { to_end, to_run },
    }
}
