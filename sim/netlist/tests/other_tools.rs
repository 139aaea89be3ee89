//! Verilator, Icarus and Yosys accept the emitted file, whatever stands beside it.

use gatepress_netlist::{Netlist, VerilogOptions};
use rust_hdl::prelude::*;
use std::process::Command;
use tempfile::TempDir;

#[derive(LogicBlock, Default)]
struct Parity {
    clk: Signal<In, Clock>,
    rst: Signal<In, Bit>,
    /// A word of C++.
    abort: Signal<In, Bit>,
    parity: Signal<Out, Bit>,
    out_tvalid: Signal<Out, Bit>,
    odd: DFF<Bit>,
    full: DFF<Bit>,
}

impl Logic for Parity {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, odd, full);
        self.full.d.next = true;
        self.out_tvalid.next = self.full.q.val();
        self.odd.d.next = self.odd.q.val() ^ self.abort.val();
        self.parity.next = self.odd.q.val();
        if self.rst.val() {
            self.full.d.next = false;
        }
    }
}

/// A folder with the design in `design.v`, and two users of it, of which one has a timescale.
fn folder(name: &str) -> TempDir {
    let netlist = Netlist::elaborate(name, &Parity::default()).unwrap();
    let options = (VerilogOptions::default().initial_values(false)).idle_before_reset(true);
    let user = format!(
        "module user (input wire clk, rst, a, output wire y, valid);
           {name} inner (.clk(clk), .rst(rst), .abort(a), .parity(y), .out_tvalid(valid));
         endmodule\n"
    );
    let folder = tempfile::tempdir().unwrap();
    for (file, text) in [
        ("design.v", netlist.verilog(&options)),
        ("timed.v", format!("`timescale 1ns / 1ps\n{user}")),
        ("untimed.v", user),
    ] {
        std::fs::write(folder.path().join(file), text).unwrap();
    }
    folder
}

/// What `line` prints. It must succeed with no warning.
#[track_caller]
fn run(folder: &TempDir, line: &str) -> String {
    let mut shell = Command::new("sh");
    let output = (shell.args(["-c", line]).current_dir(folder).output()).unwrap();
    let warnings = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() && warnings.is_empty(),
        "{line}\n{warnings}"
    );
    String::from_utf8(output.stdout).unwrap()
}

fn assert_compiles_in_any_company(folder: &TempDir) {
    for user in ["timed.v", "untimed.v"] {
        for files in [format!("design.v {user}"), format!("{user} design.v")] {
            run(folder, &format!("verilator --lint-only {files}"));
            run(folder, &format!("iverilog -g2005 -o /dev/null {files}"));
            run(
                folder,
                &format!("yosys -q -p 'hierarchy -check -top user' {files}"),
            );
        }
    }
}

#[test]
fn the_file_compiles_before_and_after_one_with_or_without_a_timescale() {
    assert_compiles_in_any_company(&folder("plain"));
}

#[test]
fn a_top_module_may_have_a_signal_of_its_own_name_and_keeps_its_ports() {
    for name in ["odd", "parity"] {
        run(&folder(name), "verilator --lint-only -Wall design.v");
    }
    let folder = folder("parity");
    run(&folder, "verilator --cc --top-module parity_top design.v");
    assert_compiles_in_any_company(&folder);
}

#[test]
fn a_handshake_is_low_until_the_reset_and_no_register_gains_a_value() {
    let folder = folder("plain");
    let bench = r#"module bench;
          reg clk = 0, rst = 0;
          wire y, valid;
          user user (clk, rst, 1'b0, y, valid);
          integer cycle;
          initial for (cycle = 0; cycle < 5; cycle = cycle + 1) begin
            rst = cycle == 2;
            #1 $write("%b%b ", valid, y);
            clk = 1;
            #1 clk = 0;
          end
        endmodule"#;
    std::fs::write(folder.path().join("bench.v"), bench).unwrap();
    let seen = |defines: &str| {
        let compile = format!("iverilog {defines} -o bench bench.v untimed.v design.v");
        run(&folder, &format!("{compile} && vvp -n bench"))
    };
    assert_eq!(seen(""), "0x 0x 0x 0x 1x ");
    assert_eq!(seen("-DSYNTHESIS"), "xx 1x 1x 0x 1x ");
    assert_eq!(seen("-DFORMAL"), "xx 1x 1x 0x 1x ");
}
