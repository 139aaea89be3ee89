//! `gatepress regress`, end to end.

mod cluster;
mod failures;
mod quality;
mod slurm;
#[path = "../support/mod.rs"]
mod support;

use serde_json::Value;
use support::{Desk, prose};

/// A small core, for a few trials.
const REGRESS: &str = "gatepress regress fpc-enc --table-log2 2 --cycles 500K";

/// What a seed decides.
fn result(report: &Value) -> [&Value; 5] {
    ["match", "cycles", "frames", "resets", "output_bytes"].map(|key| &report[key])
}

#[test]
fn a_pass_says_what_was_checked_and_leaves_nothing() {
    let desk = Desk::new();
    let text = desk.ok(REGRESS);
    assert!(text.ends_with("PASS: the core matches the golden codec\n"));
    let report = desk.json(&format!("{REGRESS} --json"));
    assert_eq!(report["match"], true);
    assert!(report["cycles"].as_u64() >= Some(500_000));
    assert!(report["frames"].as_u64() > Some(100));
    assert!(report["cycles_per_second"].as_f64() > Some(0.0));
    assert_eq!(desk.names(), [""; 0]);
    let other = desk.json(&format!("{REGRESS} --json --seed 2"));
    assert_ne!(result(&other), result(&report));
}

#[test]
fn every_engine_gives_a_seeds_result() {
    let desk = Desk::new();
    let run = "gatepress regress ahuff-dec --symbols 4 --cycles 3K --json --engine";
    let report = desk.json(&format!("{run} jit"));
    for engine in ["model", "icarus"] {
        let other = desk.json(&format!("{run} {engine}"));
        assert_eq!(result(&other), result(&report), "{engine}");
    }
}

#[test]
fn shards_are_kept_and_only_those_left_are_run() {
    let desk = Desk::new();
    let whole = desk.json(&format!("{REGRESS} --json --jobs 1"));
    let divided = format!("{REGRESS} --shards 3 -o out");
    desk.ok(&format!("{divided} --shard 2"));
    let report = desk.json(&format!("{divided} --json --junit all.xml"));
    assert_eq!(result(&report), result(&whole));
    assert_eq!([&report["shards"], &report["reused_shards"]], [3, 1]);
    assert_eq!(desk.text("all.xml").matches("<testcase ").count(), 3);

    desk.ok("truncate -s 10 out/shards/*/3.json");
    let report = desk.json(&format!("{divided} --json"));
    assert_eq!(result(&report), result(&whole));
    assert_eq!(report["reused_shards"], 2);
    let report = desk.json(&format!("{divided} --json --seed 2"));
    assert_eq!(report["reused_shards"], 0);
}

#[test]
fn a_decoder_takes_files_as_sim_does() {
    let desk = Desk::new();
    desk.write("notes", prose(3000));
    desk.ok("gatepress compress srank notes --contexts-log2 11 -o packed");
    let run = "gatepress regress srank-dec --cycles 1 --json";
    let report = desk.json(&format!("{run} packed"));
    assert_eq!(report["options"]["contexts_log2"], 11);
    assert!(report["output_bytes"].as_u64() >= Some(3000));
    let report = desk.json(&format!("{run} notes --frame-size 30"));
    assert!(report["frames"].as_u64() > Some(100));
    let ran = desk.sh(&format!("{run} notes"));
    assert!(ran.stderr.contains("refuses notes, so it is sent as a bad"));
}

#[test]
fn bad_usage_is_refused_before_the_run() {
    let desk = Desk::new();
    desk.write("file", "");
    for (flags, cause) in [
        ("--cycles 0", "at least 1, such as"),
        ("--cycles 1.0001K", "a whole number"),
        ("--cycles 99999999999G", "a whole number"),
        ("--frame-size 8", "needs files to cut"),
        ("absent", "cannot read absent"),
        ("-o file/below", "cannot make the folder file/below"),
        ("--json --junit -", "standard output to itself"),
        ("--shard 1", "--shard needs --shards"),
        ("--shards 2 --shard 3", "from 1 to 2"),
        ("--sbatch=--time=1", "--slurm"),
        ("- --slurm", "it must be a file"),
    ] {
        desk.refused(&format!("gatepress regress fpc-enc {flags}"), cause);
    }
    desk.refused("gatepress sim fpc-enc file --traffic fast", "bursts=SIDES");
}
