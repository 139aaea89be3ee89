//! Reads VCD.
//!
//! A checker must name the line of a fault and never guess. wellen's streaming reader panics on a
//! malformed value and skips the steps of a time that runs backwards, so it is not used here; the
//! tests hold this reader to wellen's results instead.

mod body;
mod codes;
mod header;
mod words;

use super::Opened;
use crate::Error;
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::Read;
use std::path::Path;

pub(super) fn open(path: &Path, file: impl Read + Send + 'static) -> Result<Opened, Error> {
    let text = DecodeReaderBytesBuilder::new()
        .utf8_passthru(true)
        .strip_bom(true)
        .build(file);
    let mut words = words::Words::new(path, Box::new(text));
    let header = header::read(&mut words)?;
    Ok(Opened {
        timescale: header.timescale,
        declarations: header.declarations,
        changes: Box::new(body::Body::new(words, header.codes, header.timescale)),
    })
}
