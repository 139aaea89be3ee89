//! Contexts that collide, runs at the edges of their codes, and every header.

use crate::catalogue::corners::{
    any_byte, any_pattern, below, draw, near_a_power_of_two, one_in, pick, stretches,
};
use crate::{Corners, Options};
use gatepress_engine::stream::Random;
use gatepress_golden::srank::{self, Coding};

/// The bytes of a fresh line.
const FRESH: [u8; 3] = [0, b' ', b'e'];
const LONG_RUN: usize = 1 << 12;

pub fn corners() -> Corners {
    Corners::new(plain)
        .packed(packed)
        .long_frame(|_, random| near_a_power_of_two(random, 13, 17))
}

fn plain(_: &Options, random: &mut Random, length: usize) -> Vec<u8> {
    // Only a run that fills most of a long frame reaches the high bits of a length.
    if length >= LONG_RUN && one_in(random, 3) {
        let mut bytes = vec![any_byte(random); length];
        bytes[length - 1 - below(random, length / 4)] ^= 1;
        return bytes;
    }
    stretches(random, length, |random, bytes, count| {
        let first = any_byte(random);
        match random.below(8) {
            // A context keeps six bits of a byte, so these four fight for one line.
            0 => draw(random, bytes, count, |byte| first ^ byte & 0xc0),
            1 => draw(random, bytes, count, |byte| {
                *FRESH.get(usize::from(byte % 4)).unwrap_or(&first)
            }),
            2 => neighbouring_contexts(random, bytes, count),
            3 => {
                // A run's code holds its length less 16, and its first few bytes may be misses.
                let hits = near_a_power_of_two(random, 0, count.ilog2());
                let length = hits + *pick(random, &[0, 16]) + below(random, 5);
                bytes.resize(bytes.len() + length, first);
            }
            _ => any_pattern(random, bytes, count),
        }
    })
}

/// Contexts that differ in one bit, each followed by a few bytes. Only a table that is too small for
/// that bit may confuse them.
fn neighbouring_contexts(random: &mut Random, bytes: &mut Vec<u8>, count: usize) {
    let context = random.next_u64() as u32;
    let bit = 1 << (8 * random.below(3) + random.below(6));
    for _ in 0..count.div_ceil(4) {
        let follower = (random.below(4) as u32) << 24;
        bytes.extend((context ^ follower ^ *pick(random, &[0, bit])).to_le_bytes());
    }
}

fn packed(options: &Options, random: &mut Random, length: usize) -> Vec<u8> {
    let most = options.number("contexts-log2");
    let mut header = srank::Options::default();
    header.coding = options.choice("coding").parse().unwrap_or_default();
    header.order = *pick(random, &[1, 2, 3, 3]);
    header.contexts_log2 = match random.below(32) {
        0 => 18.min(most + 1),
        1..16 => most,
        _ => 11 + random.below(u64::from(most) - 10) as u32,
    };
    if one_in(random, 32) {
        header.coding = *pick(random, &Coding::ALL);
    }
    let mut file = Vec::new();
    let packed = srank::compress(&header, &plain(options, random, length)[..], &mut file);
    if packed.is_ok() && header.order == 3 && one_in(random, 4) {
        // The paper's program may record an order of 4, which means 3.
        file[srank::HEADER_BYTES - 1] = 4;
    }
    file
}
