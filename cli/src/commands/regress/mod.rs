//! `gatepress regress`.

mod args;
mod quality;
mod repeat;
mod report;
mod shards;

pub use args::Args;

use super::sim::engine::Engines;
use crate::files::{Folder, Output};
use crate::progress::Progress;
use crate::{Status, print};
use anyhow::{Result, ensure};
use gatepress_engine::Setup;
use gatepress_testbenches::{Direction, Findings, Regression, Shard, Subject, Tally, internal};
use quality::Quality;
use repeat::Repeat;
use report::Summary;
use shards::Shards;
use std::time::Instant;

pub fn run(args: &Args) -> Result<Status> {
    let started = Instant::now();
    let (given, shape) = (args.flags.options(args.core.codec())?, args.flags.shape()?);
    let frame_size = args.frame_size.bytes;
    ensure!(
        frame_size.is_none() || !args.inputs.is_empty(),
        "--frame-size needs files to cut; the frames that are made up have every size"
    );
    let (core, frames) = (args.format).frames(args.core, &given, &args.inputs, frame_size)?;
    let core = core.shaped(shape)?;
    let read_files = args.read_files();
    let junit = args.junit.as_ref().filter(|_| args.shard.is_none());
    let junit = junit.map(|path| Output::create(path, &read_files));
    let mut junit = junit.transpose()?;
    let stdout_is_taken = junit.as_ref().is_some_and(Output::is_stdout);
    ensure!(
        !(args.json && stdout_is_taken),
        "--json needs standard output to itself"
    );
    // A long run must not end in finding that the folder cannot be made. If it stays empty, it goes.
    Folder::create(&args.folder(), &read_files)?;

    let start = args.start();
    let engines = Engines::new(&args.engine, &core, start.with_seed(args.seed), None)?;
    let build = |seed| {
        let power_up = start.with_seed(seed);
        let watch = Vec::new();
        engines.build_with(&Setup { power_up, watch })
    };
    let subject = (engines.jit_netlist()).map_or(Subject::Engines(&build), Subject::Netlist);

    let label = format!("{} on {}", args.core, engines.kind());
    let template = "{msg} {wide_bar} {percent}%, {elapsed}, about {eta} left";
    let progress = Progress::new(label, Some(args.cycles_of_all_passes()), template);
    let advance = |tally: &Tally| progress.inc(tally.cycles);
    let regression = Regression::new(&core, args.seed, args.cycles())
        .inputs(&frames)?
        .jobs(args.jobs())
        .simd(args.simd.widest())
        .coverage(args.coverage)
        .mutants(args.mutants.unwrap_or(0) as usize)
        .progress(&advance);
    for name in regression.bad_inputs() {
        let advice = match (args.core.direction(), frame_size) {
            (Direction::Decode, None) => " (a decoder takes plain files with --frame-size)",
            _ => "",
        };
        print::error(format_args!(
            "the golden codec refuses {name}, so it is sent as a bad frame{advice}"
        ));
    }

    let run_shard = |shard| Ok(regression.run_shard(subject, shard)?);
    let (shards, reused) = match Shards::open(args, &core, &frames)? {
        None => (vec![Ok(run_shard(Shard::WHOLE)?)], Vec::new()),
        Some(shards) if let Some(shard) = shards.only => {
            return shards.run_one(shard, &run_shard);
        }
        Some(shards) => shards.run_all(&run_shard, &progress)?,
    };
    let elapsed = started.elapsed();
    progress.finish_and_clear();

    let mut findings = Findings::default();
    shards.iter().flatten().for_each(|one| findings.merge(one));
    let repeat = findings.tally.failed.map(|trial| {
        let _spinner = Progress::spinner(format!("trial {trial} fails; shrinking it"));
        Repeat::new(args, &core, trial, regression.shrink(subject, trial))
    });
    let failure = repeat.as_ref().map(Repeat::text);
    for problem in shards.iter().filter_map(|shard| shard.as_ref().err()) {
        print::error(problem);
    }
    failure.iter().for_each(print::message);

    if let Some(junit) = &mut junit {
        internal::write_junit(&core, &shards, failure.as_deref(), elapsed, junit)?;
    }
    Output::commit_all(junit)?;
    let mut folder = Folder::create(&args.folder(), &read_files)?;
    if let Some(repeat) = &repeat {
        repeat.write(&mut folder)?;
    }
    let quality = Quality::new(args, &findings, engines.jit_netlist())?;
    quality.write(&mut folder)?;
    let summary = Summary {
        quality: &quality,
        args,
        core: &core,
        findings: &findings,
        shards: &shards,
        reused: &reused,
        repeat: repeat.as_ref(),
        files: folder.commit()?,
        elapsed,
    };
    if args.json {
        print::json(&summary.json())?;
    } else if !stdout_is_taken {
        print::line(summary.text())?;
    }
    Ok(summary.status())
}
