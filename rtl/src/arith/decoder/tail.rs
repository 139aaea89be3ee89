//! Holds each byte back until the next is known, so that a frame's last byte can carry `tlast`.
//!
//! ```text
//! symbol --> [held] --> beat, when another symbol comes or the verdict does
//! ```

use crate::stream::{Beat, Source};
use gatepress_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Tail {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// From the next cycle until there is room again, `symbol` is a new byte.
    pub symbol_coming: Signal<In, Bit>,
    pub symbol: Signal<In, Bits<8>>,
    pub has_room: Signal<Out, Bit>,
    /// No more are coming.
    pub finished: Signal<In, Bit>,
    pub bad: Signal<In, Bit>,
    pub output: Source<Beat<8, 1>>,
    /// The last beat has gone. Must bring `rst` in the same cycle.
    pub done: Signal<Out, Bit>,
    #[reset]
    waiting: DFF<Bit>,
    #[reset]
    holding: DFF<Bit>,
    /// An empty frame's beat shows this.
    #[reset]
    held: DFF<Bits<8>>,
    #[reset]
    closed: DFF<Bit>,
}

impl Logic for Tail {
    #[hdl_gen]
    fn update(&mut self) {
        self.has_room.next = !self.waiting.q.val();
        self.done.next = self.closed.q.val();
        self.output.data.next = Beat {
            data: self.held.q.val(),
            keep: self.holding.q.val().into(),
            last: !self.waiting.q.val(),
            bad: self.bad.val(),
        };
        if self.waiting.q.val() {
            self.output.valid.next = self.holding.q.val();
            if self.output.ready.val() {
                self.held.d.next = self.symbol.val();
                self.holding.d.next = true;
                self.waiting.d.next = false;
            }
        } else {
            self.output.valid.next = self.finished.val() && !self.closed.q.val();
            self.closed.d.next = self.finished.val() && self.output.ready.val();
            self.waiting.d.next = self.symbol_coming.val();
        }
    }
}
