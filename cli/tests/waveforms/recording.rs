//! `sim --wave`, and `wave diff` on what it writes.

use crate::support::{Desk, noise, prose};
use crate::{SRANK, assert_has, every_core, fails};
use gatepress_testbenches::Core;
use gatepress_wave::Dump;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("in", prose(200));
    desk
}

fn names(desk: &Desk, dump: &str) -> Vec<String> {
    let dump = Dump::open(desk.path(dump)).unwrap();
    dump.signals()
        .iter()
        .map(|signal| signal.path().to_owned())
        .collect()
}

#[test]
fn the_four_engines_write_equal_dumps() {
    let desk = desk();
    let dumps = ["jit.vcd", "model.fst", "verilator.fst", "icarus.vcd"];
    for dump in dumps {
        let engine = &dump[..dump.len() - 4];
        desk.ok(&format!(
            "gatepress sim {SRANK} in --stall 0.3 --engine {engine} --wave {dump}"
        ));
        desk.ok(&format!("gatepress wave check {dump} --core {SRANK}"));
        let report = desk.json(&format!("gatepress wave diff jit.vcd {dump} --json"));
        assert!(report["signals"].as_u64().unwrap() > 50, "{report}");
    }
    desk.ok(&format!(
        "gatepress sim {SRANK} in --stall 0.3 --seed 2 --wave other.vcd"
    ));
    let report = fails(
        &desk,
        "gatepress wave diff jit.vcd other.vcd --clock clk --signals 'm_axis_*'",
    );
    assert_has(report, "gatepress_srank_enc.m_axis_tready is ");
}

#[test]
fn every_core_s_dump_passes_its_check_after_gtkwave_s_converters() {
    for core in every_core() {
        let desk = Desk::new();
        desk.write("in", &core.samples().pop().unwrap().bytes);
        desk.ok(&format!(
            "gatepress sim {core} in in --stall 0.3 --wave ours.vcd"
        ));
        desk.ok(&format!(
            "gatepress sim {core} in in --stall 0.3 --wave ours.fst"
        ));
        desk.ok("vcd2fst ours.vcd theirs.fst && fst2vcd ours.fst > theirs.vcd");
        desk.ok("gatepress wave diff ours.vcd theirs.fst --strict");
        desk.ok("gatepress wave diff ours.fst theirs.vcd --strict");
        let report = desk.json(&format!(
            "gatepress wave check theirs.fst --core {core} --json"
        ));
        assert_eq!(report["frames"], 2, "{core}");
    }
}

#[test]
fn every_core_is_judged_as_far_as_a_dump_that_stops_in_mid_input() {
    let bits = Vec::from_iter(noise(2000).iter().map(|byte| byte & 1));
    // lzcomp-enc writes nothing until its input has ended, so there would be no output to judge.
    let streams = |core: &Core| core.kind().to_string() != "lzcomp-enc";
    for core in every_core().into_iter().filter(streams) {
        let desk = Desk::new();
        desk.write("in", core.frame_for(&bits).unwrap());
        let run = format!("gatepress sim {core} in --stall 0.3");
        let report = desk.json(&format!("{run} --json"));
        let cycles = |key: &str| report[key].as_u64().unwrap();
        let middle = cycles("total_cycles") - cycles("cycles") / 2;
        let check = format!("gatepress wave check cut.vcd --core {core}");
        for last in (middle..).step_by(7).take(8) {
            desk.ok(&format!(
                "{run} --wave cut.vcd --signals '*_axis_*' --signals rst --cycles ..{last}"
            ));
            desk.refused(&check, "no tlast yet");
        }
        let report = fails(&desk, &format!("{check} --map m_axis_tdata=0"));
        assert_has(report, "got 0x00\n  golden token: ");
    }
}

#[test]
fn a_dump_has_the_design_s_hierarchy_and_state_names() {
    let has_states = |core: &Core| {
        let signals = core.netlist().unwrap().signals();
        signals
            .into_iter()
            .find(|signal| !signal.states.is_empty() && !signal.scope.is_empty())
    };
    let mut cores = every_core().into_iter();
    let (state, core) = cores
        .find_map(|core| Some((has_states(&core)?, core)))
        .unwrap();
    let desk = Desk::new();
    desk.write("in", &core.samples().pop().unwrap().bytes);
    desk.ok(&format!("gatepress sim {core} in --wave run.vcd"));
    let path = format!("{}.{}", core.kind().module(), state.path());
    assert!(names(&desk, "run.vcd").contains(&path), "{path}");
    assert_has(desk.text("run.vcd"), &format!("\ns{} ", state.states[1]));
}

#[test]
fn signals_and_cycles_narrow_a_dump() {
    let desk = desk();
    desk.ok(&format!("gatepress sim {SRANK} in --wave whole.vcd"));
    let narrow = "--signals 'gatepress_*_enc.m_axis_t[dk]*' --cycles 100..109";
    desk.ok(&format!(
        "gatepress sim {SRANK} in --wave part.fst {narrow}"
    ));
    let expected = ["clk", "m_axis_tdata", "m_axis_tkeep"];
    assert_eq!(
        names(&desk, "part.fst"),
        expected.map(|name| format!("gatepress_srank_enc.{name}"))
    );
    let report = desk.json("gatepress wave diff part.fst part.fst --clock clk --json");
    assert_eq!(report["cycles"], 10);
    desk.ok("gatepress wave diff whole.vcd part.fst --from 1us --to 1099");
    fails(
        &desk,
        "gatepress wave diff whole.vcd part.fst --from 999 --to 1099",
    );
}

#[test]
fn unknown_values_under_icarus_are_recorded_as_x() {
    let desk = desk();
    desk.ok(&format!(
        "gatepress sim {SRANK} in --engine icarus --power-up unknown --wave x.fst"
    ));
    desk.ok(&format!("gatepress sim {SRANK} in --wave zero.fst"));
    let report = fails(
        &desk,
        "gatepress wave diff x.fst zero.fst --signals m_axis_tvalid",
    );
    assert_has(
        report,
        "at 0 ns: gatepress_srank_enc.m_axis_tvalid is x in A, 0 in B",
    );
}

#[test]
fn a_failed_run_keeps_its_dump() {
    let desk = desk();
    desk.ok("gatepress verilog srank-enc --contexts-log2 11 -o .");
    let wrong = "--rtl gatepress_srank_enc.v --engine icarus --wave run.vcd";
    fails(&desk, &format!("gatepress sim {SRANK} in {wrong}"));
    assert_eq!(names(&desk, "run.vcd").len(), 13);
}

#[test]
fn bad_requests_are_refused_and_leave_no_file() {
    let desk = desk();
    for (flags, cause) in [
        ("--wave run.txt", "must end in .vcd or .fst"),
        (
            "--wave run.vcd --signals nothing",
            "no signal matches `nothing`",
        ),
        ("--wave run.vcd --signals '['", "is not a signal pattern"),
        ("--wave run.vcd --cycles 9..3", "ends before it starts"),
        (
            "--wave run.vcd --cycles 999999..",
            "the run ended with cycle",
        ),
        ("--wave run.vcd -o run.vcd", "named as two outputs"),
        ("--wave run.vcd --jobs 2", "--jobs"),
        ("--cycles 1..2", "--wave"),
    ] {
        desk.refused(&format!("gatepress sim {SRANK} in {flags}"), cause);
    }
    for dump in ["run.vcd", "run.fst"] {
        let small_disk = format!("ulimit -f 1; gatepress sim {SRANK} in --wave {dump}");
        desk.refused(&small_disk, "cannot write the waveform");
    }
}

#[test]
fn names_of_one_net_share_a_code_and_equal_what_icarus_records_apart() {
    let desk = desk();
    let nets = |engine: &str| {
        desk.ok(&format!(
            "gatepress sim {SRANK} in --engine {engine} --wave {engine}.fst"
        ));
        let dump = Dump::open(desk.path(format!("{engine}.fst"))).unwrap();
        let signals = dump.signals();
        let is_first = |&index: &usize| {
            let earlier = &signals[..index];
            !earlier.iter().any(|one| one.is_alias_of(&signals[index]))
        };
        ((0..signals.len()).filter(is_first).count(), signals.len())
    };
    let ((shared, names), (apart, _)) = (nets("jit"), nets("icarus"));
    assert!(shared < names && apart == names, "{shared} {apart} {names}");
    desk.ok("gatepress wave diff jit.fst icarus.fst --strict");
}

#[test]
fn wave_diff_lines_up_a_part_of_a_run_that_comes_gzipped_on_standard_input() {
    let desk = desk();
    desk.ok(&format!("gatepress sim {SRANK} in --wave whole.fst"));
    desk.ok(&format!(
        "gatepress sim {SRANK} in --wave part.vcd --cycles 101.."
    ));
    // A dump that starts with the clock high has its first edge at the end of its first cycle.
    let diff = "gzip < part.vcd | gatepress wave diff whole.fst - --clock clk";
    let report = desk.json(&format!("{diff} --offset -101 --ignore-x --json"));
    assert_eq!(
        (&report["match"], &report["offset"]),
        (&true.into(), &(-101).into())
    );
    assert_eq!(report["b"], "standard input");
    assert_has(
        report["notes"][0].as_str().unwrap(),
        "first 101 cycles of A",
    );
    fails(&desk, &format!("{diff} --offset -100"));
    let aligned = "gatepress wave diff whole.fst whole.fst --clock clk --align-reset";
    desk.ok(&format!("{aligned} rst"));
    desk.refused(&format!("{aligned} '!rst'"), "never releases");
    desk.refused("gatepress wave diff - - < part.vcd", "only one of the two");
}
