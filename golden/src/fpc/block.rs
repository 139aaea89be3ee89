//! The layout of a block: a header, a 4-bit code for each double, then the residuals.

use std::fmt::{self, Display};
use std::ops::Range;

use super::MAX_BLOCK;
use crate::trace::Tracer;

/// The count of doubles and the block's length in bytes, 24 bits each, little-endian.
pub(super) const HEADER_BYTES: usize = 6;

/// Which predictor was closer (bit 3), and how long the residual is (bits 2 to 0).
#[derive(Clone, Copy)]
pub(super) struct Code(u8);

impl Code {
    #[inline]
    pub(super) fn new(uses_dfcm: bool, residual: u64) -> Self {
        /// Indexed by the highest set bit of the residual. Four bytes are sent as five.
        const SIZE_CODES: [u8; 64] = {
            let (mut codes, mut bit) = ([0; 64], 0);
            while bit < 64 {
                codes[bit] = [1, 2, 3, 4, 4, 5, 6, 7][bit / 8];
                bit += 1;
            }
            codes
        };
        let size = SIZE_CODES[(residual | 1).ilog2() as usize] - u8::from(residual == 0);
        Self(u8::from(uses_dfcm) << 3 | size)
    }

    /// The two codes in a byte, in order.
    #[inline]
    pub(super) fn unpack(byte: u8) -> [Self; 2] {
        [Self(byte >> 4), Self(byte & 0xf)]
    }

    #[inline]
    pub(super) fn pack(first: Self, second: Self) -> u8 {
        first.0 << 4 | second.0
    }

    #[inline]
    pub(super) fn uses_dfcm(self) -> bool {
        self.0 >= 8
    }

    #[inline]
    pub(super) fn residual_bytes(self) -> usize {
        const BYTES: [u8; 16] = [0, 1, 2, 3, 5, 6, 7, 8, 0, 1, 2, 3, 5, 6, 7, 8];
        BYTES[usize::from(self.0 % 16)].into()
    }

    /// The residual that starts at `word`, without the bytes that follow it.
    #[inline]
    pub(super) fn residual(self, word: [u8; 8]) -> u64 {
        const MASKS: [u64; 8] = [
            0,
            !0 >> 56,
            !0 >> 48,
            !0 >> 40,
            !0 >> 24,
            !0 >> 16,
            !0 >> 8,
            !0,
        ];
        u64::from_le_bytes(word) & MASKS[usize::from(self.0 % 8)]
    }
}

impl Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let predictor = if self.uses_dfcm() { "DFCM" } else { "FCM" };
        write!(
            f,
            "{predictor}, {} residual bytes, code {:04b}",
            self.residual_bytes(),
            self.0
        )
    }
}

/// What a block's header says.
#[derive(Clone, Copy)]
pub(super) struct Header {
    pub(super) doubles: usize,
    /// The header's own bytes included.
    pub(super) length: usize,
}

impl Header {
    pub(super) fn parse([a, b, c, d, e, f]: [u8; HEADER_BYTES]) -> Self {
        Self {
            doubles: u32::from_le_bytes([a, b, c, 0]) as usize,
            length: u32::from_le_bytes([d, e, f, 0]) as usize,
        }
    }

    pub(super) fn write(self, block: &mut [u8]) {
        block[..3].copy_from_slice(&self.doubles.to_le_bytes()[..3]);
        block[3..HEADER_BYTES].copy_from_slice(&self.length.to_le_bytes()[..3]);
    }
}

/// Where the residuals start in a block of `doubles`.
pub(super) fn residuals_start(doubles: usize) -> usize {
    HEADER_BYTES + doubles.div_ceil(2)
}

/// The greatest length of a block of `doubles`.
pub(super) fn longest(doubles: usize) -> usize {
    residuals_start(doubles) + 8 * doubles
}

/// Room for the residuals of any block. Masking an offset to it spares a bounds check.
const RESIDUAL_ROOM: usize = 8 * MAX_BLOCK as usize;

/// Room for any block, whatever its codes say. Only the pages in use take memory.
pub(super) fn buffer() -> Vec<u8> {
    vec![0; longest(MAX_BLOCK as usize) + 8]
}

/// The header and codes of a block of `doubles` in a [`buffer`], and the room for its residuals.
#[inline(always)]
pub(super) fn split_mut(buffer: &mut [u8], doubles: usize) -> (&mut [u8], &mut [u8]) {
    let (front, rest) = buffer.split_at_mut(residuals_start(doubles));
    (front, &mut rest[..RESIDUAL_ROOM + 8])
}

/// The eight bytes from `offset` in the room for residuals.
#[inline(always)]
pub(super) fn word_at(offset: usize) -> Range<usize> {
    offset % RESIDUAL_ROOM..offset % RESIDUAL_ROOM + 8
}

/// How far both files have come.
pub(super) struct Progress {
    pub(super) file_bytes: u64,
    pub(super) plain_bytes: u64,
}

impl Progress {
    pub(super) fn after_header(tracer: &mut impl Tracer, table_log2: u32) -> Self {
        tracer.token(0..8, 0..0, format_args!("header: table-log2 {table_log2}"));
        Self {
            file_bytes: 1,
            plain_bytes: 0,
        }
    }

    /// Moves past a good `block`, which stands for `plain`.
    pub(super) fn pass<T: Tracer>(&mut self, tracer: &mut T, block: &[u8], plain: &[u8]) {
        if T::ON {
            self.report(tracer, block, plain.as_chunks().0);
        }
        self.file_bytes += block.len() as u64;
        self.plain_bytes += plain.len() as u64;
    }

    fn report(&self, tracer: &mut impl Tracer, block: &[u8], doubles: &[[u8; 8]]) {
        let mut next_bit = self.file_bytes * 8;
        let mut report = |width: usize, plain: Range<u64>, meaning: fmt::Arguments| {
            tracer.token(next_bit..next_bit + width as u64, plain, meaning);
            next_bit += width as u64;
        };
        let none = self.plain_bytes..self.plain_bytes;
        report(
            24,
            none.clone(),
            format_args!("block header: {} doubles", doubles.len()),
        );
        report(
            24,
            none.clone(),
            format_args!("block header: {} bytes", block.len()),
        );

        let codes = block[HEADER_BYTES..]
            .iter()
            .flat_map(|&byte| Code::unpack(byte));
        let values = doubles.iter().map(|&bytes| f64::from_le_bytes(bytes));
        let coded = (self.plain_bytes / 8..).zip(values).zip(codes);
        for ((index, value), code) in coded.clone() {
            let meaning = format_args!("code of double {index} ({value:?}): {code}");
            report(4, 8 * index..8 * index + 8, meaning);
        }
        if doubles.len() % 2 == 1 {
            report(
                4,
                none,
                format_args!("spare code after an odd count of doubles"),
            );
        }
        let mut rest = &block[residuals_start(doubles.len())..];
        for ((index, value), code) in coded {
            let residual;
            (residual, rest) = rest.split_at(code.residual_bytes());
            let xor = residual
                .iter()
                .rfold(0, |high, &byte| high << 8 | u64::from(byte));
            let meaning = format_args!("residual {xor:#x} of double {index} ({value:?}): {code}");
            report(8 * residual.len(), 8 * index..8 * index + 8, meaning);
        }
    }
}
