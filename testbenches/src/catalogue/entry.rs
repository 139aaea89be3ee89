//! What a codec tells the catalogue about itself.
//!
//! Every function is given complete options, whose values are of the declared kinds and in range.

use super::design::Design;
use super::{OptionSpec, Options, Sample};
use gatepress_golden::{BitOrder, Result, Token};
use std::io::{Read, Write};
use std::path::Path;

pub(super) type Coder = fn(&Options, &mut dyn Read, &mut dyn Write) -> Result<()>;
pub(super) type Tracer = fn(&Options, &mut dyn Read, &mut dyn FnMut(&Token)) -> Result<()>;
/// The file name and the bytes of each block.
pub(super) type Blocks = Vec<(String, Vec<u8>)>;

/// What a codec's plain files hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Plain {
    Bytes,
    /// Little-endian IEEE 754 doubles.
    Doubles,
    /// A TrueType font.
    Font,
}

pub(super) struct Entry {
    pub name: &'static str,
    pub summary: &'static str,
    pub plain: Plain,
    pub options: &'static [OptionSpec],
    /// Checks what the declared ranges cannot say.
    pub validate: fn(&Options) -> Result<()>,
    pub compress: Coder,
    pub decompress: Coder,
    pub container: Option<Container>,
    pub hardware: Option<Hardware>,
}

/// What a codec adds whose files hold blocks of another codec.
pub(super) struct Container {
    /// The options that the name of a compressed file implies.
    pub options_for_name: fn(&Path) -> Options,
    pub blocks: fn(&[u8]) -> Result<Blocks>,
}

/// What a codec with cores adds.
pub(super) struct Hardware {
    pub encoder: Option<fn(&Options) -> crate::Result<Design>>,
    pub decoder: Option<fn(&Options) -> crate::Result<Design>>,
    /// The options that a core cannot take as high as the golden codec, and their greatest values.
    pub maxima: &'static [(&'static str, u32)],
    /// The bytes in a plain beat and in a compressed beat.
    pub beat_bytes: fn(&Options) -> (usize, usize),
    /// Refuses exactly the files that the decoder core must.
    pub decompress_within: Coder,
    /// The options that the start of a file records, if it has a sound header.
    pub header: fn(&[u8]) -> Option<Options>,
    pub bit_order: BitOrder,
    pub trace_compress: Tracer,
    pub trace_decompress: Tracer,
    /// The options, where not the defaults, of the smallest cores.
    pub smallest: fn() -> Options,
    /// Short plain files that reach the codec's corners. They run on the slowest engines too.
    pub samples: fn(&Options) -> Vec<Sample>,
    /// The most cycles that a core may go without moving a beat, given its input's size in bytes.
    pub patience: fn(&Options, u64) -> u64,
    /// How many more bytes than the golden codec a core may write before it ends a bad frame.
    pub overrun: u64,
}
