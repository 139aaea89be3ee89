//! Runs the proofs of `formal/`. Each must pass, reach its cover, and fail once a fault is planted.

mod support;

use gatepress_engine::{Engine, Error, Icarus, Pins, Role, Setup, Sources};
use gatepress_netlist::{Netlist, VerilogOptions};
use gatepress_rtl::stream::{Fifo, FrameInput, FrameOutput, Skid};
use gatepress_testbenches::Core;
use rust_hdl::prelude::{Bits, Block};
use std::cell::Cell;
use std::fs;
use std::rc::Rc;
use support::formal::{formal, module_of, planted, sby};
use support::{Bench, kinds, paused, smallest_variants};

/// `fault` is an edit to `verilog`, which must break the assertion called `broken`.
fn check_block(harness: &str, verilog: &str, fault: (&str, &str), broken: &str) {
    let (properties, rules) = (formal(harness), formal("queue_rules.sv"));
    let run = |task, verilog: &str, verdict| {
        let files = [
            ("dut.v", verilog),
            ("block.sv", &properties),
            ("queue_rules.sv", &rules),
        ];
        sby(harness, "block.sby", task, &files, verdict)
    };
    assert!(run("prove", verilog, "PASS").contains("successful proof by k-induction"));
    assert!(run("cover", verilog, "PASS").contains("reached cover statement"));
    let log = run("prove", &planted(verilog, fault), "FAIL");
    let is_failure = |line: &&str| line.contains("basecase") && line.contains("Assert failed");
    assert!(
        log.lines()
            .filter(is_failure)
            .any(|line| line.contains(broken)),
        "{log}"
    );
}

fn verilog_of(name: &str, block: impl Block) -> String {
    let netlist = Netlist::elaborate(name, &block).unwrap();
    netlist.verilog(&VerilogOptions::default().initial_values(false))
}

#[test]
fn the_skid_buffer_is_a_queue() {
    let verilog = verilog_of("skid", Skid::<Bits<8>>::default());
    let skips_the_spare = ("held <= spare;", "held <= input_data;");
    check_block(
        "skid.sv",
        &verilog,
        skips_the_spare,
        "the_oldest_comes_first",
    );
}

#[test]
fn the_fifo_is_a_queue() {
    let verilog = verilog_of("fifo", Fifo::<Bits<8>, 3>::new(2));
    let forgets_to_hold = ("if (beats_read_enable) beats_read_data", "beats_read_data");
    check_block(
        "fifo.sv",
        &verilog,
        forgets_to_hold,
        "the_oldest_comes_first",
    );
}

#[test]
fn the_input_port_is_a_queue_that_admits_one_frame() {
    let verilog = verilog_of("frame_input", FrameInput::<16, 2>::default());
    let closes_on_any_beat = (" & s_axis_tlast", "");
    check_block(
        "frame_input.sv",
        &verilog,
        closes_on_any_beat,
        "one_frame_for_each_opening",
    );
}

#[test]
fn the_cores_input_port_passes_bytes_up_to_a_gap_and_marks_it() {
    let verilog = module_of("fpc-enc", "gatepress_fpc_enc_inlet")
        + &module_of("fpc-enc", "gatepress_fpc_enc_buffer");
    let forgets_a_short_beat = ("(|s_axis_tkeep) & !(&s_axis_tkeep)", "1'b0");
    check_block(
        "inlet.sv",
        &verilog,
        forgets_a_short_beat,
        "a_gap_is_remembered",
    );
}

#[test]
fn the_output_port_is_a_queue() {
    let verilog = verilog_of("frame_output", FrameOutput::<16, 2>::default());
    let ignores_back_pressure = (".output_ready(m_axis_tready)", ".output_ready(1'b1)");
    check_block(
        "frame_output.sv",
        &verilog,
        ignores_back_pressure,
        "a_waiting_beat_stays",
    );
}

#[test]
fn sranks_line_update_is_a_list_of_three() {
    let verilog = module_of("srank-enc", "gatepress_srank_enc_search")
        + &module_of("srank-dec", "gatepress_srank_dec_recall");
    let evicts_rank_one = ("? line_rank2 : line_rank1;", "? line_rank2 : line_rank2;");
    check_block(
        "line.sv",
        &verilog,
        evicts_rank_one,
        "the_encoder_keeps_the_list",
    );
}

/// The core, after the macros that `core.sv` needs.
fn dut(core: &Core) -> String {
    let (module, (input, output)) = (core.kind().module(), core.beat_bytes());
    format!(
        "`define CORE {module}\n`define IN_BYTES {input}\n`define OUT_BYTES {output}\n{}",
        core.verilog().unwrap()
    )
}

#[test]
fn every_core_keeps_the_output_rules_and_its_own_assertions() {
    let limited = support::core("ahuff-dec --symbols 2 --max-frame 5");
    for core in smallest_variants().chain([limited]) {
        let files = [("dut.v", &*dut(&core)), ("core.sv", &formal("core.sv"))];
        sby(&core.to_string(), "core.sby", "prove", &files, "PASS");
    }
}

/// Asserts that the proof fails when `wiring` stands between it and the core.
fn run_faulty(core: &Core, wiring: &str) -> String {
    let properties = planted(&formal("core.sv"), ("`CORE dut (.*);", wiring));
    // Without the kernels' assertions, only an output rule can fail.
    let verilog = format!("`define SYNTHESIS\n{}", dut(core));
    let files = [("dut.v", &*verilog), ("core.sv", &properties)];
    sby(
        &format!("{core} as {wiring}"),
        "core.sby",
        "prove",
        &files,
        "FAIL",
    )
}

/// A fault that shows only in a beat lies behind thousands of cycles of clearing tables, which is too
/// deep for a search. This one shows at once.
#[test]
fn every_cores_proof_fails_without_its_reset() {
    for kind in kinds() {
        run_faulty(&kind.smallest(), "`CORE dut (.rst(1'b0), .*);");
    }
}

/// ABC numbers the assertions in the order of their labels.
fn rule_number(rule: &str) -> usize {
    let properties = formal("core.sv");
    let labels = properties
        .lines()
        .filter_map(|line| line.trim().split_once(": assert"));
    labels.filter(|&(label, _)| label < rule).count()
}

/// The smallest fpc-enc has next to nothing to clear, so the search reaches real beats.
#[test]
fn each_output_rule_catches_its_fault() {
    let core = support::core("fpc-enc").kind().smallest();
    let keep = "wire [15:0] keep; `CORE dut (.m_axis_tkeep(keep), .*); assign m_axis_tkeep = ";
    for (wiring, rule) in [
        (
            "`CORE dut (.m_axis_tready(1'b1), .*);",
            "a_waiting_beat_holds",
        ),
        (
            &format!("{keep} m_axis_tlast ? keep << 1 : keep;"),
            "keep_is_low_ones",
        ),
        (&format!("{keep} keep >> 1;"), "only_a_last_beat_is_short"),
        (
            "`CORE dut (.m_axis_tuser(), .*); assign m_axis_tuser = 1;",
            "only_a_last_beat_is_bad",
        ),
    ] {
        let log = run_faulty(&core, wiring);
        assert!(
            log.contains(&format!("Output {} of miter", rule_number(rule))),
            "{log}"
        );
    }
}

/// The doubles are still taken and the output rules still hold, so only a kernel can object.
#[test]
fn a_kernels_assertion_catches_its_fault() {
    let core = support::core("fpc-enc").kind().smallest();
    let enters_while_scrubbing = (".tables_ready(predict_ready)", ".tables_ready(1'b1)");
    let verilog = planted(&dut(&core), enters_while_scrubbing);
    for (prefix, verdict) in [("", "FAIL"), ("`define SYNTHESIS\n", "PASS")] {
        let verilog = format!("{prefix}{verilog}");
        let files = [("dut.v", &*verilog), ("core.sv", &formal("core.sv"))];
        sby("a hasty fpc-enc", "core.sby", "prove", &files, verdict);
    }
}

/// Notes whether the proof's `covered` output has risen.
struct CoverWatch(Icarus, Rc<Cell<bool>>);

impl Engine for CoverWatch {
    fn pins(&self) -> &Pins {
        self.0.pins()
    }

    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        self.0.cycle(values)?;
        self.1
            .set(values[self.pins().port("covered").unwrap().words.start] == 1);
        Ok(())
    }
}

/// The cover is too deep for a solver, so its witness is a real frame, from reset, with real memories.
#[test]
fn a_real_frame_reaches_every_cores_cover() {
    for core in smallest_variants() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("proof.sv");
        fs::write(&file, dut(&core) + &formal("core.sv")).unwrap();
        let mut pins = core.pins();
        pins.add("covered", 1, Role::Output);
        let engine =
            Icarus::from_sources(&Sources::new(vec![file], "proof"), &pins, &Setup::default());
        let (frame, covered) = (core.samples().pop().unwrap().bytes, Rc::default());
        let engine = Box::new(CoverWatch(engine.unwrap(), Rc::clone(&covered)));
        let mut bench = Bench::with_engine(core, engine);
        bench.run(&[frame], &paused(7).stalls(0.1, 0.8));
        assert!(covered.get(), "{}", bench.core);
    }
}
