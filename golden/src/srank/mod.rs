//! Fenwick's symbol-ranking compressor, in the paper's three codings.
//!
//! The last few bytes choose a line that holds the three bytes most recently seen after them. Each
//! byte is coded as its rank in that line, or as a literal. `docs/formats/srank.md` gives the bits.
//!
//! ```
//! use gatepress_golden::srank::{self, Coding, Options};
//!
//! let (mut file, mut plain) = (Vec::new(), Vec::new());
//! srank::compress(&Options::new(Coding::HwRuns, 12, 3)?, &b"to be or not to be"[..], &mut file)?;
//! srank::decompress(&file[..], &mut plain)?;
//! assert_eq!(plain, b"to be or not to be");
//! # Ok::<(), gatepress_golden::Error>(())
//! ```

mod code;
mod decode;
mod encode;
mod model;
mod options;
mod tokens;

use std::io::{self, Read, Write};

pub use options::{Coding, HEADER_BYTES, Options};

use crate::trace::compiled;
use crate::{BitOrder, Result, Token};

/// The order in which codes fill a byte.
pub const BIT_ORDER: BitOrder = BitOrder::MostSignificantFirst;

const CODEC: &str = "srank";

/// Compresses `input` to a whole file.
pub fn compress(options: &Options, mut input: impl Read, mut output: impl Write) -> Result<()> {
    encode(options, &mut input, &mut output, None)
}

/// Decompresses a file, taking every option from its header.
pub fn decompress(mut input: impl Read, mut output: impl Write) -> Result<()> {
    decode(None, &mut input, &mut output, None)
}

/// Decompresses as a core built with `limits` does: the file must have the same coding and no more
/// contexts. Any order is followed.
pub fn decompress_within(
    limits: &Options,
    mut input: impl Read,
    mut output: impl Write,
) -> Result<()> {
    limits.validate()?;
    decode(Some(limits), &mut input, &mut output, None)
}

/// Reports the tokens of the file that [`compress`] writes.
pub fn trace_compress(
    options: &Options,
    mut input: impl Read,
    mut sink: impl FnMut(&Token),
) -> Result<()> {
    encode(options, &mut input, &mut io::sink(), Some(&mut sink))
}

/// Reports the tokens of a file, up to its end or its first fault.
pub fn trace_decompress(mut input: impl Read, mut sink: impl FnMut(&Token)) -> Result<()> {
    decode(None, &mut input, &mut io::sink(), Some(&mut sink))
}

compiled! {
    fn encode(options: &Options) = encode::encode;
    fn decode(limits: Option<&Options>) = decode::decode;
}
