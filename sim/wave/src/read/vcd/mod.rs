//! Reads VCD.
//!
//! A checker must name the line of a fault and never guess. wellen's streaming reader panics on a
//! malformed value and skips the steps of a time that runs backwards, so it is not used here; the
//! tests hold this reader to wellen's results instead.

mod body;
mod codes;
mod header;
mod words;

use super::capture::Marks;
use super::format::Opened;
use super::input::Stream;
use crate::Error;
use std::path::Path;

pub(super) fn open(path: &Path, text: Stream) -> Result<Opened, Error> {
    let mut words = words::Words::new(path, text);
    let header = header::read(&mut words)?;
    let body = body::Body::new(words, header.codes, header.timescale);
    Ok(Opened {
        capture: Marks::find(&header.declarations, header.timescale),
        ..Opened::new(header.timescale, header.declarations, body)
    })
}
