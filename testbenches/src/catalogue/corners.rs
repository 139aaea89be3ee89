//! How a regression makes up frames for a codec.

use super::options::Options;
use gatepress_engine::stream::Random;

/// Makes up about this many bytes of plain data, or a file that stands for them. Every choice must
/// come from the [`Random`].
pub type Inventor = fn(&Options, &mut Random, usize) -> Vec<u8>;

/// What a regression knows of a codec's corners, for [`Entry::corners`](crate::Entry::corners).
///
/// The default suits any codec of bytes. Lengths, damage and traffic are the regression's own affair.
///
/// ```
/// use gatepress_testbenches::Corners;
///
/// // A codec for digits would refuse nearly all of the default's frames.
/// let digits = Corners::new(|_, random, length| {
///     let bytes = Corners::patterns(random, length);
///     bytes.iter().map(|byte| b'0' + byte % 10).collect()
/// });
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Corners {
    pub(crate) plain: Inventor,
    pub(crate) packed: Option<Inventor>,
    pub(crate) long_frame: fn(&Options, &mut Random) -> usize,
}

impl Default for Corners {
    fn default() -> Self {
        Self::new(|_, random, length| Self::patterns(random, length))
    }
}

impl Corners {
    /// `plain` makes up an encoder's frames, which the golden codec packs for a decoder.
    pub fn new(plain: Inventor) -> Self {
        Self {
            plain,
            packed: None,
            long_frame: |_, random| near_a_power_of_two(random, 12, 16),
        }
    }

    /// Makes up a decoder's frames, where it must take files that its own options would not write.
    pub fn packed(self, packed: Inventor) -> Self {
        let packed = Some(packed);
        Self { packed, ..self }
    }

    /// Chooses the plain bytes in a frame that is long enough to fill a block, a window or a counter.
    /// By default that is 4 to 64 KiB. Other frames have up to 2,048 beats.
    pub fn long_frame(self, long_frame: fn(&Options, &mut Random) -> usize) -> Self {
        Self { long_frame, ..self }
    }

    /// Stretches of noise, runs, short cycles, a few bytes in any order, skewed counts, equal counts
    /// and copies. These bring the same table entry back at every distance.
    pub fn patterns(random: &mut Random, length: usize) -> Vec<u8> {
        stretches(random, length, any_pattern)
    }
}

/// Has `stretch` add about so many more bytes, again and again, until there are `length`.
pub(crate) fn stretches(
    random: &mut Random,
    length: usize,
    mut stretch: impl FnMut(&mut Random, &mut Vec<u8>, usize),
) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(length);
    let is_of_one_piece = one_in(random, 4);
    while bytes.len() < length {
        let left = length - bytes.len();
        let count = match is_of_one_piece {
            true => left,
            false => of_any_size(random, left.max(16)).min(left),
        };
        stretch(random, &mut bytes, count);
    }
    bytes.truncate(length);
    bytes
}

pub(crate) fn any_pattern(random: &mut Random, bytes: &mut Vec<u8>, count: usize) {
    let first = any_byte(random);
    match random.below(8) {
        0 => draw(random, bytes, count, |byte| byte),
        1 => {
            let count = count.min(near_a_power_of_two(random, 0, count.ilog2() + 1));
            bytes.resize(bytes.len() + count, first);
        }
        2 => {
            let period = 2 + below(random, 8);
            let few = kin(random, first);
            let cycle = Vec::from_iter((0..period).map(|_| *pick(random, &few)));
            bytes.extend(cycle.iter().cycle().take(count));
        }
        3 | 4 => {
            let (few, kinds) = (kin(random, first), 2 + random.below(7) as u8);
            draw(random, bytes, count, |byte| few[usize::from(byte % kinds)]);
        }
        5 => {
            let (step, shift) = (random.next_u64() as u8 | 1, random.below(6));
            draw(random, bytes, count, |byte| {
                let rank = (u16::from(byte).pow(2) >> 8 >> shift) as u8;
                first.wrapping_add(rank.wrapping_mul(step))
            });
        }
        6 => {
            let (step, period) = (*pick(random, &[1, 255, 37]), of_any_size(random, 512));
            let ramp = (0..period).map(|index| first.wrapping_add((index * step) as u8));
            bytes.extend(ramp.cycle().take(count));
        }
        _ if bytes.is_empty() => bytes.push(first),
        _ => {
            let distance = of_any_size(random, bytes.len());
            (0..count).for_each(|_| bytes.push(bytes[bytes.len() - distance]));
        }
    }
}

/// Adds `count` random bytes, each passed through `shape`.
pub(crate) fn draw(
    random: &mut Random,
    bytes: &mut Vec<u8>,
    count: usize,
    shape: impl Fn(u8) -> u8,
) {
    let end = bytes.len() + count;
    while bytes.len() < end {
        bytes.extend(random.next_u64().to_le_bytes().map(&shape));
    }
    bytes.truncate(end);
}

/// Bytes that mostly differ from `first` in one bit, which is all that a faulty comparison misses.
fn kin(random: &mut Random, first: u8) -> [u8; 8] {
    std::array::from_fn(|index| match (index, random.below(12)) {
        (0, _) => first,
        (_, bit @ 0..8) => first ^ 1 << bit,
        _ => any_byte(random),
    })
}

pub(crate) fn any_byte(random: &mut Random) -> u8 {
    match one_in(random, 4) {
        true => *pick(random, &[0, 0, 0xff, 0xff, 1, 0x7f, 0x80, 0xfe]),
        false => random.next_u64() as u8,
    }
}

/// From 1 to `most`, which is at least 1, with as many small numbers as large ones.
pub(crate) fn of_any_size(random: &mut Random, most: usize) -> usize {
    let bits = below(random, most.ilog2() as usize + 2);
    1 + below(random, most.min(1 << bits))
}

/// Within two of a power of two from 2^`least` to 2^`most`, and at least 1.
pub(crate) fn near_a_power_of_two(random: &mut Random, least: u32, most: u32) -> usize {
    let power = 1_usize << (u64::from(least) + random.below(u64::from(most - least) + 1));
    (power + below(random, 5)).saturating_sub(2).max(1)
}

pub(crate) fn below(random: &mut Random, bound: usize) -> usize {
    random.below(bound as u64) as usize
}

pub(crate) fn one_in(random: &mut Random, count: u64) -> bool {
    random.below(count) == 0
}

pub(crate) fn pick<'a, T>(random: &mut Random, items: &'a [T]) -> &'a T {
    &items[below(random, items.len())]
}
