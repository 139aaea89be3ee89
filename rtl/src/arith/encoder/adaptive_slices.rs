//! Turns symbols into slices by the adaptive model, one every six cycles.
//!
//! ```text
//! symbol --> [look up rank] --> [model shows 4 nodes] --> [pick] --> [lower] --> [upper] --> slice
//! ```
//!
//! Nothing after the look-up can stall, so a symbol goes on only when the last slice has been taken.

use crate::arith::model::{AdaptiveModel, Lookup};
use rust_hdl::prelude::*;

/// Holds the counts that lie after one child of a node.
#[derive(LogicBlock, Default)]
struct SumAfterChild {
    pub clk: Signal<In, Clock>,
    pub pick: Signal<In, Bit>,
    pub node: Signal<In, Bits<42>>,
    pub child: Signal<In, Bits<2>>,
    /// After the root's last child there is still the end symbol.
    pub is_root: Signal<In, Bit>,
    pub sum: Signal<Out, Bits<14>>,
    picked: DFF<Bits<14>>,
}

impl Logic for SumAfterChild {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, picked);
        self.sum.next = self.picked.q.val();
        if self.pick.val() {
            if self.child.val() == 0 {
                self.picked.d.next = self.node.val().get_bits::<14>(0);
            } else if self.child.val() == 1 {
                self.picked.d.next = self.node.val().get_bits::<14>(14);
            } else if self.child.val() == 2 {
                self.picked.d.next = self.node.val().get_bits::<14>(28);
            } else {
                self.picked.d.next = bits::<14>(0).replace_bit(0, self.is_root.val());
            }
        }
    }
}

#[derive(LogicBlock, Default)]
pub(super) struct AdaptiveSlices {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub symbol: Signal<In, Bits<8>>,
    pub symbol_is_end: Signal<In, Bit>,
    pub symbol_valid: Signal<In, Bit>,
    pub symbol_ready: Signal<Out, Bit>,
    pub slice_lower: Signal<Out, Bits<14>>,
    pub slice_upper: Signal<Out, Bits<14>>,
    pub slice_is_end: Signal<Out, Bit>,
    pub slice_valid: Signal<Out, Bit>,
    pub slice_ready: Signal<In, Bit>,
    pub reciprocal: Signal<Out, Bits<40>>,
    pub reciprocal_valid: Signal<Out, Bit>,
    pub reciprocal_ready: Signal<In, Bit>,
    go_on: Signal<Local, Bit>,
    looked_up: DFF<Bit>,
    at_end: DFF<Bit>,
    summing_lower: DFF<Bit>,
    summing_upper: DFF<Bit>,
    lower: DFF<Bits<14>>,
    upper: DFF<Bits<14>>,
    is_end: DFF<Bit>,
    full: DFF<Bit>,
    model: AdaptiveModel<5>,
    parts: [SumAfterChild; 4],
}

impl AdaptiveSlices {
    pub fn new() -> Self {
        Self {
            model: AdaptiveModel::new(Lookup::With),
            ..Default::default()
        }
    }
}

impl Logic for AdaptiveSlices {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, looked_up, at_end, summing_lower, summing_upper);
        dff_setup!(self, clk, lower, upper, is_end, full);
        self.slice_lower.next = self.lower.q.val();
        self.slice_upper.next = self.upper.q.val();
        self.slice_is_end.next = self.is_end.q.val();
        self.slice_valid.next = self.full.q.val();
        self.symbol_ready.next = self.model.settled.val() & !self.looked_up.q.val();
        self.go_on.next = self.looked_up.q.val() & self.model.idle.val() & !self.full.q.val();

        self.model.clk.next = self.clk.val();
        self.model.rst.next = self.rst.val();
        self.model.look_up.next = self.symbol_ready.val();
        self.model.look_up_symbol.next = self.symbol.val();
        self.model.probe_rank.next = 0.into();
        self.model.start.next = self.go_on.val() & !self.at_end.q.val();
        self.model.start_rank.next = self.model.looked_up_rank.val();
        self.model.reciprocal_ready.next = self.reciprocal_ready.val();
        self.reciprocal.next = self.model.reciprocal.val();
        self.reciprocal_valid.next = self.model.reciprocal_valid.val();
        for i in 0..self.parts.len() {
            self.parts[i].clk.next = self.clk.val();
            self.parts[i].pick.next = self.model.shown.val();
            self.parts[i].node.next = self.model.nodes[i].val();
            self.parts[i].child.next = self.model.rank.val().get_bits::<2>(6 - 2 * i);
            self.parts[i].is_root.next = i == 0;
        }

        if self.symbol_ready.val() {
            self.looked_up.d.next = self.symbol_valid.val();
            self.at_end.d.next = self.symbol_is_end.val();
        }
        if self.slice_ready.val() {
            self.full.d.next = false;
        }
        if self.go_on.val() {
            // The end symbol's slice is ready at once; a byte's takes its place.
            self.looked_up.d.next = false;
            self.lower.d.next = 0.into();
            self.upper.d.next = 1.into();
            self.is_end.d.next = self.at_end.q.val();
            self.full.d.next = self.at_end.q.val();
        }
        self.summing_lower.d.next = self.model.shown.val();
        self.summing_upper.d.next = self.summing_lower.q.val();
        if self.summing_lower.q.val() {
            self.lower.d.next = (self.parts[0].sum.val() + self.parts[1].sum.val())
                + (self.parts[2].sum.val() + self.parts[3].sum.val());
        }
        if self.summing_upper.q.val() {
            self.upper.d.next = self.lower.q.val() + self.model.count.val();
            self.full.d.next = true;
        }
        if self.rst.val() {
            self.looked_up.d.next = false;
            self.summing_lower.d.next = false;
            self.summing_upper.d.next = false;
            self.full.d.next = false;
        }
    }
}
