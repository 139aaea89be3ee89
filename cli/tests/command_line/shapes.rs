//! `--in-width`, `--out-width`, `--lanes`, `--lane-buffer` and `--name`, in the commands that take them.

use crate::support::{Desk, noise};
use serde_json::json;

const CORE: &str = "fpc-enc --table-log2 1 --block 4";

#[test]
fn a_shape_changes_no_byte_and_its_dump_can_be_checked() {
    let desk = Desk::new();
    desk.write("in", noise(4000));
    desk.ok(&format!(
        "gatepress sim {CORE} in --frame-size 200 -o plain"
    ));
    // With the core's own widths, each lane has the ports that `wave check` looks for.
    for shape in ["--in-width 512 --out-width 256 --lanes 3", "--lanes 2"] {
        let sim = format!("gatepress sim {CORE} {shape} in --frame-size 200 --stall 0.2");
        desk.ok(&format!("{sim} -o out --wave run.fst && cmp out plain"));
        let check = format!("gatepress wave check run.fst --core {CORE} {shape} --json");
        let report = desk.json(&check);
        assert_eq!(
            (&report["frames"], &report["notes"]),
            (&json!(20), &json!([]))
        );
    }
    desk.refused(
        &format!("gatepress wave check run.fst --core {CORE} --in-width 32"),
        "s_axis_tdata must have 32",
    );
}

#[test]
fn vectors_have_the_shape_and_send_sparse_beats() {
    let desk = Desk::new();
    let shape = "--in-width 512 --out-width 512 --lanes 2 --lane-buffer 1K --name wide";
    let written = desk.json(&format!("gatepress vectors {CORE} {shape} -o v --json"));
    let expected =
        json!({"in_width": 512, "out_width": 512, "lanes": 2, "lane_buffer": 1024, "name": "wide"});
    assert_eq!(written["shape"], expected);
    assert_eq!(desk.json("cat v/manifest.json")["shape"], expected);
    desk.ok("sh v/run.sh icarus +wave && gatepress wave check v/wave.vcd --vectors v --lanes 2");
    desk.refused(
        "gatepress wave check v/wave.vcd --vectors v --lanes 3",
        shape.split_at(40).0,
    );

    // This input takes its bytes from the bottom of the beat, whatever the holes.
    let dense = "keep <= s_axis_tkeep & ~(s_axis_tkeep + 1);";
    let verilog = desk.text("v/wide.v");
    assert!(verilog.contains("keep <= s_axis_tkeep;"));
    desk.write("dense.v", verilog.replace("keep <= s_axis_tkeep;", dense));
    desk.ok("sh v/run.sh icarus dense.v +stall=0");
    assert_eq!(desk.sh("sh v/run.sh icarus dense.v").status, Some(1));
}

#[test]
fn a_wrong_bit_at_the_top_of_a_wide_beat_is_found_by_every_judge() {
    let desk = Desk::new();
    desk.write("in", noise(400));
    let core = format!("{CORE} --out-width 512 --name wide");
    desk.ok(&format!("gatepress vectors {core} in -o v"));
    let wrapper = "module flawed (input clk, rst, s_axis_tlast, s_axis_tvalid, m_axis_tready,
        input [63:0] s_axis_tdata, input [7:0] s_axis_tkeep, output [511:0] m_axis_tdata,
        output [63:0] m_axis_tkeep, output s_axis_tready, m_axis_tlast, m_axis_tuser, m_axis_tvalid);
        wire [511:0] right;
        wide inner (.m_axis_tdata(right), .*);
        assign m_axis_tdata = right ^ {1'b1, 511'b0};
        endmodule";
    desk.write("flawed.sv", wrapper);
    let sim =
        format!("gatepress sim {core} in --engine icarus --top flawed --rtl flawed.sv v/wide.v");
    for (line, cause) in [
        (
            "TOP=flawed sh v/run.sh icarus +wave flawed.sv v/wide.v",
            "word 1:",
        ),
        (
            "gatepress wave check v/wave.vcd --vectors v --scope tb.dut",
            "byte 63, bit 7",
        ),
        (&sim, "byte 63, bit 7"),
    ] {
        let ran = desk.sh(line);
        let is_named = ran.stdout.contains(cause) || ran.stderr.contains(cause);
        assert!(ran.status == Some(1) && is_named, "{line}: {ran:#?}");
    }
}

#[test]
fn a_name_is_that_of_every_file_and_keeps_two_designs_apart() {
    let desk = Desk::new();
    for (name, flags) in [
        ("a", "--lanes 2"),
        ("a_core", "--in-width 8"),
        ("a_packer", ""),
    ] {
        let line = format!("gatepress verilog {CORE} {flags} --name {name} -o rtl --json");
        let written = desk.json(&line);
        assert_eq!(written["module"], name);
        let files = ["v", "core", "veo", "vhd"].map(|kind| format!("rtl/{name}.{kind}"));
        assert_eq!(written["files"], json!(files));
        for file in files {
            assert!(!desk.text(&file).contains("gatepress_fpc_enc"), "{file}");
        }
    }
    assert!(desk.text("rtl/a.core").contains("name: gatepress:cores:a:"));
    desk.ok("iverilog -g2005 -Wall -o all rtl/*.v");
    desk.ok("verilator --lint-only -Wall --top-module a rtl/*.v > /dev/null");
}

#[test]
fn what_is_no_shape_is_refused() {
    for (flags, cause) in [
        (
            "--in-width 24",
            "--in-width is `24`, but must be one of 8, 16",
        ),
        ("--in-width 4", "and 512 bits"),
        ("--out-width 1024", "and 512 bits"),
        ("--lanes 0", "from 1 to 64"),
        ("--lanes -1", "from 1 to 64"),
        ("--lanes 65", "from 1 to 64"),
        ("--lane-buffer 0", "from 1 to 1M"),
        ("--lane-buffer 2M", "from 1 to 1M"),
        ("--name ''", "an identifier"),
        ("--name 2fast", "an identifier"),
        ("--name ../up", "an identifier"),
        ("--name my-core", "an identifier"),
        ("--name a__core", "two underscores"),
        ("--name module", "no keyword"),
        ("--name logic", "no keyword"),
        ("--name tb", "a testbench"),
        ("--name clk", "a port"),
    ] {
        Desk::new().refused(&format!("gatepress verilog srank-enc {flags} -o v"), cause);
    }
}
