//! `gatepress synth`.

use crate::args::{CoreFlags, CoreName};
use crate::files::Folder;
use crate::progress::Progress;
use crate::{Status, print};
use anyhow::{Context, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use gatepress_testbenches::synth::{Report, Synthesis, Target};
use gatepress_testbenches::{CoreKind, Options, Shape};
use serde::Serialize;
use std::fs;
use std::path::{Path, PathBuf};

/// Measure a core's area and clock rate on an FPGA, with Yosys and nextpnr
#[derive(clap::Args)]
#[command(after_help = "Example:
  gatepress synth srank-enc --coding hw-runs --contexts-log2 12 -o logs")]
pub struct Args {
    /// The core
    #[arg(value_parser = CoreName)]
    core: CoreKind,
    /// The FPGA family; xilinx is synthesized but not routed
    #[arg(long, default_value_t, value_parser = target_names())]
    target: Target,
    /// The seed for placing
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(..1 << 31))]
    seed: u32,
    /// Stop after Yosys: cell counts, but no clock rate
    #[arg(long)]
    no_route: bool,
    /// Keep the logs, the netlist and the whole critical path in this folder
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: CoreFlags,
}

#[derive(Serialize)]
struct Summary<'a> {
    core: String,
    options: &'a Options,
    shape: &'a Shape,
    #[serde(flatten)]
    report: &'a Report,
    files: Vec<String>,
}

pub(super) fn target_names() -> impl TypedValueParser<Value = Target> {
    PossibleValuesParser::new(Target::ALL.iter().map(|target| target.name()))
        .try_map(|name| name.parse::<Target>())
}

pub fn run(args: &Args) -> Result<Status> {
    let core = args.flags.core(args.core)?;
    let inputs = Vec::from_iter(args.flags.files());
    // Made first, so that a bad path is refused before the long wait.
    let folder = args
        .output
        .as_ref()
        .map(|path| Folder::create(path, &inputs))
        .transpose()?;
    let scratch = tempfile::tempdir().context("cannot make a temporary folder")?;

    let progress = Progress::new("elaborating", None, "{spinner} {msg}, {elapsed}");
    let show = |stage: &str| progress.set_message(format!("{stage} {}", args.core));
    let synthesis = Synthesis::new(&core, args.target)?
        .seed(args.seed)
        .progress(&show);
    let outcome = match args.no_route {
        true => synthesis.synthesize(scratch.path()),
        false => synthesis.run(scratch.path()),
    };
    progress.finish_and_clear();

    // The logs of a failed run are kept too, since they explain it.
    let files = folder
        .map(|folder| keep(scratch.path(), folder))
        .transpose();
    let (report, files) = (outcome?, files?.unwrap_or_default());
    if args.json {
        print::json(&Summary {
            core: args.core.to_string(),
            options: core.options(),
            shape: core.shape(),
            report: &report,
            files,
        })?;
    } else {
        print::line(format!("{core}\n{report}").trim_end())?;
        if !files.is_empty() {
            print::line(format_args!(
                "  {:15}{}",
                "kept",
                files.join(&format!("\n{:17}", ""))
            ))?;
        }
    }
    Ok(Status::Success)
}

fn keep(scratch: &Path, mut folder: Folder) -> Result<Vec<String>> {
    let mut entries = fs::read_dir(scratch)?.collect::<Result<Vec<_>, _>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries.iter().filter(|entry| entry.path().is_file()) {
        folder.write(
            &entry.file_name().to_string_lossy(),
            fs::read(entry.path())?,
        )?;
    }
    folder.commit()
}
