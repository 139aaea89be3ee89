//! Keeps a shape's input closed after a reset for as long as its core would keep its own.
//!
//! Otherwise the first frames would wait in the queues while the cores clear their tables, and that
//! time would count as theirs. A core may also raise `tready` only once it sees `tvalid`, so the wait is
//! bounded.

use super::word::Word;
use crate::stream::ports::{Sink, Source};
use gatepress_hdl::prelude::*;

pub(super) const LONGEST_WAIT_LOG2: usize = 15;

/// It stands before the first lane's core, and passes its stream on untouched.
#[derive(LogicBlock, Default)]
pub(super) struct Waker<const W: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<Word<W>>,
    pub output: Source<Word<W>>,
    /// Only `valid` counts. It stays high until the next reset.
    pub awake: Source<Bit>,
    #[reset]
    is_awake: DFF<Bit>,
    #[reset]
    waited: DFF<Bits<16>>,
}

impl<const W: usize> Logic for Waker<W> {
    #[hdl_gen]
    fn update(&mut self) {
        self.output.data.next = self.input.data.val();
        self.output.valid.next = self.input.valid.val();
        self.input.ready.next = self.output.ready.val();

        let (is_awake, waited) = (self.is_awake.q.val(), self.waited.q.val());
        if !is_awake {
            self.waited.d.next = waited + 1;
            self.is_awake.d.next = self.output.ready.val() || waited.get_bit(LONGEST_WAIT_LOG2);
        }
        self.awake.valid.next = is_awake;
        self.awake.data.next = true;
    }
}
