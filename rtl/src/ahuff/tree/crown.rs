//! The heaviest nodes, in registers, so that all those on a path are counted at once.
//!
//! ```text
//! node --> [paths] --> any of them tied? --no--> count them all
//!                                        '-yes-> count the node alone, unless it is the tied one
//! ```
//!
//! Only ties matter, so each position keeps the gap between its weight and the one ahead. A count shows
//! in the ties two cycles later.

use super::node::{Branch, CROWN, Placement, Seed};
use super::paths::Paths;
use gatepress_hdl::prelude::*;

/// The root outweighs its first child, so the second child is the first node that can tie.
const FIRST_GAP: usize = 3;

/// How much lighter a node is than the one ahead of it.
#[derive(LogicBlock, Default)]
struct Gap<const C: usize> {
    pub clk: Signal<In, Clock>,
    pub load: Signal<In, Bit>,
    pub loaded: Signal<In, Bits<9>>,
    pub ahead_counted: Signal<In, Bit>,
    pub counted: Signal<In, Bit>,
    pub tied: Signal<Out, Bit>,
    gap: DFF<Bits<C>>,
    closed: DFF<Bit>,
}

impl<const C: usize> Logic for Gap<C> {
    #[hdl_gen]
    fn update(&mut self) {
        let (gap, counted) = (self.gap.q.val(), self.counted.val());
        self.tied.next = self.closed.q.val();
        if self.load.val() {
            self.gap.d.next = bit_cast(self.loaded.val());
            self.closed.d.next = !self.loaded.val().any();
        } else if counted != self.ahead_counted.val() {
            self.gap.d.next = gap + if counted { Bits::<C>::mask() } else { bits(1) };
            self.closed.d.next = counted && gap == 1;
        }
    }
}

#[derive(LogicBlock)]
pub(super) struct Crown<const C: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub seed: Signal<In, Seed>,
    pub placed: Signal<In, Placement>,
    pub node: Signal<In, Bits<5>>,
    /// Counts `node` unless it is tied, and its ancestors too if `clear`.
    pub visit: Signal<In, Bit>,
    /// Neither `node` nor any of its ancestors is tied.
    pub clear: Signal<Out, Bit>,
    pub ties: Signal<Out, Bits<CROWN>>,
    /// The first position below the crown was counted in the cycle before.
    pub below_counted: Signal<In, Bit>,
    /// That position is tied.
    pub below_tied: Signal<Out, Bit>,
    pub branch: Signal<Out, Branch>,
    #[reset]
    visited: DFF<Bits<CROWN>>,
    ancestors: DFF<Bits<CROWN>>,
    #[reset]
    was_clear: DFF<Bit>,
    paths: Paths,
    gaps: Vec<Gap<C>>,
}

impl<const C: usize> Crown<C> {
    pub(super) fn new(symbols: usize) -> Self {
        let positions = FIRST_GAP..(2 * symbols).min(CROWN + 1);
        let gaps = positions.map(|_| Gap::default()).collect();
        let paths = Paths::new(symbols);
        with_defaults!(Crown { paths, gaps })
    }
}

impl<const C: usize> Logic for Crown<C> {
    #[hdl_gen]
    fn update(&mut self) {
        let (seed, node, visit) = (self.seed.val(), self.node.val(), self.visit.val());
        let mut counted = self.visited.q.val();
        if self.was_clear.q.val() {
            counted = counted | self.ancestors.q.val();
        }

        let mut ties = bits::<CROWN>(0);
        self.below_tied.next = false;
        for (i, gap) in self.gaps.iter_mut().enumerate() {
            let position = FIRST_GAP + i;
            gap.load.next = seed.valid && seed.position == position as u64 - 1;
            gap.loaded.next = seed.lead;
            gap.ahead_counted.next = counted.get_bit(position - 1);
            if position < CROWN {
                gap.counted.next = counted.get_bit(position);
                ties = ties.replace_bit(position, gap.tied.val());
            } else {
                gap.counted.next = self.below_counted.val();
                self.below_tied.next = gap.tied.val();
            }
        }
        self.ties.next = ties;

        self.paths.placed.next = self.placed.val();
        self.paths.pair.next = node.get_bits::<4>(1);
        self.branch.next = self.paths.branch.val();
        let (own, ancestors) = (bits::<CROWN>(1) << node, self.paths.ancestors.val());
        let clear = !((own | ancestors) & ties).any();
        self.clear.next = clear;
        self.visited.d.next = if visit { own & !ties } else { bits(0) };
        self.ancestors.d.next = ancestors;
        self.was_clear.d.next = visit && clear;
    }
}
