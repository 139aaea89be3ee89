//! Ties of weight, trees as deep as a frame can make them, and symbols outside the alphabet.

use crate::catalogue::corners::{any_byte, any_pattern, below, draw, one_in, pick, stretches};
use crate::{Corners, Options};
use gatepress_engine::stream::Random;

/// The symbols in a frame that can outweigh a fresh tree many times over.
const LONG: usize = 4000;

pub fn corners() -> Corners {
    Corners::new(plain)
}

fn plain(options: &Options, random: &mut Random, length: usize) -> Vec<u8> {
    let alphabet = options.number("symbols") as usize;
    let symbol_bytes = if alphabet > 256 { 2 } else { 1 };
    let count = length / symbol_bytes;
    let bytes = match random.below(4) {
        0 | 1 if count >= LONG => deepest_tree(random, count, alphabet),
        2 if count >= LONG => {
            // These draw far ahead of all the others.
            let (first, heavy) = (any_byte(random), 1 + below(random, 16));
            Vec::from_iter((0..count).map(|index| first.wrapping_add((index % heavy) as u8)))
        }
        _ => stretches(random, count, |random, bytes, count| {
            match one_in(random, 8) {
                true => fibonacci_runs(random, bytes, count, 1),
                false => any_pattern(random, bytes, count),
            }
        }),
    };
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

/// Makes the codes of all unused symbols as long as it can, and then sends some of them.
fn deepest_tree(random: &mut Random, count: usize, alphabet: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    fibonacci_runs(random, &mut bytes, count - 64, alphabet);
    let rest = count - bytes.len();
    draw(random, &mut bytes, rest, |byte| byte);
    bytes
}

/// Each symbol outweighs all before it, and so makes their codes a bit longer.
fn fibonacci_runs(random: &mut Random, bytes: &mut Vec<u8>, count: usize, first: usize) {
    let end = bytes.len() + count;
    let (mut weight, mut next) = (first, 2 * first);
    while bytes.len() + weight < end {
        bytes.resize(bytes.len() + weight, random.next_u64() as u8);
        (weight, next) = (next, weight + next);
    }
    bytes.push(any_byte(random));
}
