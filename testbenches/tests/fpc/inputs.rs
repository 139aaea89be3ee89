//! Doubles and files that reach FPC's corners.

use gatepress_engine::stream::Random;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

pub fn doubles(words: impl IntoIterator<Item = u64>) -> Vec<u8> {
    words.into_iter().flat_map(u64::to_le_bytes).collect()
}

/// Each double differs from the last in its low 0 to 8 bytes, so all residual sizes occur.
pub fn drift(seed: u64, count: usize) -> Vec<u8> {
    let mut random = Random::new(seed);
    let mut word = 0;
    doubles((0..count).map(|_| {
        let change = random.next_u64().checked_shr(8 * random.below(9) as u32);
        word ^= change.unwrap_or(0);
        word
    }))
}

/// Doubles whose hashes come back every `period` steps, in both tables, while the words stored there
/// keep changing: a stale read shows in the residual.
pub fn same_hash_every(period: u64, count: u64) -> Vec<u8> {
    let mut random = Random::new(period);
    doubles((0..count).map(|step| {
        let phase = step % period;
        let hashed = (phase << 48) + ((phase * phase) << 40);
        // Rising, so that no borrow disturbs the stride's hashed bits.
        hashed + (step << 24) + random.below(1 << 16)
    }))
}

/// Up to `pieces` stretches of noise, drift, ramps, short cycles and a few values in any order.
pub fn patterned_doubles(pieces: usize) -> impl Strategy<Value = Vec<u8>> {
    let word = || {
        prop_oneof![
            any::<u64>(),
            (any::<u64>(), 0..64u32).prop_map(|(word, shift)| word >> shift),
            select(&[0, 1, 1 << 40, 1 << 48, 1 << 63, u64::MAX][..]),
        ]
    };
    let piece = prop_oneof![
        vec(word(), 1..12).prop_map(doubles),
        (any::<u64>(), 1..30usize).prop_map(|(seed, count)| drift(seed, count)),
        (word(), word(), 1..20u64).prop_map(|(start, stride, count)| {
            doubles((0..count).map(|step| start.wrapping_add(stride.wrapping_mul(step))))
        }),
        (vec(word(), 1..6), 2..7usize).prop_map(|(cycle, count)| doubles(cycle.repeat(count))),
        (vec(word(), 2..5), vec(0..12usize, 1..30))
            .prop_map(|(few, picks)| doubles(picks.iter().map(|pick| few[pick % few.len()]))),
        (1..5u64, 4..20u64).prop_map(|(period, count)| same_hash_every(period, count)),
    ];
    vec(piece, 0..=pieces).prop_map(|pieces| pieces.concat())
}

/// A well-formed block that no encoder would write: its codes, residuals and spare half byte are random.
pub fn random_block(seed: u64, count: usize) -> Vec<u8> {
    let codes = crate::support::noise(seed, count.div_ceil(2));
    let size_codes = codes.iter().flat_map(|byte| [(byte >> 4) & 7, byte & 7]);
    let sizes = size_codes.map(|code| [0, 1, 2, 3, 5, 6, 7, 8][usize::from(code)]);
    let residuals = crate::support::noise(!seed, sizes.take(count).sum());
    let length = 6 + codes.len() + residuals.len();
    let (count, length) = (count.to_le_bytes(), length.to_le_bytes());
    [&count[..3], &length[..3], &codes, &residuals].concat()
}

/// A file of [`random_block`]s with these counts.
pub fn random_file(table_log2: u8, seed: u64, counts: &[usize]) -> Vec<u8> {
    let blocks = (seed..).zip(counts);
    let blocks = blocks.flat_map(|(seed, &count)| random_block(seed, count));
    std::iter::once(table_log2).chain(blocks).collect()
}
