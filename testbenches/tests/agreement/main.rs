//! A simulation, the vectors' testbench and the check of a dump hold a core to the same rules.

#[path = "../support/mod.rs"]
mod support;

mod faults;
mod trace;
mod windows;

use gatepress_engine::Engine;
use gatepress_engine::stream::{Random, Traffic};
use gatepress_testbenches::{
    Core, DumpCheck, DumpReport, Input, Plain, Recording, Report, Simulation, Value,
};
use gatepress_wave::Format;
use std::fs::File;
use std::path::Path;

/// Good frames of up to `most_beats` plain beats, some of them empty.
fn frames(core: &Core, count: usize, most_beats: u64, random: &mut Random) -> Vec<Input> {
    let unit = if core.kind().codec().plain() == Plain::Doubles {
        8
    } else {
        1
    };
    let alphabet = match core.options().get("symbols") {
        Some(&Value::Number(symbols)) => symbols.into(),
        _ => 16,
    };
    let frame = |index| {
        let length = unit * random.below(most_beats + 1);
        let plain = Vec::from_iter((0..length).map(|_| random.below(alphabet) as u8));
        Input::bytes(format!("frame {index}"), core.frame_for(&plain).unwrap())
    };
    (0..count).map(frame).collect()
}

/// Runs a simulation, and dumps its ports in the scope `dut`.
fn record(
    core: &Core,
    engine: &mut dyn Engine,
    inputs: &[Input],
    traffic: Traffic,
    path: &Path,
) -> Report {
    let recording = Recording::new(Format::Vcd, "dut");
    let mut recorder = recording
        .start(engine, File::create(path).unwrap())
        .unwrap();
    let simulation = Simulation::new(core).traffic(traffic);
    let report = simulation.run(&mut recorder, inputs, &mut std::io::sink());
    recorder.finish().unwrap();
    report.unwrap()
}

/// Whether a failure says that it may come of the dump's late start.
fn is_unsure(report: &DumpReport) -> bool {
    let failure = report.failure.as_ref();
    failure.is_some_and(|failure| failure.cause.kind() == "unproven")
        || report
            .notes
            .iter()
            .any(|note| note.contains("paired by their timing"))
}

fn against_golden(core: &Core) -> DumpCheck<'static> {
    DumpCheck::new(core.kind(), core.options()).unwrap()
}
