//! The Embedded OpenType wrapper of `.eot` and `.fntdata` files. Its fields are little-endian.

use super::CODEC;
use super::container::{self, Payload};
use super::description;
use super::sfnt::{self, Font};
use crate::{Error, Result};

const MAGIC: [u8; 2] = 0x504c_u16.to_le_bytes();
const MAGIC_OFFSET: usize = 34;
/// The header up to its first name.
const FIXED_HEADER_BYTES: usize = 82;
const WRITTEN_VERSION: u32 = 0x2_0001;
const VERSIONS: [u32; 4] = [0x1_0000, 0x2_0000, WRITTEN_VERSION, 0x2_0002];
const FLAG_MTX: u32 = 0x4;
const FLAG_XOR: u32 = 0x1000_0000;
const XOR_KEY: u8 = 0x50;
const DEFAULT_CHARSET: u8 = 1;

/// The file's size, the font data's size, the version and the flags, if the file opens as an EOT.
fn opening_words(file: &[u8]) -> Option<[u32; 4]> {
    let words: &[[u8; 4]; 4] = file.as_chunks().0.first_chunk()?;
    let words = words.map(u32::from_le_bytes);
    // One `.mtx` in 65536 has the magic number by chance, so the version must fit too.
    let magic = file.get(MAGIC_OFFSET..MAGIC_OFFSET + 2);
    (VERSIONS.contains(&words[2]) && magic == Some(&MAGIC)).then_some(words)
}

pub(super) fn is_eot(file: &[u8]) -> bool {
    opening_words(file).is_some()
}

/// The font data of an Embedded OpenType file, or the whole of a bare `.mtx`.
pub(super) fn unwrap(file: &[u8]) -> Result<Payload<'_>> {
    let Some([file_size, data_size, _, flags]) = opening_words(file) else {
        return bare(file);
    };
    let corrupt = |offset, cause: &str| Error::Corrupt {
        codec: CODEC,
        offset,
        cause: cause.into(),
    };
    let start = file_size.saturating_sub(data_size) as usize;
    if start < FIXED_HEADER_BYTES {
        return Err(corrupt(
            4,
            "the font data's size leaves no room for the header",
        ));
    }
    let data = file
        .get(start..file_size as usize)
        .ok_or(Error::Truncated {
            codec: CODEC,
            offset: file.len() as u64,
            inside: "the Embedded OpenType file",
        })?;
    if file[file_size as usize..].iter().any(|&byte| byte != 0) {
        return Err(corrupt(file_size.into(), "more data follows the font"));
    }
    Ok(Payload {
        bytes: match flags & FLAG_XOR {
            0 => data.into(),
            _ => data.iter().map(|byte| byte ^ XOR_KEY).collect(),
        },
        offset: start as u64,
        is_mtx: flags & FLAG_MTX != 0,
    })
}

fn bare(file: &[u8]) -> Result<Payload<'_>> {
    if !file
        .first()
        .is_some_and(|&v| container::is_known_version(v))
    {
        let kind = sfnt::other_kind(file).unwrap_or("a plain TrueType or OpenType font");
        return Err(Error::Input(format!(
            "the input is no .mtx, .eot or .fntdata file: it is {kind}"
        )));
    }
    Ok(Payload {
        bytes: file.into(),
        offset: 0,
        is_mtx: true,
    })
}

/// Puts `mtx` behind a header that describes `font`.
pub(super) fn wrap(font: &Font, mtx: &[u8]) -> Vec<u8> {
    let traits = description::traits(font);
    let mut description = [
        &traits.panose[..],
        &[DEFAULT_CHARSET, traits.is_italic.into()],
        &u32::from(traits.weight).to_le_bytes(),
        &traits.embedding_rights.to_le_bytes(),
        &MAGIC,
        traits.ranges.map(u32::to_le_bytes).as_flattened(),
        &font.checksum_adjustment().to_le_bytes(),
        &[0; 16],
    ]
    .concat();
    // The last string is the list of sites that may use the font; empty allows all.
    for text in description::names(font).iter().chain([&String::new()]) {
        let units = text.encode_utf16().take(usize::from(u16::MAX / 2));
        let bytes: Vec<u8> = units.flat_map(u16::to_le_bytes).collect();
        description.extend([0, 0]);
        description.extend((bytes.len() as u16).to_le_bytes());
        description.extend(bytes);
    }
    let file_size = 16 + description.len() + mtx.len();
    let opening = [
        file_size as u32,
        mtx.len() as u32,
        WRITTEN_VERSION,
        FLAG_MTX,
    ];
    [
        opening.map(u32::to_le_bytes).as_flattened(),
        &description,
        mtx,
    ]
    .concat()
}
