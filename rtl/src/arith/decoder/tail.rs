//! Holds each byte back until the next is known, so that a frame's last byte can carry `tlast`.
//!
//! ```text
//! symbol --> [held] --> beat, when another symbol comes or the verdict does
//! ```

use rust_hdl::prelude::*;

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
    pub data: Signal<Out, Bits<8>>,
    pub keep: Signal<Out, Bit>,
    pub last: Signal<Out, Bit>,
    pub valid: Signal<Out, Bit>,
    pub ready: Signal<In, Bit>,
    /// The last beat has gone. Must bring `rst` in the same cycle.
    pub done: Signal<Out, Bit>,
    waiting: DFF<Bit>,
    holding: DFF<Bit>,
    held: DFF<Bits<8>>,
    closed: DFF<Bit>,
}

impl Logic for Tail {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, waiting, holding, held, closed);
        self.has_room.next = !self.waiting.q.val();
        self.data.next = self.held.q.val();
        self.keep.next = self.holding.q.val();
        self.last.next = !self.waiting.q.val();
        self.done.next = self.closed.q.val();
        if self.waiting.q.val() {
            self.valid.next = self.holding.q.val();
            if self.ready.val() {
                self.held.d.next = self.symbol.val();
                self.holding.d.next = true;
                self.waiting.d.next = false;
            }
        } else {
            self.valid.next = self.finished.val() & !self.closed.q.val();
            self.closed.d.next = self.finished.val() & self.ready.val();
            self.waiting.d.next = self.symbol_coming.val();
        }
        if self.rst.val() {
            self.waiting.d.next = false;
            self.holding.d.next = false;
            // An empty frame's beat shows this.
            self.held.d.next = 0.into();
            self.closed.d.next = false;
        }
    }
}
