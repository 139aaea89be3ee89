//! `gatepress wave check`.

use crate::args::{CoreFlags, CoreName};
use crate::files::{Output, show};
use crate::progress::Progress;
use crate::{Status, print};
use anyhow::{Context, Result, bail, ensure};
use gatepress_testbenches::{CoreKind, DumpCheck, DumpFailure, DumpReport, DumpSkip, Vectors};
use serde_json::{Value, json};
use std::io::Write;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

/// Check a core's run in a waveform against the golden codec, or against vectors
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gatepress wave check run.vcd --core srank-enc --coding hw --svg fault.svg
  gatepress wave check soc.fst --core fpc-dec --scope soc.unpack --map 'rst=!rst_n'
  gatepress wave check iladata.csv --core ahuff-enc --map s_axis_=in_ --map m_axis_=out_ --frames 3
  gatepress wave check vectors/wave.vcd --vectors vectors

Give the options and the shape that the core was built with. A decoder takes the others from its frames' headers.")]
pub struct Args {
    /// The waveform, as VCD, FST, GHW or the CSV of Vivado's logic analyser, gzipped or not; - is standard input
    dump: PathBuf,
    /// The core whose ports it holds
    #[arg(long, value_parser = CoreName, required_unless_present = "vectors")]
    core: Option<CoreKind>,
    /// Compare with this folder from `gatepress vectors`, which also gives the core and its options
    #[arg(long, value_name = "DIR")]
    vectors: Option<PathBuf>,
    /// The scope that holds the ports, such as tb.dut
    #[arg(long, value_name = "NAME")]
    scope: Option<String>,
    /// A port's signal, if its name differs; !SIGNAL inverts it, a number ties it off, and s_axis_=in_ maps a prefix; may be repeated
    #[arg(long, value_name = "PORT=SIGNAL", value_parser = parse_mapping)]
    map: Vec<(String, String)>,
    /// Judge nothing before this time: a count of the dump's ticks, or with a unit as in 1.5us
    #[arg(long, value_name = "TIME")]
    from: Option<String>,
    /// Stop after this many right frames, and fail if there are fewer
    #[arg(long, value_name = "N")]
    frames: Option<NonZeroU64>,
    /// How many cycles without a beat count as a hang [default: as many as in sim]
    #[arg(long, value_name = "CYCLES")]
    patience: Option<NonZeroU64>,
    /// Draw the cycles around the fault, or else around the end of the first frame
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: CoreFlags,
}

pub fn run(args: &Args) -> Result<Status> {
    let vectors = args
        .vectors
        .as_deref()
        .map(|folder| open_vectors(args, folder));
    let vectors = vectors.transpose()?;
    let mut check = match (&vectors, args.core) {
        (Some(vectors), _) => DumpCheck::against(vectors),
        (None, Some(kind)) => {
            DumpCheck::new(kind, &args.flags.options(kind.codec())?)?.shaped(args.flags.shape()?)?
        }
        (None, None) => bail!("--core or --vectors is needed"),
    };
    if let Some(scope) = &args.scope {
        check = check.scope(scope);
    }
    for (port, signal) in &args.map {
        check = check.map(port, signal);
    }
    if let Some(time) = &args.from {
        check = check.from(time);
    }
    if let Some(frames) = args.frames {
        check = check.frames(frames);
    }
    if let Some(cycles) = args.patience {
        check = check.patience(cycles);
    }
    let read_files = Vec::from_iter(args.flags.files().chain([args.dump.clone()]));
    let svg = args
        .svg
        .as_ref()
        .map(|path| Output::create(path, &read_files));
    let svg = svg.transpose()?;
    let stdout_is_taken = svg.as_ref().is_some_and(Output::is_stdout);
    ensure!(
        !(args.json && stdout_is_taken),
        "--json needs standard output to itself"
    );

    let progress = Progress::spinner(format!("checking {}", show(&args.dump)));
    let report = check.always_draw(svg.is_some()).run(&args.dump)?;
    drop(progress);
    if let Some(mut svg) = svg {
        let picture = report.picture.as_ref();
        let picture = picture.context("--svg reads the dump twice, so it cannot be a pipe")?;
        let written = svg.write_all(picture.svg().as_bytes());
        written.with_context(|| format!("cannot write {}", svg.name()))?;
        svg.commit()?;
    }

    if !report.matches() {
        print::message(&report);
    }
    if args.json {
        print::json(&to_json(&report))?;
    } else if !stdout_is_taken {
        match &report.failure {
            None => print::line(&report)?,
            Some(failure) => print::line(format_args!("FAIL: frame {}", failure.frame))?,
        }
    }
    Ok(super::status(report.matches()))
}

/// Refuses vectors for another core or other options than those given.
fn open_vectors(args: &Args, folder: &Path) -> Result<Vectors> {
    let vectors = Vectors::open(folder)?;
    let core = vectors.core();
    let given = args.flags.options(core.kind().codec());
    let agrees = args.core.is_none_or(|kind| kind == core.kind())
        && given?
            .iter()
            .all(|(name, value)| core.options().get(name) == Some(value))
        && (args.flags.shape()?.given()).all(|flag| core.shape().given().any(|own| own == flag));
    ensure!(agrees, "the vectors in {} are for {core}", show(folder));
    Ok(vectors)
}

fn parse_mapping(text: &str) -> Result<(String, String)> {
    match text.split_once('=') {
        Some((port, signal)) if !signal.is_empty() => Ok((port.to_owned(), signal.to_owned())),
        _ => bail!("it must be a port and a signal, such as clk=tb.aclk"),
    }
}

fn to_json(report: &DumpReport) -> Value {
    json!({
        "core": report.core.kind().to_string(),
        "options": report.core.options(),
        "shape": report.core.shape(),
        "scope": report.scope,
        "signals": Value::from_iter(report.signals.iter().cloned()),
        "match": report.matches(),
        "frames": report.frames,
        "bad_frames": report.bad_frames,
        "reset_frames": report.reset_frames,
        "input_bytes": report.input_bytes,
        "output_bytes": report.output_bytes,
        "cycles": report.cycles,
        "failure": report.failure.as_ref().map(failure_json),
        "skipped": Vec::from_iter(report.skipped.iter().map(skip_json)),
        "notes": report.notes,
    })
}

fn skip_json(skip: &DumpSkip) -> Value {
    json!({
        "kind": skip.kind,
        "frames": skip.frames,
        "first_cycle": skip.cycles.as_ref().map(|cycles| cycles.start()),
        "last_cycle": skip.cycles.as_ref().map(|cycles| cycles.end()),
        "message": skip.message,
    })
}

fn failure_json(failure: &DumpFailure) -> Value {
    let mut object = json!({
        "kind": failure.cause.kind(),
        "frame": failure.frame,
        "cycle": failure.cycle,
        "time": failure.time,
        "message": failure.cause.to_string(),
    });
    if let Some(mismatch) = failure.cause.mismatch() {
        object["difference"] = json!(mismatch.difference);
        object["token"] = json!(mismatch.token);
    }
    object
}
