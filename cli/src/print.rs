//! Printing that never panics, as `println!` does when its reader has left.

use crate::program;
use anyhow::{Context, Result};
use serde::Serialize;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};

/// A line of a command's result, on standard output.
pub fn line(text: impl Display) -> Result<()> {
    result(|output| write!(output, "{text}"))
}

/// The one object that `--json` prints.
pub fn json(object: &impl Serialize) -> Result<()> {
    result(|output| Ok(serde_json::to_writer_pretty(output, object)?))
}

/// Writes to standard output, and ends the line. A closed pipe is no error.
fn result(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut output = BufWriter::new(io::stdout().lock());
    match write(&mut output)
        .and_then(|()| writeln!(output))
        .and_then(|()| output.flush())
    {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// A message, on standard error.
pub fn message(text: impl Display) {
    // There is nowhere left to report a failure of this.
    let _ = writeln!(io::stderr(), "{text}");
}

pub fn error(cause: impl Display) {
    message(format_args!("{}: {cause}", program::name()));
}

/// Something about a file that the user should know, though the command goes on.
pub fn warning(file: &str, text: &str) {
    error(format_args!("warning: {file}: {text}"));
}

/// A count with its thousands marked: `53,161`.
pub fn count(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", count(number / 1000), number % 1000),
    }
}

/// So many for each second: `48.2 million`.
pub fn rate(rate: f64) -> String {
    match rate >= 1e6 {
        true => format!("{:.1} million", rate / 1e6),
        false => count(rate as u64),
    }
}
