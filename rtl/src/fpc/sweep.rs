//! Names each word of a table in turn, so that a frame starts from zeroed tables.
//!
//! ```text
//! start  _/'\_______________
//! busy   ___/'''''''''''\___
//! index      top ... 1  0
//! done   ____________/''\___
//! ```

use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Sweep {
    pub clk: Signal<In, Clock>,
    /// Starts over at any time, so it serves as the reset.
    pub start: Signal<In, Bit>,
    /// The first index, read with `start`.
    pub top: Signal<In, Bits<20>>,
    pub busy: Signal<Out, Bit>,
    pub index: Signal<Out, Bits<20>>,
    pub done: Signal<Out, Bit>,
    running: DFF<Bit>,
    position: DFF<Bits<20>>,
}

impl Logic for Sweep {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, running, position);
        self.busy.next = self.running.q.val();
        self.index.next = self.position.q.val();
        self.done.next = self.running.q.val() & !self.position.q.val().any();
        if self.start.val() {
            self.running.d.next = true;
            self.position.d.next = self.top.val();
        } else if self.running.q.val() {
            self.running.d.next = self.position.q.val().any();
            self.position.d.next = self.position.q.val() - 1;
        }
    }
}
