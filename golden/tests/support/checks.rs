//! Properties that every codec has.

use std::io::{self, Read, Write};
use std::ops::Range;

use gatepress_golden::{Error, Result, Token};

/// A token that outlives its callback.
#[derive(Debug, PartialEq, Eq)]
pub struct OwnedToken {
    pub code_bits: Range<u64>,
    pub plain_bytes: Range<u64>,
    pub meaning: String,
}

/// The tokens of `tokens(|sink| codec::trace_compress(&options, plain, sink))`.
pub fn tokens(trace: impl FnOnce(&mut dyn FnMut(&Token)) -> Result<()>) -> Vec<OwnedToken> {
    let mut all = Vec::new();
    trace(&mut |token| {
        all.push(OwnedToken {
            code_bits: token.code_bits.clone(),
            plain_bytes: token.plain_bytes.clone(),
            meaning: token.meaning.to_string(),
        });
    })
    .unwrap();
    all
}

/// Asserts that the tokens cover each bit of `file` once, in order, and every byte of `plain`.
pub fn assert_tokens_cover(tokens: &[OwnedToken], plain: &[u8], file: &[u8]) {
    let mut next_bit = 0;
    let mut covered = vec![false; plain.len()];
    for token in tokens {
        assert_eq!(token.code_bits.start, next_bit, "{token:?}");
        assert!(
            token.code_bits.end >= next_bit && !token.meaning.is_empty(),
            "{token:?}"
        );
        next_bit = token.code_bits.end;
        covered[token.plain_bytes.start as usize..token.plain_bytes.end as usize].fill(true);
    }
    assert_eq!(next_bit, file.len() as u64 * 8);
    assert_eq!(covered.iter().position(|covered| !covered), None);
}

/// Every copy of `file` with one bit flipped, in order from bit 0 of byte 0.
pub fn bit_flips(file: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    (0..file.len() * 8).map(|bit| {
        let mut copy = file.to_vec();
        copy[bit / 8] ^= 1 << (bit % 8);
        copy
    })
}

/// Gives its bytes one at a time, as a slow pipe may.
pub struct Trickle<'a>(pub &'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(1).read(buffer)
    }
}

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("broken"))
    }
}

/// Asserts that a failed read or write is reported as such, and never as the end of the data.
pub fn assert_io_errors_surface(
    input: &[u8],
    codec: impl Fn(&mut dyn Read, &mut dyn Write) -> Result<()>,
) {
    for good_bytes in [0, input.len() / 2, input.len()] {
        let result = codec(&mut input[..good_bytes].chain(Broken), &mut io::sink());
        assert!(matches!(result, Err(Error::Read(_))), "{result:?}");
    }
    let mut whole = Vec::new();
    codec(&mut &input[..], &mut whole).unwrap();
    let result = codec(&mut &input[..], &mut &mut whole[1..]);
    assert!(matches!(result, Err(Error::Write(_))), "{result:?}");
}
