//! Designs on rust-hdl's own macros, as far as its syntax tree allows.

use crate::tables::{check_bound, design, refusal};
use gatepress_engine::{Stimulus, bindings, compare_bound};
use gatepress_netlist::Netlist;
use rust_hdl::prelude::*;

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
enum State {
    Idle,
    Read,
    Write,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Step {
    command: Bits<2>,
    state: State,
}

#[allow(dead_code)]
#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
enum Command {
    Nop,
    Refresh,
    Write,
    Read,
}

#[test]
fn a_variant_of_an_enum_that_no_signal_has_is_not_taken_for_another() {
    design! {
        Issuer { step: Signal<Out, Step> }
        #[hdl_gen]
        fn update(&mut self) {
            self.step.next.state = State::Read;
            self.step.next.command = Command::Read.into();
        }
    }
    assert!(refusal(Issuer::default()).contains("`Command.Read` is no signal"));
}

#[test]
fn a_variant_may_go_by_an_alias_where_its_type_is_known() {
    use State::Write;
    type Alias = State;
    design! {
        Walker { clk: Signal<In, Clock>, writes: Signal<Out, Bit>, step: DFF<Step> }
        #[hdl_gen]
        fn update(&mut self) {
            dff_setup!(self, clk, step);
            self.writes.next = self.step.q.val().state == Write;
            match self.step.q.val().state {
                Alias::Idle => self.step.d.next.state = Alias::Read,
                Alias::Read => self.step.d.next.state = Write,
                Write => self.step.d.next.state = Alias::Idle,
            }
        }
    }
    let rows = [[0], [0], [1], [0]];
    check_bound(
        Walker::default(),
        bindings!(clk;),
        &rows.each_ref().map(|row| row.split_at(0)),
    );
}

#[test]
fn a_default_arm_that_rust_cannot_reach_is_no_latch() {
    design! {
        Machine {
            clk: Signal<In, Clock>,
            op: Signal<In, Bits<1>>,
            command: Signal<Out, Bits<2>>,
            y: Signal<Out, Bits<2>>,
            state: DFF<State>,
        }
        #[hdl_gen]
        fn update(&mut self) {
            dff_setup!(self, clk, state);
            match self.state.q.val() {
                State::Idle => {
                    self.command.next = 3.into();
                    self.state.d.next = State::Read;
                }
                State::Read => {
                    self.command.next = 1.into();
                    self.state.d.next = State::Write;
                }
                State::Write => self.command.next = 2.into(),
                _ => self.state.d.next = State::Idle,
            }
            match self.op.val().index() {
                0 => self.y.next = 2.into(),
                1 => self.y.next = 3.into(),
                _ => {}
            }
        }
    }
    let rows = [[0, 3, 2], [1, 1, 3], [0, 2, 2], [1, 2, 3]];
    check_bound(
        Machine::default(),
        bindings!(clk; op),
        &rows.each_ref().map(|row| row.split_at(1)),
    );
}

#[test]
fn a_slice_without_bits_is_refused() {
    design! {
        Empty { a: Signal<In, Bits<8>>, any: Signal<Out, Bit> }
        #[hdl_gen]
        fn update(&mut self) {
            self.any.next = self.a.val().get_bits::<0>(3).any();
        }
    }
    assert!(refusal(Empty::default()).contains("without bits"));
}

#[test]
fn rust_hdls_sdram_controllers_elaborate_and_run_as_in_rust() {
    let (timings, buffer) = (MemoryTimings::fast_boot_sim(1e6), OutputBuffer::DelayTwo);
    let stimulus = Stimulus::default().cycles(2000);
    compare_bound(
        SDRAMBaseController::<5, 5, 64, 16>::new(3, timings, buffer),
        bindings!(clock; data_in, write_not_read, cmd_strobe, cmd_address, sdram.read_data),
        &stimulus,
    )
    .unwrap();
    let burst = SDRAMBurstController::<5, 5, 4, 16>::new(3, timings, buffer);
    Netlist::elaborate("burst", &burst).unwrap();
}
