//! The synthesis flows, on a design small enough to count by eye.

use gatepress_testbenches::synth::{Error, Report, Storage, Synthesis, Target};
use std::cell::RefCell;
use std::fs;
use tempfile::TempDir;

/// Its slowest path runs from the table, through the product, to `sum`.
fn design(table_log2: u32) -> String {
    format!(
        "module dot(input clk, input write, input [15:0] from, to, input [7:0] data, output [15:0] out);
           wire [15:0] a;
           assign out = a;
           unit unit(clk, write, from, to, data, a);
         endmodule
         module unit(input clk, input write, input [15:0] from, to, input [7:0] data, output [15:0] q);
           (* no_rw_check *) reg [7:0] words [0:{}];
           reg [7:0] word;
           reg [15:0] sum;
           assign q = sum;
           always @(posedge clk) if (write) words[to] <= data;
           always @(posedge clk) word <= words[from];
           always @(posedge clk) sum <= sum + word * data;
         endmodule",
        (1 << table_log2) - 1
    )
}

/// Its name would break any script that it was pasted into.
fn folder() -> TempDir {
    tempfile::Builder::new()
        .prefix("a b;'\"$(c) ü")
        .tempdir()
        .unwrap()
}

fn run(verilog: &str, target: Target, folder: &TempDir) -> Result<Report, Error> {
    Synthesis::of_verilog("dot", verilog, target)?.run(folder.path())
}

fn assert_path_is_named_from_the_source(report: &Report, folder: &TempDir) {
    let path = report.critical_path.as_ref().unwrap();
    assert!(path.from.starts_with("unit.words (block RAM"), "{path:?}");
    assert!(path.to.starts_with("unit.sum["), "{path:?}");
    assert!(
        (1000.0 / path.delay_ns - report.fmax_mhz.unwrap()).abs() < 0.5,
        "{report}"
    );
    let listing = fs::read_to_string(folder.path().join("critical-path.txt")).unwrap();
    assert!(
        listing.contains(&format!("{:6.2}  ", path.delay_ns)),
        "{listing}"
    );
}

#[test]
fn ecp5_is_routed_and_counts_the_sites_that_carry_chains_spend() {
    let (folder, stages) = (folder(), RefCell::new(Vec::new()));
    let note = |stage: &str| stages.borrow_mut().push(stage.to_owned());
    let synthesis = Synthesis::of_verilog("dot", &design(9), Target::Ecp5)
        .unwrap()
        .progress(&note);
    let report = synthesis.run(folder.path()).unwrap();
    assert_eq!(stages.take(), ["synthesizing", "placing", "routing"]);
    assert_eq!(
        (report.flip_flops, report.block_rams, report.multipliers),
        (16, 1, 1)
    );
    assert!((16..32).contains(&report.luts), "{report}");
    assert_eq!(
        Vec::from_iter(report.tools.keys()),
        ["nextpnr-ecp5", "yosys"]
    );
    assert!(
        report
            .tools
            .values()
            .all(|version| version.starts_with(char::is_numeric))
    );
    assert_path_is_named_from_the_source(&report, &folder);
}

#[test]
fn ice40_is_routed() {
    let folder = folder();
    let report = run(&design(9), Target::Ice40, &folder).unwrap();
    assert_eq!(
        (report.flip_flops, report.block_rams, report.multipliers),
        (16, 1, 0)
    );
    assert_path_is_named_from_the_source(&report, &folder);
}

#[test]
fn xilinx_is_only_synthesized_and_a_large_block_ram_counts_twice() {
    let report = run(&design(12), Target::Xilinx, &folder()).unwrap();
    assert_eq!(
        (report.block_rams, report.multipliers, report.fmax_mhz),
        (2, 1, None)
    );
    assert_eq!(report.memories[0].storage, Storage::BlockRam);
}

#[test]
fn a_design_too_large_names_what_ran_out() {
    let error = run(&design(15), Target::Ice40, &folder()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "dot does not fit the iCE40 HX8K: it needs 64 block RAMs, and the part has 32"
    );
}

#[test]
fn each_kind_of_storage_is_told_apart() {
    for (target, table_log2, storage) in [
        (Target::Ecp5, 9, Storage::BlockRam),
        (Target::Ecp5, 4, Storage::LutRam),
        (Target::Ice40, 1, Storage::Logic),
    ] {
        let synthesis = Synthesis::of_verilog("dot", &design(table_log2), target).unwrap();
        let memories = synthesis.map_memories(folder().path()).unwrap();
        let found = Vec::from_iter(
            memories
                .iter()
                .map(|memory| (&*memory.name, memory.storage)),
        );
        assert_eq!(found, [("unit.words", storage)]);
    }
}

#[test]
fn a_tools_own_error_is_passed_on() {
    let error = run("module dot; wire; endmodule", Target::Xilinx, &folder()).unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("yosys failed: dot.v:1: syntax error"),
        "{error}"
    );
}

#[test]
fn a_top_name_never_becomes_script_text() {
    let refused = Synthesis::of_verilog("dot; shell", "", Target::Ecp5);
    assert!(matches!(refused, Err(Error::TopName(_))));
}
