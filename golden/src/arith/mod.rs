//! Witten, Neal and Cleary's arithmetic coder, with its adaptive and its fixed model.
//!
//! A model gives each symbol a slice of its total count, and the coder narrows a 16-bit interval to
//! that slice; neither knows more of the other. `docs/formats/arith.md` gives the bits.
//!
//! ```
//! use gatepress_golden::arith::{self, Options};
//!
//! let (mut file, mut plain) = (Vec::new(), Vec::new());
//! arith::compress(&Options::default(), &b"to be or not to be"[..], &mut file)?;
//! arith::decompress(&Options::default(), &file[..], &mut plain)?;
//! assert_eq!(plain, b"to be or not to be");
//! # Ok::<(), gatepress_golden::Error>(())
//! ```

mod decode;
mod encode;
mod frequencies;
mod frequency_file;
mod interval;
mod model;
mod tokens;

use std::io::{self, Read, Write};

pub use frequencies::{Frequencies, Histogram};

use crate::trace::compiled;
use crate::{BitOrder, Result, Token};
use model::Model;

/// The order in which codes fill a byte.
pub const BIT_ORDER: BitOrder = BitOrder::LeastSignificantFirst;

/// The model. A file does not record it, so the decoder needs the encoder's options.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The counts of a fixed model, or `None` for the adaptive one.
    pub frequencies: Option<Frequencies>,
}

impl Options {
    pub fn new(frequencies: Option<Frequencies>) -> Self {
        Self { frequencies }
    }

    /// Never fails, since [`Frequencies`] are checked when they are made.
    pub fn validate(&self) -> Result<()> {
        Ok(())
    }
}

/// Compresses `input` to a whole file.
pub fn compress(options: &Options, mut input: impl Read, mut output: impl Write) -> Result<()> {
    encode(Model::new(options), &mut input, &mut output, None)
}

/// Decompresses a file that was made with the same options.
pub fn decompress(options: &Options, mut input: impl Read, mut output: impl Write) -> Result<()> {
    decode(Model::new(options), &mut input, &mut output, None)
}

/// Reports the tokens of the file that [`compress`] writes.
///
/// A symbol's token has one bit for each doubling of the interval that it caused, so a likely
/// symbol may have none.
pub fn trace_compress(
    options: &Options,
    mut input: impl Read,
    mut sink: impl FnMut(&Token),
) -> Result<()> {
    encode(
        Model::new(options),
        &mut input,
        &mut io::sink(),
        Some(&mut sink),
    )
}

/// Reports the tokens of a file, up to its end or its first fault.
pub fn trace_decompress(
    options: &Options,
    mut input: impl Read,
    mut sink: impl FnMut(&Token),
) -> Result<()> {
    decode(
        Model::new(options),
        &mut input,
        &mut io::sink(),
        Some(&mut sink),
    )
}

compiled! {
    fn encode(model: Model) = encode::encode;
    fn decode(model: Model) = decode::decode;
}
