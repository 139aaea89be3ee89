//! The interval that encoder and decoder narrow in step.

use super::model::Slice;

pub(super) const CODE_BITS: u32 = 16;
const QUARTER: u32 = 1 << (CODE_BITS - 2);
const HALF: u32 = 2 * QUARTER;

/// The code values `low..=high`.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub(super) low: u32,
    pub(super) high: u32,
}

/// A run of doublings. Those that settle a bit always come before those that owe one, since an
/// interval that straddles the middle still does after it is doubled about the middle.
pub(super) struct Doublings {
    /// The count of top bits that `low` and `high` shared.
    pub(super) settled: u32,
    pub(super) owed: u32,
}

impl Doublings {
    #[inline]
    pub(super) fn count(&self) -> u32 {
        self.settled + self.owed
    }
}

impl Interval {
    pub(super) const WHOLE: Self = Self {
        low: 0,
        high: 2 * HALF - 1,
    };

    #[inline]
    pub(super) fn span(self) -> u32 {
        self.high - self.low + 1
    }

    #[inline]
    pub(super) fn narrowed(self, slice: Slice) -> Self {
        Self {
            low: self.low + self.span() * slice.lower / slice.total,
            high: self.low + self.span() * slice.upper / slice.total - 1,
        }
    }

    /// Doubles it for as long as it lies in the lower, upper or middle half of the code values.
    #[inline]
    pub(super) fn widened(self) -> (Self, Doublings) {
        let settled = ((self.low ^ self.high) as u16).leading_zeros();
        // After the settled bits, `low` reads 0111... and `high` 1000... for each bit owed.
        let owed = (((self.low & !self.high) << (settled + 1)) as u16).leading_ones();
        let count = settled + owed;
        let widened = Self {
            low: (self.low << count) % HALF,
            high: HALF + (((self.high + 1) << count) - 1) % HALF,
        };
        (widened, Doublings { settled, owed })
    }

    /// The code value that a file ends on: the start of a quarter that lies wholly inside.
    pub(super) fn closing_value(self) -> u32 {
        if self.low < QUARTER { QUARTER } else { HALF }
    }
}

/// Turns a code value into its bits in the order that they are sent, the first one lowest, or back.
#[inline]
pub(super) fn reversed(value: u32) -> u32 {
    (value as u16).reverse_bits().into()
}
