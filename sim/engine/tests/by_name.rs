//! A design is driven by name, the same on every engine.

use gatepress_engine::{Dut, Engine, Icarus, Jit, Model, PowerUp, Setup, Verilator, bindings};
use gatepress_netlist::Netlist;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
struct Total {
    clk: Signal<In, Clock>,
    term: Signal<In, Bits<100>>,
    add: Signal<In, Bit>,
    ahead: Signal<Out, Bits<100>>,
    sum: DFF<Bits<100>>,
    blink: PulseWidthModulator<3>,
}

impl Logic for Total {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, sum);
        self.blink.clock.next = self.clk.val();
        self.blink.enable.next = self.add.val();
        self.blink.threshold.next = 1.into();
        self.ahead.next = self.sum.q.val() + self.term.val();
        if self.add.val() {
            self.sum.d.next = self.ahead.val();
        }
    }
}

fn netlist() -> Netlist {
    Netlist::elaborate("total", &Total::default()).unwrap()
}

#[test]
fn settling_shows_the_logic_and_only_a_step_moves_a_register() -> Result<(), gatepress_engine::Error>
{
    let netlist = netlist();
    let setup = Setup::watching_all(&netlist);
    let model = Model::new(
        Total::default(),
        bindings!(clk; term, add),
        &netlist,
        &setup,
    )?;
    let engines: [Box<dyn Engine>; _] = [
        Box::new(model),
        Box::new(Jit::new(&netlist, &setup)?),
        Box::new(Icarus::new(&netlist, &setup)?),
        Box::new(Verilator::new(&netlist, &setup)?),
    ];
    for mut dut in engines.map(Dut::on) {
        dut.set("add", 1)?.set("term", 7)?.settle()?;
        assert_eq!(dut.get_words("ahead")?, [7, 0]);
        dut.set_words("term", &[u64::MAX, 1])?;
        assert_eq!(dut.get_words("ahead")?, [u64::MAX, 1]);
        assert_eq!(dut.get_words("sum")?, [0, 0]);

        dut.step()?;
        assert_eq!(dut.get_words("sum")?, [u64::MAX, 1]);
        assert_eq!(dut.get_words("ahead")?, [u64::MAX - 1, 3]);
        dut.set("term", 1)?.step()?.set("add", 0)?.step()?;
        assert_eq!(dut.get_words("sum")?, [0, 2]);
        assert_eq!(dut.get("blink.counter")?, 3);
    }
    Ok(())
}

#[test]
fn a_wrong_name_or_value_is_refused_and_changes_nothing() {
    let mut dut = Dut::new(&netlist()).unwrap();
    let errors = [
        dut.set("sum", 1).err(),
        dut.set("add", 2).err(),
        dut.set_words("term", &[5, 1 << 36]).err(),
        dut.get("counter").err(),
        dut.get("nothing").err(),
        dut.get("sum").err(),
    ];
    assert_eq!(
        errors.map(|error| error.unwrap().to_string()),
        [
            "`sum` is not an input that can be set; those are term, add",
            "`add` has 1 bit, so it cannot be 0x2",
            "`term` has 100 bits, so it cannot be 0x10000000000000000000000005",
            "`counter` is neither a port nor a watched signal; did you mean `blink.counter`?",
            "`nothing` is neither a port nor a watched signal",
            "`sum` has 100 bits; read it with `get_words`",
        ]
    );
    assert_eq!(dut.get_words("ahead").unwrap(), [0, 0]);
}

#[test]
fn an_unknown_bit_is_an_error_and_not_a_zero() {
    let setup = Setup {
        power_up: PowerUp::Unknown,
        ..Setup::default()
    };
    let mut dut = Dut::on(Box::new(Icarus::new(&netlist(), &setup).unwrap()));
    let error = dut.get_words("ahead").unwrap_err();
    assert_eq!(error.to_string(), "`ahead` has a bit that is X or Z");
}
