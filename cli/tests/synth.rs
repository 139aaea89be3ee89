//! `gatepress synth`, on the quickest core to route.

mod support;

use support::{BINARY, Desk};

#[test]
fn a_core_is_routed_and_its_logs_are_kept_under_any_name() {
    let desk = Desk::new();
    let report = desk.json(
        r#"mkdir "t m'p" && TMPDIR="$PWD/t m'p" gatepress synth ahuff-dec --symbols 2 --json -o 'lo gs;"ü'"#,
    );
    assert_eq!(
        (&report["core"], &report["target"]),
        (&"ahuff-dec".into(), &"ecp5".into())
    );
    assert_eq!(report["options"]["symbols"], 2);
    for key in ["luts", "flip_flops", "fmax_mhz"] {
        assert!(report[key].as_f64().unwrap() > 20.0, "{key}");
    }
    assert!(report["block_rams"].is_u64() && report["multipliers"] == 0);
    assert!(report["tools"]["yosys"].is_string() && report["tools"]["nextpnr-ecp5"].is_string());
    let end = report["critical_path"]["to"].as_str().unwrap();
    assert!(desk.text("lo gs;\"ü/critical-path.txt").contains(end));
    assert_eq!(
        desk.ok("LC_ALL=C ls lo*; ls -A t*"),
        "critical-path.txt\ngatepress_ahuff_dec.v\nnetlist.json\nnextpnr-report.json\nnextpnr.log\nyosys.log\n"
    );
}

#[test]
fn without_routing_there_is_no_clock_rate() {
    let desk = Desk::new();
    let text = desk.ok("gatepress synth ahuff-dec --symbols 2 --target ice40 --no-route");
    assert!(
        text.starts_with("ahuff-dec --symbols 2\n") && text.contains("not routed"),
        "{text}"
    );
    assert!(desk.names().is_empty());
}

#[test]
fn a_core_too_large_names_the_resource_and_the_option() {
    let desk = Desk::new();
    let line = "gatepress synth srank-dec --contexts-log2 18 --target ice40 -o logs";
    desk.refused(
        line,
        "block RAMs, and the part has 32; lower --contexts-log2 (now 18, at least 11)\n",
    );
}

#[test]
fn a_missing_tool_and_a_bad_target_are_named() {
    let desk = Desk::new();
    desk.refused(
        &format!("PATH=/nowhere '{BINARY}' synth ahuff-dec --target ice40"),
        "apt install nextpnr-ice40",
    );
    desk.refused("gatepress synth ahuff-dec --target asic", "asic");
}
