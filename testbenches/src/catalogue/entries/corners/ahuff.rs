//! Ties of weight, trees as deep as a frame can make them, and symbols outside the alphabet.

use crate::catalogue::corners::{any_byte, any_pattern, below, one_in, pick, stretches};
use crate::{Corners, Options};
use gatepress_engine::stream::Random;

pub fn corners() -> Corners {
    Corners::new(plain)
}

fn plain(options: &Options, random: &mut Random, length: usize) -> Vec<u8> {
    let alphabet = options.number("symbols") as usize;
    let symbol_bytes = if alphabet > 256 { 2 } else { 1 };
    let bytes = stretches(
        random,
        length / symbol_bytes,
        |random, bytes, count| match one_in(random, 8) {
            true => fibonacci_runs(random, bytes, count),
            false => any_pattern(random, bytes, count),
        },
    );
    if alphabet == 256 {
        return bytes;
    }
    let (start, step) = (below(random, alphabet), *pick(random, &[1, symbol_bytes]));
    let symbol = |byte: &u8| (start + step * usize::from(*byte)) % alphabet;
    let mut symbols = Vec::from_iter(bytes.iter().map(symbol));
    if !symbols.is_empty() && one_in(random, 16) {
        let beyond = alphabet + below(random, (1 << (8 * symbol_bytes)) - alphabet);
        let one_bit_beyond = alphabet.max(1 << below(random, 8 * symbol_bytes));
        let place = below(random, symbols.len());
        symbols[place] = *pick(random, &[alphabet, beyond, one_bit_beyond]);
    }
    let spell = |symbol: usize| symbol.to_le_bytes().into_iter().take(symbol_bytes);
    symbols.into_iter().flat_map(spell).collect()
}

/// Each symbol outweighs all before it, and so makes their codes a bit longer.
fn fibonacci_runs(random: &mut Random, bytes: &mut Vec<u8>, count: usize) {
    let end = bytes.len() + count;
    let (mut weight, mut next) = (1, 2);
    while bytes.len() + weight < end {
        bytes.resize(bytes.len() + weight, any_byte(random));
        (weight, next) = (next, weight + next);
    }
    bytes.push(any_byte(random));
}
