//! `sim`, `verilog` and `cores`.

use crate::support::{BINARY, Desk, noise, prose};
use gatepress_testbenches::CoreKind;
use serde_json::json;

const SMALL: &str = "srank-enc --coding hw --contexts-log2 11";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("a", prose(400))
        .write("b", noise(33))
        .write("empty", "");
    desk
}

#[test]
fn the_first_run_reports_its_figures() {
    let report = desk().ok("gatepress sim srank-enc a");
    assert!(report.starts_with("srank-enc --coding full --contexts-log2 15 --order 3, on jit\n"));
    for figure in [
        "400 in",
        "bits per byte",
        "cycles per byte",
        "cycles per second",
        "PASS",
    ] {
        assert!(report.contains(figure), "{report}");
    }
}

#[test]
fn json_and_the_output_file_agree_with_the_golden_codec() {
    let desk = desk();
    desk.ok("for f in a empty b; do gatepress compress srank --coding hw --contexts-log2 11 $f; done > golden");
    let report = desk.json(&format!(
        "cat b | gatepress sim {SMALL} a empty - -o out --json"
    ));
    assert_eq!(desk.read("out"), desk.read("golden"));
    assert_eq!(
        (&report["core"], &report["engine"]),
        (&json!("srank-enc"), &json!("jit"))
    );
    assert_eq!(
        report["options"],
        json!({ "coding": "hw", "contexts_log2": 11, "order": 3 })
    );
    assert_eq!(
        (&report["match"], &report["input_bytes"]),
        (&json!(true), &json!(433))
    );
    assert_eq!(report["output_bytes"], desk.read("golden").len());
    assert_eq!(report["frames"][2]["name"], "standard input");

    let number = |key: &str| report[key].as_f64().unwrap();
    let frames = report["frames"].as_array().unwrap().iter();
    assert_eq!(
        number("cycles"),
        frames
            .map(|frame| frame["cycles"].as_f64().unwrap())
            .sum::<f64>()
    );
    assert!((number("cycles_per_byte") - number("cycles") / 433.0).abs() < 1e-9);
    assert!((number("bits_per_byte") - 8.0 * number("output_bytes") / 433.0).abs() < 1e-9);
    assert!(
        number("setup_cycles") > 0.0
            && number("build_seconds") > 0.0
            && number("cycles_per_second") > 0.0
    );
    assert!(desk.json(&format!("gatepress sim {SMALL} empty --json"))["cycles_per_byte"].is_null());
}

#[test]
fn the_seed_alone_decides_the_cycles() {
    let desk = desk();
    let cycles = |flags: &str| {
        let report = desk.json(&format!(
            "gatepress sim {SMALL} a --stall 0.4 --json {flags}"
        ));
        (report["cycles"].clone(), report["setup_cycles"].clone())
    };
    let on_jit = cycles("--seed 7");
    assert_ne!(cycles("--seed 8"), on_jit);
    for flags in [
        "--power-up random",
        "--engine model",
        "--engine icarus --power-up unknown",
    ] {
        assert_eq!(cycles(&format!("--seed 7 {flags}")), on_jit, "{flags}");
    }
}

#[test]
fn jobs_keep_the_order_and_do_not_change_the_figures() {
    let desk = desk();
    desk.write("long", prose(200_000));
    let frames = |jobs: u32| {
        let line = format!(
            "gatepress sim {SMALL} long a b empty --stall 0.2 --jobs {jobs} -o out{jobs} --json"
        );
        desk.json(&line)["frames"].clone()
    };
    assert_eq!(frames(1), frames(3));
    desk.ok(&format!(
        "gatepress sim {SMALL} long a b empty -o - | cmp - out3 && cmp out1 out3"
    ));
}

#[test]
fn a_long_pipe_is_kept_in_a_temporary_file() {
    let desk = desk();
    desk.write("long", prose(100_000));
    let line = format!("gatepress sim {SMALL} <(cat long 2>&-) --json");
    assert_eq!(desk.json(&line)["input_bytes"], 100_000);
    for obstacle in ["TMPDIR=/absent", "ulimit -f 70;"] {
        desk.refused(
            &format!("{obstacle} {line}"),
            "cannot keep a copy of it in TMPDIR",
        );
    }
}

#[test]
fn a_decoder_takes_the_largest_options_in_its_headers() {
    let desk = desk();
    desk.ok(
        "gatepress compress srank --coding hw-runs --contexts-log2 11 a -o small &&
             gatepress compress srank --coding hw-runs --contexts-log2 13 --order 1 b -o large",
    );
    let report = desk.json("gatepress sim srank-dec small large small -o out --json");
    assert_eq!(report["options"]["coding"], "hw-runs");
    assert_eq!(report["options"]["contexts_log2"], 13);
    desk.ok("cat a b a | cmp - out");
    desk.refused(
        "gatepress sim srank-dec large --contexts-log2 12",
        "large: ",
    );
}

#[test]
fn lzcomps_decoder_takes_the_window_that_its_blocks_need() {
    let desk = desk();
    desk.write("far", [noise(99), vec![0; 70_000], noise(99)].concat());
    desk.ok("gatepress compress lzcomp a -o near.lzcomp &&
             gatepress compress lzcomp --parse fast far -o far.lzcomp");
    for (blocks, window_log2) in [("near.lzcomp", 16), ("near.lzcomp far.lzcomp", 17)] {
        let report = desk.json(&format!("gatepress sim lzcomp-dec {blocks} --json"));
        assert_eq!(report["options"]["window_log2"], window_log2);
    }
    desk.refused(
        "gatepress sim lzcomp-dec far.lzcomp --window-log2 13",
        "needs --window-log2 17",
    );
}

#[test]
fn bad_input_is_refused_even_when_the_core_agrees() {
    let desk = desk();
    desk.ok(
        "gatepress compress srank a -o packed && head -c 50 packed > cut; printf '\\x1c' > huge",
    );
    for (arguments, cause) in [
        ("srank-enc a absent", "cannot read absent"),
        ("srank-enc a --stall 1", "at least 0 and under 1"),
        ("srank-enc a --order 4", "from 1 to 3"),
        (
            "srank-enc a --engine model --power-up random",
            "cannot start from random",
        ),
        ("srank-enc a --rtl absent.v", "cannot read absent.v"),
        ("srank-enc a --rtl a --engine jit", "verilator or icarus"),
        ("srank-enc a --junit out", "out is named as two outputs"),
        ("srank-enc a --junit a", "a is also an input"),
        ("srank-dec packed cut", "cut: the srank data is truncated"),
        ("srank-dec packed --max-output 399", "raise --max-output"),
        ("fpc-enc b", "multiple of 8"),
        ("fpc-dec huge", "at most 25"),
    ] {
        desk.refused(
            &format!("ulimit -v 2000000; gatepress sim {arguments} -o out"),
            cause,
        );
    }
    desk.refused(
        "gatepress sim srank-enc a -o /dev/full",
        "cannot write /dev/full",
    );
    desk.refused("gatepress sim srank-enc a -o - --json", "standard output");
    for (engine, package) in [("icarus", "iverilog"), ("verilator", "verilator")] {
        let line = format!("PATH=/absent '{BINARY}' sim {SMALL} a --engine {engine}");
        desk.refused(&line, &format!("apt install {package}"));
    }

    let ran = desk.sh("gatepress sim srank-dec cut packed --json --junit report.xml");
    assert_eq!(ran.status, Some(2));
    let report: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!(report["match"], true);
    assert_eq!(
        [
            &report["frames"][0]["result"],
            &report["frames"][1]["result"]
        ],
        ["rejected", "match"]
    );
    assert!(
        desk.text("report.xml")
            .contains(r#"failures="0" errors="1""#)
    );
}

/// Wraps the core, and spoils the beats whose first byte is `spoiled`, a Verilog expression.
fn wrapper(spoiled: &str) -> String {
    format!(
        "module mine(input clk, input rst, input [7:0] s_axis_tdata, input s_axis_tkeep, input s_axis_tlast,
           input s_axis_tvalid, output s_axis_tready, output [31:0] m_axis_tdata, output [3:0] m_axis_tkeep,
           output m_axis_tlast, output m_axis_tuser, output m_axis_tvalid, input m_axis_tready);
           wire [31:0] data;
           assign m_axis_tdata = data ^ (data[7:0] == {spoiled});
           gatepress_srank_enc core(clk, rst, s_axis_tdata, s_axis_tkeep, s_axis_tlast, s_axis_tvalid,
             s_axis_tready, data, m_axis_tkeep, m_axis_tlast, m_axis_tuser, m_axis_tvalid, m_axis_tready);
         endmodule\n"
    )
}

#[test]
fn the_users_own_verilog_runs_under_the_same_scoreboard() {
    let desk = desk();
    let folder = r#"'it is "$odd"; データ'"#;
    let own = format!("--engine icarus --top mine --rtl {folder}/gatepress_srank_enc.v");
    desk.write("sound.v", wrapper("9'h100"))
        .write("broken.v", wrapper("\"k\""));
    desk.write(
        "narrow.v",
        wrapper("0").replace("output [3:0] m_axis_tkeep", "output [2:0] m_axis_tkeep"),
    );
    desk.ok(&format!(
        "gatepress verilog {SMALL} -o {folder} && cp b 'b c'"
    ));
    assert!(
        desk.ok(&format!("gatepress sim {SMALL} b {own} sound.v"))
            .contains("PASS")
    );
    desk.refused(
        &format!("gatepress sim {SMALL} b {own} narrow.v"),
        "m_axis_tkeep",
    );

    let ran = desk.sh(&format!(
        "gatepress sim {SMALL} 'b c' a -o out --junit=report.xml --stall 0.3 {own} broken.v"
    ));
    assert_eq!(ran.status, Some(1), "{ran:?}");
    assert!(ran.stdout.contains("FAIL") && !desk.path("out").exists());
    assert!(desk.text("report.xml").contains("<failure "));
    let (report, command) = ran.stderr.split_once("  to look: ").unwrap();
    assert!(
        report.starts_with("srank-enc differs from the golden codec in b c (frame 1), at cycle ")
    );
    assert!(
        report.contains("\n  output byte 4, bit 0: expected 0x6b, got 0x6a\n  golden token: "),
        "{report}"
    );

    let again = desk.sh(command);
    assert_eq!((again.status, &again.stderr), (Some(1), &ran.stderr));
    assert!(desk.text("fail.vcd").contains("m_axis_tdata"));
}

#[test]
fn verilog_is_headed_by_its_options_and_ports() {
    let desk = desk();
    let written = desk.ok(&format!("gatepress verilog {SMALL} -o deep/out"));
    assert_eq!(
        written.lines().next(),
        Some("deep/out/gatepress_srank_enc.v")
    );
    let verilog = desk.text("deep/out/gatepress_srank_enc.v");
    let header = String::from_iter(verilog.lines().take_while(|line| line.starts_with("//")));
    for fact in [
        "--coding hw ",
        "--contexts-log2 11 ",
        "--order 3 ",
        "m_axis_tuser",
    ] {
        assert!(header.contains(fact), "{header}");
    }
    desk.refused("gatepress verilog fpc-enc --table-log2 26 -o new/out", "25");
    desk.refused(
        "gatepress verilog srank-enc -o a",
        "cannot make the folder a",
    );
    desk.refused(
        "ulimit -f 1; gatepress verilog srank-enc -o new/out",
        "cannot write new/out/",
    );
}

#[test]
fn cores_lists_the_whole_catalogue() {
    let desk = Desk::new();
    let (text, listing) = (
        desk.ok("gatepress cores"),
        desk.json("gatepress cores --json"),
    );
    for (index, kind) in CoreKind::all().enumerate() {
        assert!(text.contains(&format!("{kind}: ")));
        assert_eq!(listing["cores"][index]["name"], kind.to_string());
    }
    assert!(text.contains("--table-log2 0..25"), "{text}");
    let first = &listing["cores"][0];
    assert_eq!(
        first["ports"][7],
        json!({ "name": "m_axis_tdata", "direction": "output", "width": 32 })
    );
    assert_eq!(first["options"][1]["default"], 15);
}
