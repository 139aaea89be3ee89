//! Turns binary digits into a number and back, eight at a time.

const LOW_BITS: u64 = 0x0101_0101_0101_0101;
const ZEROS: u64 = LOW_BITS * b'0' as u64;
/// Multiplying by this moves the low bit of each byte into the top byte, the first byte's highest.
const GATHER: u64 = 0x8040_2010_0804_0201;

/// The digits of each byte, the most significant first.
pub(crate) static OF_BYTE: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = ((byte as u64).wrapping_mul(GATHER) >> 7 & LOW_BITS | ZEROS).to_le_bytes();
        byte += 1;
    }
    table
};

/// The byte that eight binary digits make.
#[inline]
pub(crate) fn byte(digits: [u8; 8]) -> u64 {
    (u64::from_le_bytes(digits) & LOW_BITS).wrapping_mul(GATHER) >> 56
}

/// The low 64 bits of the number that the binary digits at the start of `text` make, and how many they
/// are. `None` if they run into its last few bytes.
#[inline]
pub(crate) fn leading(text: &[u8]) -> Option<(u64, usize)> {
    let mut number = 0;
    for (index, &eight) in text.as_chunks().0.iter().enumerate() {
        let others = u64::from_le_bytes(eight) & !LOW_BITS ^ ZEROS;
        if others != 0 {
            let count = others.trailing_zeros() as usize / 8;
            return Some((
                number << count | byte(eight) >> (8 - count),
                8 * index + count,
            ));
        }
        number = number << 8 | byte(eight);
    }
    None
}

/// The number that `text` spells, if it is from 1 to 64 binary digits.
pub(crate) fn number(text: &[u8]) -> Option<u64> {
    let mut padded = [0; 72];
    padded[..64].get_mut(..text.len())?.copy_from_slice(text);
    let (number, count) = leading(&padded)?;
    (count == text.len() && count > 0).then_some(number)
}

/// The low `count` digits of `number`, the most significant first.
pub(crate) fn spell(number: u64, count: usize) -> impl Iterator<Item = u8> {
    (0..count)
        .rev()
        .map(move |bit| b'0' + (number >> bit & 1) as u8)
}
