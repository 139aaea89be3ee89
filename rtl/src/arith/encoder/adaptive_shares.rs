//! Turns symbols into shares by the adaptive model, one every three cycles.
//!
//! ```text
//! cycle    0 to 2    3 to 5                   6       7        8        9        10
//! symbol   [rank]    [model: show 4 nodes]    [sum]   [scale lower  ]            share
//!                                                     [+ count] [scale upper  ]
//! ```
//!
//! Nothing stalls once a symbol is taken. Its two bounds use the same multipliers in turn.

use super::ranks::Ranks;
use crate::arith::coder::Scale;
use crate::arith::model::{AdaptiveModel, LEVELS, bits_below, sum_after};
use crate::arith::slice::{Count, Fraction, Share, Symbol};
use crate::words::shifted_in;
use gatepress_hdl::prelude::*;

/// The cycles in which a symbol's results are at hand.
const RANK: usize = 2;
const NODES: usize = 5;
const PARTS: usize = 6;
const LOWER: usize = 7;
const SCALED_LOWER: usize = 8;
const SCALED_UPPER: usize = 9;
const SHARE: usize = 10;

#[derive(LogicBlock)]
pub(super) struct AdaptiveShares {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Takes the symbol. Not while `halving`, nor within two cycles of the last.
    pub take: Signal<In, Bit>,
    pub symbol: Signal<In, Symbol>,
    pub halving: Signal<Out, Bit>,
    pub share: Signal<Out, Share>,
    /// Bit `n` is set while a symbol is in cycle `n + 1`.
    #[reset]
    progress: DFF<Bits<SHARE>>,
    /// The same, for the end symbol alone.
    #[reset]
    end_progress: DFF<Bits<SHARE>>,
    /// On each level, the counts that lie after the symbol's child.
    parts: [DFF<Count>; LEVELS],
    bound: DFF<Count>,
    lower: DFF<Fraction>,
    upper: DFF<Fraction>,
    ranks: Ranks,
    model: AdaptiveModel<3>,
    scale: Scale,
}

impl AdaptiveShares {
    pub fn new() -> Self {
        let model = AdaptiveModel::new();
        with_defaults!(AdaptiveShares { model })
    }
}

#[hdl_gen]
fn is_in(progress: Bits<SHARE>, cycle: usize) -> Bit {
    progress.get_bit(cycle - 1)
}

impl Logic for AdaptiveShares {
    #[hdl_gen]
    fn update(&mut self) {
        let (take, symbol) = (self.take.val(), self.symbol.val());
        let (progress, end_progress) = (self.progress.q.val(), self.end_progress.q.val());
        self.progress.d.next = shifted_in(progress, take);
        self.end_progress.d.next = shifted_in(end_progress, take && symbol.is_end);
        self.halving.next = self.model.halving.val();

        let exchange = self.model.exchange.val();
        self.ranks.look_up.next = take;
        self.ranks.byte.next = symbol.byte;
        self.ranks.found.next = is_in(progress, RANK);
        self.ranks.exchange.next = exchange;
        self.model.start.next = is_in(progress, RANK) && !is_in(end_progress, RANK);
        self.model.start_rank.next = self.ranks.rank.val();
        for (above, probe) in self.model.probes.iter_mut().enumerate() {
            probe.next = exchange.rank >> bits_below(above) as u64;
        }

        let mut lower = bits(0);
        for (level, part) in self.parts.iter_mut().enumerate() {
            let child = exchange.rank.get_bits::<2>(bits_below(level));
            part.d.next = sum_after(self.model.nodes[level].val(), level, child);
            lower = lower + part.q.val();
        }
        // The end symbol's slice is `0..1`.
        if is_in(progress, PARTS) {
            self.bound.d.next = if is_in(end_progress, PARTS) {
                bits(0)
            } else {
                lower
            };
        } else if is_in(progress, LOWER) {
            let upper = self.bound.q.val() + self.model.count.val();
            self.bound.d.next = if is_in(end_progress, LOWER) {
                bits(1)
            } else {
                upper
            };
        }

        self.model.advance.next = is_in(progress, NODES);
        self.scale.value.next = bit_cast(self.bound.q.val());
        self.scale.reciprocal.next = self.model.reciprocal.val();
        if is_in(progress, SCALED_LOWER) {
            self.lower.d.next = bit_cast(self.scale.quotient.val());
        }
        if is_in(progress, SCALED_UPPER) {
            self.upper.d.next = bit_cast(self.scale.quotient.val());
        }
        self.share.next = Share {
            valid: is_in(progress, SHARE),
            lower: self.lower.q.val(),
            upper: self.upper.q.val(),
            is_end: is_in(end_progress, SHARE),
        };
    }
}
