//! `gatepress compress`.

use super::transcode::Files;
use crate::Status;
use crate::args::{CodecFlags, CodecName};
use crate::files::PlainFormat;
use anyhow::{Result, bail};
use gatepress_testbenches::{Codec, Direction};
use std::io::{self, IsTerminal};

/// Compress a file with a golden codec
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gatepress compress srank notes.txt -o notes.srank --coding hw-runs
  gatepress compress fpc --table-log2 16 < samples.f64 > samples.fpc
  gatepress compress mtx font.ttf -o font.eot")]
pub struct Args {
    /// The codec
    #[arg(value_parser = CodecName)]
    codec: Codec,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    format: PlainFormat,
    #[command(flatten)]
    flags: CodecFlags,
}

pub fn run(args: &Args) -> Result<Status> {
    let mut options = args.flags.options(args.codec)?;
    if let Some(path) = &args.files.output {
        options = args.codec.options_for_name(&options, path);
    }
    let options = args.codec.complete(&options)?;
    if args.files.output.is_none() && io::stdout().is_terminal() {
        bail!("compressed data would garble the terminal; name a file with -o, or use a pipe");
    }
    let input = args.format.open(args.codec, &args.files.input)?;
    args.files
        .transcode(args.codec, Direction::Encode, &options, &args.flags, input)
}
