//! Proves that no frame can read what an earlier one wrote, on modules taken from the shipped Verilog.

mod support;

use support::formal::{formal, module_of, planted, sby};

/// A core's scrubber and the named modules, after macros for the first and for `shape`.
fn modules(line: &str, names: &[&str], shape: &[(&str, usize)]) -> String {
    let prefix = support::core(line).kind().module();
    let mut verilog = format!("`define SCRUBBER {prefix}_scrubber\n");
    for (name, value) in shape {
        verilog += &format!("`define {name} {value}\n");
    }
    for name in names.iter().chain(&["scrubber"]) {
        verilog += &module_of(line, &format!("{prefix}_{name}"));
    }
    verilog
}

/// The memory of an fpc table, which has every size, with the probe that the invariants need.
fn tagged_memory(depth_log2: usize, tag_bits: usize) -> String {
    let line = format!("fpc-dec --table-log2 {depth_log2}");
    let shape = [
        ("DEPTH_LOG2", depth_log2),
        ("TAG_BITS", tag_bits),
        ("GAP", 5),
    ];
    let probe = format!(
        "wire [{}:0] probe_address;
         wire [{tag_bits}:0] probe = {{words[probe_address][{}:64], words[probe_address][0]}};
         endmodule",
        depth_log2 - 1,
        63 + tag_bits
    );
    let verilog = modules(&line, &["memory"], &shape).replacen("endmodule", &probe, 1);
    format!("`define MEMORY gatepress_fpc_dec_memory\n{verilog}")
}

fn run_tags(task: &str, verilog: &str, verdict: &str) -> String {
    let files = [("dut.v", verilog), ("tags.sv", &formal("tags.sv"))];
    sby("tags.sv", "tags.sby", task, &files, verdict)
}

#[test]
fn no_tag_outlives_the_wrap_of_the_frame_number() {
    for (depth_log2, tag_bits) in [(3, 2), (10, 8), (14, 12)] {
        let log = run_tags("prove", &tagged_memory(depth_log2, tag_bits), "PASS");
        assert!(log.contains("successful proof by k-induction"), "{log}");
    }
}

#[test]
fn a_word_is_read_after_the_wrap_and_shows_if_the_gap_is_too_short() {
    let verilog = tagged_memory(3, 2);
    run_tags("search", &verilog, "PASS");
    run_tags("search", &format!("`define COVER\n{verilog}"), "FAIL");
    let scrubs_two_words = ("left <= 25'd4;", "left <= 25'd1;");
    run_tags("search", &planted(&verilog, scrubs_two_words), "FAIL");
}

#[test]
fn a_table_forwards_only_this_frames_writes() {
    let line = "srank-enc --coding hw --order 1";
    let table = modules(line, &["ram", "map"], &[("DEPTH_LOG2", 2), ("LATENCY", 3)]);
    let table = format!("`define TABLE gatepress_srank_enc_map\n{table}");
    let trusts_every_tag = ("is_forwarded | ram_is_stale", "is_forwarded");
    for (verilog, verdict) in [
        (table.clone(), "PASS"),
        (format!("`define COVER\n{table}"), "FAIL"),
        (planted(&table, trusts_every_tag), "FAIL"),
    ] {
        let files = [("dut.v", &*verilog), ("table.sv", &formal("table.sv"))];
        sby("table.sv", "table.sby", "prove", &files, verdict);
    }
}
