//! The skid buffer: cuts every combinational path between two stages, at one beat a cycle.
//!
//! ```text
//! input ---+--------------> [held] --> output
//!          '--> [spare] ------^
//! ```
//!
//! `input.ready` is a register, so it falls one cycle after the output stalls; the spare slot catches
//! the beat that arrives in that cycle. One cycle of latency, two registers a payload bit.

use super::ports::{Sink, Source};
use gatepress_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(crate) struct Buffer<T: Synth> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<T>,
    pub output: Source<T>,
    held: DFF<T>,
    #[reset]
    held_full: DFF<Bit>,
    spare: DFF<T>,
    #[reset(true)]
    spare_empty: DFF<Bit>,
}

impl<T: Synth> Logic for Buffer<T> {
    #[hdl_gen]
    fn update(&mut self) {
        let spare_empty = self.spare_empty.q.val();
        self.input.ready.next = spare_empty;
        self.output.valid.next = self.held_full.q.val();
        self.output.data.next = self.held.q.val();

        if spare_empty {
            self.spare.d.next = self.input.data.val();
        }
        if self.output.ready.val() || !self.held_full.q.val() {
            self.held.d.next = match spare_empty {
                true => self.input.data.val(),
                false => self.spare.q.val(),
            };
            self.held_full.d.next = self.input.valid.val() || !spare_empty;
            self.spare_empty.d.next = true;
        } else if self.input.valid.val() {
            self.spare_empty.d.next = false;
        }
    }
}
