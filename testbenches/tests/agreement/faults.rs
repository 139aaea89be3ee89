//! Plants a fault at a random cycle, with a reset near it, and has every judge find it there.
//!
//! The simulation and the testbench make their own pauses, so each has a run of its own. In both, the
//! faulty module shows when it strikes, and the run's dump is checked whole and from random cycles on.

use crate::support::core;
use crate::trace::Trace;
use crate::{against_golden, frames, is_unsure, record};
use gatepress_engine::stream::{Ending, Random, Traffic};
use gatepress_engine::{Icarus, Role, Setup, Sources};
use gatepress_testbenches::{Cause, Core, DumpCheck, DumpReport, Error, Input, Vectors};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use std::cell::Cell;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use tempfile::TempDir;

/// The judges word a wrong byte each in its own way, and a broken rule alike.
const MISMATCH: &str = "mismatch";

/// Each fault of `faulty.v`, and a part of what a judge must say of it. The first two are harmless.
const FAULTS: [(&str, &str); 13] = [
    ("none", ""),
    ("x_outside_keep", ""),
    ("flip", MISMATCH),
    ("early_last", MISMATCH),
    ("false_user", MISMATCH),
    ("withdraw", "m_axis: tvalid fell before the beat was taken"),
    (
        "change",
        "m_axis: tdata changed while the beat waited for tready",
    ),
    (
        "short_beat",
        "on a beat without tlast; only a frame's last beat may be short",
    ),
    (
        "early_user",
        "m_axis: tuser is high on a beat without tlast",
    ),
    ("x_data", "m_axis: tdata is X or Z"),
    ("x_valid", "m_axis: tvalid is X or Z"),
    ("x_ready", "s_axis: tready is X or Z"),
    (
        "stray",
        "m_axis: output came for a frame that was never sent",
    ),
];
const HANG: (&str, &str) = ("hang", "no beat moved on either side in the next");

/// A fault's cycle and its words, or nothing for a pass.
type Finding = Option<(u64, String)>;

#[derive(Debug)]
struct Plan {
    fault: &'static str,
    words: &'static str,
    armed_at: u64,
    reset_at: u64,
    stall_percent: u32,
    seed: u32,
}

struct Rig {
    core: Core,
    inputs: Vec<Input>,
    vectors: Vectors,
    folder: TempDir,
}

impl Rig {
    fn new(name: &str) -> Self {
        let core = core(name);
        let inputs = frames(&core, 8, 7, &mut Random::new(4));
        let vectors = Vectors::new(&core, &inputs, 1 << 20).unwrap();
        let rig = Self {
            core,
            inputs,
            vectors,
            folder: tempfile::tempdir().unwrap(),
        };
        for file in rig.vectors.files().unwrap() {
            fs::write(rig.path(file.name()), file.start(u64::MAX).unwrap()).unwrap();
        }
        fs::write(rig.path("faulty.v"), include_str!("faulty.v")).unwrap();
        rig
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn sources(&self, plan: &Plan) -> Sources {
        let module = self.core.kind().module();
        let files = vec![self.path("faulty.v"), self.path(&format!("{module}.v"))];
        let (input_bytes, output_bytes) = self.core.beat_bytes();
        let mut sources = Sources::new(files, "faulty");
        sources.defines.push(("CORE".to_owned(), module));
        sources.parameters = vec![
            ("FAULT".to_owned(), format!("{:?}", plan.fault)),
            ("ARMED_AT".to_owned(), plan.armed_at.to_string()),
            ("IN_BYTES".to_owned(), input_bytes.to_string()),
            ("OUT_BYTES".to_owned(), output_bytes.to_string()),
        ];
        sources
    }

    fn simulate(&self, plan: &Plan) -> (Finding, Trace) {
        let mut pins = self.core.pins();
        pins.add("strikes", 1, Role::Output);
        let mut engine =
            Icarus::from_sources(&self.sources(plan), &pins, &Setup::default()).unwrap();
        let stall = f64::from(plan.stall_percent) / 100.0;
        let traffic = Traffic::default()
            .seed(plan.seed.into())
            .stalls(stall, stall);
        let traffic = traffic.ending(Ending::Either).reset_at(plan.reset_at);
        let path = self.path("wave.vcd");
        let report = record(&self.core, &mut engine, &self.inputs, traffic, &path);
        let finding = report
            .failures()
            .next()
            .map(|failure| match &failure.cause {
                Cause::Stream(fault) => (failure.cycle, fault.to_string()),
                Cause::Scoreboard(_) => (failure.cycle, MISMATCH.to_owned()),
                other => panic!("{other:?}"),
            });
        (finding, Trace::read(&path, "dut", &self.core, &["strikes"]))
    }

    fn run_testbench(&self, plan: &Plan) -> (Finding, Trace) {
        let sources = self.sources(plan);
        let options = |flag: &str, all: &[(String, String)]| {
            Vec::from_iter(
                all.iter()
                    .map(|(name, value)| format!("{flag}{name}={value}")),
            )
        };
        let Plan {
            seed,
            stall_percent,
            reset_at,
            ..
        } = plan;
        let plusargs = format!("+wave +seed={seed} +stall={stall_percent} +reset={reset_at}");
        let output = Command::new("sh")
            .env("TOP", "faulty")
            .arg(self.path("run.sh"))
            .arg("icarus")
            .args(plusargs.split(' '))
            .args(options("-D", &sources.defines))
            .args(options("-G", &sources.parameters))
            .args(&sources.files)
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        let finding = printed.lines().find_map(|line| {
            let (cycle, words) = line.split_once(", cycle ")?.1.split_once(": ")?;
            let words = if words.contains("expected.hex") {
                MISMATCH
            } else {
                words
            };
            Some((cycle.parse().unwrap(), words.to_owned()))
        });
        assert_eq!(
            output.status.code(),
            Some(finding.is_some().into()),
            "{output:?}"
        );
        (
            finding,
            Trace::read(&self.path("wave.vcd"), "tb.dut", &self.core, &["strikes"]),
        )
    }

    /// Holds one judge's finding to the fault, and the checks of its dump to that finding.
    fn compare(&self, plan: &Plan, (finding, trace): (Finding, Trace)) -> Option<usize> {
        let strike = trace.cycles_with(&["strikes"]).first().copied();
        assert_eq!(finding.is_some(), strike.is_some(), "{finding:?}");
        if let Some(((cycle, words), strike)) = finding.as_ref().zip(strike) {
            assert!(words.contains(plan.words), "{words}");
            assert!(
                *cycle == strike as u64 || plan.fault == HANG.0,
                "{cycle}, not {strike}"
            );
        }

        // A simulation adds to the allowance for a hang when it pauses.
        let without_count = |(cycle, words): (u64, String)| match words.starts_with(HANG.1) {
            true => (cycle, HANG.1.to_owned()),
            false => (cycle, words),
        };
        let path = self.path("cut.vcd");
        trace.write(&path, 0..trace.length(), true);
        for check in [
            against_golden(&self.core),
            DumpCheck::against(&self.vectors),
        ] {
            let report = check.run(&path).unwrap();
            assert_eq!(
                finding_of(&report).map(without_count),
                finding.clone().map(without_count),
                "{report}"
            );
        }

        let mut random = Random::new(plan.seed.into());
        let first_input = trace
            .cycles_with(&["s_axis_tvalid", "s_axis_tready"])
            .first()
            .copied();
        let end = strike.unwrap_or(trace.length());
        let earliest = first_input.unwrap_or(0).min(end - 1);
        for _ in 0..6 {
            self.check_from(
                &trace,
                earliest + random.below((end - earliest) as u64) as usize,
                strike,
            );
        }
        strike
    }

    /// A dump that starts late finds the fault or says that it skipped its cycle, and is sure of no
    /// fault that is not there.
    fn check_from(&self, trace: &Trace, start: usize, strike: Option<usize>) {
        let path = self.path("cut.vcd");
        trace.write(&path, start..trace.length(), true);
        let report = match against_golden(&self.core).run(&path) {
            Ok(report) => report,
            Err(error) => {
                assert!(matches!(error, Error::Dump(_)), "{error}");
                // The frame at fault must be one whose input began out of view.
                let until = strike.unwrap_or(trace.length());
                let ends = |side: &str| {
                    let names =
                        ["tvalid", "tready", "tlast"].map(|name| format!("{side}_axis_{name}"));
                    trace.cycles_with(&names.each_ref().map(String::as_str))
                };
                let resets = trace.cycles_with(&["rst"]);
                let since = resets
                    .into_iter()
                    .rfind(|&reset| reset < start)
                    .unwrap_or(0);
                let before = |ends: Vec<usize>, limit| {
                    ends.iter()
                        .filter(|&&end| since < end && end < limit)
                        .count()
                };
                let is_out_of_view = before(ends("m"), until)
                    <= before(ends("s"), start) + usize::from(strike.is_none());
                return assert!(
                    is_out_of_view,
                    "from {start}, with a fault at {strike:?}: {error}"
                );
            }
        };
        let kind = report.failure.as_ref().map(|failure| failure.cause.kind());
        let is_right = match strike {
            None => kind.is_none() || is_unsure(&report),
            Some(strike) => {
                let mut skipped = report
                    .skipped
                    .iter()
                    .filter_map(|skip| skip.cycles.as_ref());
                kind.is_some() || skipped.any(|cycles| cycles.contains(&((strike - start) as u64)))
            }
        };
        assert!(
            is_right,
            "from {start}, with a fault at {strike:?}: {report}"
        );
    }

    /// The cycles of a run without faults in which frames are on their way.
    fn busy_cycles(&self) -> std::ops::Range<u64> {
        let (fault, words) = FAULTS[0];
        let plan = Plan {
            fault,
            words,
            armed_at: 0,
            reset_at: 0,
            stall_percent: 30,
            seed: 0,
        };
        let (_, trace) = self.simulate(&plan);
        let outputs = trace.cycles_with(&["m_axis_tvalid"]);
        outputs[0] as u64..outputs[outputs.len() - 1] as u64
    }
}

fn finding_of(report: &DumpReport) -> Finding {
    let failure = report.failure.as_ref()?;
    let words = match failure.cause.kind() {
        MISMATCH => MISMATCH.to_owned(),
        _ => failure.cause.to_string(),
    };
    Some((failure.cycle, words))
}

fn plant(core: &str, faults: &[(&'static str, &'static str)], cases: u32) {
    let rig = Rig::new(core);
    let busy = rig.busy_cycles();
    for (index, &(fault, words)) in (0..).zip(faults) {
        let mut runner = TestRunner::new(ProptestConfig {
            rng_seed: RngSeed::Fixed(index),
            failure_persistence: None,
            max_shrink_iters: 0,
            ..ProptestConfig::with_cases(cases)
        });
        let plans = (
            busy.clone(),
            0..24u64,
            prop::sample::select(vec![30, 30, 60, 0]),
            any::<u32>(),
        );
        let plans = plans.prop_map(|(armed_at, reset, stall_percent, seed)| Plan {
            fault,
            words,
            armed_at,
            reset_at: (armed_at + reset).saturating_sub(8),
            stall_percent,
            seed,
        });
        let strikes = Cell::new(0);
        let outcome = runner.run(&plans, |plan| {
            let runs = [rig.simulate(&plan), rig.run_testbench(&plan)];
            let struck = runs.into_iter().filter_map(|run| rig.compare(&plan, run));
            strikes.set(strikes.get() + struck.count());
            Ok(())
        });
        outcome.unwrap();
        assert_eq!(strikes.get() > 0, !words.is_empty(), "{fault}");
    }
}

#[test]
fn the_judges_agree_on_a_wide_core_with_frames_in_flight() {
    plant("fpc-enc --table-log2 2 --block 2", &FAULTS, 3);
}

#[test]
fn the_judges_agree_on_a_decoder() {
    plant(
        "ahuff-dec --symbols 16",
        &[&FAULTS[..1], &FAULTS[2..4]].concat(),
        3,
    );
}

/// This core has the shortest allowance.
#[test]
fn the_judges_agree_on_a_hang() {
    plant("arith-enc", &[HANG], 1);
}
