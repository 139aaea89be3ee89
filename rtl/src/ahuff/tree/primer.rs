//! Gives LZCOMP's commonest symbols the head start that alphabets of 259 to 511 begin with.
//!
//! ```text
//! prime --> the leaves of 256, 257, 12 x (N - 3), 6 x (N - 2) --> updater
//! ```
//!
//! These counts do swap nodes, so they go through the updater like any others. The first two leaves are
//! still where the builder put them; the other two are followed as they move.

use super::node::{Node, Placement};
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
    pub placed: Signal<In, Placement>,
    /// The updater is at rest.
    pub settled: Signal<In, Bit>,
    /// From the cycle after `prime` until the last count has settled.
    pub busy: Signal<Out, Bit>,
    pub start: Signal<Out, Bit>,
    pub leaf: Signal<Out, Node>,
    #[reset]
    active: DFF<Bit>,
    #[reset]
    starting: DFF<Bit>,
    #[reset]
    counts: DFF<Bits<5>>,
    favoured: DFF<Node>,
    /// The positions of the symbols N - 3 and N - 2.
    followed: [DFF<Node>; 2],
}

impl Logic for Primer {
    #[hdl_gen]
    fn update(&mut self) {
        let (symbols, placed) = (self.symbols.val(), self.placed.val());
        let (counts, starting) = (self.counts.q.val(), self.starting.q.val());
        self.busy.next = self.active.q.val();
        self.start.next = starting;
        self.leaf.next = self.favoured.q.val();

        for i in 0..2 {
            let leaf = (symbols << 1) - (5 - 2 * i as u64);
            if placed.valid && placed.content == leaf {
                self.followed[i].d.next = placed.position;
            }
        }
        self.favoured.d.next = match counts.index() {
            0..=1 => symbols + (bit_cast::<10, 5>(counts & 1) | FIRST_FAVOURED),
            2..=LAST_OF_TWELVE => self.followed[0].q.val(),
            _ => self.followed[1].q.val(),
        };

        let next_turn = self.active.q.val() && self.settled.val() && !starting;
        let finished = counts > LAST_OF_SIX as u64;
        self.starting.d.next = next_turn && !finished;
        if starting {
            self.counts.d.next = counts + 1;
        }
        if next_turn && finished {
            self.active.d.next = false;
        }
        if self.prime.val() {
            self.active.d.next = true;
        }
    }
}
