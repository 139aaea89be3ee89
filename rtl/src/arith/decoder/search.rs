//! Finds the slice that holds the code value, with no division, in two cycles for each level of the tree.
//!
//! The value is at or above a bound just when `span * count < (offset + 1) * total`. So the search
//! starts with that right-hand side, and on each level takes off the product of the child it enters.
//!
//! ```text
//! node --> [x span, for 3 sums] --> [subtract, choose a child] --> slice, rank
//!   ^--------------------------------------------'
//! ```

use crate::arith::coder::Narrow;
use crate::arith::model::{LEVELS, Node, Way, sum_after};
use crate::arith::slice::{Count, Slice};
use crate::stream::Sink;
use gatepress_hdl::prelude::*;

const PRODUCT_BITS: usize = 30;
/// A product, one more bit below it, and a sign.
type Margin = Bits<{ PRODUCT_BITS + 2 }>;
const SIGN: usize = PRODUCT_BITS + 1;

#[hdl_gen]
fn product(narrow: Narrow, count: Count) -> Bits<PRODUCT_BITS> {
    bit_cast((narrow.to_u64() * count.to_u64()).to_bits::<64>())
}

#[hdl_gen]
fn doubled(product: Bits<PRODUCT_BITS>) -> Margin {
    bit_cast::<{ PRODUCT_BITS + 2 }, PRODUCT_BITS>(product) << 1
}

/// Assumes that `span`, `total` and the tree hold from the offset until the symbol is found.
#[derive(LogicBlock, Default)]
pub(super) struct Search {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub offsets: Sink<Bits<16>>,
    pub may_start: Signal<In, Bit>,
    pub starting: Signal<Out, Bit>,
    pub span: Signal<In, Narrow>,
    pub total: Signal<In, Count>,
    /// The way with the child now being chosen. The model must show its node in the next cycle.
    pub way: Signal<Out, Way>,
    pub nodes: [Signal<In, Node>; LEVELS],
    /// The last choice waits for this.
    pub may_finish: Signal<In, Bit>,
    /// `way` is a byte's whole rank. In the next cycle `rank` has it, until the next choice.
    pub found: Signal<Out, Bit>,
    pub rank: Signal<Out, Bits<8>>,
    /// Follows the last choice, for a byte or the end symbol.
    pub slice: Signal<Out, Slice>,
    #[reset]
    level: DFF<Bits<2>>,
    #[reset]
    choosing: DFF<Bit>,
    #[reset]
    path: DFF<Bits<8>>,
    /// Twice what is left of the right-hand side. Below the root it is also less by one, which
    /// makes the comparison strict; at the root the products' own low bit does that.
    margin: DFF<Margin>,
    /// For each child, the counts after it: times the span, and added to the lower bound so far.
    products: [DFF<Bits<PRODUCT_BITS>>; 4],
    bounds: [DFF<Count>; 4],
    #[reset(valid = false)]
    range: DFF<Slice>,
}

impl Logic for Search {
    #[hdl_gen]
    fn update(&mut self) {
        let (level, choosing) = (self.level.q.val(), self.choosing.q.val());
        let (span, range) = (self.span.val(), self.range.q.val());
        let (at_root, at_leaf) = (!level.any(), level.all());
        let starting = self.offsets.valid.val() && self.may_start.val();
        let finishing = choosing && at_leaf && self.may_finish.val();
        self.offsets.ready.next = self.may_start.val();
        self.starting.next = starting;
        self.found.next = finishing && !range.is_end;
        self.slice.next = range;
        self.range.d.next.valid = finishing;

        if !choosing {
            let mut node = self.nodes[0].val();
            for below in 1..LEVELS {
                if level.index() == below {
                    node = self.nodes[below].val();
                }
            }
            for child in 0..3 {
                let sum = sum_after(node, 0, child.to_bits());
                self.products[child].d.next = product(span, sum);
                self.bounds[child].d.next = range.lower + sum;
            }
            // After the root's last child there is still the end symbol.
            self.products[3].d.next = if at_root { bit_cast(span) } else { bits(0) };
            self.bounds[3].d.next = if at_root { bits(1) } else { range.lower };
            if at_root {
                let above = bit_cast::<17, 16>(self.offsets.data.val()) + 1;
                self.margin.d.next = doubled(product(above, self.total.val()));
                self.range.d.next.lower = bits(0);
                self.range.d.next.upper = self.total.val();
            }
            self.choosing.d.next = starting || !at_root;
        }

        let mut margins = [bits(0); 4];
        let mut lies_after = [false; 4];
        for child in 0..4 {
            margins[child] = self.margin.q.val() - (doubled(self.products[child].q.val()) | 1);
            lies_after[child] = margins[child].get_bit(SIGN);
        }
        let (first, second) = (self.bounds[0].q.val(), self.bounds[1].q.val());
        let (third, last) = (self.bounds[2].q.val(), self.bounds[3].q.val());
        let (child, margin, lower, upper) = match lies_after[1] {
            false if !lies_after[0] => (bits::<2>(0), margins[0], first, range.upper),
            false => (bits(1), margins[1], second, first),
            true if !lies_after[2] => (bits(2), margins[2], third, second),
            true => (bits(3), margins[3], last, third),
        };
        let way = (self.path.q.val() << 2) | bit_cast::<8, 2>(child);
        self.way.next = way;
        self.rank.next = self.path.q.val();

        if (choosing && !at_leaf) || finishing {
            let is_end = at_leaf && range.is_end;
            self.path.d.next = way;
            self.margin.d.next = margin | 1;
            self.range.d.next.lower = if is_end { bits(0) } else { lower };
            self.range.d.next.upper = if is_end { bits(1) } else { upper };
            if at_root {
                self.range.d.next.is_end = lies_after[3];
            }
            self.level.d.next = level + 1;
            self.choosing.d.next = false;
        }
    }
}
