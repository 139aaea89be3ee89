//! Arguments that several commands share.

mod codec_flags;
mod core_flags;
mod names;
mod numbers;
mod size;

pub use codec_flags::CodecFlags;
pub use core_flags::CoreFlags;
pub use names::{CodecName, CoreName};
pub use numbers::{parse_chance, parse_count, parse_cycles};
pub use size::{FrameSize, MaxOutput};

use crate::{Status, print};
use anyhow::{Result, bail};
use clap::error::ErrorKind;

/// Prints the help or version that was asked for, or makes one line of a usage error.
pub fn explain(error: &clap::Error) -> Result<Status> {
    if !error.use_stderr() {
        // Only a closed pipe can stop this.
        let _ = error.print();
        return Ok(Status::Success);
    }
    let text = error.render().to_string();
    if error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        print::message(text.trim_end());
        return Ok(Status::Refused);
    }
    let paragraphs = text.trim_start_matches("error: ").split("\n\n");
    let causes = paragraphs
        .filter(|paragraph| !paragraph.starts_with("Usage:") && !paragraph.starts_with("For more"))
        .map(|paragraph| Vec::from_iter(paragraph.split_whitespace()).join(" "));
    bail!(Vec::from_iter(causes).join("; "))
}

/// A word as a POSIX shell must be given it.
pub fn shell_word(word: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./=+:,@".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.to_owned();
    }
    format!("'{}'", word.replace('\'', r"'\''"))
}
