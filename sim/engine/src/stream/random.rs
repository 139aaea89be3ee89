//! Seeded choices. The generator lives here so that a seed means the same run in every release.

/// The SplitMix64 generator.
#[derive(Clone, Debug)]
pub struct Random(u64);

impl Random {
    /// What a draw adds to the state.
    pub(crate) const STEP: u64 = 0x9e37_79b9_7f4a_7c15;
    /// A draw is the state after these rounds of `(x ^ x >> shift) * factor`.
    pub(crate) const ROUNDS: [(u64, u64); 3] = [
        (30, 0xbf58_476d_1ce4_e5b9),
        (27, 0x94d0_49bb_1331_11eb),
        (31, 1),
    ];

    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    #[inline]
    pub fn next_u64(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(Self::STEP);
        let round =
            |mixed: u64, (shift, factor): (u64, u64)| (mixed ^ mixed >> shift).wrapping_mul(factor);
        Self::ROUNDS.into_iter().fold(self.0, round)
    }

    /// The seed of a generator that goes on from here.
    pub(super) fn state(&self) -> u64 {
        self.0
    }

    /// A number from 0 to `bound - 1`, or 0 if `bound` is 0.
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.next_u64()) * u128::from(bound)) >> 64) as u64
    }

    /// A second generator, whose draws leave this one's alone.
    pub(super) fn split(&mut self) -> Self {
        Self(self.next_u64())
    }

    #[inline]
    pub(super) fn next_u128(&mut self) -> u128 {
        u128::from(self.next_u64()) | u128::from(self.next_u64()) << 64
    }
}
