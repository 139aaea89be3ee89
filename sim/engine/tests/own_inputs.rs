//! The inputs of a `gatepress-hdl` design bind themselves, and each field of a struct is a signal.

use gatepress_engine::{Dut, Error, Model, Setup, Stimulus, bindings, compare, compare_bound};
use gatepress_hdl::prelude::*;
use gatepress_netlist::Netlist;

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
enum Kind {
    Plain,
    Doubled,
    Dropped,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Item {
    valid: Bit,
    value: Bits<70>,
    kind: Kind,
}

#[derive(LogicInterface, Default)]
struct Io {
    a: Signal<In, Bits<4>>,
}

#[derive(LogicBlock, Default)]
struct Mixer {
    item: Signal<In, Item>,
    io: Io,
    clk: Signal<In, Clock>,
    io_a: Signal<In, Bits<4>>,
    lanes: [Signal<In, Signed<4>>; 2],
    kind: Signal<In, Kind>,
    digits: Signal<Out, Bits<8>>,
    sum: Signal<Out, Signed<4>>,
    held: DFF<Item>,
}

impl Logic for Mixer {
    #[hdl_gen]
    fn update(&mut self) {
        let high = bit_cast::<8, 4>(self.io.a.val());
        self.digits.next = (high << 4) | bit_cast::<8, 4>(self.io_a.val());
        self.sum.next = self.lanes[0].val();
        match self.kind.val() {
            Kind::Plain => self.held.d.next = self.item.val(),
            Kind::Doubled => self.sum.next = self.lanes[1].val(),
            Kind::Dropped => self.held.d.next.valid = false,
        }
    }
}

#[test]
fn the_model_needs_no_bindings_and_shows_each_field() -> Result<(), Error> {
    let netlist = Netlist::elaborate("mixer", &Mixer::default())?;
    let model = Model::of(Mixer::default(), &netlist, &Setup::watching_all(&netlist))?;
    let mut dut = Dut::on(Box::new(model));
    dut.set("io_a", 1)?.set("io_a_", 2)?.set("lanes_0", 13)?;
    dut.set_words("item", &[0b111, 0b1_0100_0000])?.step()?;
    assert_eq!((dut.get("digits")?, dut.get("sum")?), (0x12, 13));
    assert_eq!((dut.get("held_valid")?, dut.get("held_kind")?), (1, 2));
    assert_eq!(dut.get_words("held_value")?, [3, 0b10_0000]);
    assert_eq!(
        dut.set("kind", 3).err().unwrap().to_string(),
        "`kind` has the 3 values Plain, Doubled, Dropped, so it cannot be 0x3"
    );
    Ok(())
}

#[test]
fn it_equals_its_netlist_with_bindings_or_without() -> Result<(), Error> {
    let stimulus = Stimulus::default().cycles(500);
    compare(Mixer::default(), &stimulus)?;
    let listed: gatepress_engine::Bindings<Mixer> =
        bindings!(clk; item, io.a, io_a, lanes[0], lanes[1], kind);
    compare_bound(Mixer::default(), listed, &stimulus)
}

#[test]
fn an_input_in_a_stock_interface_asks_for_bindings() {
    #[derive(LogicBlock, Default)]
    struct Listener {
        wires: SPIWiresMaster,
    }
    impl Logic for Listener {
        #[hdl_gen]
        fn update(&mut self) {
            self.wires.mosi.next = self.wires.miso.val();
            self.wires.msel.next = false;
            self.wires.mclk.next = false;
        }
    }
    let refusal = compare(Listener::default(), &Stimulus::default()).unwrap_err();
    assert!(
        refusal
            .to_string()
            .starts_with("port `wires_miso` cannot bind itself"),
        "{refusal}"
    );
}
