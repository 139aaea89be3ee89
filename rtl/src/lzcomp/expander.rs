//! Undoes the run-length pass, at one output byte a cycle.
//!
//! ```text
//! Escape --> Plain --escape--> Count --0: the escape itself--> Plain
//!                                '----n--> Value --n times---> Plain
//! ```
//!
//! A block's first byte names its escape. A run's value waits at the input until its last repeat.

use rust_hdl::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Expect {
    Escape,
    Plain,
    Count,
    Value,
}

#[derive(LogicBlock, Default)]
pub(super) struct Expander {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Otherwise bytes pass unchanged.
    pub has_runs: Signal<In, Bit>,
    pub in_byte: Signal<In, Bits<8>>,
    pub in_valid: Signal<In, Bit>,
    pub in_ready: Signal<Out, Bit>,
    pub out_byte: Signal<Out, Bits<8>>,
    pub out_valid: Signal<Out, Bit>,
    pub out_ready: Signal<In, Bit>,
    /// The block may not end here.
    pub inside_run: Signal<Out, Bit>,
    emits: Signal<Local, Bit>,
    following: Signal<Local, Expect>,
    expected: DFF<Expect>,
    escape: DFF<Bits<8>>,
    repeats_left: DFF<Bits<8>>,
    /// More than one repeat is left. A register, since it stalls the whole window.
    holding: DFF<Bit>,
}

impl Logic for Expander {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, expected, escape, repeats_left, holding);
        self.in_ready.next = self.out_ready.val() & !self.holding.q.val();
        self.inside_run.next =
            (self.expected.q.val() == Expect::Count) | (self.expected.q.val() == Expect::Value);
        self.out_byte.next = self.in_byte.val();
        self.emits.next = true;
        self.following.next = Expect::Plain;
        match self.expected.q.val() {
            Expect::Escape => {
                self.escape.d.next = self.in_byte.val();
                self.emits.next = !self.has_runs.val();
            }
            Expect::Plain => {
                if self.has_runs.val() & (self.in_byte.val() == self.escape.q.val()) {
                    self.emits.next = false;
                    self.following.next = Expect::Count;
                }
            }
            Expect::Count => {
                self.out_byte.next = self.escape.q.val();
                if self.in_byte.val().any() {
                    self.emits.next = false;
                    self.following.next = Expect::Value;
                }
            }
            Expect::Value => {
                if self.holding.q.val() {
                    self.following.next = Expect::Value;
                }
            }
        }
        self.out_valid.next = self.in_valid.val() & self.emits.val();

        if self.in_valid.val() & self.out_ready.val() {
            self.expected.d.next = self.following.val();
            if self.expected.q.val() == Expect::Count {
                self.repeats_left.d.next = self.in_byte.val();
                self.holding.d.next = self.in_byte.val().get_bits::<7>(1).any();
            } else if self.holding.q.val() {
                self.repeats_left.d.next = self.repeats_left.q.val() - 1;
                self.holding.d.next = self.repeats_left.q.val() != 2;
            }
        }
        if self.rst.val() {
            self.expected.d.next = Expect::Escape;
            self.holding.d.next = false;
        }
    }
}
