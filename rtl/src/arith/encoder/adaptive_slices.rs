//! Turns symbols into slices by the adaptive model, one every six cycles.
//!
//! ```text
//! symbol --> [look up rank] --> [model shows 4 nodes] --> [pick] --> [lower] --> [upper] --> slice
//! ```
//!
//! Nothing after the look-up can stall, so a symbol goes on only when the last slice has been taken.

use crate::arith::model::{AdaptiveModel, LEVELS, Lookup, bits_below, sum_after};
use crate::arith::slice::{Count, Reciprocal, Slice, Symbol};
use crate::stream::{Sink, Source};
use gatepress_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct AdaptiveSlices {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub symbols: Sink<Symbol>,
    pub slices: Source<Slice>,
    pub reciprocals: Source<Reciprocal>,
    #[reset]
    looked_up: DFF<Bit>,
    at_end: DFF<Bit>,
    /// On each level, the counts that lie after the symbol's child.
    parts: [DFF<Count>; LEVELS],
    #[reset]
    summing_lower: DFF<Bit>,
    #[reset]
    summing_upper: DFF<Bit>,
    slice: DFF<Slice>,
    #[reset]
    full: DFF<Bit>,
    model: AdaptiveModel<5>,
}

impl AdaptiveSlices {
    pub fn new() -> Self {
        let model = AdaptiveModel::new(Lookup::With);
        with_defaults!(AdaptiveSlices { model })
    }
}

impl Logic for AdaptiveSlices {
    #[hdl_gen]
    fn update(&mut self) {
        let (symbol, at_end) = (self.symbols.data.val(), self.at_end.q.val());
        let look_up = self.model.settled.val() && !self.looked_up.q.val();
        let go_on = self.looked_up.q.val() && self.model.idle.val() && !self.full.q.val();
        self.symbols.ready.next = look_up;
        self.slices.data.next = self.slice.q.val();
        self.slices.valid.next = self.full.q.val();
        self.reciprocals.link(&mut self.model.reciprocals);

        self.model.look_up.next = look_up;
        self.model.look_up_symbol.next = symbol.byte;
        self.model.probe_rank.next = 0.into();
        self.model.start.next = go_on && !at_end;
        self.model.start_rank.next = self.model.looked_up_rank.val();

        if look_up {
            self.looked_up.d.next = self.symbols.valid.val();
            self.at_end.d.next = symbol.is_end;
        }
        if self.slices.ready.val() {
            self.full.d.next = false;
        }
        if go_on {
            // The end symbol's slice is ready at once; a byte's takes its place.
            self.looked_up.d.next = false;
            self.slice.d.next.lower = 0.into();
            self.slice.d.next.upper = 1.into();
            self.slice.d.next.is_end = at_end;
            self.full.d.next = at_end;
        }
        if self.model.shown.val() {
            for level in 0..LEVELS {
                let child = self.model.rank.val().get_bits::<2>(bits_below(level));
                self.parts[level].d.next = sum_after(self.model.nodes[level].val(), level, child);
            }
        }
        self.summing_lower.d.next = self.model.shown.val();
        self.summing_upper.d.next = self.summing_lower.q.val();
        if self.summing_lower.q.val() {
            self.slice.d.next.lower = (self.parts[0].q.val() + self.parts[1].q.val())
                + (self.parts[2].q.val() + self.parts[3].q.val());
        }
        if self.summing_upper.q.val() {
            self.slice.d.next.upper = self.slice.q.val().lower + self.model.count.val();
            self.full.d.next = true;
        }
    }
}
