//! The adaptive model: counts one symbol in six cycles, whatever its rank and however long its tie.
//!
//! ```text
//!         Idle    Read    Hold     Promote             Demote            Settle
//! counts          read    hold     write leader's      hold neighbour's
//! tree            read    shown    read at leader      add               write
//! ties            find    ...      mark leader + 1                       mark leader
//! order           fetch            exchange            ...               ...
//! ```
//!
//! At a reset, and after `Hold` when the total is at its limit, a walk rewrites every table.

use super::node::{LEVELS, Node};
use super::order::{Lookup, Order};
use super::reciprocals::Reciprocals;
use super::ties::Ties;
use super::tree::{Addition, Tree};
use super::walk::Walk;
use crate::arith::slice::{Count, Reciprocal};
use crate::memory::Ram;
use crate::stream::Source;
use gatepress_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Idle,
    Read,
    Hold,
    Promote,
    Demote,
    Settle,
    StartWalk,
    Walking,
    // Two cycles for the tree's last write. A write left over from before a reset needs no reset of
    // its own either: it lands before the walk's first.
    Drain,
    Resume,
}

/// It can give a reciprocal every `STEPS + 1` cycles; a larger `STEPS` takes less area.
#[derive(LogicBlock)]
pub(in crate::arith) struct AdaptiveModel<const STEPS: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Idle, or a cycle short of it: `total` and look-ups already show the last update.
    pub settled: Signal<Out, Bit>,
    pub total: Signal<Out, Count>,
    pub look_up: Signal<In, Bit>,
    pub look_up_symbol: Signal<In, Bits<8>>,
    pub looked_up_rank: Signal<Out, Bits<8>>,
    pub idle: Signal<Out, Bit>,
    /// While idle, `nodes` shows the way to this rank a cycle later.
    pub probe_rank: Signal<In, Bits<8>>,
    pub nodes: [Signal<Out, Node>; LEVELS],
    /// Counts one more of the byte at `start_rank`. Only while idle.
    pub start: Signal<In, Bit>,
    pub start_rank: Signal<In, Bits<8>>,
    /// `nodes` shows the way to `rank` as it was before the update. From the next cycle `symbol` is
    /// its byte, until the next update, and `count` its old count, for three cycles.
    pub shown: Signal<Out, Bit>,
    pub rank: Signal<Out, Bits<8>>,
    pub symbol: Signal<Out, Bits<8>>,
    pub count: Signal<Out, Count>,
    /// One for each symbol in turn.
    pub reciprocals: Source<Reciprocal>,
    #[reset(Phase::StartWalk)]
    phase: DFF<Phase>,
    #[reset(true)]
    fresh: DFF<Bit>,
    /// There has been a walk since the model was last idle.
    walked: DFF<Bit>,
    running_total: DFF<Count>,
    held_rank: DFF<Bits<8>>,
    old_count: DFF<Count>,
    new_count: DFF<Count>,
    /// The count at the rank before the leader.
    neighbour_count: DFF<Count>,
    counts: Ram<Count, 8>,
    tree: Tree,
    ties: Ties,
    order: Order,
    walk: Walk,
    dividers: Reciprocals<STEPS>,
}

impl<const STEPS: usize> AdaptiveModel<STEPS> {
    pub fn new(lookup: Lookup) -> Self {
        with_defaults!(AdaptiveModel {
            tree: Tree::new(),
            order: Order::new(lookup),
            dividers: Reciprocals::new(),
        })
    }
}

impl<const STEPS: usize> Logic for AdaptiveModel<STEPS> {
    #[hdl_gen]
    fn update(&mut self) {
        let (phase, fresh) = (self.phase.q.val(), self.fresh.q.val());
        let (rank, total) = (self.held_rank.q.val(), self.running_total.q.val());
        let (visit, leader) = (self.walk.visit.val(), self.ties.leader.val());
        let idle = phase == Phase::Idle;
        self.idle.next = idle;
        self.settled.next = idle || phase == Phase::Settle;
        self.shown.next = phase == Phase::Hold && !self.walked.q.val();
        self.total.next = total;
        self.rank.next = rank;
        self.count.next = self.old_count.q.val();

        self.walk.start.next = phase == Phase::StartWalk;
        self.walk.fresh.next = fresh;
        self.walk.fetched_count.next = self.counts.read_data.val();

        self.order.restore.next = visit.valid && fresh;
        self.order.restore_rank.next = visit.rank;
        self.order.fetch.next = phase == Phase::Read;
        self.order.exchange.next = phase == Phase::Promote;
        self.order.rank.next = rank;
        self.order.leader.next = leader;
        self.order.look_up.next = self.look_up.val();
        self.order.look_up_symbol.next = self.look_up_symbol.val();
        self.looked_up_rank.next = self.order.looked_up_rank.val();
        self.symbol.next = self.order.symbol.val();

        self.dividers.start.next = idle && self.walked.q.val();
        self.dividers.total.next = total;
        self.reciprocals.link(&mut self.dividers.output);

        // The tables' ports as a walk drives them; the phases of an update override these.
        self.counts.read_enable.next = self.walk.fetch.val();
        self.counts.read_address.next = self.walk.fetch_rank.val();
        self.counts.write_enable.next = visit.valid;
        self.counts.write_address.next = visit.rank;
        self.counts.write_data.next = visit.count;
        self.tree.read.next = idle;
        self.tree.read_rank.next = self.probe_rank.val();
        self.tree.addition.next = Addition {
            valid: visit.valid,
            rank: visit.rank,
            amount: visit.count,
            building: visit.valid,
        };
        for level in 0..LEVELS {
            self.nodes[level].next = self.tree.nodes[level].val();
        }
        self.ties.find.next = phase == Phase::Read;
        self.ties.find_rank.next = rank;
        // After rank 255 comes rank 0, here and in `Promote`. It always leads, so that does no harm.
        self.ties.mark.next = visit.valid;
        self.ties.mark_rank.next = visit.rank + 1;
        self.ties.mark_leads.next = self.walk.differs.val();

        match phase {
            Phase::Idle => {
                self.walked.d.next = false;
                self.held_rank.d.next = self.start_rank.val();
                if self.start.val() {
                    self.phase.d.next = Phase::Read;
                }
            }
            Phase::Read => {
                self.counts.read_enable.next = true;
                self.counts.read_address.next = rank;
                self.tree.read.next = true;
                self.tree.read_rank.next = rank;
                self.phase.d.next = Phase::Hold;
            }
            Phase::Hold => {
                self.old_count.d.next = self.counts.read_data.val();
                self.phase.d.next = Phase::Promote;
                if total.all() {
                    self.phase.d.next = Phase::StartWalk;
                }
            }
            Phase::Promote => {
                self.new_count.d.next = self.old_count.q.val() + 1;
                self.counts.read_enable.next = true;
                self.counts.read_address.next = leader - 1;
                self.counts.write_enable.next = true;
                self.counts.write_address.next = leader;
                self.counts.write_data.next = self.old_count.q.val() + 1;
                self.tree.read.next = true;
                self.tree.read_rank.next = leader;
                self.tree.addition.next.valid = true;
                self.tree.addition.next.rank = leader;
                self.tree.addition.next.amount = 1.into();
                self.ties.mark.next = true;
                self.ties.mark_rank.next = leader + 1;
                self.ties.mark_leads.next = true;
                self.phase.d.next = Phase::Demote;
            }
            Phase::Demote => {
                self.neighbour_count.d.next = self.counts.read_data.val();
                self.running_total.d.next = total + 1;
                self.phase.d.next = Phase::Settle;
            }
            Phase::Settle => {
                // Rank 0 has rank 255 for its neighbour, whose count is lower, so it still leads.
                self.ties.mark.next = true;
                self.ties.mark_rank.next = leader;
                self.ties.mark_leads.next = self.neighbour_count.q.val() != self.new_count.q.val();
                self.phase.d.next = Phase::Idle;
            }
            Phase::StartWalk => {
                self.running_total.d.next = 1.into();
                self.walked.d.next = true;
                self.phase.d.next = Phase::Walking;
            }
            Phase::Walking => {
                if visit.valid {
                    self.running_total.d.next = total + visit.count;
                }
                if self.walk.last.val() {
                    self.phase.d.next = Phase::Drain;
                }
            }
            Phase::Drain => self.phase.d.next = Phase::Resume,
            Phase::Resume => {
                self.fresh.d.next = false;
                // Halving makes new ties, so the update begins again.
                self.phase.d.next = if fresh { Phase::Idle } else { Phase::Read };
            }
        }
    }
}
