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

/// The number that the binary digits at the start of `text` make, and how many they are.
#[inline]
pub(crate) fn leading(text: [u8; 8]) -> (u64, usize) {
    let text = u64::from_le_bytes(text);
    let count = (text & !LOW_BITS ^ ZEROS).trailing_zeros() / 8;
    let all = (text & LOW_BITS).wrapping_mul(GATHER) >> 56;
    (all >> (8 - count), count as usize)
}

/// The number that `text` spells, if it is from 1 to 64 binary digits.
#[inline]
pub(crate) fn number(text: &[u8]) -> Option<u64> {
    let (eights, rest) = text.as_chunks::<8>();
    let (mut number, mut is_binary) = (0, (1..=64).contains(&text.len()));
    for &eight in eights.iter().take(8) {
        let (byte, count) = leading(eight);
        (number, is_binary) = (number << 8 | byte, is_binary & (count == 8));
    }
    for &digit in rest {
        number = number << 1 | u64::from(digit & 1);
        is_binary &= digit | 1 == b'1';
    }
    is_binary.then_some(number)
}

/// The low `count` digits of `number`, the most significant first.
pub(crate) fn spell(number: u64, count: usize) -> impl Iterator<Item = u8> {
    (0..count)
        .rev()
        .map(move |bit| b'0' + (number >> bit & 1) as u8)
}
