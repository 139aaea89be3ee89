//! What a core is built for, and the constants that follow from it.

use super::line::{Line, line_of};
use crate::memory::Scrubber;
use gatepress_hdl::prelude::*;
use std::ops::RangeInclusive;

/// The table sizes that a header may name.
pub(super) const CONTEXTS_LOG2: RangeInclusive<usize> = 11..=18;
/// A context holds this many bits of each byte.
pub(super) const BITS_PER_ORDER: usize = 6;
/// The list of `full` has an entry for each byte value.
pub(super) const LIST_LOG2: usize = 8;
/// Runs up to this length are sent as single hits, and `full` does not count them in a longer one.
pub(super) const LONGEST_PLAIN_RUN: u64 = 16;
/// In `hw-runs`, a run's length is sent in groups of this many bits, each after a flag.
pub(super) const GROUP_BITS: usize = 7;
/// The magic, the table size and the order.
pub(super) const HEADER_BYTES: usize = 10;

/// The index of a line. A smaller table leaves the high bits zero, and synthesis drops them.
pub(super) type Context = Bits<18>;

/// The context after `symbol`, before it is cut to size.
#[hdl_gen]
pub(super) fn followed_by(context: Context, symbol: Bits<8>) -> Context {
    (context << BITS_PER_ORDER as u64) | bit_cast(symbol.get_bits::<BITS_PER_ORDER>(0))
}

/// The mask of a context of `width` bits.
pub(super) fn low_ones(width: usize) -> Context {
    bits((1 << width) - 1)
}

/// How ranks, literals and runs become bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coding {
    /// Run lengths, and literals through a pseudo move-to-front list.
    Full,
    /// Plain literals and no run lengths.
    Hw,
    /// Plain literals, with run lengths.
    HwRuns,
}

impl Coding {
    pub(super) fn is_full(self) -> bool {
        self == Self::Full
    }

    pub(super) fn has_runs(self) -> bool {
        self != Self::Hw
    }

    /// What every line holds at the start of a frame.
    pub(super) fn fresh_line(self) -> Line {
        match self {
            Self::Hw => Line::default(),
            Self::Full | Self::HwRuns => line_of(bits(0), b' '.to_bits(), b'e'.to_bits()),
        }
    }

    /// The scrubber for a map of `2^rows_log2` rows, and for the list of `full`.
    pub(super) fn scrubber(self, rows_log2: usize, gap: usize) -> Scrubber {
        let list_log2 = if self.is_full() { LIST_LOG2 } else { 0 };
        Scrubber::new(rows_log2.max(list_log2), gap)
    }

    /// The header up to the table size.
    pub(super) fn magic(self) -> [u8; 8] {
        *match self {
            Self::Full => b"srank#10",
            Self::Hw => b"srank#1h",
            Self::HwRuns => b"srank#1r",
        }
    }
}

/// The options of both cores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub(super) coding: Coding,
    pub(super) contexts_log2: usize,
    order: usize,
}

impl Options {
    /// For a decoder `contexts_log2` is a maximum, and `order` has no effect: it follows any.
    ///
    /// # Panics
    /// Unless `contexts_log2` is from 11 to 18 and `order` from 1 to 3.
    pub fn new(coding: Coding, contexts_log2: u32, order: u32) -> Self {
        let (contexts_log2, order) = (contexts_log2 as usize, order as usize);
        assert!(
            CONTEXTS_LOG2.contains(&contexts_log2),
            "srank's contexts-log2 is {contexts_log2}, but must be from 11 to 18"
        );
        assert!(
            (1..=3).contains(&order),
            "srank's order is {order}, but must be from 1 to 3"
        );
        Self {
            coding,
            contexts_log2,
            order,
        }
    }

    /// The width of an encoder's contexts. At a low order they cannot fill the table size asked for.
    pub(super) fn context_bits(&self) -> usize {
        self.contexts_log2.min(BITS_PER_ORDER * self.order)
    }

    pub(super) fn header(&self) -> [u8; HEADER_BYTES] {
        let sizes = [self.contexts_log2 as u8, self.order as u8];
        [&self.coding.magic()[..], &sizes]
            .concat()
            .try_into()
            .unwrap()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "contexts-log2 is 19, but must be from 11 to 18")]
    fn too_large_a_table_is_refused() {
        Options::new(Coding::Hw, 19, 3);
    }

    #[test]
    #[should_panic(expected = "order is 0, but must be from 1 to 3")]
    fn order_zero_is_refused() {
        Options::new(Coding::Hw, 11, 0);
    }
}
