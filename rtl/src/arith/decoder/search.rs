//! Finds the slice that holds a target count, one level of the tree a cycle.
//!
//! ```text
//! target --> [root] --> [level 1] --> [level 2] --> [level 3] --> [bounds] --> slice, rank
//!               '--child--^  '--child----^  '--child---^     each child addresses the next node
//! ```
//!
//! The subtractions that choose a child also give the target's distance from both ends of that
//! child's range, so the slice needs no further reading.

use crate::arith::model::{LEVELS, Node, bits_below, sum_after};
use crate::arith::slice::{COUNT_BITS, Count, Slice};
use crate::stream::Source;
use crate::words::shifted_in;
use gatepress_hdl::prelude::*;

/// The target less the lower bound of a range, and less its upper bound (wrapping).
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Place {
    from_lower: Count,
    from_upper: Count,
}

/// The target less the lower bound of a child, and whether it lies after that child.
#[hdl_gen]
fn compare(place: Place, lower: Count) -> (Count, Bit) {
    let difference = bit_cast::<15, 14>(place.from_lower) - bit_cast::<15, 14>(lower);
    (bit_cast(difference), difference.get_bit(COUNT_BITS))
}

/// The child of `node` that holds the target, and the target's place in it.
#[hdl_gen]
fn descend(node: Node, level: usize, place: Place) -> (Bits<2>, Place) {
    let (from_0, after_0) = compare(place, sum_after(node, level, bits(0)));
    let (from_1, after_1) = compare(place, sum_after(node, level, bits(1)));
    let (from_2, after_2) = compare(place, sum_after(node, level, bits(2)));
    let from_3 = place.from_lower - sum_after(node, level, bits(3));
    let (child, from_lower, from_upper) = match after_1 {
        false if !after_0 => (bits(0), from_0, place.from_upper),
        false => (bits(1), from_1, from_0),
        true if !after_2 => (bits(2), from_2, from_1),
        true => (bits(3), from_3, from_2),
    };
    (
        child,
        Place {
            from_lower,
            from_upper,
        },
    )
}

/// Assumes that `target` holds for four cycles after `start`, and that the last slice was taken.
#[derive(LogicBlock, Default)]
pub(super) struct Search {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub start: Signal<In, Bit>,
    pub target: Signal<In, Count>,
    pub total: Signal<In, Count>,
    /// The children chosen so far. The model must show their nodes in the next cycle.
    pub probe_rank: Signal<Out, Bits<8>>,
    pub nodes: [Signal<In, Node>; LEVELS],
    /// The target belongs to a byte, whose `rank` holds until the next start.
    pub found: Signal<Out, Bit>,
    pub rank: Signal<Out, Bits<8>>,
    pub slices: Source<Slice>,
    /// Bit `n` is set in the cycle after level `n` chose.
    #[reset]
    chose: DFF<Bits<LEVELS>>,
    path: DFF<Bits<8>>,
    /// The target's place in the child that each level chose.
    places: [DFF<Place>; LEVELS],
    slice: DFF<Slice>,
    #[reset]
    full: DFF<Bit>,
}

impl Logic for Search {
    #[hdl_gen]
    fn update(&mut self) {
        let (target, is_end) = (self.target.val(), self.slice.q.val().is_end);
        let at_leaf = self.chose.q.val().get_bit(LEVELS - 1);
        self.found.next = at_leaf && !is_end;
        self.rank.next = self.path.q.val();
        self.slices.data.next = self.slice.q.val();
        self.slices.valid.next = self.full.q.val();

        let choosing = shifted_in(self.chose.q.val(), self.start.val());
        let mut place = Place {
            from_lower: target,
            from_upper: target - self.total.val(),
        };
        for level in 0..LEVELS {
            let (child, in_child) = descend(self.nodes[level].val(), level, place);
            if choosing.get_bit(level) {
                self.path.d.next.set_bits::<2>(bits_below(level), child);
                self.places[level].d.next = in_child;
            }
            place = self.places[level].q.val();
        }
        self.chose.d.next = choosing;
        self.probe_rank.next = self.path.d.next;

        if self.start.val() {
            self.slice.d.next.is_end = !target.any();
        }
        if self.slices.ready.val() {
            self.full.d.next = false;
        }
        if at_leaf {
            let (lower, upper) = (target - place.from_lower, target - place.from_upper);
            self.slice.d.next.lower = if is_end { bits(0) } else { lower };
            self.slice.d.next.upper = if is_end { bits(1) } else { upper };
            self.full.d.next = true;
        }
    }
}
