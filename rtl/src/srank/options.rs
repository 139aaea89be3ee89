//! What a core is built for, and the constants that follow from it.

use super::line::Line;
use rust_hdl::prelude::*;
use std::ops::RangeInclusive;

/// The table sizes that a header may name.
pub(super) const CONTEXTS_LOG2: RangeInclusive<usize> = 11..=18;
/// A context holds this many bits of each byte.
const BITS_PER_ORDER: usize = 6;

/// The index of a line. A smaller table leaves the high bits zero, and synthesis drops them.
pub(super) type Context = Bits<18>;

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
        let [rank0, rank1, rank2] = match self {
            Self::Hw => [0; 3],
            Self::Full | Self::HwRuns => *b"\0 e",
        }
        .map(u8::to_bits);
        Line {
            rank0,
            rank1,
            rank2,
        }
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

    pub(super) fn header(&self) -> impl Iterator<Item = u8> {
        let sizes = [self.contexts_log2 as u8, self.order as u8];
        self.coding.magic().into_iter().chain(sizes)
    }
}

/// `count` low ones: a mask, or the last address of a table.
pub(super) fn low_ones(count: usize) -> Constant<Context> {
    Constant::new(bits((1 << count) - 1))
}

pub(super) fn byte_constants(bytes: impl IntoIterator<Item = u8>) -> Vec<Constant<Bits<8>>> {
    let constant = |byte: u8| Constant::new(byte.to_bits());
    bytes.into_iter().map(constant).collect()
}

/// One block or none: the form that an optional stage takes in rust-hdl.
pub(super) fn stage_if<T>(wanted: bool, make: impl FnOnce() -> T) -> Vec<T> {
    wanted.then(make).into_iter().collect()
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
