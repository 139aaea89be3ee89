//! `gatepress sweep`.

use super::synth::target_names;
use crate::args::{CodecFlags, CodecName, FrameSize};
use crate::files::{Folder, PlainFormat};
use crate::progress::Progress;
use crate::{Status, print};
use anyhow::{Context, Result};
use gatepress_testbenches::sweep::{Error, Results, Stage, Sweep};
use gatepress_testbenches::synth::Target;
use gatepress_testbenches::{Codec, CoreKind, Direction};
use serde::Serialize;
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// Compare a codec's table sizes, orders and codings on your own data
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gatepress sweep srank notes.txt README.md -o sweep
  gatepress sweep srank notes.txt --frame-size 1504 --order 3 -o sweep
  gatepress sweep srank notes.txt --coding hw,hw-runs --contexts-log2 11..13 --order 3 --synth -o sweep

Here a codec's option takes a list or a range. Sizes, orders and codings not given take all their values.")]
pub struct Args {
    /// The codec
    #[arg(value_parser = CodecName)]
    codec: Codec,
    /// The plain files, each compressed on its own; - is standard input
    #[arg(value_name = "IN", required = true)]
    inputs: Vec<PathBuf>,
    /// The folder for sweep.html, sweep.csv and sweep.svg
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Give the memory, area and speed of the decoder core, not the encoder
    #[arg(long)]
    decoder: bool,
    /// Add each choice's routed area and speed, which takes a minute or so apiece
    #[arg(long)]
    synth: bool,
    /// The FPGA family for --synth; xilinx is synthesized but not routed
    #[arg(long, default_value_t, value_parser = target_names(), requires = "synth")]
    target: Target,
    /// How many choices to work on at a time [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    frame_size: FrameSize,
    #[command(flatten)]
    format: PlainFormat,
    #[command(flatten)]
    flags: CodecFlags,
}

#[derive(Serialize)]
struct Summary<'a> {
    codec: &'a str,
    #[serde(flatten)]
    results: &'a Results,
    files: Vec<String>,
}

pub fn run(args: &Args) -> Result<Status> {
    let codec = args.codec;
    let encoder = CoreKind::of(codec, Direction::Encode).filter(|_| !args.decoder);
    let kind = encoder.or(CoreKind::of(codec, Direction::Decode));
    let kind =
        kind.with_context(|| format!("{codec} has no cores, so it has no sizes to sweep"))?;
    let mut sweep = Sweep::new(kind).jobs(args.jobs.map_or(0, NonZeroUsize::get));
    for (name, values) in args.flags.words() {
        sweep = sweep.option(name, values)?;
    }
    sweep = sweep.or_decoder();
    if let Some(bytes) = args.frame_size.bytes {
        sweep = sweep.frame_size(bytes);
    }
    if args.synth {
        sweep = sweep.synth(args.target);
    }
    let open = |path: &PathBuf| args.format.open(codec, path)?.into_input();
    let inputs = args.inputs.iter().map(open).collect::<Result<Vec<_>>>()?;
    // Made first, so that a bad path is refused before the long wait.
    let read_files = Vec::from_iter(args.inputs.iter().cloned().chain(args.flags.files()));
    let mut folder = Folder::create(&args.output, &read_files)?;

    let progress = Progress::new("", None, "{msg} {wide_bar} {percent}%, {elapsed}");
    let show = |stage: Stage, done, total| {
        if done == 0 {
            progress.set_message(format!("{stage:?}").to_lowercase());
            progress.set_length(total);
        }
        progress.set_position(done);
    };
    let results = sweep.progress(&show).run(&inputs);
    progress.finish_and_clear();
    let results = match results {
        Err(Error::Mismatch(failure)) => {
            print::message(failure);
            return Ok(Status::Difference);
        }
        results => results?,
    };

    let mut csv = Vec::new();
    results.write_csv(&mut csv)?;
    folder.write("sweep.html", results.html())?;
    folder.write("sweep.csv", csv)?;
    folder.write("sweep.svg", results.svg())?;
    let files = folder.commit()?;
    if args.json {
        print::json(&Summary {
            codec: codec.name(),
            results: &results,
            files,
        })?;
    } else {
        print::line(format_args!("{results}\n\n{}", files.join("\n")))?;
    }
    Ok(Status::Success)
}
