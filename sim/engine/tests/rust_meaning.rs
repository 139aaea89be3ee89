//! Expressions keep the meaning that they have in Rust, in every engine.

mod support;

use gatepress_engine::stream::Random;
use gatepress_engine::{Engine, Icarus, Jit, Model, Setup, Verilator, bindings};
use gatepress_netlist::Netlist;
use rust_hdl::prelude::*;

/// The expressions for which rust-hdl's own Verilog disagrees with its simulation.
#[derive(LogicBlock, Default)]
struct Misprinted {
    a: Signal<In, Bits<4>>,
    b: Signal<In, Bits<4>>,
    masked_is_two: Signal<Out, Bit>,
    wraps_to_zero: Signal<Out, Bit>,
    widened_sum: Signal<Out, Bits<8>>,
    widened_complement: Signal<Out, Bits<8>>,
}

impl Logic for Misprinted {
    #[hdl_gen]
    fn update(&mut self) {
        self.masked_is_two.next = self.a.val() & self.b.val() == 2;
        self.wraps_to_zero.next = self.a.val() + 1 == 0;
        self.widened_sum.next = bit_cast::<8, 4>(self.a.val() + self.b.val());
        self.widened_complement.next = bit_cast::<8, 4>(!self.a.val());
    }
}

#[test]
fn expressions_that_rust_hdl_misprints_come_out_right() {
    let netlist = Netlist::elaborate("misprinted", &Misprinted::default()).unwrap();
    support::assert_lint_clean(&netlist);
    let setup = Setup::default();
    let engines: [(&str, Box<dyn Engine>); 4] = [
        (
            "model",
            Box::new(
                Model::new(Misprinted::default(), bindings!(; a, b), &netlist, &setup).unwrap(),
            ),
        ),
        ("jit", Box::new(Jit::new(&netlist, &setup).unwrap())),
        ("icarus", Box::new(Icarus::new(&netlist, &setup).unwrap())),
        (
            "verilator",
            Box::new(Verilator::new(&netlist, &setup).unwrap()),
        ),
    ];
    for (name, mut engine) in engines {
        support::assert_cycle(name, &mut *engine, &[6, 3, 1, 0, 9, 9], 0);
        support::assert_cycle(name, &mut *engine, &[15, 2, 1, 1, 1, 0], 1);
        for (a, b) in (0..256).map(|pair| (pair / 16, pair % 16)) {
            let expected = [
                a,
                b,
                u64::from(a & b == 2),
                u64::from(a == 15),
                (a + b) % 16,
                15 - a,
            ];
            support::assert_cycle(name, &mut *engine, &expected, 2);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Idle,
    Busy,
    WindingDown,
    Done,
    Stuck,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Packet {
    phase: Phase,
    payload: Bits<70>,
    flag: Bit,
}

/// One use of each construct whose type the syntax tree leaves out.
#[derive(LogicBlock, Default)]
struct Untyped {
    clk: Signal<In, Clock>,
    small: Signal<In, Bits<3>>,
    wide: Signal<In, Bits<100>>,
    left: Signal<In, Signed<16>>,
    right: Signal<In, Signed<16>>,
    carry: Signal<In, Bit>,
    lane: Signal<Out, Bits<8>>,
    wrapped_bit: Signal<Out, Bit>,
    unwrapped_bit: Signal<Out, Bit>,
    one_hot: Signal<Out, Bits<64>>,
    scaled: Signal<Out, Bits<8>>,
    carried: Signal<Out, Bits<3>>,
    product: Signal<Out, Signed<48>>,
    stretched_sum: Signal<Out, Signed<20>>,
    is_below: Signal<Out, Bit>,
    picked: Signal<Out, Bits<4>>,
    /// A Verilog keyword.
    table: Signal<Out, Packet>,
    piecemeal: Signal<Out, Packet>,
    running: Signal<Local, Bits<100>>,
    phase: DFF<Phase>,
    packet: DFF<Packet>,
    taps: [DFF<Bits<4>>; 3],
}

impl Logic for Untyped {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, phase, packet);
        self.lane.next = self
            .wide
            .val()
            .get_bits::<8>(self.small.val().index() * 8 + 3);
        self.wrapped_bit.next = self.wide.val().get_bit((self.small.val() + 5).index());
        self.unwrapped_bit.next = self.wide.val().get_bit(self.small.val().index() + 5);
        self.one_hot.next = 1_u64 << self.small.val();
        self.scaled.next = (self.small.val().index() * 30).to_bits();
        self.carried.next = self.small.val() + self.carry.val();
        self.product.next = signed_bit_cast::<48, 32>(self.left.val() * self.right.val());
        self.stretched_sum.next = signed_bit_cast::<20, 16>(self.left.val())
            - signed_bit_cast::<20, 16>(-self.right.val());
        self.is_below.next = self.left.val() < self.right.val();

        self.running.next = self.wide.val() + self.wide.val();
        self.running.next = self
            .running
            .val()
            .replace_bit(self.small.val().index(), self.carry.val())
            >> self.small.val();
        self.packet.d.next.payload = self.running.val().get_bits::<70>(20);
        if self.carry.val() {
            self.packet.d.next.phase = self.phase.q.val();
            self.packet.d.next.flag = self.packet.q.val().phase == Phase::Busy;
        }
        self.table.next = self.packet.q.val();

        // One field is first assigned after a branch that assigns another.
        self.piecemeal.next.phase = Phase::Idle;
        if self.carry.val() {
            self.piecemeal.next.phase = self.phase.q.val();
        }
        self.piecemeal.next.payload = self.packet.q.val().payload;
        self.piecemeal.next.flag = self.is_below.val();

        match self.phase.q.val() {
            Phase::Idle => self.phase.d.next = Phase::Busy,
            Phase::Busy => {
                if self.carry.val() {
                    self.phase.d.next = Phase::WindingDown;
                }
            }
            Phase::WindingDown => self.phase.d.next = Phase::Done,
            Phase::Done => self.phase.d.next = Phase::Stuck,
            Phase::Stuck => self.phase.d.next = Phase::Idle,
        }

        self.picked.next = 0.into();
        self.taps[0].d.next = self.wide.val().get_bits::<4>(98);
        for i in 0..3 {
            self.taps[i].clock.next = self.clk.val();
            if i > 0 {
                self.taps[i].d.next = self.taps[i - 1].q.val();
            }
            if self.small.val().index() == 4 * i {
                self.picked.next = self.taps[i].q.val();
            }
        }
    }
}

#[test]
fn untyped_constructs_match_the_model_on_every_signal() {
    let netlist = Netlist::elaborate("untyped", &Untyped::default()).unwrap();
    support::assert_lint_clean(&netlist);
    let setup = Setup::watching_all(&netlist);
    let mut model = Model::new(
        Untyped::default(),
        bindings!(clk; small, wide, left, right, carry),
        &netlist,
        &setup,
    )
    .unwrap();
    let mut others: [(&str, Box<dyn Engine>); 3] = [
        ("jit", Box::new(Jit::new(&netlist, &setup).unwrap())),
        ("icarus", Box::new(Icarus::new(&netlist, &setup).unwrap())),
        (
            "verilator",
            Box::new(Verilator::new(&netlist, &setup).unwrap()),
        ),
    ];
    let (mut random, mut values) = (Random::new(3), vec![0; model.pins().words()]);
    for cycle in 0..300 {
        support::draw_inputs(model.pins(), &mut random, &mut values);
        model.cycle(&mut values).unwrap();
        for (name, engine) in &mut others {
            support::assert_cycle(name, &mut **engine, &values, cycle);
        }
    }
}
