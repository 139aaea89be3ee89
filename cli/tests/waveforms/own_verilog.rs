//! A user's own Verilog, with its includes, macros, parameters, files and assertions, under `sim` and
//! under the vectors' `run.sh`.

use crate::support::Desk;
use crate::{assert_has, fails};

const SIM: &str =
    "gatepress sim ahuff-enc --symbols 4 a --top top --rtl top.sv v/gatepress_ahuff_enc.v";
const RUN: &str = "TOP=top sh v/run.sh icarus top.sv v/gatepress_ahuff_enc.v";
const INCLUDE: &str = "-I 'my inc'";
const SALT: &str = "-D SALT=2";
const KEY: &str = "-G \"KEY=8'h04\"";
const ROM: &str = "'-GROM=\"rom.hex\"'";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("a", [1, 2, 3, 1])
        .write("top.sv", include_str!("wrapper.sv"));
    desk.ok("mkdir 'my inc'; gatepress vectors ahuff-enc --symbols 4 a -o v");
    desk.write("my inc/mask.vh", "`define MASK 1\n")
        .write("rom.hex", "07\n");
    desk
}

fn with_all(command: &str) -> String {
    [command, INCLUDE, SALT, KEY, ROM].join(" ")
}

#[track_caller]
fn assert_cannot_run(desk: &Desk, command: &str, cause: &str) {
    let ran = desk.sh(command);
    assert_eq!(ran.status, Some(2), "{command}: {ran:#?}");
    assert!(
        !ran.stdout.contains("PASS") && !ran.stdout.contains("FAIL"),
        "{ran:#?}"
    );
    assert_has(ran.stderr + &ran.stdout, cause);
}

#[test]
fn every_option_reaches_the_design_under_icarus() {
    let desk = desk();
    for right in [&format!("{SIM} --engine icarus"), RUN].map(with_all) {
        assert_has(desk.ok(&right), "PASS");
        fails(&desk, &right.replace(SALT, "-DSALT"));
        fails(&desk, &right.replace(KEY, ""));
        for (from, to, cause) in [
            (INCLUDE, "", "mask.vh not found"),
            (INCLUDE, "-I nowhere", "nowhere"),
            ("KEY=", "LOCK=", "parameter LOCK not found"),
            ("rom.hex", "none.hex", "none.hex"),
        ] {
            assert_cannot_run(&desk, &right.replace(from, to), cause);
        }
    }
    let plus = format!("{RUN} {KEY} {ROM} '+incdir+v+my inc' +define+OTHER+SALT");
    desk.ok(&format!("{plus}=2"));
    fails(&desk, &format!("{plus}=3"));
}

#[test]
fn an_assertion_fails_the_run_under_icarus() {
    let desk = desk();
    for (alarm, words) in [
        ("assert (0)", "top.sv:16: an assertion failed"),
        ("$error(\"too late\")", "top.sv:16: too late"),
        ("$fatal(1, \"too late\")", "top.sv:16: too late"),
        ("$stop", "the design ended the simulation"),
    ] {
        let alarm = format!("-D 'ALARM={alarm}'");
        let report = fails(&desk, &with_all(&format!("{SIM} --engine icarus {alarm}")));
        assert_has(&report, "ahuff-enc fails an assertion in a (frame 1)");
        assert_has(report, words);
        let report = fails(&desk, &with_all(&format!("{RUN} {alarm}")));
        assert!(
            report.contains("FAIL") && !report.contains("PASS"),
            "{report}"
        );
    }
    let warned = desk.sh(&with_all(&format!(
        "{SIM} --engine icarus -D 'ALARM=$warning(\"hm\")'"
    )));
    assert_eq!(warned.status, Some(0), "{warned:#?}");
}

/// The assertion comes with the last beat, so every byte before it has been right.
#[test]
fn verilator_takes_the_same_options_and_fails_the_same_assertion() {
    let desk = desk();
    let alarm = "-D 'ALARM=assert (0) else $error(\"too late\")'";
    let report = |engine| {
        let report = fails(
            &desk,
            &with_all(&format!("{SIM} {alarm} --engine {engine}")),
        );
        Vec::from_iter(report.lines().take(2).map(str::to_owned))
    };
    let verilator = report("verilator");
    assert_eq!(verilator[1], "  top.sv:16: too late");
    assert_eq!(verilator, report("icarus"));
    desk.refused(
        &with_all(SIM).replace(INCLUDE, ""),
        "mask.vh; name its folder with -I",
    );

    let report = fails(
        &desk,
        &with_all(&format!("{} {alarm}", RUN.replace("icarus", "verilator"))),
    );
    assert_has(report, "too late");
}

#[test]
fn what_is_not_understood_is_refused() {
    let desk = desk();
    for (argument, cause) in [
        ("+sead=1", "there is no option `+sead=1`"),
        ("--trace", "there is no option `--trace`"),
        ("+seed=one", "+seed takes a whole number"),
        ("+stall=100", "at most 99"),
        ("+define+", "need a value"),
        ("-D", "-D needs a value"),
        ("absent.v", "there is no file `absent.v`"),
    ] {
        desk.refused(&format!("sh v/run.sh icarus {argument}"), cause);
    }
    for (option, cause) in [
        (
            "-G ROM=rom.hex",
            "must be a Verilog number or a string in double quotes",
        ),
        ("-G KEY=1 -G KEY=2", "given twice"),
        ("-D 'A B'", "is not a plain Verilog name"),
    ] {
        desk.refused(&format!("{SIM} {option}"), cause);
    }
}

#[test]
fn a_wrong_wrapper_around_a_right_core_is_found_in_its_dump() {
    let desk = desk();
    fails(&desk, &with_all(&format!("{RUN} +wave")).replace(KEY, ""));
    let report = fails(&desk, "gatepress wave check v/wave.vcd --vectors v");
    assert_has(report, "note: this is the scope tb;");
}
