//! The ways in which a frame is spoilt. A spoilt frame may still be a good one.

use crate::catalogue::corners::{any_byte, below, draw, of_any_size, one_in};
use gatepress_engine::stream::Random;

/// Spoils a frame anywhere, but most often near its ends, where headers and trailers are.
pub(super) fn anywhere(frame: &mut Vec<u8>, random: &mut Random) {
    let near = below(random, frame.len().min(12));
    let place = match random.below(4) {
        0 => near,
        1 => frame.len().saturating_sub(1 + near / 2),
        _ => below(random, frame.len()),
    };
    at(frame, place, random);
}

/// Spoils the byte at `place`, or adds to a frame that is not so long.
pub(super) fn at(frame: &mut Vec<u8>, place: usize, random: &mut Random) {
    let (byte, count) = (any_byte(random), of_any_size(random, 40));
    match random.below(16) {
        kind if kind < 2 || place >= frame.len() => match one_in(random, 4) {
            true => frame.extend_from_within(..),
            false => frame.resize(frame.len() + count, byte),
        },
        2..6 => frame.truncate(place),
        6 => frame[place] = byte,
        7 => frame[place] = frame[place].wrapping_add(1),
        8 => frame[place] = frame[place].wrapping_sub(1),
        9 if one_in(random, 2) => frame.insert(place, byte),
        9 => drop(frame.remove(place)),
        10 => frame[place..]
            .iter_mut()
            .take(count)
            .for_each(|old| *old = byte),
        11 => {
            frame.truncate(place);
            draw(random, frame, count, |byte| byte);
        }
        _ => frame[place] ^= 1 << random.below(8),
    }
}
