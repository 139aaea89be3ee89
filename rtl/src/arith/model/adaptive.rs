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

use super::order::{Lookup, Order};
use super::reciprocals::Reciprocals;
use super::ties::Ties;
use super::tree::Tree;
use super::walk::Walk;
use crate::memory::Ram;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum ModelPhase {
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
#[derive(LogicBlock, Default)]
pub(in crate::arith) struct AdaptiveModel<const STEPS: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Idle, or a cycle short of it: `total` and look-ups already show the last update.
    pub settled: Signal<Out, Bit>,
    pub total: Signal<Out, Bits<14>>,
    pub look_up: Signal<In, Bit>,
    pub look_up_symbol: Signal<In, Bits<8>>,
    pub looked_up_rank: Signal<Out, Bits<8>>,
    pub idle: Signal<Out, Bit>,
    /// While idle, `nodes` shows the way to this rank a cycle later.
    pub probe_rank: Signal<In, Bits<8>>,
    pub nodes: [Signal<Out, Bits<42>>; 4],
    /// Counts one more of the byte at `start_rank`. Only while idle.
    pub start: Signal<In, Bit>,
    pub start_rank: Signal<In, Bits<8>>,
    /// `nodes` shows the way to `rank` as it was before the update. From the next cycle `symbol` is
    /// its byte, until the next update, and `count` its old count, for three cycles.
    pub shown: Signal<Out, Bit>,
    pub rank: Signal<Out, Bits<8>>,
    pub symbol: Signal<Out, Bits<8>>,
    pub count: Signal<Out, Bits<14>>,
    /// `2^48 / total` for each symbol in turn.
    pub reciprocal: Signal<Out, Bits<40>>,
    pub reciprocal_valid: Signal<Out, Bit>,
    pub reciprocal_ready: Signal<In, Bit>,
    promoting: Signal<Local, Bit>,
    phase: DFF<ModelPhase>,
    fresh: DFF<Bit>,
    /// There has been a walk since the model was last idle.
    walked: DFF<Bit>,
    running_total: DFF<Bits<14>>,
    held_rank: DFF<Bits<8>>,
    old_count: DFF<Bits<14>>,
    new_count: DFF<Bits<14>>,
    /// The count at the rank before the leader.
    neighbour_count: DFF<Bits<14>>,
    counts: Ram<Bits<14>, 8>,
    tree: Tree,
    ties: Ties,
    order: Order,
    walk: Walk,
    reciprocals: Reciprocals<STEPS>,
}

impl<const STEPS: usize> AdaptiveModel<STEPS> {
    pub fn new(lookup: Lookup) -> Self {
        Self {
            tree: Tree::new(),
            order: Order::new(lookup),
            ..Default::default()
        }
    }
}

impl<const STEPS: usize> Logic for AdaptiveModel<STEPS> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, phase, fresh, walked, running_total, held_rank);
        dff_setup!(self, clk, old_count, new_count, neighbour_count);
        self.idle.next = self.phase.q.val() == ModelPhase::Idle;
        self.settled.next = self.idle.val() | (self.phase.q.val() == ModelPhase::Settle);
        self.shown.next = (self.phase.q.val() == ModelPhase::Hold) & !self.walked.q.val();
        self.promoting.next = self.phase.q.val() == ModelPhase::Promote;
        self.total.next = self.running_total.q.val();
        self.rank.next = self.held_rank.q.val();
        self.count.next = self.old_count.q.val();

        self.walk.clk.next = self.clk.val();
        self.walk.rst.next = self.rst.val();
        self.walk.start.next = self.phase.q.val() == ModelPhase::StartWalk;
        self.walk.fresh.next = self.fresh.q.val();
        self.walk.fetched_count.next = self.counts.read_data.val();

        self.order.clk.next = self.clk.val();
        self.order.restore.next = self.walk.valid.val() & self.fresh.q.val();
        self.order.restore_rank.next = self.walk.rank.val();
        self.order.fetch.next = self.phase.q.val() == ModelPhase::Read;
        self.order.exchange.next = self.promoting.val();
        self.order.rank.next = self.held_rank.q.val();
        self.order.leader.next = self.ties.leader.val();
        self.order.look_up.next = self.look_up.val();
        self.order.look_up_symbol.next = self.look_up_symbol.val();
        self.looked_up_rank.next = self.order.looked_up_rank.val();
        self.symbol.next = self.order.symbol.val();

        self.reciprocals.clk.next = self.clk.val();
        self.reciprocals.rst.next = self.rst.val();
        self.reciprocals.start.next = self.idle.val() & self.walked.q.val();
        self.reciprocals.total.next = self.running_total.q.val();
        self.reciprocals.ready.next = self.reciprocal_ready.val();
        self.reciprocal.next = self.reciprocals.reciprocal.val();
        self.reciprocal_valid.next = self.reciprocals.valid.val();

        // The tables' ports as a walk drives them; the phases of an update override these.
        self.counts.clk.next = self.clk.val();
        self.counts.read_enable.next = self.walk.fetch.val();
        self.counts.read_address.next = self.walk.fetch_rank.val();
        self.counts.write_enable.next = self.walk.valid.val();
        self.counts.write_address.next = self.walk.rank.val();
        self.counts.write_data.next = self.walk.count.val();
        self.tree.clk.next = self.clk.val();
        self.tree.read.next = self.idle.val();
        self.tree.read_rank.next = self.probe_rank.val();
        self.tree.add.next = self.walk.valid.val();
        self.tree.add_rank.next = self.walk.rank.val();
        self.tree.amount.next = self.walk.count.val();
        self.tree.building.next = self.walk.valid.val();
        for i in 0..self.nodes.len() {
            self.nodes[i].next = self.tree.nodes[i].val();
        }
        self.ties.clk.next = self.clk.val();
        self.ties.find.next = self.phase.q.val() == ModelPhase::Read;
        self.ties.find_rank.next = self.held_rank.q.val();
        // After rank 255 comes rank 0, here and in `Promote`. It always leads, so that does no harm.
        self.ties.mark.next = self.walk.valid.val();
        self.ties.mark_rank.next = self.walk.rank.val() + 1;
        self.ties.mark_leads.next = self.walk.differs.val();

        match self.phase.q.val() {
            ModelPhase::Idle => {
                self.walked.d.next = false;
                self.held_rank.d.next = self.start_rank.val();
                if self.start.val() {
                    self.phase.d.next = ModelPhase::Read;
                }
            }
            ModelPhase::Read => {
                self.counts.read_enable.next = true;
                self.counts.read_address.next = self.held_rank.q.val();
                self.tree.read.next = true;
                self.tree.read_rank.next = self.held_rank.q.val();
                self.phase.d.next = ModelPhase::Hold;
            }
            ModelPhase::Hold => {
                self.old_count.d.next = self.counts.read_data.val();
                self.phase.d.next = ModelPhase::Promote;
                if self.running_total.q.val().all() {
                    self.phase.d.next = ModelPhase::StartWalk;
                }
            }
            ModelPhase::Promote => {
                self.new_count.d.next = self.old_count.q.val() + 1;
                self.counts.read_enable.next = true;
                self.counts.read_address.next = self.ties.leader.val() - 1;
                self.counts.write_enable.next = true;
                self.counts.write_address.next = self.ties.leader.val();
                self.counts.write_data.next = self.old_count.q.val() + 1;
                self.tree.read.next = true;
                self.tree.read_rank.next = self.ties.leader.val();
                self.tree.add.next = true;
                self.tree.add_rank.next = self.ties.leader.val();
                self.tree.amount.next = 1.into();
                self.ties.mark.next = true;
                self.ties.mark_rank.next = self.ties.leader.val() + 1;
                self.ties.mark_leads.next = true;
                self.phase.d.next = ModelPhase::Demote;
            }
            ModelPhase::Demote => {
                self.neighbour_count.d.next = self.counts.read_data.val();
                self.running_total.d.next = self.running_total.q.val() + 1;
                self.phase.d.next = ModelPhase::Settle;
            }
            ModelPhase::Settle => {
                // Rank 0 has rank 255 for its neighbour, whose count is lower, so it still leads.
                self.ties.mark.next = true;
                self.ties.mark_rank.next = self.ties.leader.val();
                self.ties.mark_leads.next = self.neighbour_count.q.val() != self.new_count.q.val();
                self.phase.d.next = ModelPhase::Idle;
            }
            ModelPhase::StartWalk => {
                self.running_total.d.next = 1.into();
                self.walked.d.next = true;
                self.phase.d.next = ModelPhase::Walking;
            }
            ModelPhase::Walking => {
                if self.walk.valid.val() {
                    self.running_total.d.next = self.running_total.q.val() + self.walk.count.val();
                }
                if self.walk.last.val() {
                    self.phase.d.next = ModelPhase::Drain;
                }
            }
            ModelPhase::Drain => self.phase.d.next = ModelPhase::Resume,
            _ => {
                self.fresh.d.next = false;
                self.phase.d.next = ModelPhase::Idle;
                if !self.fresh.q.val() {
                    // Halving makes new ties, so the update begins again.
                    self.phase.d.next = ModelPhase::Read;
                }
            }
        }
        if self.rst.val() {
            self.phase.d.next = ModelPhase::StartWalk;
            self.fresh.d.next = true;
        }
    }
}
