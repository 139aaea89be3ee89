//! MicroType Express: a TrueType or OpenType font as three LZCOMP blocks.
//!
//! ```text
//! font <-> [ctf: tables, pushed values, instructions] <-> [container: .mtx] <-> [eot: .eot]
//! ```
//!
//! A round trip keeps a font's meaning, not its bytes. Both directions hold the font in memory, and
//! having no core they report no tokens. `docs/formats/mtx.md` specifies the format.

mod container;
mod ctf;
mod cursor;
mod description;
mod directory;
mod eot;
mod sfnt;

use std::io::{Read, Write};
use std::path::Path;

use crate::{Error, Result};
use cursor::Damage;
use sfnt::Font;

const CODEC: &str = "mtx";

/// The largest file read in either direction: more than three full blocks can stand for.
pub const MAX_FILE_BYTES: u64 = 128 << 20;

/// What surrounds the three blocks in a file that [`compress`] writes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wrapper {
    /// Only MTX's own ten-byte header.
    #[default]
    Mtx,
    /// An Embedded OpenType header as well.
    Eot,
}

impl Wrapper {
    /// `Eot` for a name that ends in `.eot` or `.fntdata`, in any case, and otherwise `Mtx`.
    pub fn for_path(path: &Path) -> Self {
        let extension = path.extension().unwrap_or_default();
        if extension.eq_ignore_ascii_case("eot") || extension.eq_ignore_ascii_case("fntdata") {
            Self::Eot
        } else {
            Self::Mtx
        }
    }
}

/// The compressor's choices. The decompressor needs none of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The kind of file to write.
    pub wrapper: Wrapper,
    /// How far back a copy in a block may start, as in [`lzcomp`](crate::lzcomp).
    pub copy_limit: Option<u32>,
}

impl Options {
    /// Options for writing this kind of file.
    pub fn new(wrapper: Wrapper) -> Self {
        Self {
            wrapper,
            copy_limit: None,
        }
    }

    /// Every choice is allowed; this is here so that all codecs' options are used alike.
    pub fn validate(&self) -> Result<()> {
        Ok(())
    }
}

/// Compresses a font with TrueType or CFF outlines.
pub fn compress(options: &Options, input: impl Read, output: impl Write) -> Result<()> {
    compress_with_warnings(options, input, output).map(drop)
}

/// As [`compress`], and gives a line for each kind of thing that the format had no place for.
pub fn compress_with_warnings(
    options: &Options,
    input: impl Read,
    output: impl Write,
) -> Result<Vec<String>> {
    let file = read_whole(input)?;
    if eot::is_eot(&file) {
        return Err(Error::Input(
            "the input is an Embedded OpenType file, not a plain font: decompress it first".into(),
        ));
    }
    let font = read_truetype(&file)?;
    let (blocks, warnings) = ctf::compact(&font)?;
    let packed = container::pack(&blocks, options.copy_limit)?;
    match options.wrapper {
        Wrapper::Mtx => write_whole(&packed, output),
        Wrapper::Eot => write_whole(&eot::wrap(&font, &packed), output),
    }?;
    Ok(warnings)
}

/// Restores the font in an `.mtx`, `.eot` or `.fntdata` file, told apart by content.
pub fn decompress(input: impl Read, output: impl Write) -> Result<()> {
    decompress_with_warnings(input, output).map(drop)
}

/// As [`decompress`], and gives a line for each kind of flaw that was mended.
pub fn decompress_with_warnings(input: impl Read, output: impl Write) -> Result<Vec<String>> {
    let file = read_whole(input)?;
    let payload = eot::unwrap(&file)?;
    if !payload.is_mtx {
        let font = read_truetype(&payload.bytes)?;
        match font.has_right_checksums() || font.has_only_cff_outlines() {
            true => write_whole(&payload.bytes, output),
            false => write_whole(&font.to_truetype(&[]), output),
        }?;
        return Ok(Vec::new());
    }
    let blocks = container::unpack(&payload)?;
    let (font, warnings) = ctf::expand(&blocks).map_err(|Damage(cause)| Error::Corrupt {
        codec: CODEC,
        offset: payload.offset,
        cause: format!("in the blocks that start there, {cause}"),
    })?;
    write_whole(&font, output).map(|()| warnings)
}

/// The three blocks in an `.mtx`, `.eot` or `.fntdata` file, each a file for
/// [`lzcomp`](crate::lzcomp): the tables, the pushed values and the instructions.
pub fn blocks(file: &[u8]) -> Result<[Vec<u8>; 3]> {
    let payload = eot::unwrap(file)?;
    if !payload.is_mtx {
        return Err(Error::Input(
            "the font in this Embedded OpenType file is not compressed, so it has no blocks".into(),
        ));
    }
    container::lzcomp_files(&payload)
}

fn read_truetype(file: &[u8]) -> Result<Font<'_>> {
    if let Some(kind) = sfnt::other_kind(file) {
        return Err(Error::Input(format!(
            "mtx holds only single TrueType and OpenType fonts, and this is {kind}"
        )));
    }
    Font::read(file).map_err(Damage::in_plain_font)
}

fn read_whole(input: impl Read) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    let mut input = input.take(MAX_FILE_BYTES + 1);
    if input.read_to_end(&mut file).map_err(Error::Read)? as u64 > MAX_FILE_BYTES {
        return Err(Error::Limit(format!(
            "the input is over {} MiB, too large for mtx, whose three blocks must each be under 16 MiB",
            MAX_FILE_BYTES >> 20
        )));
    }
    Ok(file)
}

fn write_whole(bytes: &[u8], mut output: impl Write) -> Result<()> {
    let written = output.write_all(bytes);
    written.and_then(|()| output.flush()).map_err(Error::Write)
}
