//! Gives LZCOMP's commonest symbols the head start that alphabets of 259 to 511 begin with.
//!
//! ```text
//! prime --> 256, 257, 12 x (N - 3), 6 x (N - 2) --> updater
//! ```
//!
//! These counts do swap nodes, so they go through the updater like any others. Only a tree at origin 0
//! can be this large.

use crate::stream::Source;
use gatepress_hdl::prelude::*;

const FIRST_FAVOURED: u64 = 256;
/// The last count of the symbols N - 3 and N - 2, from 0.
const LAST_OF_TWELVE: usize = 1 + 12;
const LAST_OF_SIX: usize = LAST_OF_TWELVE + 6;

#[derive(LogicBlock, Default)]
pub(super) struct Primer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub prime: Signal<In, Bit>,
    pub symbols: Signal<In, Bits<10>>,
    /// From the cycle after `prime` until the last count has settled.
    pub busy: Signal<Out, Bit>,
    pub output: Source<Bits<9>>,
    pub settled: Signal<In, Bit>,
    #[reset]
    active: DFF<Bit>,
    #[reset]
    feeding: DFF<Bit>,
    fed: DFF<Bits<5>>,
    favoured: DFF<Bits<9>>,
}

impl Logic for Primer {
    #[hdl_gen]
    fn update(&mut self) {
        self.busy.next = self.active.q.val();
        self.output.data.next = self.favoured.q.val();
        self.output.valid.next = self.feeding.q.val();

        if self.feeding.q.val() && self.output.ready.val() {
            self.fed.d.next = self.fed.q.val() + 1;
            match self.fed.q.val().index() {
                0 | LAST_OF_TWELVE => self.favoured.d.next = self.favoured.q.val() + 1,
                1 => self.favoured.d.next = self.symbols.val().get_bits::<9>(0) - 3,
                LAST_OF_SIX => self.feeding.d.next = false,
                _ => {}
            }
        }
        if !self.feeding.q.val() && self.settled.val() {
            self.active.d.next = false;
        }
        if self.prime.val() {
            self.active.d.next = true;
            self.feeding.d.next = true;
            self.fed.d.next = 0.into();
            self.favoured.d.next = FIRST_FAVOURED.into();
        }
    }
}
