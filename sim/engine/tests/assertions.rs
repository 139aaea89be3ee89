//! An `assert!` in a kernel stops every engine in the same cycle, with its message and its line.

#[expect(dead_code, reason = "shared with the other test programs")]
mod support;

use gatepress_engine::{
    Dut, Engine, Error, Icarus, Jit, Model, PowerUp, Setup, Stimulus, Verilator, compare,
};
use gatepress_hdl::Inputs;
use gatepress_hdl::prelude::*;
use gatepress_netlist::{Netlist, VerilogOptions};
use std::process::Command;

/// It has neither a clock nor a reset.
#[derive(LogicBlock, Default)]
struct Picker {
    choices: Signal<In, Bits<2>>,
    index: Signal<Out, Bit>,
}

impl Logic for Picker {
    #[hdl_gen]
    fn update(&mut self) {
        assert!(self.choices.val() != 3, "100% \"one-hot\"");
        self.index.next = self.choices.val().get_bit(1);
    }
}

#[derive(LogicBlock, Default)]
struct Counter {
    clk: Signal<In, Clock>,
    rst: Signal<In, Bit>,
    up: Signal<In, Bit>,
    count: DFF<Bits<8>>,
}

impl Logic for Counter {
    #[hdl_gen]
    fn update(&mut self) {
        assert!(self.count.q.val() < 3, "the count stays small");
        if self.up.val() {
            self.count.d.next = self.count.q.val() + 1;
        }
        if self.rst.val() {
            self.count.d.next = bits(0);
        }
    }
}

/// Its counter's reset comes a cycle late, and nothing reads either child.
#[derive(LogicBlock, Default)]
struct Top {
    clk: Signal<In, Clock>,
    rst: Signal<In, Bit>,
    up: Signal<In, Bit>,
    choices: Signal<In, Bits<2>>,
    late_reset: DFF<Bit>,
    counter: Counter,
    picker: Picker,
}

impl Logic for Top {
    #[hdl_gen]
    fn update(&mut self) {
        self.late_reset.d.next = self.rst.val();
        self.counter.rst.next = self.late_reset.q.val();
        self.counter.up.next = self.up.val();
        self.picker.choices.next = self.choices.val();
    }
}

const ONE_HOT: &str = "100% \"one-hot\"";
const SMALL: &str = "the count stays small";

fn engines<B: Block + Inputs + Default + 'static>() -> Result<[Dut; 4], Error> {
    let (netlist, setup) = (Netlist::elaborate("top", &B::default())?, Setup::default());
    support::assert_lint_clean(&netlist);
    let engines: [Box<dyn Engine>; 4] = [
        Box::new(Model::of(B::default(), &netlist, &setup)?),
        Box::new(Jit::new(&netlist, &setup)?),
        Box::new(Icarus::new(&netlist, &setup)?),
        Box::new(Verilator::new(&netlist, &setup)?),
    ];
    Ok(engines.map(Dut::on))
}

/// The next step must fail with `message`, and with the line of this file that holds it.
#[track_caller]
fn assert_step_fails(dut: &mut Dut, message: &str) {
    let holds = |line: &str| line.contains(&format!("{message:?});"));
    let line = include_str!("assertions.rs")
        .lines()
        .position(holds)
        .unwrap()
        + 1;
    let Err(Error::Assertion(report)) = dut.step() else {
        panic!("no assertion failed");
    };
    let expected = format!("tests/assertions.rs:{line}: {message}");
    assert!(report.contains(&expected), "{report}");
}

#[test]
fn an_assertion_counts_at_edges_outside_the_resets() -> Result<(), Error> {
    for mut dut in engines::<Top>()? {
        // No edge sees the first value, and the design's reset hides the second.
        dut.set("choices", 3)?.settle()?.set("choices", 1)?.step()?;
        dut.set("choices", 3)?.set("rst", 1)?.step()?;
        dut.set("choices", 2)?.set("rst", 0)?.step()?;
        // The count is 3 in the cycle of the design's reset, and 4 in that of its own.
        dut.set("up", 1)?.step()?.step()?.step()?;
        dut.set("rst", 1)?.step()?.set("rst", 0)?.step()?;
        dut.step()?.step()?.step()?;
        assert_step_fails(&mut dut, SMALL);
    }
    Ok(())
}

#[test]
fn a_design_with_no_clock_is_checked_too() -> Result<(), Error> {
    for mut dut in engines::<Picker>()? {
        dut.set("choices", 1)?.step()?.set("choices", 2)?.step()?;
        assert_step_fails(dut.set("choices", 3)?, ONE_HOT);
    }
    Ok(())
}

#[test]
fn with_no_initial_values_assertions_wait_for_the_first_reset() -> Result<(), Error> {
    let netlist = Netlist::elaborate("top", &Top::default())?;
    let setup = |power_up| Setup {
        power_up,
        ..Setup::default()
    };
    let rehearse =
        |stand_in: &mut dyn Engine| (0..99).for_each(|_| stand_in.cycle(&mut [1, 0, 0]).unwrap());
    let engines: [Box<dyn Engine>; 3] = [
        Box::new(Jit::new(&netlist, &setup(PowerUp::Random(1)))?),
        Box::new(Jit::rehearsed(
            &netlist,
            &setup(PowerUp::Random(2)),
            rehearse,
        )?),
        Box::new(Icarus::new(&netlist, &setup(PowerUp::Unknown))?),
    ];
    for mut dut in engines.map(Dut::on) {
        dut.set("choices", 3)?
            .step()?
            .step()?
            .set("rst", 1)?
            .step()?;
        dut.set("choices", 0)?.set("rst", 0)?.step()?.step()?;
        assert_step_fails(dut.set("choices", 3)?, ONE_HOT);
    }
    Ok(())
}

#[test]
fn a_comparison_goes_on_past_assertions_that_fail_on_both_sides() -> Result<(), Error> {
    compare(Top::default(), &Stimulus::default().cycles(2000))
}

#[test]
fn a_proof_sees_the_assertions_and_synthesis_sees_nothing() {
    let netlist = Netlist::elaborate("top", &Top::default()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let verilog = netlist.verilog(&VerilogOptions::default().initial_values(false));
    std::fs::write(folder.path().join("top.v"), verilog).unwrap();
    let holds = |script: &str| {
        let mut yosys = Command::new("yosys");
        let ran = yosys
            .args(["-q", "-p", script])
            .current_dir(&folder)
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&ran.stderr);
        assert!(said.is_empty() || said.contains("proof did fail"), "{said}");
        ran.status.success()
    };
    let proves = |inputs: &str| {
        holds(&format!(
            "read_verilog -formal top.v; prep -flatten -top top; sat -seq 8 -prove-asserts -verify {inputs}"
        ))
    };
    assert!(proves("-set up 0 -set choices 1"));
    assert!(!proves("-set up 1 -set choices 1"));
    assert!(!proves("-set up 0"));
    assert!(holds(
        "read_verilog top.v; hierarchy -check -top top; select -assert-none t:$assert w:*check* w:was_reset w:fails*"
    ));
}

#[test]
fn jit_names_the_one_that_fails_among_many() -> Result<(), Error> {
    #[derive(LogicBlock)]
    struct Row {
        chosen: Signal<In, Bits<7>>,
        pickers: Vec<Picker>,
    }
    impl Logic for Row {
        #[hdl_gen]
        fn update(&mut self) {
            for (index, picker) in self.pickers.iter_mut().enumerate() {
                let is_chosen = self.chosen.val() == index as u64;
                picker.choices.next = if is_chosen { bits(3) } else { bits(1) };
            }
        }
    }
    let row = Row {
        chosen: Signal::default(),
        pickers: (0..70).map(|_| Picker::default()).collect(),
    };
    let mut dut = Dut::new(&Netlist::elaborate("row", &row)?)?;
    for index in 0..70 {
        let report = dut.set("chosen", index)?.step().err().unwrap().to_string();
        assert!(
            report.ends_with(&format!("(in pickers_{index})")),
            "{report}"
        );
        dut.set("chosen", 70)?.step()?;
    }
    Ok(())
}
