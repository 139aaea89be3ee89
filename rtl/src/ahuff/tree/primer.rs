//! Gives LZCOMP's commonest symbols the head start that alphabets of 259 to 511 begin with.
//!
//! ```text
//! prime --> 256, 257, 12 x (N - 3), 6 x (N - 2) --> updater
//! ```
//!
//! These counts do swap nodes, so they go through the updater like any others. Only a tree at origin 0
//! can be this large.

use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Primer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub prime: Signal<In, Bit>,
    pub symbols: Signal<In, Bits<10>>,
    /// From the cycle after `prime` until the last count has settled.
    pub busy: Signal<Out, Bit>,
    pub symbol: Signal<Out, Bits<9>>,
    pub symbol_valid: Signal<Out, Bit>,
    /// The updater takes `symbol`.
    pub ready: Signal<In, Bit>,
    pub settled: Signal<In, Bit>,
    active: DFF<Bit>,
    feeding: DFF<Bit>,
    fed: DFF<Bits<5>>,
    favoured: DFF<Bits<9>>,
}

impl Logic for Primer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, active, feeding, fed, favoured);
        self.busy.next = self.active.q.val();
        self.symbol.next = self.favoured.q.val();
        self.symbol_valid.next = self.feeding.q.val();

        if self.feeding.q.val() & self.ready.val() {
            self.fed.d.next = self.fed.q.val() + 1;
            if (self.fed.q.val() == 0) | (self.fed.q.val() == 13) {
                self.favoured.d.next = self.favoured.q.val() + 1;
            } else if self.fed.q.val() == 1 {
                self.favoured.d.next = self.symbols.val().get_bits::<9>(0) - 3;
            } else if self.fed.q.val() == 19 {
                self.feeding.d.next = false;
            }
        }
        if !self.feeding.q.val() & self.settled.val() {
            self.active.d.next = false;
        }
        if self.prime.val() {
            self.active.d.next = true;
            self.feeding.d.next = true;
            self.fed.d.next = 0.into();
            self.favoured.d.next = 256.into();
        }
        if self.rst.val() {
            self.active.d.next = false;
            self.feeding.d.next = false;
        }
    }
}
