//! Knows the ancestors of each position in the crown.
//!
//! ```text
//! placed --> [parent of each pair] --> its ancestors, and itself --> [ancestors of each pair]
//! ```
//!
//! Few swaps move a pair of the crown to another parent. After one that does, that pair and all those
//! behind it are worked out again, one a cycle. The pairs ahead of it stay right throughout.

use super::node::{Branch, CROWN, Placement, in_crown};
use crate::memory::LutRam;
use gatepress_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Paths {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub placed: Signal<In, Placement>,
    pub pair: Signal<In, Bits<4>>,
    /// A bit for each ancestor of `pair` but the root.
    pub ancestors: Signal<Out, Bits<CROWN>>,
    /// The pair that is being worked out.
    pub branch: Signal<Out, Branch>,
    #[reset]
    tracing: DFF<Bit>,
    traced: DFF<Bits<4>>,
    parents: LutRam<Bits<5>, 4>,
    looked_up: LutRam<Bits<CROWN>, 4>,
    extended: LutRam<Bits<CROWN>, 4>,
    _last_pair: u64,
}

impl Paths {
    pub(super) fn new(symbols: usize) -> Self {
        let _last_pair = symbols.min(CROWN / 2) as u64 - 1;
        with_defaults!(Paths { _last_pair })
    }
}

impl Logic for Paths {
    #[hdl_gen]
    fn update(&mut self) {
        let (valid, pair) = (self.tracing.q.val(), self.traced.q.val());
        self.looked_up.read_address.next = self.pair.val();
        self.ancestors.next = self.looked_up.read_data.val();

        self.parents.read_address.next = pair;
        let parent = self.parents.read_data.val();
        self.branch.next = Branch {
            valid,
            pair,
            parent,
        };
        self.extended.read_address.next = parent.get_bits::<4>(1);
        let ancestors = match pair == 1 {
            true => bits(0),
            false => self.extended.read_data.val() | (bits::<CROWN>(1) << parent),
        };
        self.looked_up.write_enable.next = valid;
        self.looked_up.write_address.next = pair;
        self.looked_up.write_data.next = ancestors;
        self.extended.write_enable.next = valid;
        self.extended.write_address.next = pair;
        self.extended.write_data.next = ancestors;

        let placed = self.placed.val();
        let moved = placed.valid && in_crown(placed.content) && !placed.content.get_bit(0);
        let moved_pair = placed.content.get_bits::<4>(1);
        self.parents.write_enable.next = moved;
        self.parents.write_address.next = moved_pair;
        self.parents.write_data.next = placed.position.get_bits::<5>(0);

        self.tracing.d.next = moved || (valid && pair != self._last_pair);
        self.traced.d.next = match (moved, valid) {
            (true, true) => moved_pair.min(pair),
            (true, false) => moved_pair,
            (false, true) => pair + 1,
            (false, false) => pair,
        };
    }
}
