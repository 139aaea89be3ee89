//! The adaptive Huffman coder of MicroType Express, as a codec of its own.
//!
//! A file is one code for each symbol, a `1` bit, and zeros up to a byte. `docs/formats/ahuff.md`
//! specifies it.
//!
//! ```
//! use gatepress_golden::ahuff;
//!
//! let options = ahuff::Options::default();
//! let (mut packed, mut plain) = (Vec::new(), Vec::new());
//! ahuff::compress(&options, &b"abracadabra"[..], &mut packed)?;
//! ahuff::decompress(&options, &packed[..], &mut plain)?;
//! assert_eq!(plain, b"abracadabra");
//! # Ok::<(), gatepress_golden::Error>(())
//! ```

mod coder;
pub(crate) mod tree;

use std::io::{self, Read, Write};

use crate::trace::compiled;
use crate::{BitOrder, Error, Result, Token};

/// The end of each byte that codes fill first.
pub const BIT_ORDER: BitOrder = BitOrder::MostSignificantFirst;

/// The most symbols in one file. Weights are never rescaled, so this bounds their width.
pub const MAX_FRAME_SYMBOLS: u32 = (1 << 24) - 1;

/// The alphabet. A file does not record it, so the decoder must be given the encoder's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The size of the alphabet: 2 to 512, except 257 and 258.
    pub symbols: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self { symbols: 256 }
    }
}

impl Options {
    /// Checked options for an alphabet of this size.
    pub fn new(symbols: u32) -> Result<Self> {
        let options = Self { symbols };
        options.validate().map(|()| options)
    }

    /// Refuses an alphabet that the format lacks.
    pub fn validate(&self) -> Result<()> {
        match self.symbols {
            2..=256 | 259..=512 => Ok(()),
            symbols => Err(Error::Option {
                name: "symbols",
                value: symbols.to_string(),
                allowed: "from 2 to 512, except 257 and 258",
            }),
        }
    }

    /// The plain bytes in one symbol: two, the low one first, above 256 symbols.
    pub fn symbol_bytes(&self) -> usize {
        if self.symbols > 256 { 2 } else { 1 }
    }
}

/// Codes the symbols of `input`.
pub fn compress(options: &Options, mut input: impl Read, mut output: impl Write) -> Result<()> {
    encode(options, &mut input, &mut output, None)
}

/// Restores the symbols of a file.
pub fn decompress(options: &Options, mut input: impl Read, mut output: impl Write) -> Result<()> {
    decode(options, &mut input, &mut output, None)
}

/// Reports the tokens of the file that [`compress`] would write.
pub fn trace_compress(
    options: &Options,
    mut input: impl Read,
    mut on_token: impl FnMut(&Token),
) -> Result<()> {
    encode(options, &mut input, &mut io::sink(), Some(&mut on_token))
}

/// Reports the tokens of a file.
pub fn trace_decompress(
    options: &Options,
    mut input: impl Read,
    mut on_token: impl FnMut(&Token),
) -> Result<()> {
    decode(options, &mut input, &mut io::sink(), Some(&mut on_token))
}

compiled! {
    fn encode(options: &Options) = coder::encode;
    fn decode(options: &Options) = coder::decode;
}
