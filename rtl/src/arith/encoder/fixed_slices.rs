//! Turns symbols into slices by a fixed model.
//!
//! ```text
//! symbol --> [ROM] --> [register] --> slice
//! ```
//!
//! The register keeps a block RAM's slow output apart from the multipliers.

use crate::arith::model::FixedCounts;
use crate::memory::Rom;
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct FixedSlices {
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
    looked_up: DFF<Bit>,
    bounds: DFF<Bits<28>>,
    full: DFF<Bit>,
    fixed_reciprocal: Constant<Bits<40>>,
    slices: Rom<Bits<28>, 9>,
}

impl FixedSlices {
    pub fn new(frequencies: &[u16; 256]) -> Self {
        let counts = FixedCounts(frequencies);
        Self {
            clk: Default::default(),
            rst: Default::default(),
            symbol: Default::default(),
            symbol_is_end: Default::default(),
            symbol_valid: Default::default(),
            symbol_ready: Default::default(),
            slice_lower: Default::default(),
            slice_upper: Default::default(),
            slice_is_end: Default::default(),
            slice_valid: Default::default(),
            slice_ready: Default::default(),
            reciprocal: Default::default(),
            looked_up: Default::default(),
            bounds: Default::default(),
            full: Default::default(),
            fixed_reciprocal: Constant::new(counts.reciprocal()),
            slices: Rom::new(&counts.slices()),
        }
    }
}

impl Logic for FixedSlices {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, looked_up, bounds, full);
        self.reciprocal.next = self.fixed_reciprocal.val();
        self.slice_lower.next = self.bounds.q.val().get_bits::<14>(0);
        self.slice_upper.next = self.bounds.q.val().get_bits::<14>(14);
        self.slice_is_end.next = !self.slice_lower.val().any();
        self.slice_valid.next = self.full.q.val();
        self.symbol_ready.next = !self.looked_up.q.val();

        self.slices.clk.next = self.clk.val();
        self.slices.read_enable.next = !self.looked_up.q.val();
        self.slices.read_address.next = bit_cast::<9, 8>(self.symbol.val());
        if self.symbol_is_end.val() {
            self.slices.read_address.next = 256.into();
        }

        if self.slice_ready.val() {
            self.full.d.next = false;
        }
        if !self.looked_up.q.val() {
            self.looked_up.d.next = self.symbol_valid.val();
        } else if !self.full.q.val() {
            self.looked_up.d.next = false;
            self.bounds.d.next = self.slices.read_data.val();
            self.full.d.next = true;
        }
        if self.rst.val() {
            self.looked_up.d.next = false;
            self.full.d.next = false;
        }
    }
}
