//! LZCOMP, the LZ77 coder inside MicroType Express fonts.
//!
//! A file is one block. Its length opens it, so both directions hold the block in memory.
//! `docs/formats/lzcomp.md` specifies it.
//!
//! ```
//! use gatepress_golden::lzcomp;
//!
//! let (mut packed, mut plain) = (Vec::new(), Vec::new());
//! lzcomp::compress(&lzcomp::Options::default(), &b"to be or not to be"[..], &mut packed)?;
//! lzcomp::decompress(&packed[..], &mut plain)?;
//! assert_eq!(plain, b"to be or not to be");
//! # Ok::<(), gatepress_golden::Error>(())
//! ```

mod fast;
mod history;
mod index;
mod item;
mod pack;
mod parse;
mod run_length;
mod search;
mod tokens;
mod unpack;

use std::io::{self, Read, Write};

pub use history::PRELOAD_BYTES;
pub use unpack::Dialect;

use crate::trace::compiled;
use crate::{BitOrder, Result, Token};

/// For the regression alone, which makes up blocks item by item.
#[doc(hidden)]
pub mod internal {
    pub use super::item::{Item, Match};
    pub use super::pack::spell;
}

/// The end of each byte that codes fill first.
pub const BIT_ORDER: BitOrder = BitOrder::MostSignificantFirst;

/// The most plain bytes in one block.
pub const MAX_BLOCK_BYTES: u32 = (1 << 24) - 1;

/// The lowest copy limit; smaller ones act as this.
pub const MIN_COPY_LIMIT: u32 = PRELOAD_BYTES as u32 + 64;

/// How the packer cuts a block into literals and copies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parse {
    /// The search of the format's own packer, which prices up to 256 copies at each place.
    #[default]
    Thorough,
    /// That of `lzcomp-enc`. It never uses the run-length pass.
    Fast,
}

/// The packer's choices. The unpacker needs only `mtx_v1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// How far back a copy may start, and so the history that an unpacker needs.
    pub copy_limit: Option<u32>,
    /// Whether to use the run-length pass when it saves more than a quarter.
    pub run_length: bool,
    pub parse: Parse,
    /// Writes a block of MTX version 1, which has no run-length pass and no flag for it.
    pub mtx_v1: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self::new(None, true)
    }
}

impl Options {
    /// Options with these fields, and the thorough parse.
    pub fn new(copy_limit: Option<u32>, run_length: bool) -> Self {
        Self {
            copy_limit,
            run_length,
            parse: Parse::Thorough,
            mtx_v1: false,
        }
    }

    /// The same options with another parse.
    #[must_use]
    pub fn with_parse(self, parse: Parse) -> Self {
        Self { parse, ..self }
    }

    /// Every choice is allowed; this is here so that all codecs' options are used alike.
    pub fn validate(&self) -> Result<()> {
        Ok(())
    }
}

/// Packs all of `input` as one block.
pub fn compress(options: &Options, mut input: impl Read, mut output: impl Write) -> Result<()> {
    pack(options, u32::MAX, &mut input, &mut output, None)
}

/// As [`compress`], but refuses more than `window_bytes` of input, as a core that holds so many must.
pub fn compress_within(
    window_bytes: u32,
    options: &Options,
    mut input: impl Read,
    mut output: impl Write,
) -> Result<()> {
    pack(options, window_bytes, &mut input, &mut output, None)
}

/// Unpacks one block.
pub fn decompress(input: impl Read, output: impl Write) -> Result<()> {
    Dialect::default().decompress(input, output)
}

/// As [`decompress`], but refuses a copy that starts more than `window_bytes` back, as a core with
/// that much history must.
pub fn decompress_within(window_bytes: u32, input: impl Read, output: impl Write) -> Result<()> {
    Dialect::new(window_bytes, false).decompress(input, output)
}

/// Reports the tokens of the block that [`compress`] would write.
pub fn trace_compress(
    options: &Options,
    mut input: impl Read,
    mut on_token: impl FnMut(&Token),
) -> Result<()> {
    pack(
        options,
        u32::MAX,
        &mut input,
        &mut io::sink(),
        Some(&mut on_token),
    )
}

/// Reports the tokens of a block.
pub fn trace_decompress(input: impl Read, on_token: impl FnMut(&Token)) -> Result<()> {
    Dialect::default().trace(input, on_token)
}

compiled! {
    fn pack(options: &Options, window_bytes: u32) = pack::pack;
}
