//! Inputs, and outputs that appear whole or not at all. In both, `-` is the standard stream.

mod buffer;
mod folder;
mod input;
mod output;
mod plain;

pub use folder::Folder;
pub use input::Opened;
pub use output::Output;
pub use plain::PlainFormat;

use std::path::Path;

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A path for messages, on one line whatever it holds.
pub fn show(path: &Path) -> String {
    let escape = |c: char| {
        if c.is_control() {
            c.escape_default().to_string()
        } else {
            c.to_string()
        }
    };
    path.to_string_lossy().chars().map(escape).collect()
}
