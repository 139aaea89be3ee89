//! Every size of residual from either predictor, near ties between them, and blocks of every size.

use crate::catalogue::corners::{below, near_a_power_of_two, of_any_size, one_in, pick, stretches};
use crate::{Corners, Options};
use gatepress_engine::stream::Random;
use gatepress_golden::fpc::{self, MAX_BLOCK};

pub fn corners() -> Corners {
    Corners::new(plain).packed(packed).long_frame(long_frame)
}

/// A few whole blocks of the encoder's or of the largest kind, give or take a few doubles.
fn long_frame(options: &Options, random: &mut Random) -> usize {
    let block = *pick(random, &[options.number("block").max(512), MAX_BLOCK]) as usize;
    let blocks = 1 + below(random, (2 * MAX_BLOCK as usize / block).min(8));
    8 * (block * blocks + below(random, 5) - 2)
}

fn plain(_: &Options, random: &mut Random, length: usize) -> Vec<u8> {
    stretches(random, length, |random, bytes, count| {
        let mut values = Values::new(random);
        (0..count.div_ceil(8)).for_each(|_| bytes.extend(values.next(random).to_le_bytes()));
    })
}

/// A cycle of values that drifts by a stride, with errors in the low bits. Without drift FCM learns
/// it, and with drift only DFCM. A short cycle returns to a table's entry while that is being written.
struct Values {
    cycle: [u64; 12],
    period: usize,
    place: usize,
    stride: u64,
    drift: u64,
    /// The bits that an error leaves alone, unless each value chooses.
    exact_bits: Option<u32>,
    /// One value in this many has an error.
    rarity: u64,
}

impl Values {
    fn new(random: &mut Random) -> Self {
        let (first, shared_bits) = (any_value(random), random.below(65) as u32);
        Self {
            cycle: std::array::from_fn(|_| first ^ any_value(random).unbounded_shr(shared_bits)),
            period: of_any_size(random, 12),
            place: 0,
            stride: match random.below(4) {
                0 | 1 => 0,
                2 => random.next_u64() >> random.below(64),
                _ => (random.next_u64() >> random.below(64)).wrapping_neg(),
            },
            drift: 0,
            exact_bits: (!one_in(random, 3)).then(|| random.below(80).saturating_sub(15) as u32),
            rarity: *pick(random, &[1, 1, 2, 8, 64]),
        }
    }

    fn next(&mut self, random: &mut Random) -> u64 {
        self.place = if self.place + 1 < self.period {
            self.place + 1
        } else {
            0
        };
        self.drift = self.drift.wrapping_add(self.stride);
        let value = self.cycle[self.place].wrapping_add(self.drift);
        let choice = random.next_u64();
        if choice & (self.rarity - 1) != 0 {
            return value;
        }
        let exact_bits = self.exact_bits.unwrap_or((choice >> 58) as u32);
        // One wrong bit alone shows a byte that is only partly compared with zero.
        let error = if choice >> 8 & 3 == 0 {
            1 << 63
        } else {
            random.next_u64()
        };
        value ^ error.unbounded_shr(exact_bits)
    }
}

fn any_value(random: &mut Random) -> u64 {
    match one_in(random, 4) {
        true => *pick(random, &[0, u64::MAX, 1 << 63, f64::NAN.to_bits()]),
        false => random.next_u64(),
    }
}

fn packed(options: &Options, random: &mut Random, length: usize) -> Vec<u8> {
    let most = options.number("table-log2");
    let table_log2 = match random.below(32) {
        0 => most + 1,
        1..16 => most,
        _ => random.below(u64::from(most) + 1) as u32,
    };
    let block = match random.below(4) {
        // Few frames are long enough to fill the largest block.
        0..3 if length >= 4 * MAX_BLOCK as usize => MAX_BLOCK,
        0 => 2 * of_any_size(random, 32) as u32,
        1 => (2 * near_a_power_of_two(random, 4, 14) as u32).min(MAX_BLOCK),
        2 => options.number("block"),
        _ => MAX_BLOCK,
    };
    let (plain, mut file) = (plain(options, random, length), Vec::new());
    if let Ok(header) = fpc::Options::new(table_log2, block) {
        // What cannot be packed leaves a bad frame, which serves as well.
        let _ = fpc::compress(&header, &plain[..], &mut file);
        // One block more, which is wrong only if the one before it has an odd count.
        let mut more = Vec::new();
        if one_in(random, 16) && fpc::compress(&header, &[0; 8][..], &mut more).is_ok() {
            file.extend(&more[1..]);
        }
    }
    file
}
