//! Undoes the run-length pass, at one output byte a cycle.
//!
//! ```text
//! Escape --> Plain --escape--> Count --0: the escape itself--> Plain
//!                                '----n--> Value --n times---> Plain
//! ```
//!
//! A block's first byte names its escape. A run's value waits at the input until its last repeat.

use crate::stream::{Sink, Source};
use gatepress_hdl::prelude::*;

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
    pub input: Sink<Bits<8>>,
    pub output: Source<Bits<8>>,
    /// The block may not end here.
    pub inside_run: Signal<Out, Bit>,
    #[reset(Expect::Escape)]
    expected: DFF<Expect>,
    escape: DFF<Bits<8>>,
    repeats_left: DFF<Bits<8>>,
    /// More than one repeat is left. A register, since it stalls the whole window.
    #[reset]
    holding: DFF<Bit>,
}

impl Logic for Expander {
    #[hdl_gen]
    fn update(&mut self) {
        let (byte, escape) = (self.input.data.val(), self.escape.q.val());
        let (expected, holding) = (self.expected.q.val(), self.holding.q.val());
        let (emits, following) = match expected {
            Expect::Escape => (!self.has_runs.val(), Expect::Plain),
            Expect::Plain if self.has_runs.val() && byte == escape => (false, Expect::Count),
            Expect::Count if byte.any() => (false, Expect::Value),
            Expect::Value if holding => (true, Expect::Value),
            _ => (true, Expect::Plain),
        };
        let at_count = expected == Expect::Count;
        self.input.ready.next = self.output.ready.val() && !holding;
        self.output.data.next = if at_count { escape } else { byte };
        self.output.valid.next = self.input.valid.val() && emits;
        self.inside_run.next = at_count || expected == Expect::Value;
        assert!(!holding || expected == Expect::Value, "only a run repeats");

        if expected == Expect::Escape {
            self.escape.d.next = byte;
        }
        if self.input.valid.val() && self.output.ready.val() {
            self.expected.d.next = following;
            if at_count {
                self.repeats_left.d.next = byte;
                self.holding.d.next = (byte >> 1).any();
            } else if holding {
                self.repeats_left.d.next = self.repeats_left.q.val() - 1;
                self.holding.d.next = self.repeats_left.q.val() != 2;
            }
        }
    }
}
