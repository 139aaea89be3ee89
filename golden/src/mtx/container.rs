//! The `.mtx` file: a ten-byte header and three LZCOMP blocks.

use std::borrow::Cow;

use super::CODEC;
use crate::lzcomp::{self, MAX_BLOCK_BYTES, MIN_COPY_LIMIT, PRELOAD_BYTES};
use crate::{Error, Result};

const HEADER_BYTES: usize = 10;
const VERSION: u8 = 3;
/// Its blocks have no run-length flag.
const FIRST_VERSION: u8 = 1;
const MAX_FIELD: usize = (1 << 24) - 1;
const CONTENTS: [&str; 3] = ["tables", "pushed values", "instructions"];

/// The font data in a file, with any obfuscation undone.
pub(super) struct Payload<'a> {
    pub bytes: Cow<'a, [u8]>,
    /// Where it starts in the file.
    pub offset: u64,
    /// Whether it is MTX rather than a plain font.
    pub is_mtx: bool,
}

pub(super) fn is_known_version(version: u8) -> bool {
    (FIRST_VERSION..=VERSION).contains(&version)
}

pub(super) fn pack(blocks: &[Vec<u8>; 3], copy_limit: Option<u32>) -> Result<Vec<u8>> {
    let mut longest = 0;
    for (block, contents) in blocks.iter().zip(CONTENTS) {
        if block.len() > MAX_BLOCK_BYTES as usize {
            return Err(Error::Limit(format!(
                "the font's {contents} come to {} bytes, but an mtx block must be under 16 MiB",
                block.len()
            )));
        }
        longest = longest.max(block.len());
    }
    // Decoders size their history by this field, so it is no larger than it has to be.
    let wanted = copy_limit.map_or(MAX_FIELD, |limit| limit.max(MIN_COPY_LIMIT) as usize);
    let copy_limit = (longest + PRELOAD_BYTES).min(wanted).min(MAX_FIELD);
    let options = lzcomp::Options::new(Some(copy_limit as u32), true);
    let mut file = vec![VERSION; HEADER_BYTES];
    let mut starts = [0; 3];
    for (block, start) in blocks.iter().zip(&mut starts) {
        *start = file.len();
        lzcomp::compress(&options, &block[..], &mut file)?;
    }
    if starts[2] > MAX_FIELD {
        return Err(Error::Limit(
            "the font's first two blocks pack to 16 MiB or more, past mtx's offsets".into(),
        ));
    }
    for (field, value) in file[1..]
        .chunks_mut(3)
        .zip([copy_limit, starts[1], starts[2]])
    {
        field.copy_from_slice(&(value as u32).to_be_bytes()[1..]);
    }
    Ok(file)
}

pub(super) fn unpack(payload: &Payload) -> Result<[Vec<u8>; 3]> {
    let bounds = block_bounds(payload)?;
    let mut blocks = [const { Vec::new() }; 3];
    for (index, plain) in blocks.iter_mut().enumerate() {
        let packed = &payload.bytes[bounds[index]..bounds[index + 1]];
        let dialect = lzcomp::Dialect::new(u32::MAX, payload.bytes[0] == FIRST_VERSION);
        let result = dialect.decompress(packed, plain);
        result.map_err(|error| locate(error, index, payload.offset + bounds[index] as u64))?;
    }
    Ok(blocks)
}

/// The blocks as they stand, except that version 1's are packed anew to gain their flag.
pub(super) fn lzcomp_files(payload: &Payload) -> Result<[Vec<u8>; 3]> {
    let bounds = block_bounds(payload)?;
    let mut files = [0, 1, 2].map(|index| payload.bytes[bounds[index]..bounds[index + 1]].to_vec());
    if payload.bytes[0] == FIRST_VERSION {
        for (file, plain) in files.iter_mut().zip(unpack(payload)?) {
            file.clear();
            lzcomp::compress(&lzcomp::Options::new(None, false), &plain[..], file)?;
        }
    }
    Ok(files)
}

/// Where each block starts, and where the last one ends.
fn block_bounds(payload: &Payload) -> Result<[usize; 4]> {
    let bytes = &payload.bytes;
    let truncated = |inside| Error::Truncated {
        codec: CODEC,
        offset: payload.offset + bytes.len() as u64,
        inside,
    };
    let corrupt = |at: u64, cause| Error::Corrupt {
        codec: CODEC,
        offset: payload.offset + at,
        cause,
    };
    let header: &[u8; HEADER_BYTES] = bytes.first_chunk().ok_or_else(|| truncated("the header"))?;
    let field = |at: usize| u32::from_be_bytes([0, header[at], header[at + 1], header[at + 2]]);
    let bounds = [
        HEADER_BYTES,
        field(4) as usize,
        field(7) as usize,
        bytes.len(),
    ];
    if !is_known_version(header[0]) {
        Err(corrupt(0, format!("version {} is unknown", header[0])))
    } else if !bounds[..3].is_sorted() {
        Err(corrupt(4, "the blocks' offsets are out of order".into()))
    } else if !bounds.is_sorted() {
        Err(truncated("its first two blocks"))
    } else {
        Ok(bounds)
    }
}

/// Restates a block's error in terms of the whole file.
fn locate(error: Error, index: usize, start: u64) -> Error {
    let (offset, cause) = match error {
        Error::Truncated { offset, .. } if index == 2 => {
            return Error::Truncated {
                codec: CODEC,
                offset: start + offset,
                inside: "the third block",
            };
        }
        Error::Truncated { offset, inside, .. } => {
            (offset, format!("the data ends inside {inside}"))
        }
        Error::Corrupt { offset, cause, .. } => (offset, cause),
        other => return other,
    };
    Error::Corrupt {
        codec: CODEC,
        offset: start + offset,
        cause: format!("in block {}, {cause}", index + 1),
    }
}
