//! Expressions and statements.

use crate::tables::{check, design};
use gatepress_engine::{Engine, Jit, Setup};
use gatepress_hdl::prelude::*;
use gatepress_netlist::Netlist;

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
enum State {
    Idle,
    Activate,
    Read,
    Precharge,
    Refresh,
}

#[test]
fn a_product_with_a_literal_has_the_width_of_its_type() {
    design! {
        Scale { x: Signal<In, Bits<16>>, y: Signal<In, Bits<32>>, z: Signal<Out, Bits<32>> }
        fn update(&mut self) {
            self.z.next = (self.x.val() * 40.into() - self.y.val()) >> 4;
        }
    }
    check(
        Scale::default(),
        &[(&[100, 32], &[248]), (&[0, 1], &[0x0fff_ffff])],
    );
}

#[test]
fn arithmetic_wraps_at_the_width_of_a_vector_and_not_of_its_index() {
    design! {
        Wraps { a: Signal<In, Bits<4>>, before: Signal<Out, Bits<8>>, after: Signal<Out, Bits<8>> }
        fn update(&mut self) {
            self.before.next = ((self.a.val() + 1).index() * 2).to_bits();
            self.after.next = ((self.a.val().index() + 1) * 2).to_bits();
        }
    }
    check(Wraps::default(), &[(&[3], &[8, 8]), (&[15], &[0, 32])]);
}

#[test]
fn a_field_is_not_the_loop_index_or_variable_of_its_name() {
    design! {
        Triple { i: Signal<In, Bits<8>>, sum: Signal<Out, Bits<8>> }
        fn update(&mut self) {
            let sum = bits::<8>(100);
            self.sum.next = 0.into();
            for i in 0..3 {
                self.sum.next = self.sum.val() + self.i.val() + i;
            }
            self.sum.next = self.sum.val() + sum;
        }
    }
    check(Triple::default(), &[(&[10], &[133]), (&[100], &[147])]);
}

#[test]
fn a_variant_belongs_to_its_own_enum() {
    #[derive(LogicState, Clone, Copy, Debug, PartialEq)]
    enum Command {
        Nop,
        Refresh,
        Write,
        Read,
    }
    design! {
        Issuer { state: Signal<In, State>, command: Signal<Out, Bits<2>> }
        fn update(&mut self) {
            use State::*;
            self.command.next = match self.state.val() {
                Read => Command::Read,
                Refresh => Command::Refresh,
                _ => Command::Nop,
            }
            .into();
        }
    }
    check(
        Issuer::default(),
        &[(&[2], &[3]), (&[4], &[1]), (&[1], &[0])],
    );
}

#[test]
fn a_loop_takes_the_turns_of_its_iterator() {
    design! {
        Scan { a: Signal<In, Bits<8>>, ones: Signal<Out, Bits<4>>, lowest_even: Signal<Out, Bits<4>> }
        fn update(&mut self) {
            self.ones.next = 0.into();
            for i in 0..=7 {
                self.ones.next = self.ones.val() + self.a.val().get_bit(i);
            }
            self.lowest_even.next = 15.into();
            for i in (0..8).step_by(2).rev() {
                if self.a.val().get_bit(i) {
                    self.lowest_even.next = i.to_bits();
                }
            }
        }
    }
    check(
        Scan::default(),
        &[(&[0xff], &[8, 0]), (&[0x80], &[1, 15]), (&[0x56], &[4, 2])],
    );
}

#[test]
fn guards_ranges_and_constants_choose_the_arm() {
    const STOP: usize = 9;
    design! {
        Guarded { op: Signal<In, Bits<4>>, enable: Signal<In, Bit>, y: Signal<Out, Bits<4>> }
        fn update(&mut self) {
            self.y.next = match self.op.val().index() {
                1 if self.enable.val() => bits(9),
                small @ (1..3 | 5..=6) => small.to_bits(),
                STOP => bits(0),
                other if other > 12 => (other - 12).to_bits(),
                _ => bits(15),
            };
        }
    }
    let rows = [
        [1, 1, 9],
        [1, 0, 1],
        [3, 1, 15],
        [6, 0, 6],
        [9, 0, 0],
        [14, 0, 2],
    ];
    check(
        Guarded::default(),
        &rows.each_ref().map(|row| row.split_at(2)),
    );
}

#[test]
fn only_configured_statements_are_hardware() {
    design! {
        Wire { a: Signal<In, Bits<8>>, y: Signal<Out, Bits<8>> }
        fn update(&mut self) {
            #[cfg(test)]
            let a = self.a.val();
            #[cfg(not(test))]
            let a = self.missing.val();
            self.y.next = a;
            #[cfg(not(test))]
            if a.get_bit(0) {
                self.y.next = !a;
            }
            if cfg!(test) {
                self.y.next = self.y.val() + 1;
            }
        }
    }
    check(Wire::default(), &[(&[0x11], &[0x12])]);
}

#[test]
fn a_function_is_its_body_whatever_its_name() {
    #[hdl_gen]
    fn bits_reversed<const N: usize>(a: Bits<N>) -> Bits<N> {
        let mut reversed = a;
        for i in 0..N {
            reversed = reversed.replace_bit(i, a.get_bit(N - 1 - i));
        }
        reversed
    }
    design! {
        Mirror { a: Signal<In, Bits<8>>, y: Signal<Out, Bits<8>> }
        fn update(&mut self) {
            self.y.next = bits_reversed(self.a.val());
        }
    }
    check(Mirror::default(), &[(&[0x01], &[0x80]), (&[0xc4], &[0x23])]);
}

#[test]
fn a_match_that_lists_every_number_is_no_latch() {
    design! {
        Alu { op: Signal<In, Bits<2>>, a: Signal<In, Bits<8>>, y: Signal<Out, Bits<8>> }
        fn update(&mut self) {
            match self.op.val().index() {
                3 => self.y.next = self.a.val() >> 1,
                0 | 1 => self.y.next = self.a.val() + bit_cast::<8, 2>(self.op.val()),
                2 => self.y.next = !self.a.val(),
                _ => {}
            }
        }
    }
    let rows = [
        [0, 0x14, 0x14],
        [1, 0x14, 0x15],
        [2, 0x14, 0xeb],
        [3, 0x14, 0x0a],
    ];
    check(Alu::default(), &rows.each_ref().map(|row| row.split_at(2)));
}

#[test]
fn an_arm_for_spare_codes_recovers_and_is_no_latch() {
    design! {
        Step { state: Signal<In, State>, command: Signal<Out, Bits<3>>, after: Signal<Out, State> }
        fn update(&mut self) {
            self.after.next = State::Read;
            match self.state.val() {
                State::Idle | State::Activate => self.command.next = 7.into(),
                State::Read | State::Precharge => self.command.next = 5.into(),
                State::Refresh => self.command.next = 1.into(),
                _ => self.after.next = State::Idle,
            }
        }
    }
    check(
        Step::default(),
        &[(&[1], &[7, 2]), (&[3], &[5, 2]), (&[4], &[1, 2])],
    );

    // Rust has no such value, so only the hardware can be given a spare code.
    let netlist = Netlist::elaborate("step", &Step::default()).unwrap();
    let mut values = [6, 0, 0];
    let mut hardware = Jit::new(&netlist, &Setup::default()).unwrap();
    hardware.cycle(&mut values).unwrap();
    assert_eq!(values, [6, 1, 0]);
}

#[test]
fn a_value_may_have_no_bits() {
    design! {
        Empty { a: Signal<In, Bits<8>>, y: Signal<Out, Bits<8>>, any: Signal<Out, Bit>, all: Signal<Out, Bit> }
        fn update(&mut self) {
            let nothing = self.a.val().get_bits::<0>(3);
            self.y.next = self.a.val() + bit_cast::<8, 0>(!nothing);
            self.any.next = nothing.any();
            self.all.next = nothing.all();
        }
    }
    check(
        Empty::default(),
        &[(&[0xff], &[0xff, 0, 1]), (&[0x08], &[0x08, 0, 1])],
    );
}

#[test]
fn the_most_negative_value_can_be_cast() {
    design! {
        Cast { a: Signal<In, Signed<8>>, wider: Signal<Out, Signed<40>>, narrower: Signal<Out, Signed<4>> }
        fn update(&mut self) {
            self.wider.next = signed_bit_cast(self.a.val());
            self.narrower.next = signed_bit_cast(self.a.val());
        }
    }
    let rows = [
        [0x7f, 0x7f, 0xf],
        [0x81, 0xff_ffff_ff81, 1],
        [0x80, 0xff_ffff_ff80, 0],
    ];
    check(Cast::default(), &rows.each_ref().map(|row| row.split_at(1)));
}

#[test]
fn a_side_that_is_never_taken_may_name_what_does_not_exist() {
    design! {
        Chain { a: [Signal<In, Bit>; 3], rises: Signal<Out, Bits<3>> }
        fn update(&mut self) {
            self.rises.next = 0.into();
            for i in 0..self.a.len() {
                if self.a[i].val() && (i == 0 || !self.a[i - 1].val()) {
                    self.rises.next = self.rises.val().replace_bit(i, true);
                }
            }
        }
    }
    check(
        Chain::default(),
        &[(&[1, 1, 0], &[0b001]), (&[1, 0, 1], &[0b101])],
    );
}
