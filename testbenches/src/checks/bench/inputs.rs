//! Bytes and traffic for tests.

use gatepress_engine::stream::{Ending, Random, Traffic};
use proptest::prelude::*;

/// Pauses on both sides, and both frame endings.
pub fn paused(seed: u64) -> Traffic {
    Traffic::default()
        .seed(seed)
        .stalls(0.3, 0.3)
        .ending(Ending::Either)
}

/// Incompressible bytes.
pub fn noise(seed: u64, length: usize) -> Vec<u8> {
    let mut random = Random::new(seed);
    (0..length).map(|_| random.next_u64() as u8).collect()
}

/// Words in random order.
pub fn prose(seed: u64, length: usize) -> Vec<u8> {
    let words = "the core takes a beat and then gives its code to the sink that waits for it";
    let words = Vec::from_iter(words.split_inclusive(' '));
    let mut random = Random::new(seed);
    let word = || words[random.below(words.len() as u64) as usize].bytes();
    std::iter::repeat_with(word)
        .flatten()
        .take(length)
        .collect()
}

/// Up to `pieces` stretches of noise, of runs, of short cycles and of a few bytes in any order. These
/// bring the same table entry back at every small distance, which is where pipelines go wrong.
pub fn patterned(pieces: usize) -> impl Strategy<Value = Vec<u8>> {
    use prop::collection::vec;
    let byte = || prop_oneof![any::<u8>(), prop::sample::select(&b"\0 e\xff"[..])];
    let piece = prop_oneof![
        vec(any::<u8>(), 1..20),
        (byte(), 1..40usize).prop_map(|(byte, count)| vec![byte; count]),
        (vec(byte(), 2..7), 2..8usize).prop_map(|(cycle, count)| cycle.repeat(count)),
        (vec(byte(), 2..5), vec(0..12usize, 1..60))
            .prop_map(|(few, picks)| picks.iter().map(|pick| few[pick % few.len()]).collect()),
    ];
    vec(piece, 0..=pieces).prop_map(|pieces| pieces.concat())
}
