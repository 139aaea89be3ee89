//! `gatepress decompress`.

use super::transcode::Files;
use crate::Status;
use crate::args::{CodecFlags, CodecName};
use crate::files::Opened;
use anyhow::Result;
use gatepress_testbenches::{Codec, Direction};

/// Decompress a file with a golden codec
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gatepress decompress srank notes.srank -o notes.txt
  gatepress decompress ahuff --symbols 307 codes.ahuff -o codes.u16

What a file's header records is taken from there. Files of ahuff and arith have none, so give those
codecs the options that compressed them.")]
pub struct Args {
    /// The codec
    #[arg(value_parser = CodecName)]
    codec: Codec,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    flags: CodecFlags,
}

pub fn run(args: &Args) -> Result<Status> {
    let options = args.codec.complete(&args.flags.options(args.codec)?)?;
    let input = Opened::raw(&args.files.input)?;
    args.files
        .transcode(args.codec, Direction::Decode, &options, &args.flags, input)
}
