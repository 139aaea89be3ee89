//! `gatepress vectors`.

use crate::args::{CoreFlags, CoreName, FrameSize, MaxOutput, parse_chance, shell_word};
use crate::files::{Folder, PlainFormat, show};
use crate::progress::Progress;
use crate::{Status, print};
use anyhow::{Context, Result, bail};
use gatepress_testbenches::{CoreKind, Vectors};
use serde_json::json;
use std::io;
use std::path::PathBuf;

/// Write golden vectors and a self-checking testbench, which run without gatepress
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gatepress vectors srank-enc -o vectors && sh vectors/run.sh icarus
  gatepress vectors fpc-dec a.fpc b.fpc -o vectors && sh vectors/run.sh verilator +seed=7")]
pub struct Args {
    /// The core
    #[arg(value_parser = CoreName)]
    core: CoreKind,
    /// The files to send, one frame each [default: the core's built-in corner cases]
    #[arg(value_name = "IN")]
    inputs: Vec<PathBuf>,
    /// The folder to write
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Keep a file that the golden codec refuses, as a frame that must end with tuser
    #[arg(long)]
    allow_bad: bool,
    /// The testbench's chance of a pause on each side in each cycle, to the nearest percent
    #[arg(long, value_name = "P", default_value_t = 0.3, value_parser = parse_chance, allow_negative_numbers = true)]
    stall: f64,
    /// Seeds the testbench's pauses
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u32,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    frame_size: FrameSize,
    #[command(flatten)]
    max_output: MaxOutput,
    #[command(flatten)]
    format: PlainFormat,
    #[command(flatten)]
    flags: CoreFlags,
}

pub fn run(args: &Args) -> Result<Status> {
    let (given, shape) = (args.flags.options(args.core.codec())?, args.flags.shape()?);
    let frame_size = args.frame_size.bytes;
    if frame_size.is_some() && args.inputs.is_empty() {
        bail!("--frame-size needs files to cut; the built-in corner cases have their own sizes");
    }
    let (core, frames) = args
        .format
        .frames(args.core, &given, &args.inputs, frame_size)?;
    let core = core.shaped(shape)?;
    let inputs = Vec::from_iter(frames.iter());
    let progress = Progress::spinner(format!("vectors for {}", args.core));
    let vectors = Vectors::new(&core, &inputs, args.max_output.bytes)?
        .pauses(args.seed, (100.0 * args.stall).round() as u32);
    for frame in vectors.frames() {
        if let Some(reason) = &frame.bad
            && !(args.allow_bad || inputs.is_empty())
        {
            bail!(
                "{}: {reason} (--allow-bad keeps it as a bad frame)",
                frame.input.name()
            );
        }
    }

    let read_files = Vec::from_iter(args.inputs.iter().cloned().chain(args.flags.files()));
    let mut folder = Folder::create(&args.output, &read_files)?;
    for content in vectors.files()? {
        let file = folder.file(content.name())?;
        let copied = content
            .open()
            .and_then(|mut bytes| io::copy(&mut bytes, file));
        copied.with_context(|| format!("cannot write {}", file.name()))?;
    }
    let files = folder.commit()?;
    drop(progress);

    let frames = vectors.frames().len();
    if args.json {
        print::json(&json!({
            "core": args.core.to_string(),
            "options": core.options(),
            "shape": core.shape(),
            "frames": frames,
            "files": files,
        }))?;
    } else {
        let script = shell_word(&show(&args.output.join("run.sh")));
        let plural = if frames == 1 { "" } else { "s" };
        print::line(format_args!(
            "{frames} frame{plural} for {core}\n  to run: sh {script} icarus (or verilator)"
        ))?;
    }
    Ok(Status::Success)
}
