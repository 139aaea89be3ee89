//! Every core's Verilog, as outside tools read it and as Yosys turns it into gates.

#[path = "../support/mod.rs"]
mod support;

use gatepress_engine::{Icarus, Setup, Sources};
use gatepress_testbenches::synth::{Storage, Synthesis, Target};
use gatepress_testbenches::{Core, Options};
use std::fs;
use std::path::Path;
use std::process::Command;
use support::{Bench, default_variants, kinds, paused, smallest_variants};

/// A RAM with more words than this is a table. Shorter ones are queues, which are cheaper in LUTs.
const LONGEST_QUEUE: usize = 64;

#[track_caller]
fn assert_silent(core: &Core, folder: &Path, program: &str, arguments: &[&str]) {
    let output = Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    let printed = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() && printed.is_empty(),
        "{program} on {core}:\n{printed}"
    );
}

#[test]
fn the_verilog_draws_no_warning_from_verilator_icarus_or_yosys() {
    let no_latches = "select -assert-none t:$sr t:$dlatch t:$adlatch t:$dlatchsr";
    let script = format!(
        "read_verilog core.v; hierarchy -check -auto-top; proc; flatten; check -assert; {no_latches}"
    );
    let folder = tempfile::tempdir().unwrap();
    let limited = support::core("fpc-dec --table-log2 0 --max-frame 1500");
    let smallest = kinds().map(|kind| kind.smallest());
    for core in default_variants().chain(smallest).chain([limited]) {
        let verilog = core.verilog().unwrap();
        let waivers = verilog
            .split("lint_off ")
            .skip(1)
            .map(|rest| rest.split(' ').next().unwrap());
        assert_eq!(
            Vec::from_iter(waivers),
            ["DECLFILENAME", "SYMRSVDWORD", "TIMESCALEMOD", "UNUSED"],
            "{core}"
        );
        fs::write(folder.path().join("core.v"), verilog).unwrap();
        assert_silent(
            &core,
            folder.path(),
            "verilator",
            &["--lint-only", "-Wall", "core.v"],
        );
        assert_silent(
            &core,
            folder.path(),
            "iverilog",
            &["-g2005", "-o", "core.vvp", "core.v"],
        );
        // That a memory of one word becomes a register is no fault.
        let arguments = ["-q", "-w", "Replacing memory", "-p", &script];
        assert_silent(&core, folder.path(), "yosys", &arguments);
    }
}

#[test]
fn tables_go_to_block_ram() {
    for kind in kinds() {
        let core = kind.configure(&Options::default()).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let synthesis = Synthesis::new(&core, Target::Ecp5).unwrap();
        let mapped = synthesis.map_memories(folder.path()).unwrap();
        let memories = core.netlist().unwrap().memories();
        for table in memories
            .iter()
            .filter(|memory| memory.writable && memory.words > LONGEST_QUEUE)
        {
            let storage = mapped
                .iter()
                .find(|memory| memory.name == table.path)
                .map(|memory| memory.storage);
            assert_eq!(storage, Some(Storage::BlockRam), "{core}: {table:?}");
        }
        assert!(
            mapped
                .iter()
                .any(|memory| memory.storage == Storage::BlockRam),
            "{core}"
        );
    }
}

/// The core as the reference flow synthesizes it, with a model of each cell.
fn on_gates(core: Core) -> Bench {
    let (folder, module) = (tempfile::tempdir().unwrap(), core.kind().module());
    let path = |name| folder.path().join(name);
    fs::write(path("core.v"), core.verilog().unwrap()).unwrap();
    // The flow's last step only renames and counts. Memories start as zeros on the device, and one
    // wire for each bit keeps Icarus from waking a whole bus.
    let script = format!(
        "read_verilog core.v; synth_ecp5 -top {module} -run :check; setundef -zero -params; \
         splitnets; opt_clean -purge; \
         chtype -map DP16KD block_ram_model; chtype -map MULT18X18D multiplier_model; \
         write_verilog -noattr gates.v; write_file cells.v +/ecp5/cells_sim.v"
    );
    assert_silent(&core, folder.path(), "yosys", &["-q", "-q", "-p", &script]);
    let models = "`define NO_INCLUDES\n".to_owned() + include_str!("ecp5_models.v");
    fs::write(path("models.v"), models).unwrap();
    let sources = Sources::new(["models.v", "cells.v", "gates.v"].map(path).into(), module);
    let engine = Box::new(Icarus::from_sources(&sources, &core.pins(), &Setup::default()).unwrap());
    Bench::with_engine(core, engine)
}

fn assert_gates_match(core: Core) {
    let text = core.samples().pop().unwrap().bytes;
    let mut bench = on_gates(core);
    let report = bench.run(&[text], &paused(6));
    assert!(report.frames[0].figures.unwrap().output_bytes > 0);
}

#[test]
fn the_synthesized_gates_match_the_golden_codec() {
    kinds()
        .map(|kind| kind.smallest())
        .for_each(assert_gates_match);
}

#[test]
#[ignore = "takes minutes"]
fn the_gates_of_every_variant_match_too() {
    let others = smallest_variants().filter(|core| *core != core.kind().smallest());
    others.for_each(assert_gates_match);
}
