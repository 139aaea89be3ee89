//! The cores among other people's tools: FuseSoC, a user's module, and cocotb.

use crate::support::Desk;
use crate::{SRANK, assert_has, every_core, fails, in_repository};

fn cocotb(folders: &str) -> String {
    let script = in_repository("testbenches/cocotb/run.py");
    format!(
        "PYTHONDONTWRITEBYTECODE=1 python3 '{}' {folders} 2>&1",
        script.display()
    )
}

#[test]
fn fusesoc_finds_every_core_and_lints_one() {
    let desk = Desk::new();
    for core in every_core() {
        desk.ok(&format!("gatepress verilog {core} -o cores"));
    }
    let fusesoc = "XDG_CACHE_HOME=$PWD/cache fusesoc --cores-root cores";
    let listed = desk.ok(&format!("{fusesoc} core list 2>&1"));
    for core in every_core() {
        assert_has(
            &listed,
            &format!("gatepress:cores:{}:", core.kind().module()),
        );
    }
    let log = desk.ok(&format!(
        "{fusesoc} run --target lint gatepress:cores:gatepress_srank_enc 2>&1"
    ));
    assert_has(log, "verilator");
}

#[test]
fn every_core_s_template_compiles_without_a_warning() {
    for core in every_core() {
        let (desk, module) = (Desk::new(), core.kind().module());
        let template = format!("`include \"{module}.veo\"");
        desk.write(
            "top.v",
            format!("module top (input clk, input rst);\n{template}\nendmodule\n"),
        );
        desk.ok(&format!("gatepress verilog {core} -o ."));
        let warnings = "-Wimplicit -Wportbind";
        assert_eq!(
            desk.ok(&format!(
                "iverilog -g2005 {warnings} -s top -o top top.v {module}.v"
            )),
            ""
        );
    }
}

#[test]
fn cocotb_s_stock_source_and_sink_pass_every_core() {
    let desk = Desk::new();
    for core in every_core() {
        // An empty frame, a corner (for a decoder, a truncated frame) and an ordinary frame.
        let samples = core.samples();
        let [empty, .., corner, ordinary] = &samples[..] else {
            panic!("{core} has too few samples");
        };
        desk.write("1", &empty.bytes)
            .write("2", &corner.bytes)
            .write("3", &ordinary.bytes);
        desk.ok(&format!(
            "gatepress vectors {core} 1 2 3 --allow-bad -o {}",
            core.kind()
        ));
    }
    let shape = "--in-width 512 --out-width 256 --lanes 2 --name wide";
    desk.ok(&format!(
        "gatepress vectors fpc-enc --table-log2 1 --block 4 {shape} -o shaped"
    ));
    let log = desk.ok(&cocotb("*/"));
    assert_has(&log, "PASS: shaped\n");
    for core in every_core() {
        assert_has(&log, &format!("PASS: {}\n", core.kind()));
    }
}

#[test]
fn cocotb_fails_a_wrong_core() {
    let desk = Desk::new();
    desk.ok(&format!(
        "gatepress vectors {SRANK} -o v && gatepress verilog srank-enc --contexts-log2 11 -o v"
    ));
    assert_has(fails(&desk, &cocotb("v")), "empty: the output differs");
}

#[test]
fn cocotb_would_meet_x_before_the_reset_but_for_the_gate() {
    let desk = Desk::new();
    desk.ok(&format!("gatepress vectors {SRANK} -o v"));
    let as_synthesised = format!(
        "`define SYNTHESIS\n{}",
        desk.text("v/gatepress_srank_enc.v")
    );
    desk.write("v/gatepress_srank_enc.v", as_synthesised);
    assert_has(fails(&desk, &cocotb("v")), "Logic('X')");
}
