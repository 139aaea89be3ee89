//! Settles a file's format. Any bytes are valid raw doubles, so raw is what must not be assumed lightly.

use std::path::Path;

use encoding_rs::UTF_8;

use super::{Format, Options, npy, text};
use crate::{Error, Result};

/// How much of a file is looked at.
pub(super) const START_BYTES: u64 = 1 << 16;

const TEXT_EXTENSIONS: [&str; 5] = ["csv", "tsv", "tab", "txt", "text"];
/// Files that often hold doubles, but never as nothing but raw ones.
const CONTAINER_EXTENSIONS: [&str; 14] = [
    "npz", "xlsx", "xls", "ods", "parquet", "h5", "hdf5", "mat", "json", "zip", "gz", "bz2", "xz",
    "zst",
];

pub(super) fn format(options: &Options, path: Option<&Path>, start: &[u8]) -> Result<Format> {
    let format = match options.format {
        Some(format) => format,
        None => implied_format(options, path, start)?,
    };
    match format {
        Format::Raw if options.column.is_some() => Err(refusal("raw doubles have no --column")),
        Format::Raw | Format::Npy if options.decimal.is_some() => {
            Err(refusal("only a text file has a --decimal mark"))
        }
        _ => Ok(format),
    }
}

fn implied_format(options: &Options, path: Option<&Path>, start: &[u8]) -> Result<Format> {
    let extension = path.and_then(Path::extension).unwrap_or_default();
    let extension = extension.to_string_lossy().to_lowercase();
    if start.starts_with(npy::MAGIC) || extension == "npy" {
        Ok(Format::Npy)
    } else if CONTAINER_EXTENSIONS.contains(&&*extension) {
        Err(refusal(&format!(
            "a .{extension} file cannot be read as doubles: unpack it or save it as .npy or .csv, \
             or give --input-format raw to take its bytes as they are"
        )))
    } else if TEXT_EXTENSIONS.contains(&&*extension)
        || options.column.is_some()
        || options.decimal.is_some()
    {
        Ok(Format::Text)
    } else if !are_everyday_doubles(start) && looks_like_a_table(start) {
        Err(refusal(
            "the input looks like numbers in text, not raw doubles of 8 bytes: \
             give --input-format text, or --input-format raw to take its bytes as they are",
        ))
    } else {
        Ok(Format::Raw)
    }
}

fn refusal(cause: &str) -> Error {
    Error::Input(cause.to_owned())
}

/// Some doubles are printable (8.1 is `333333 @`), but no table has `?` or `@` as every eighth byte.
fn are_everyday_doubles(start: &[u8]) -> bool {
    let (doubles, rest) = start.as_chunks::<8>();
    let is_everyday = |double: &[u8; 8]| matches!(double[7] & 0x7f, b'?' | b'@');
    rest.is_empty() && doubles.iter().all(is_everyday)
}

fn looks_like_a_table(start: &[u8]) -> bool {
    // A byte-order mark overrides the encoding given.
    let text = text::unmarked_utf16(start).unwrap_or(UTF_8).decode(start).0;
    let count = |test: fn(&char) -> bool| text.chars().filter(test).count();
    let controls = count(|c| c.is_ascii_control() && !c.is_ascii_whitespace());
    let undecodable = count(|&c| c == char::REPLACEMENT_CHARACTER);
    // Hardly a double is without an odd byte, and a legacy code page has no control bytes.
    let lines_needed = if (controls + undecodable) * 16 < text.len() {
        1
    } else if controls == 0 {
        2
    } else {
        return false;
    };
    let is_boundary = |c: char| c.is_ascii_whitespace() || ",;|\"".contains(c);
    let has_number = |line: &&str| line.split(is_boundary).any(text::is_number);
    let mut numeric_lines = text.split(['\n', '\r']).filter(has_number);
    numeric_lines.nth(lines_needed - 1).is_some() && text.contains(|c| is_boundary(c) || c == '.')
}
