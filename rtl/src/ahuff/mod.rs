//! The adaptive Huffman coder of MicroType Express: `ahuff-enc` and `ahuff-dec`.
//!
//! Both are built around one adaptive tree, which LZCOMP uses too. `docs/cores/ahuff.md` is
//! their data sheet.

mod bit_buffer;
mod code;
mod decoder;
mod encoder;
mod framer;
mod packer;
mod reader;
mod shortcuts;
mod tree;
mod writer;

pub use decoder::AhuffDecoder;
pub use encoder::AhuffEncoder;

pub(crate) use bit_buffer::{BitBuffer, Head, Moves};
pub(crate) use code::Code;
pub(crate) use framer::Framer;
pub(crate) use packer::Packer;
pub(crate) use reader::SymbolReader;
pub(crate) use writer::SymbolWriter;

use crate::design;
use crate::stream::Design;

/// Enough for 2^24 symbols on top of the starting weights.
const WEIGHT_BITS: usize = 25;

/// The encoder for an alphabet, with the plain port that it needs.
pub fn encoder(symbols: u32) -> Design {
    match symbols {
        ..=256 => design!(AhuffEncoder::<8, 1>::new(symbols)),
        _ => design!(AhuffEncoder::<16, 2>::new(symbols)),
    }
}

/// The decoder for an alphabet, with the plain port that it needs.
pub fn decoder(symbols: u32) -> Design {
    match symbols {
        ..=256 => design!(AhuffDecoder::<8, 1>::new(symbols)),
        _ => design!(AhuffDecoder::<16, 2>::new(symbols)),
    }
}

/// Checks an alphabet against a plain port of `W` bits and `K` bytes.
fn checked_alphabet<const W: usize, const K: usize>(symbols: u32) -> usize {
    assert!(
        matches!(symbols, 2..=256 | 259..=512),
        "an alphabet has 2 to 512 symbols, but not 257 or 258; got {symbols}"
    );
    let bytes = if symbols > 256 { 2 } else { 1 };
    assert!(
        (W, K) == (8 * bytes, bytes),
        "{symbols} symbols need the port widths <{}, {bytes}>, not <{W}, {K}>",
        8 * bytes
    );
    symbols as usize
}
