//! The adaptive model's counts: takes a symbol every three cycles, whatever its rank and its tie.
//!
//! ```text
//!           0: read   1: pick   2: update                    3                4
//! counts    read      hold      write, read the neighbour    hold neighbour
//! ties      find      leader    split                                         settle
//! tree                          change the root, read        write
//! ```
//!
//! Nothing is cleared for a new frame. Counts never rise with rank, so they are written from rank 0
//! up, and all from a *frontier* on are known to be 1.
//!
//! When the total is at its limit, the counts are halved by the same pipeline, one rank a pass, as
//! far as the first count of 1.

use super::node::{LEVELS, Node, Way};
use super::order::Exchange;
use super::reciprocals::{FIRST_TOTAL, Reciprocals};
use super::ties::Ties;
use super::tree::{Change, Tree};
use crate::arith::slice::{Count, Reciprocal};
use crate::memory::Ram;
use gatepress_hdl::prelude::*;

/// What a stage of the pipeline is doing to its rank.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Pass {
    Idle,
    Count,
    /// A symbol is coded with the counts as they are, but counted only once they are halved.
    Show,
    Halve,
    /// The last halved rank's tie is settled.
    Pause,
    Recount,
}

/// It can give a reciprocal every `STEPS` cycles; a larger `STEPS` takes less area.
#[derive(LogicBlock)]
pub(in crate::arith) struct AdaptiveModel<const STEPS: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Counts one more of the byte at `start_rank`; the next cycle is cycle 0. Starts must be three
    /// cycles apart, and none may come while the model is `halving`, which shows from cycle 0.
    pub start: Signal<In, Bit>,
    pub start_rank: Signal<In, Bits<8>>,
    pub halving: Signal<Out, Bit>,
    /// The update shows here from cycle 3.
    pub total: Signal<Out, Count>,
    /// A probe in cycle 1 sees the tree before the update, and one from cycle 4 on sees it after.
    pub probes: [Signal<In, Way>; LEVELS - 1],
    pub nodes: [Signal<Out, Node>; LEVELS],
    /// The symbol's count before the update, in cycles 2 to 4.
    pub count: Signal<Out, Count>,
    /// Its `rank` holds from cycle 0, and its `leader` from cycle 2, until the next symbol's.
    pub exchange: Signal<Out, Exchange>,
    /// That of the total, if `advance` has had one pulse for each earlier symbol.
    pub reciprocal: Signal<Out, Reciprocal>,
    pub advance: Signal<In, Bit>,
    #[reset(Pass::Idle)]
    reading: DFF<Pass>, // waive(state Show): a count turns into it only in the next stage.
    #[reset(Pass::Idle)]
    picking: DFF<Pass>,
    #[reset(Pass::Idle)]
    updating: DFF<Pass>,
    /// The `updating` pass is one that writes, and whether it adds one. Both fan out widely.
    #[reset]
    writing: DFF<Bit>,
    #[reset]
    rising: DFF<Bit>,
    #[reset]
    comparing: DFF<Bit>,
    #[reset]
    settling: DFF<Bit>,
    #[reset]
    is_halving: DFF<Bit>,
    #[reset]
    recounted: DFF<Bit>,
    #[reset]
    rank: DFF<Bits<8>>,
    postponed_rank: DFF<Bits<8>>,
    #[reset]
    frontier: DFF<Bits<9>>,
    #[reset(bits(FIRST_TOTAL))]
    running_total: DFF<Count>,
    is_stored: DFF<Bit>,
    old_count: DFF<Count>,
    #[reset]
    new_count: DFF<Count>,
    /// The count at the rank before the leader.
    #[reset]
    neighbour_count: DFF<Count>,
    counts: Ram<Count, 8>,
    tree: Tree,
    ties: Ties,
    dividers: Reciprocals<STEPS>,
}

impl<const STEPS: usize> AdaptiveModel<STEPS> {
    pub fn new() -> Self {
        with_defaults!(AdaptiveModel {
            tree: Tree::new(),
            dividers: Reciprocals::new(),
        })
    }
}

impl<const STEPS: usize> Logic for AdaptiveModel<STEPS> {
    #[hdl_gen]
    fn update(&mut self) {
        let (rank, leader) = (self.rank.q.val(), self.ties.leader.val());
        let (total, frontier) = (self.running_total.q.val(), self.frontier.q.val());
        let (writing, rising) = (self.writing.q.val(), self.rising.q.val());
        let (picking, count) = (self.picking.q.val(), self.old_count.q.val());
        self.total.next = total;
        self.count.next = count;
        self.exchange.next = Exchange {
            valid: rising,
            rank,
            leader,
        };

        // Cycle 0. Rank 0 has rank 255 for its neighbour, which does no harm.
        let at_limit = self.reading.q.val() == Pass::Count && total.all();
        let read_rank = if writing { leader - 1 } else { rank };
        self.counts.read_enable.next = true;
        self.counts.read_address.next = read_rank;
        self.is_stored.d.next = bit_cast::<9, 8>(read_rank) < frontier;
        self.ties.rank.next = rank;
        self.picking.d.next = if at_limit {
            Pass::Show
        } else {
            self.reading.q.val()
        };

        // Cycle 1.
        let fetched = if self.is_stored.q.val() {
            self.counts.read_data.val()
        } else {
            bits(1)
        };
        let (rises, halves) = (
            matches!(picking, Pass::Count | Pass::Recount),
            picking == Pass::Halve,
        );
        if picking != Pass::Idle {
            self.old_count.d.next = fetched;
        }
        self.ties.pick.next = rises || halves;
        self.ties.alone.next = halves;
        self.updating.d.next = picking;
        self.writing.d.next = rises || halves;
        self.rising.d.next = rises;

        // Cycle 2.
        let less = if rising { Bits::mask() } else { count >> 1 };
        self.counts.write_enable.next = writing;
        self.counts.write_address.next = leader;
        self.counts.write_data.next = count - less;
        self.ties.split.next = rising;
        self.tree.change.next = Change {
            valid: writing,
            rank: leader,
            less,
        };
        if writing {
            self.new_count.d.next = count - less;
            self.running_total.d.next = total - less;
            if bit_cast::<9, 8>(leader) == frontier {
                self.frontier.d.next = frontier + 1;
            }
        }
        self.comparing.d.next = writing;

        // Cycles 3 and 4.
        if self.comparing.q.val() {
            self.neighbour_count.d.next = fetched;
        }
        self.settling.d.next = self.comparing.q.val();
        self.ties.settle.next = self.settling.q.val();
        self.ties.joined.next = self.neighbour_count.q.val() == self.new_count.q.val();

        self.tree.frontier.next = frontier;
        for above in 0..LEVELS - 1 {
            self.tree.probes[above].next = self.probes[above].val();
        }
        for level in 0..LEVELS {
            self.nodes[level].next = self.tree.nodes[level].val();
        }

        self.reading.d.next = Pass::Idle;
        match self.updating.q.val() {
            Pass::Show => {
                self.postponed_rank.d.next = rank;
                self.rank.d.next = bits(0);
                self.reading.d.next = Pass::Halve;
            }
            Pass::Halve => {
                self.rank.d.next = rank + 1;
                self.reading.d.next = if count == 1 || rank.all() {
                    Pass::Pause
                } else {
                    Pass::Halve
                };
            }
            Pass::Pause => {
                self.rank.d.next = self.postponed_rank.q.val();
                self.reading.d.next = Pass::Recount;
            }
            _ => {}
        }
        if self.start.val() {
            self.rank.d.next = self.start_rank.val();
            self.reading.d.next = Pass::Count;
        }

        let (is_halving, recounted) = (self.is_halving.q.val(), self.recounted.q.val());
        self.recounted.d.next = self.updating.q.val() == Pass::Recount;
        self.is_halving.d.next = at_limit || (is_halving && !recounted);
        self.halving.next = at_limit || is_halving || self.dividers.refilling.val();
        self.dividers.refill.next = recounted;
        self.dividers.total.next = total;
        self.dividers.advance.next = self.advance.val();
        self.reciprocal.next = self.dividers.reciprocal.val();
    }
}
