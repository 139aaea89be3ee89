//! The three packings of FST.

use super::bytes::{Bytes, contradiction};
use crate::read::decoder::Decoded;

/// No packing that FST uses shrinks data by more than this, so a larger claim is never allocated.
pub(super) const BEST_RATIO: u64 = 1100;

/// `packing` is the letter by which a block names it.
pub(super) fn unpack(packing: u8, packed: &[u8], length: u64) -> Decoded<Vec<u8>> {
    if length / BEST_RATIO > packed.len() as u64 {
        return Err("a block claims an impossible size".into());
    }
    let length = length as usize;
    let bytes = match packing {
        b'4' => lz4_flex::decompress(packed, length).ok(),
        b'F' => fast_lz(Bytes(packed)).ok(),
        _ => miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(packed, length).ok(),
    };
    let whole = bytes.filter(|bytes| bytes.len() == length);
    whole.ok_or_else(|| "a block does not unpack".into())
}

/// Tables use zlib, or are stored if that gained nothing.
pub(super) fn table(packed: &[u8], length: u64) -> Decoded<Vec<u8>> {
    match packed.len() as u64 == length {
        true => Ok(packed.into()),
        false => unpack(b'Z', packed, length),
    }
}

/// Each item starts with three bits of a copy's length, which are 0 for literals, and five bits of its
/// distance or of their count. In the first item, the three bits say whether this is the second level,
/// which has longer copies from further back.
fn fast_lz(mut packed: Bytes<'_>) -> Decoded<Vec<u8>> {
    const LONG: usize = 7;
    const FAR: usize = (1 << 13) - 1;
    let is_second_level = packed.0.first().is_some_and(|first| first >> 5 == 1);
    let mut out = Vec::new();
    while let Ok(lead) = packed.byte() {
        let (mut length, low) = (usize::from(lead >> 5), usize::from(lead & 31));
        if length == 0 || out.is_empty() {
            out.extend_from_slice(packed.take(low + 1)?);
            continue;
        }
        let mut goes_on = length == LONG;
        while goes_on {
            let more = packed.byte()?;
            length += usize::from(more);
            goes_on = is_second_level && more == u8::MAX;
        }
        let mut distance = low << 8 | usize::from(packed.byte()?);
        if is_second_level && distance == FAR {
            distance += usize::from(u16::from_be_bytes([packed.byte()?, packed.byte()?]));
        }
        let Some(start) = out.len().checked_sub(distance + 1) else {
            return contradiction();
        };
        for index in start..start + length + 2 {
            out.push(out[index]);
        }
    }
    Ok(out)
}
