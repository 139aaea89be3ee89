//! The two models. Positions count from 1, as in the paper.

use super::Options;

/// The position of the end symbol, after the 256 bytes.
pub(super) const END: usize = 257;

/// The most that the counts may total, the end symbol's included. It is under a quarter of the
/// code range, so that no slice of an interval is ever empty.
pub(super) const MAX_TOTAL: u16 = 16383;

/// A symbol's share of the counts: `lower..upper` out of `total`.
#[derive(Clone, Copy)]
pub(super) struct Slice {
    pub(super) lower: u32,
    pub(super) upper: u32,
    pub(super) total: u32,
}

pub(super) struct Model {
    adaptive: bool,
    position_of: [u16; 256],
    byte_at: [u8; END],
    /// In the adaptive model these never rise with position. The 0 at index 0 ends every tie.
    counts: [u16; END + 1],
    /// The sum of the counts at greater positions, so the total comes first.
    above: [u16; END + 1],
}

impl Model {
    pub(super) fn new(options: &Options) -> Self {
        let mut model = Self {
            adaptive: options.frequencies.is_none(),
            position_of: std::array::from_fn(|byte| byte as u16 + 1),
            byte_at: std::array::from_fn(|position| position.wrapping_sub(1) as u8),
            counts: std::array::from_fn(|position| (position > 0).into()),
            above: [0; _],
        };
        if let Some(frequencies) = &options.frequencies {
            model.counts[1..END].copy_from_slice(frequencies.counts());
        }
        model.sum_counts();
        model
    }

    #[inline]
    pub(super) fn total(&self) -> u32 {
        self.above[0].into()
    }

    #[inline]
    pub(super) fn position_of(&self, byte: u8) -> usize {
        self.position_of[usize::from(byte)].into()
    }

    /// The byte at `position`, or `None` for the end symbol.
    #[inline]
    pub(super) fn byte_at(&self, position: usize) -> Option<u8> {
        self.byte_at.get(position).copied()
    }

    /// The position whose slice holds `target`, which is less than the total.
    #[inline]
    pub(super) fn position_holding(&self, target: u32) -> usize {
        self.above
            .partition_point(|&above| u32::from(above) > target)
    }

    #[inline]
    pub(super) fn slice(&self, position: usize) -> Slice {
        Slice {
            lower: self.above[position].into(),
            upper: self.above[position - 1].into(),
            total: self.total(),
        }
    }

    /// Counts one more of the byte at `position`.
    #[inline]
    pub(super) fn update(&mut self, position: usize) {
        if !self.adaptive {
            return;
        }
        if self.above[0] == MAX_TOTAL {
            self.halve();
        }
        // Moving to the head of its tie first keeps the counts in order.
        let mut leader = position;
        while self.counts[leader - 1] == self.counts[position] {
            leader -= 1;
        }
        self.byte_at.swap(leader, position);
        for moved in [leader, position] {
            self.position_of[usize::from(self.byte_at[moved])] = moved as u16;
        }
        self.counts[leader] += 1;
        for above in &mut self.above[..leader] {
            *above += 1;
        }
    }

    #[cold]
    fn halve(&mut self) {
        self.counts = self.counts.map(|count| count.div_ceil(2));
        self.sum_counts();
    }

    fn sum_counts(&mut self) {
        for position in (0..END).rev() {
            self.above[position] = self.above[position + 1] + self.counts[position + 1];
        }
    }
}
