//! Settles a file's format. Any bytes are valid raw doubles, so raw is what must not be assumed lightly.

use std::path::Path;

use super::{Format, Options, containers, npy, text};
use crate::{Error, Result};

/// How much of a file is looked at.
pub(super) const START_BYTES: u64 = 1 << 16;

const TEXT_EXTENSIONS: [&str; 5] = ["csv", "tsv", "tab", "txt", "text"];
/// Files that often hold doubles, but never as nothing but raw ones.
const CONTAINER_EXTENSIONS: [&str; 14] = [
    "npz", "xlsx", "xls", "ods", "parquet", "h5", "hdf5", "mat", "json", "zip", "gz", "bz2", "xz",
    "zst",
];

const IS_TEXT: &str = "the input looks like numbers in text, not raw doubles of 8 bytes: \
    give --input-format text, or --input-format raw to take its bytes as they are";

pub(super) fn format(options: &Options, path: Option<&Path>, start: &[u8]) -> Result<Format> {
    let format = match options.format {
        Some(format) => format,
        None => implied_format(options, path, start)?,
    };
    if options.all_columns && options.column.is_some() {
        return Err(refusal("give --column or --all-columns, not both"));
    }
    match (format, options.text_flag()) {
        (Format::Raw, _) if options.column.is_some() => {
            Err(refusal("raw doubles have no --column"))
        }
        (Format::Raw | Format::Npy, Some(flag)) => {
            Err(refusal(&format!("{flag} is only for a text file")))
        }
        _ => Ok(format),
    }
}

fn implied_format(options: &Options, path: Option<&Path>, start: &[u8]) -> Result<Format> {
    let extension = path.and_then(Path::extension).unwrap_or_default();
    let extension = extension.to_string_lossy().to_lowercase();
    let asks_for_text =
        options.column.is_some() || options.all_columns || options.text_flag().is_some();
    let not_doubles = |kind: &str| {
        Err(refusal(&format!(
            "{kind} cannot be read as doubles: unpack it or save it as .npy or .csv, \
             or give --input-format raw to take its bytes as they are"
        )))
    };
    if start.starts_with(npy::MAGIC) {
        Ok(Format::Npy)
    } else if let Some(kind) = containers::kind(start) {
        not_doubles(kind)
    } else if extension == "npy" {
        Ok(Format::Npy)
    } else if TEXT_EXTENSIONS.contains(&&*extension) {
        Ok(Format::Text)
    } else if text::is_list(start) && !asks_for_text {
        Err(refusal(IS_TEXT))
    } else if CONTAINER_EXTENSIONS.contains(&&*extension) {
        not_doubles(&format!("a .{extension} file"))
    } else if asks_for_text {
        Ok(Format::Text)
    } else if are_everyday_doubles(start) {
        Ok(Format::Raw)
    } else if let Some(kind) = containers::markup_kind(&text::decode_start(start)) {
        not_doubles(kind)
    } else if looks_like_a_table(start) {
        Err(refusal(IS_TEXT))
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
    let text = text::decode_start(start);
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
    let is_boundary = |c: char| c.is_ascii_whitespace() || ",;|\"[]".contains(c);
    let has_number = |line: &&str| line.split(is_boundary).any(text::is_number);
    let mut numeric_lines = text.split(['\n', '\r']).filter(has_number);
    numeric_lines.nth(lines_needed - 1).is_some() && text.contains(|c| is_boundary(c) || c == '.')
}
