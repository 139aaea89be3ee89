//! The comparison of `Model` with `Jit` catches what rust-hdl's own macro loses, and nothing else.

use gatepress_engine::{
    Binding, Bindings, Difference, Dut, Error, FromWords, Model, Setup, Stimulus, bindings,
    compare_bound,
};
use gatepress_netlist::Netlist;
use rust_hdl::prelude::*;

fn short() -> Stimulus {
    Stimulus::default().cycles(300)
}

#[track_caller]
fn difference<B: Block>(design: B, bindings: Bindings<B>) -> Difference {
    match compare_bound(design, bindings, &short()) {
        Err(Error::Differs(difference)) => *difference,
        other => panic!("no difference, but {other:?}"),
    }
}

/// A design that has the fault may also be refused, but must never pass.
#[track_caller]
fn assert_caught<B: Block>(design: B, bindings: Bindings<B>, signal: &str) {
    match compare_bound(design, bindings, &short()) {
        Err(Error::Differs(difference)) => assert_eq!(difference.signal, signal),
        Err(Error::Netlist(_)) => {}
        other => panic!("{other:?}"),
    }
}

#[derive(LogicBlock, Default)]
struct CountOnes {
    a: Signal<In, Bits<8>>,
    ones: Signal<Out, Bits<4>>,
}

impl Logic for CountOnes {
    #[hdl_gen]
    fn update(&mut self) {
        self.ones.next = 0.into();
        for i in 0..=7 {
            if self.a.val().get_bit(i) {
                self.ones.next = self.ones.val() + 1;
            }
        }
    }
}

#[test]
fn an_inclusive_range_is_caught_with_its_cycle_and_values() {
    let found = difference(CountOnes::default(), bindings!(; a));
    let a = found.inputs[0].1[0];
    let ones = u64::from(a.count_ones());
    assert_eq!(
        (&found.model[..], &found.jit[..]),
        (&[ones][..], &[ones - 1][..])
    );
    assert_eq!(
        found.to_string(),
        format!(
            "`ones` is {ones:#x} in Rust but {:#x} in the netlist, in cycle {}, with a = {a:#x}",
            ones - 1,
            found.cycle
        )
    );
    let before = Stimulus::default().cycles(found.cycle);
    compare_bound(CountOnes::default(), bindings!(; a), &before).unwrap();
    compare_bound(
        CountOnes::default(),
        bindings!(; a),
        &short().within("a", 0..=127),
    )
    .unwrap();
}

#[test]
fn the_signal_named_is_the_cause_and_not_an_effect() {
    #[derive(LogicBlock, Default)]
    struct Outer {
        a: Signal<In, Bits<8>>,
        y: Signal<Out, Bits<4>>,
        doubled: Signal<Local, Bits<4>>,
        count: CountOnes,
    }
    impl Logic for Outer {
        #[hdl_gen]
        fn update(&mut self) {
            self.count.a.next = self.a.val();
            self.doubled.next = self.count.ones.val() + self.count.ones.val();
            self.y.next = self.doubled.val();
        }
    }
    assert_eq!(
        difference(Outer::default(), bindings!(; a)).signal,
        "count.ones"
    );
}

#[test]
fn a_match_guard_is_caught_in_a_register_that_reaches_no_port() {
    #[derive(LogicBlock, Default)]
    struct Guarded {
        clk: Signal<In, Clock>,
        op: Signal<In, Bits<2>>,
        enable: Signal<In, Bit>,
        hidden: DFF<Bits<4>>,
    }
    impl Logic for Guarded {
        #[hdl_gen]
        fn update(&mut self) {
            self.hidden.clock.next = self.clk.val();
            match self.op.val().index() {
                1 if self.enable.val() => self.hidden.d.next = 9.into(),
                _ => self.hidden.d.next = 2.into(),
            }
        }
    }
    let found = difference(Guarded::default(), bindings!(clk; op, enable));
    assert_eq!(
        (&*found.signal, found.model, found.jit),
        ("hidden", vec![2], vec![9])
    );
}

#[test]
fn a_product_with_a_literal_is_caught() {
    #[derive(LogicBlock, Default)]
    struct Scale {
        x: Signal<In, Bits<16>>,
        y: Signal<In, Bits<32>>,
        z: Signal<Out, Bits<32>>,
    }
    impl Logic for Scale {
        #[hdl_gen]
        fn update(&mut self) {
            self.z.next = (self.x.val() * 40.into() - self.y.val()) >> 4;
        }
    }
    assert_caught(Scale::default(), bindings!(; x, y), "z");
}

#[test]
#[allow(unused_variables)]
fn a_field_named_like_a_loop_index_is_caught() {
    #[derive(LogicBlock, Default)]
    struct Triple {
        i: Signal<In, Bits<8>>,
        sum: Signal<Out, Bits<8>>,
    }
    impl Logic for Triple {
        #[hdl_gen]
        fn update(&mut self) {
            self.sum.next = 0.into();
            for i in 0..3 {
                self.sum.next = self.sum.val() + self.i.val();
            }
        }
    }
    assert_caught(Triple::default(), bindings!(; i), "sum");
}

#[test]
fn a_variant_of_another_enum_is_caught() {
    #[derive(Clone, Copy, Debug, PartialEq, LogicState)]
    enum State {
        Idle,
        Read,
    }
    #[derive(Clone, Copy, Debug, PartialEq, LogicState)]
    #[allow(dead_code)]
    enum Command {
        Nop,
        Refresh,
        Write,
        Read,
    }
    #[derive(LogicBlock, Default)]
    struct Issuer {
        go: Signal<In, Bit>,
        command: Signal<Out, Bits<2>>,
        state: Signal<Out, State>,
    }
    impl Logic for Issuer {
        #[hdl_gen]
        fn update(&mut self) {
            self.state.next = State::Idle;
            self.command.next = 0.into();
            if self.go.val() {
                self.state.next = State::Read;
                self.command.next = Command::Read.into();
            }
        }
    }
    assert_caught(Issuer::default(), bindings!(; go), "command");
}

#[test]
fn a_false_cfg_is_caught() {
    #[derive(LogicBlock, Default)]
    struct Wire {
        a: Signal<In, Bits<8>>,
        y: Signal<Out, Bits<8>>,
    }
    impl Logic for Wire {
        #[hdl_gen]
        fn update(&mut self) {
            self.y.next = self.a.val();
            #[cfg(not(test))]
            if self.a.val().get_bit(0) {
                self.y.next = !self.a.val();
            }
        }
    }
    assert_caught(Wire::default(), bindings!(; a), "y");
}

#[test]
fn a_function_named_like_a_cast_is_caught() {
    fn bits_reversed(a: Bits<8>) -> Bits<8> {
        a.to_u8().reverse_bits().to_bits()
    }
    #[derive(LogicBlock, Default)]
    struct Mirror {
        a: Signal<In, Bits<8>>,
        y: Signal<Out, Bits<8>>,
    }
    impl Logic for Mirror {
        #[hdl_gen]
        fn update(&mut self) {
            self.y.next = bits_reversed(self.a.val());
        }
    }
    assert_caught(Mirror::default(), bindings!(; a), "y");
}

#[test]
fn a_right_design_passes() {
    let fifo = SynchronousFIFO::<Bits<70>, 3, 4, 2>::default();
    compare_bound(
        fifo,
        bindings!(clock; read, write, data_in),
        &short().seed(3),
    )
    .unwrap();
}

#[test]
fn a_range_must_fit_an_input() {
    let refusal = |stimulus: Stimulus| {
        let outcome = compare_bound(CountOnes::default(), bindings!(; a), &stimulus);
        outcome.unwrap_err().to_string()
    };
    assert_eq!(
        refusal(short().within("ones", 0..=1)),
        "`ones` is not an input that can be set; those are a"
    );
    assert_eq!(
        refusal(short().within("a", 0..=256)),
        "`a` has 8 bits, so it cannot be 0x100"
    );
}

#[derive(LogicInterface, Default)]
struct Io {
    a: Signal<In, Bits<4>>,
}

#[derive(LogicBlock, Default)]
struct Clash {
    io_a_: Signal<In, Bits<4>>,
    io: Io,
    io_a: Signal<In, Bits<4>>,
    lanes: [Signal<In, Bits<4>>; 2],
    lanes_0: Signal<In, Bits<4>>,
    all: Signal<Out, Bits<24>>,
}

impl Logic for Clash {
    #[hdl_gen]
    fn update(&mut self) {
        self.all.next = bit_cast::<24, 4>(self.io_a_.val()) << 20
            | bit_cast::<24, 4>(self.io.a.val()) << 16
            | bit_cast::<24, 4>(self.io_a.val()) << 12
            | bit_cast::<24, 4>(self.lanes[0].val()) << 8
            | bit_cast::<24, 4>(self.lanes[1].val()) << 4
            | bit_cast::<24, 4>(self.lanes_0.val());
    }
}

#[test]
fn inputs_whose_joined_names_clash_are_bound_by_their_paths() {
    let netlist = Netlist::elaborate("clash", &Clash::default()).unwrap();
    let model = |bindings: Bindings<Clash>| {
        Model::new(Clash::default(), bindings, &netlist, &Setup::default())
    };
    let all: Bindings<Clash> = bindings!(; lanes_0, io_a, lanes[1], lanes[0], io.a, io_a_);
    let mut dut = Dut::on(Box::new(model(all).unwrap()));
    for (port, value) in netlist.ports().iter().zip(1..=6) {
        dut.set(&port.name, value).unwrap();
    }
    assert_eq!(dut.get("all").unwrap(), 0x12_3456);

    let lacking = model(bindings!(; lanes_0, io_a, lanes[1], lanes[0], io_a_));
    assert!(lacking.err().unwrap().to_string().ends_with("add `io.a`"));
}

#[test]
fn a_binding_may_give_the_name_of_its_port() {
    #[derive(LogicBlock, Default)]
    struct Through {
        io: Io,
        y: Signal<Out, Bits<4>>,
    }
    impl Logic for Through {
        #[hdl_gen]
        fn update(&mut self) {
            self.y.next = self.io.a.val();
        }
    }
    let by_hand = Binding::new("io_a", |design: &mut Through, words| {
        design.io.a.next = FromWords::from_words(words);
    });
    compare_bound(
        Through::default(),
        Bindings::new(|_, _| {}, [by_hand]),
        &short(),
    )
    .unwrap();
}
