//! The codes, and their bits in each coding.

use super::Coding;

/// Runs up to this length are sent as single rank-0 codes.
pub(super) const LONGEST_PLAIN_RUN: u32 = 16;
/// An encoder closes a run at this length.
pub(super) const LONGEST_RUN: u32 = (1 << 31) - 1;
/// In `full`, lower indexes have short literals, which frees their long forms for runs and the end.
pub(super) const SHORT_LITERALS: u8 = 32;

/// One decision of the encoder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Code {
    Rank(u32),
    /// A move-to-front index in `full`, and otherwise the byte itself.
    Literal(u8),
    /// Many rank-0 hits. `escape` is the rank-1 byte of the first one's line.
    Run {
        length: u32,
        escape: u8,
    },
    /// `escape` is the rank-0 byte of the line that would come next.
    End {
        escape: u8,
    },
}

impl Code {
    /// Its bits and their count, at most 50.
    #[inline(always)]
    pub(super) fn bits(self, coding: Coding) -> (u64, u32) {
        let short = |index: u8| (0b10 << 5 | u64::from(index), 7);
        let long = |index: u8| (0b1111 << 8 | u64::from(index), 12);
        let plain = |byte: u8| (0b10 << 8 | u64::from(byte), 10);
        match (self, coding) {
            (Self::Rank(0), _) => (0, 1),
            (Self::Rank(1), _) => (0b110, 3),
            (Self::Rank(_), Coding::Full) => (0b1110, 4),
            (Self::Rank(_), _) => (0b111, 3),
            (Self::Literal(index), Coding::Full) if index < SHORT_LITERALS => short(index),
            (Self::Literal(index), Coding::Full) => long(index),
            (Self::Literal(byte), _) => plain(byte),
            (Self::Run { length, .. }, Coding::Full) => {
                let excess = length - LONGEST_PLAIN_RUN;
                let width = u32::BITS - excess.leading_zeros();
                append(long(width as u8), excess, width)
            }
            (Self::Run { length, escape }, _) => append_groups(plain(escape), length),
            (Self::End { .. }, Coding::Full) => long(0),
            (Self::End { escape }, _) => plain(escape),
        }
    }
}

fn append((bits, count): (u64, u32), value: u32, width: u32) -> (u64, u32) {
    (bits << width | u64::from(value), count + width)
}

/// Appends `number` seven bits to a byte, lowest first, with the top bit set while more follow.
fn append_groups(mut code: (u64, u32), mut number: u32) -> (u64, u32) {
    while number >= 0x80 {
        code = append(code, 0x80 | (number % 0x80), 8);
        number /= 0x80;
    }
    append(code, number, 8)
}
