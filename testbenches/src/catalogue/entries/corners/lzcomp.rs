//! Copies of every length from every distance, the preloaded history, and the run-length pass.

use crate::catalogue::corners::{
    any_byte, any_pattern, below, near_a_power_of_two, of_any_size, one_in, pick, stretches,
};
use crate::{Corners, Options};
use gatepress_engine::stream::Random;
use gatepress_golden::lzcomp::PRELOAD_BYTES;
use gatepress_golden::lzcomp::internal::{Item, Match, spell};

/// A wider window is never filled, which would take too much of a run.
const LONGEST_FRAME: usize = 1 << 20;

pub fn corners() -> Corners {
    Corners::new(plain).packed(packed).long_frame(long_frame)
}

fn window(options: &Options) -> usize {
    1 << options.number("window-log2")
}

/// Long enough for the history to wrap, or on either side of one more digit in a distance. The
/// encoder core's history never wraps, so its frames end on either side of the window's edge.
fn long_frame(options: &Options, random: &mut Random) -> usize {
    let window = LONGEST_FRAME.min(window(options));
    match random.below(4) {
        0 => *pick(random, &[1 << 12, 1 << 15]) + below(random, 4) - 1,
        2 | 3 if options.choice("parse") == "fast" => window + 2 - of_any_size(random, window / 2),
        _ => window + of_any_size(random, 1 << 14),
    }
}

fn plain(_: &Options, random: &mut Random, length: usize) -> Vec<u8> {
    stretches(random, length, |random, bytes, count| {
        match random.below(8) {
            0 => {
                // The preloaded history holds small words, and each byte four times.
                let (high, low) = (random.below(32) as u8, random.below(96) as u8);
                let words = (low..96).flat_map(|low| [high, low]);
                let fours = (any_byte(random)..=u8::MAX).flat_map(|byte| [byte; 4]);
                match one_in(random, 2) {
                    true => bytes.extend(words.take(count)),
                    false => bytes.extend(fours.take(count)),
                }
            }
            1 | 2 if !bytes.is_empty() => {
                let reach = near_a_power_of_two(random, 0, bytes.len().ilog2());
                let start = bytes.len().saturating_sub(reach);
                bytes.extend_from_within(start..bytes.len().min(start + count));
            }
            _ => any_pattern(random, bytes, count),
        }
    })
}

/// Items at random, which costs far less than packing and makes copies that no packer would choose.
fn packed(options: &Options, random: &mut Random, length: usize) -> Vec<u8> {
    let flag = (!options.flag("mtx-v1")).then(|| one_in(random, 4));
    let has_runs = flag == Some(true);
    // Runs make up for the rest of the length.
    let length = if has_runs { length.div_ceil(4) } else { length };
    let literals = Corners::patterns(random, length.min(1 << 12));
    let farthest = 1 << (3 * ((length.saturating_sub(1) | 1).ilog2() / 3 + 1));
    let longest = *pick(random, &[4, 16, 300, length.max(1)]).max(&(length >> 8));
    let copy_share = *pick(random, &[1, 4, 8, 14]);
    let mut breaks_a_rule = one_in(random, 12);

    let (mut items, mut done) = (Vec::new(), 0);
    while done < length {
        let (history, left) = (window(options).min(PRELOAD_BYTES + done), length - done);
        let mut item = match random.below(16) {
            15 => Item::Repeat(below(random, 3)),
            share if share < copy_share => copy(random, history, farthest, longest.min(left)),
            _ => Item::Literal(literals[done % literals.len()]),
        };
        if let Item::Copy(copy) = &mut item
            && breaks_a_rule
            && one_in(random, 8)
        {
            breaks_a_rule = false;
            // One byte too far back, or one too many for the block.
            let past = *pick(random, &[history + 2 - copy.distance as usize, left + 1]);
            copy.length = past as u32;
        }
        done += if let Item::Copy(copy) = item {
            copy.length as usize
        } else {
            1
        };
        items.push(item);
    }
    let mut file = Vec::new();
    // Writing to memory cannot fail.
    let _ = spell(flag, length as u32, items, &mut file);
    file
}

/// A copy of at most `longest` bytes from within `history`, or a literal if the one chosen is not.
fn copy(random: &mut Random, history: usize, farthest: usize, longest: usize) -> Item {
    let length = longest.min(history).min(1 + of_any_size(random, longest));
    let most = farthest.min(history + 1 - length);
    let distance = match random.below(8) {
        0 => most,
        1 => 1 + below(random, most),
        2 => near_a_power_of_two(random, 0, most.ilog2()).min(most),
        _ => of_any_size(random, most),
    };
    let (length, distance) = (length as u32, distance as u32);
    match length >= Match::shortest_length(distance) {
        true => Item::Copy(Match { length, distance }),
        false => Item::Literal(any_byte(random)),
    }
}
