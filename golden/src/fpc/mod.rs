//! Burtscher and Ratanaworabhan's FPC, for streams of little-endian doubles.
//!
//! Two hash tables each predict the next value. It is XORed with the closer prediction, and the
//! high zero bytes of the result are left out. `docs/formats/fpc.md` gives the bytes.
//!
//! ```
//! use gatepress_golden::fpc::{self, Options};
//!
//! let ramp: Vec<u8> = (0..1000).flat_map(|step| f64::from(step).to_le_bytes()).collect();
//! let (mut file, mut plain) = (Vec::new(), Vec::new());
//! fpc::compress(&Options::default(), &ramp[..], &mut file)?;
//! fpc::decompress(&file[..], &mut plain)?;
//! assert!(plain == ramp && file.len() < ramp.len() / 4);
//! # Ok::<(), gatepress_golden::Error>(())
//! ```

mod block;
mod decode;
mod encode;
mod options;
mod predictor;

use std::io::{self, Read, Write};

pub use options::{HEADER_BYTES, MAX_BLOCK, Options};

use crate::trace::compiled;
use crate::{BitOrder, Result, Token};

/// The order in which codes fill a byte.
pub const BIT_ORDER: BitOrder = BitOrder::MostSignificantFirst;

const CODEC: &str = "fpc";

/// Compresses `input`, whose length must be a multiple of 8, to a whole file.
pub fn compress(options: &Options, mut input: impl Read, mut output: impl Write) -> Result<()> {
    encode(options, &mut input, &mut output, None)
}

/// Decompresses a file with any table and block size.
pub fn decompress(mut input: impl Read, mut output: impl Write) -> Result<()> {
    decode(&Options::LARGEST, &mut input, &mut output, None)
}

/// Decompresses as a core built with `limits` does: neither table nor block may be larger.
pub fn decompress_within(
    limits: &Options,
    mut input: impl Read,
    mut output: impl Write,
) -> Result<()> {
    limits.validate()?;
    decode(limits, &mut input, &mut output, None)
}

/// Reports the tokens of the file that [`compress`] writes. Each double has two: its code and its
/// residual.
pub fn trace_compress(
    options: &Options,
    mut input: impl Read,
    mut sink: impl FnMut(&Token),
) -> Result<()> {
    encode(options, &mut input, &mut io::sink(), Some(&mut sink))
}

/// Reports the tokens of a file, up to its end or its first bad block.
pub fn trace_decompress(mut input: impl Read, mut sink: impl FnMut(&Token)) -> Result<()> {
    decode(
        &Options::LARGEST,
        &mut input,
        &mut io::sink(),
        Some(&mut sink),
    )
}

compiled! {
    fn encode(options: &Options) = encode::encode;
    fn decode(limits: &Options) = decode::decode;
}
