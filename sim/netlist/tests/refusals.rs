//! A design that has no netlist gets an error that names the signal.

use gatepress_netlist::Netlist;
use rust_hdl::prelude::*;

/// Declares a block with a few spare signals and the given kernel, and gives the error for it.
macro_rules! refusal {
    ({ $($field:ident: $kind:ty),* } $($kernel:tt)*) => {{
        #[derive(LogicBlock, Default)]
        struct Faulty {
            clk: Signal<In, Clock>,
            a: Signal<In, Bits<4>>,
            y: Signal<Out, Bits<4>>,
            $($field: $kind),*
        }
        impl Logic for Faulty {
            $($kernel)*
        }
        Netlist::elaborate("top", &Faulty::default()).unwrap_err().to_string()
    }};
}

#[derive(LogicBlock, Default)]
struct Increment {
    from: Signal<In, Bits<4>>,
    to: Signal<Out, Bits<4>>,
}

impl Logic for Increment {
    #[hdl_gen]
    fn update(&mut self) {
        self.to.next = self.from.val() + 1;
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Pair {
    low: Bits<4>,
    high: Bits<4>,
}

#[test]
fn latch() {
    let error = refusal!({} #[hdl_gen] fn update(&mut self) {
        if self.a.val().any() {
            self.y.next = self.a.val();
        }
    });
    assert_eq!(
        error,
        "`top.y` is a latch: some path through its block leaves it unassigned"
    );
}

#[test]
fn latch_in_one_field() {
    let error = refusal!({ pair: Signal<Local, Pair> } #[hdl_gen] fn update(&mut self) {
        self.pair.next.low = self.a.val();
        self.y.next = self.pair.val().high;
    });
    assert!(error.starts_with("`top.pair` is a latch"), "{error}");
}

#[test]
fn unconnected_input_of_a_child() {
    let error = refusal!({ step: Increment } #[hdl_gen] fn update(&mut self) {
        self.y.next = self.step.to.val();
    });
    assert_eq!(error, "`top.step.from` is never assigned");
}

#[test]
fn loop_through_a_child() {
    let error = refusal!({ step: Increment } #[hdl_gen] fn update(&mut self) {
        self.y.next = self.step.to.val();
        self.step.from.next = self.step.to.val() ^ self.a.val();
    });
    assert_eq!(error, "combinational loop: step.to <- step.from <- step.to");
}

#[test]
fn second_clock_port() {
    let error = refusal!({ slow: Signal<In, Clock>, held: DFF<Bits<4>> } #[hdl_gen] fn update(&mut self) {
        self.held.clock.next = self.slow.val();
        self.held.d.next = self.a.val();
        self.y.next = self.held.q.val();
    });
    assert!(error.starts_with("`slow` is a second clock"), "{error}");
}

#[test]
fn inverted_clock() {
    let error = refusal!({ held: DFF<Bits<4>> } #[hdl_gen] fn update(&mut self) {
        self.held.clock.next = !self.clk.val();
        self.held.d.next = self.a.val();
        self.y.next = self.held.q.val();
    });
    assert!(
        error.starts_with("`top.held.clock` is a second clock"),
        "{error}"
    );
}

#[test]
fn clock_made_from_data() {
    let error = refusal!({ tick: Signal<Local, Clock>, held: DFF<Bits<4>> } #[hdl_gen] fn update(&mut self) {
        self.tick.next = self.a.val().any().into();
        dff_setup!(self, tick, held);
        self.y.next = self.held.q.val();
    });
    assert!(
        error.starts_with("`top.held.clock` is a second clock"),
        "{error}"
    );
}

#[test]
fn rust_constant_that_the_tree_only_names() {
    const STEP: u64 = 3;
    let error = refusal!({} #[hdl_gen] fn update(&mut self) {
        self.y.next = self.a.val() + STEP;
    });
    assert!(
        error.starts_with("`top.y`: `STEP` is no signal, `Constant` field"),
        "{error}"
    );
}

#[test]
fn index_arithmetic_with_two_readings() {
    let error = refusal!({} #[hdl_gen] fn update(&mut self) {
        self.y.next = self.a.val().get_bits::<4>((self.a.val() + 1).index() * 2);
    });
    assert!(
        error.starts_with("`top.y`: rust-hdl drops `.index()`"),
        "{error}"
    );
}

#[test]
fn inout_signal() {
    let error = refusal!({ pad: Signal<InOut, Bit> } #[hdl_gen] fn update(&mut self) {
        self.y.next = self.a.val();
    });
    assert_eq!(error, "`top.pad`: it is an `InOut` signal");
}

#[test]
fn hand_written_verilog() {
    let error = refusal!({ buffer: TristateBuffer<Bit> } #[hdl_gen] fn update(&mut self) {
        self.y.next = self.a.val();
    });
    assert_eq!(
        error,
        "`top.buffer`: it is hand-written Verilog, and no register or memory"
    );
}
