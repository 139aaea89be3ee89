//! `gatepress sim`.

pub(super) mod engine;
mod report;
mod wave;

use crate::args::{CoreFlags, CoreName, FrameSize, MaxOutput, parse_chance};
use crate::files::{Output, PlainFormat};
use crate::progress::Progress;
use crate::{Status, print};
use anyhow::{Result, anyhow, ensure};
use engine::{EngineArgs, Engines, Start};
use gatepress_engine::stream::{Ending, Traffic};
use gatepress_testbenches::{
    Core, CoreKind, Error, Frames, Outcome, Recording, Report, Simulation,
};
use report::Summary;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use wave::WaveArgs;

/// With pauses, so many of the beats for a core that packs its input have holes.
const SPARSE_BEATS: f64 = 0.125;

/// Run a core on files, and check it against the golden codec
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gatepress sim srank-enc README.md
  gatepress sim srank-dec README.md --frame-size 1504
  gatepress sim fpc-dec a.fpc b.fpc --stall 0.3 --seed 7 --json
  gatepress sim srank-enc README.md --wave run.fst --signals 'm_axis_*' --cycles 33000..33100
  gatepress sim ahuff-enc notes.txt --rtl my_core.v --top my_core --engine icarus

A decoder takes the options not given from its files' headers.")]
pub struct Args {
    /// The core
    #[arg(value_parser = CoreName)]
    core: CoreKind,
    /// The files to send, back to back, one frame each; - is standard input
    #[arg(value_name = "IN", required = true)]
    inputs: Vec<PathBuf>,
    /// Write the core's output, frame after frame, if every frame is good and matches
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The chance of a pause on each side in each cycle
    #[arg(long, value_name = "P", default_value_t = 0.0, value_parser = parse_chance, allow_negative_numbers = true)]
    stall: f64,
    /// Seeds the pauses, and the garbage on idle inputs
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// More of the traffic, as regress names it, such as bursts=both,ending=empty,short=0.1,reset=90+400
    #[arg(long, value_name = "SETTINGS", value_parser = parse_traffic)]
    traffic: Option<String>,
    /// What registers and memories hold before the reset; only icarus has unknown values
    #[arg(long, value_enum, value_name = "STATE", default_value_t = Start::Zero)]
    power_up: Start,
    /// Run each file as a simulation of its own, this many at a time
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Write a JUnit report, with one test case for each file
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    frame_size: FrameSize,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    wave: WaveArgs,
    #[command(flatten)]
    max_output: MaxOutput,
    #[command(flatten)]
    format: PlainFormat,
    #[command(flatten)]
    flags: CoreFlags,
}

fn parse_traffic(text: &str) -> Result<String, String> {
    Traffic::default().with_spelling(text)?;
    Ok(text.to_owned())
}

pub fn run(args: &Args) -> Result<Status> {
    let (given, shape) = (args.flags.options(args.core.codec())?, args.flags.shape()?);
    let frame_size = args.frame_size.bytes;
    let (core, frames) = args
        .format
        .frames(args.core, &given, &args.inputs, frame_size)?;
    let core = core.shaped(shape)?;

    let read_files = [
        &args.inputs[..],
        &args.engine.rtl,
        &Vec::from_iter(args.flags.files()),
    ]
    .concat();
    let create = |path: &Option<PathBuf>| {
        path.as_ref()
            .map(|path| Output::create(path, &read_files))
            .transpose()
    };
    let (mut output, mut junit) = (create(&args.output)?, create(&args.junit)?);
    let top = args.engine.top.clone();
    let recording = args.wave.recording(&top.unwrap_or_else(|| core.module()))?;
    let mut wave = create(&args.wave.wave)?;
    let outputs = Vec::from_iter(output.iter().chain(&junit).chain(&wave));
    for (index, output) in outputs.iter().enumerate() {
        ensure!(
            !outputs[..index]
                .iter()
                .any(|other| output.collides_with(other)),
            "{} is named as two outputs",
            output.name()
        );
    }
    let stdout_is_taken = outputs.into_iter().any(Output::is_stdout);
    ensure!(
        !(args.json && stdout_is_taken),
        "--json needs standard output to itself"
    );

    let power_up = args.power_up.with_seed(args.seed);
    let engines = Engines::new(&args.engine, &core, power_up, recording.as_ref())?;
    let recorded = recording.as_ref().zip(wave.as_mut());
    let report = simulate(args, &core, &engines, &frames, output.as_mut(), recorded)?;
    let mut status = status_of(&report);
    if let Some(first) = args.wave.cycles.as_ref().map(|cycles| *cycles.start())
        && first >= report.total_cycles
    {
        let last = report.total_cycles - 1;
        print::error(format_args!(
            "--cycles starts at {first}, but the run ended with cycle {last}"
        ));
        wave = None;
        if status == Status::Success {
            status = Status::Refused;
        }
    }
    if let Some(junit) = &mut junit {
        report.write_junit(junit)?;
    }
    Output::commit_all(
        output
            .filter(|_| status == Status::Success)
            .into_iter()
            .chain(junit)
            .chain(wave),
    )?;

    let summary = Summary {
        args,
        core: &core,
        engines: &engines,
        report: &report,
    };
    summary.print_problems();
    if args.json {
        print::json(&summary.json())?;
    } else if status != Status::Refused && !stdout_is_taken {
        print::line(summary.text())?;
    }
    Ok(status)
}

fn simulate(
    args: &Args,
    core: &Core,
    engines: &Engines,
    frames: &Frames,
    output: Option<&mut Output>,
    recorded: Option<(&Recording, &mut Output)>,
) -> Result<Report> {
    // The extra empty beat costs a cycle, so it joins in only where the cycles are disturbed anyway.
    let ending = if args.stall > 0.0 {
        Ending::Either
    } else {
        Ending::WithData
    };
    let traffic = Traffic::default()
        .seed(args.seed)
        .stalls(args.stall, args.stall)
        .ending(ending)
        .short_beats(if args.stall > 0.0 && core.packs_input() {
            SPARSE_BEATS
        } else {
            0.0
        })
        .with_spelling(args.traffic.as_deref().unwrap_or_default())
        .map_err(anyhow::Error::msg)?;
    let total = frames.size();
    let progress = Progress::bytes(format!("{} on {}", args.core, engines.kind()), Some(total));
    let advance = |bytes| progress.inc(bytes);
    let simulation = Simulation::new(core)
        .traffic(traffic)
        .max_output(args.max_output.bytes)
        .progress(&advance);

    let output_name = output.as_ref().map(|output| output.name().to_owned());
    let output = output.map(|output| output as &mut dyn Write);
    let report = match args.jobs {
        Some(jobs) => simulation.run_frames_apart(
            jobs.get(),
            &|| engines.build(&simulation, frames),
            frames,
            output,
        ),
        None => {
            let (mut engine, mut nowhere) = (engines.build(&simulation, frames)?, io::sink());
            let output = output.unwrap_or(&mut nowhere);
            match recorded {
                None => simulation.run_frames(&mut *engine, frames, output),
                Some((recording, file)) => recording.record(&mut *engine, file, |recorder| {
                    simulation.run_frames(recorder, frames, output)
                }),
            }
        }
    };
    report.map_err(|error| match (error, output_name) {
        (Error::Write(error), Some(name)) => anyhow!("cannot write {name}: {error}"),
        (error, _) => error.into(),
    })
}

/// A fault in the core outranks a bad input.
fn status_of(report: &Report) -> Status {
    if !report.matches() {
        Status::Difference
    } else if report
        .frames
        .iter()
        .any(|frame| frame.outcome != Outcome::Match)
    {
        Status::Refused
    } else {
        Status::Success
    }
}
