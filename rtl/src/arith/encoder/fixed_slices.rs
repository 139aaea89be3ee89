//! Turns symbols into slices by a fixed model.
//!
//! ```text
//! symbol --> [ROM] --> [register] --> slice
//! ```
//!
//! The register keeps a block RAM's slow output apart from the multipliers.

use crate::arith::model::FixedCounts;
use crate::arith::slice::{COUNT_BITS, Reciprocal, Slice, Symbol};
use crate::memory::Rom;
use crate::stream::{Sink, Source};
use gatepress_hdl::prelude::*;

const END_ADDRESS: u64 = 256;

#[derive(LogicBlock)]
pub(super) struct FixedSlices {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub symbols: Sink<Symbol>,
    pub slices: Source<Slice>,
    pub reciprocals: Source<Reciprocal>,
    #[reset]
    looked_up: DFF<Bit>,
    bounds: DFF<Bits<28>>,
    #[reset]
    full: DFF<Bit>,
    table: Rom<Bits<28>, 9>,
    _counts: FixedCounts,
}

impl FixedSlices {
    pub fn new(frequencies: [u16; 256]) -> Self {
        let _counts = FixedCounts(frequencies);
        let table = Rom::new(&_counts.slices());
        with_defaults!(FixedSlices { table, _counts })
    }
}

impl Logic for FixedSlices {
    #[hdl_gen]
    fn update(&mut self) {
        let (symbol, looked_up) = (self.symbols.data.val(), self.looked_up.q.val());
        let lower = self.bounds.q.val().get_bits::<COUNT_BITS>(0);
        self.symbols.ready.next = !looked_up;
        self.reciprocals.valid.next = true;
        self.reciprocals.data.next = self._counts.reciprocal();
        self.slices.valid.next = self.full.q.val();
        self.slices.data.next = Slice {
            lower,
            upper: self.bounds.q.val().get_bits::<COUNT_BITS>(COUNT_BITS),
            is_end: !lower.any(),
        };

        self.table.read_enable.next = !looked_up;
        self.table.read_address.next = bit_cast(symbol.byte);
        if symbol.is_end {
            self.table.read_address.next = END_ADDRESS.into();
        }

        if self.slices.ready.val() {
            self.full.d.next = false;
        }
        if !looked_up {
            self.looked_up.d.next = self.symbols.valid.val();
        } else if !self.full.q.val() {
            self.looked_up.d.next = false;
            self.bounds.d.next = self.table.read_data.val();
            self.full.d.next = true;
        }
    }
}
