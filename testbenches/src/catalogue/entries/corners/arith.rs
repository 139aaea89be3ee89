//! Owed bits, ties of counts, and frames that end on either side of a halving.

use crate::catalogue::corners::{below, draw, of_any_size, one_in, pick};
use crate::{Corners, Limited, Options};
use gatepress_engine::stream::Random;
use gatepress_golden::arith::{self, Frequencies};

/// The counts start at 257 in all, and are first halved at 16,383.
const FIRST_HALVING: usize = 16383 - 257;

pub fn corners() -> Corners {
    Corners::new(plain).long_frame(|_, random| match one_in(random, 3) {
        true => FIRST_HALVING - 2 + below(random, 6),
        false => FIRST_HALVING + of_any_size(random, 20_000),
    })
}

fn plain(options: &Options, random: &mut Random, length: usize) -> Vec<u8> {
    let mut bytes = Corners::patterns(random, length);
    if length > 0 && one_in(random, 6) {
        let start = owing(options, random, length);
        bytes[..start.len()].copy_from_slice(&start);
    }
    bytes
}

/// At most `length` bytes whose code has a long run of equal bits, which an encoder owes until the
/// run ends. They are found by decoding such a run.
fn owing(options: &Options, random: &mut Random, length: usize) -> Vec<u8> {
    let frequencies = options.table("frequencies").map(Frequencies::new);
    let model = arith::Options::new(frequencies.and_then(Result::ok));
    let mut code = Vec::new();
    while code.len() < length {
        let (noise, run) = (of_any_size(random, 8), of_any_size(random, length));
        draw(random, &mut code, noise, |byte| byte);
        code.resize(code.len() + run, *pick(random, &[0, 0xff]));
    }
    let mut bytes = Vec::new();
    // The code has no proper end, and the bytes up to the error are all that is wanted.
    let _ = arith::decompress(&model, &code[..], Limited::new(&mut bytes, 1 << 16));
    bytes.truncate(length);
    bytes
}
