//! Turns symbols into shares by a fixed model.
//!
//! ```text
//! symbol --> [ROM] --> [register] --> share
//! ```
//!
//! The register keeps a block RAM's slow output apart from the multipliers.

use crate::arith::model::FixedCounts;
use crate::arith::slice::{Fraction, Share, Symbol};
use crate::memory::Rom;
use gatepress_hdl::prelude::*;

const END_ADDRESS: u64 = 256;

#[derive(LogicBlock)]
pub(super) struct FixedShares {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub take: Signal<In, Bit>,
    pub symbol: Signal<In, Symbol>,
    pub share: Signal<Out, Share>,
    #[reset]
    looked_up: DFF<Bit>,
    at_end: DFF<Bit>,
    #[reset(valid = false)]
    held: DFF<Share>,
    lower: Rom<Fraction, 9>,
    upper: Rom<Fraction, 9>,
}

impl FixedShares {
    pub fn new(frequencies: [u16; 256]) -> Self {
        let counts = FixedCounts(frequencies);
        let bounds = Vec::from_iter((0..=256).map(|first| counts.fraction_from(first)));
        let lower = Rom::new(&[&bounds[1..], &[bits(0)]].concat());
        let upper = Rom::new(&bounds);
        with_defaults!(FixedShares { lower, upper })
    }
}

impl Logic for FixedShares {
    #[hdl_gen]
    fn update(&mut self) {
        let (take, Symbol { byte, is_end }) = (self.take.val(), self.symbol.val());
        let address = if is_end {
            bits(END_ADDRESS)
        } else {
            bit_cast(byte)
        };
        self.lower.read_enable.next = take;
        self.lower.read_address.next = address;
        self.upper.read_enable.next = take;
        self.upper.read_address.next = address;
        self.looked_up.d.next = take;
        self.at_end.d.next = is_end;

        self.held.d.next = Share {
            valid: self.looked_up.q.val(),
            lower: self.lower.read_data.val(),
            upper: self.upper.read_data.val(),
            is_end: self.at_end.q.val(),
        };
        self.share.next = self.held.q.val();
    }
}
