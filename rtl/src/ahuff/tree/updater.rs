//! Counts one symbol: adds one to each node from its leaf to the root, and keeps the nodes in order.
//!
//! ```text
//! symbol --> [climber] --+--> [weights] --tie--> scan --> swap --> climber, from the new place
//!             scan ------+--> [contents]
//! ```
//!
//! The climber runs ahead on the guess that no node ties with the one ahead of it, so a path of L nodes
//! takes L + 2 cycles. A tie flushes the guesses. The same pipeline then probes ever lower positions
//! until one does not tie: that is the *leader* of the equal weights, and it takes the count. The tied
//! node and the leader trade contents while the climb goes on from the leader's parent.
//!
//! A code is the path before any swap, so a swap waits for a wanted code to be complete.

use super::Node;
use super::climber::Climber;
use super::weights::Weights;
use crate::memory::Ram;
use rust_hdl::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Step {
    Climb,
    Scan,
    MoveTied,
    MoveLeader,
}

/// The ports that [`super::Tree`] passes on are described there.
#[derive(LogicBlock, Default)]
pub(super) struct Updater<const C: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Writes one node of a fresh tree.
    pub plant: Signal<In, Bit>,
    pub plant_position: Signal<In, Node>,
    pub plant_content: Signal<In, Node>,
    pub plant_weight: Signal<In, Bits<C>>,
    pub origin: Signal<In, Node>,
    pub symbol: Signal<In, Bits<9>>,
    pub symbol_valid: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub start: Signal<In, Bit>,
    pub want_code: Signal<In, Bit>,
    pub code_bit: Signal<Out, Bit>,
    pub code_valid: Signal<Out, Bit>,
    pub reshaping: Signal<Out, Bit>,
    pub settled: Signal<Out, Bit>,
    pub placed: Signal<Out, Bit>,
    pub placed_position: Signal<Out, Node>,
    pub placed_content: Signal<Out, Node>,
    probe: Signal<Local, Node>,
    rejoin: Signal<Local, Bit>,
    step: DFF<Step>,
    /// The climber shows the position of `symbol`.
    leaf_found: DFF<Bit>,
    scan_position: DFF<Node>,
    judge_content: DFF<Node>,
    tied_position: DFF<Node>,
    tied_content: DFF<Node>,
    leader_position: DFF<Node>,
    leader_content: DFF<Node>,
    climber: Climber,
    weights: Weights<C>,
    contents: Ram<Node, 10>,
}

impl<const C: usize> Updater<C> {
    pub(super) fn new(depth_log2: usize) -> Self {
        Self {
            climber: Climber::new(depth_log2),
            weights: Weights::new(depth_log2),
            contents: Ram::new(depth_log2),
            ..Default::default()
        }
    }
}

impl<const C: usize> Logic for Updater<C> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, step, leaf_found, scan_position, judge_content);
        dff_setup!(self, clk, tied_position, tied_content);
        dff_setup!(self, clk, leader_position, leader_content);
        self.reshaping.next = self.step.q.val() != Step::Climb;
        self.ready.next =
            self.leaf_found.q.val() & !self.weights.judging.val() & !self.reshaping.val();
        self.settled.next =
            !(self.weights.reading.val() | self.weights.judging.val() | self.reshaping.val());
        self.code_bit.next = self.climber.code_bit.val();
        self.code_valid.next = self.climber.code_valid.val();
        self.leaf_found.d.next =
            self.symbol_valid.val() & !self.climber.climbing.val() & !self.reshaping.val();
        self.judge_content.d.next = self.contents.read_data.val();

        self.probe.next = self.climber.found.val();
        self.weights.probe_valid.next = self.climber.climbing.val();
        self.weights.flush.next = false;
        self.rejoin.next = false;
        self.placed.next = self.plant.val();
        self.placed_position.next = self.plant_position.val();
        self.placed_content.next = self.plant_content.val();
        // Each candidate is captured whether or not it ties, which keeps the late comparison off the
        // enables of the wide registers.
        match self.step.q.val() {
            Step::Climb => {
                self.tied_position.d.next = self.weights.position.val();
                self.tied_content.d.next = self.judge_content.q.val();
                self.scan_position.d.next = self.weights.position.val() - 1;
                if self.weights.judging.val() & self.weights.tie.val() {
                    self.weights.flush.next = true;
                    self.step.d.next = Step::Scan;
                }
            }
            Step::Scan => {
                self.probe.next = self.scan_position.q.val();
                self.weights.probe_valid.next = true;
                self.scan_position.d.next = self.scan_position.q.val() - 1;
                self.leader_position.d.next = self.weights.position.val();
                self.leader_content.d.next = self.judge_content.q.val();
                if self.weights.judging.val() & !self.weights.tie.val() {
                    self.weights.flush.next = true;
                    self.step.d.next = Step::MoveTied;
                }
            }
            Step::MoveTied => {
                self.weights.probe_valid.next = false;
                self.placed_position.next = self.leader_position.q.val();
                self.placed_content.next = self.tied_content.q.val();
                if !self.climber.code_valid.val() {
                    self.placed.next = true;
                    self.rejoin.next = true;
                    self.step.d.next = Step::MoveLeader;
                }
            }
            Step::MoveLeader => {
                self.placed.next = true;
                self.placed_position.next = self.tied_position.q.val();
                self.placed_content.next = self.leader_content.q.val();
                self.step.d.next = Step::Climb;
            }
        }
        if self.rst.val() {
            self.weights.flush.next = true;
            self.step.d.next = Step::Climb;
            self.leaf_found.d.next = false;
        }

        self.climber.clk.next = self.clk.val();
        self.climber.rst.next = self.rst.val();
        self.climber.place.next = self.placed.val();
        self.climber.place_position.next = self.placed_position.val();
        self.climber.place_content.next = self.placed_content.val();
        self.climber.symbol.next = self.symbol.val();
        self.climber.origin.next = self.origin.val();
        self.climber.start.next = self.start.val();
        self.climber.want_code.next = self.want_code.val();
        self.climber.rejoin.next = self.rejoin.val();
        self.climber.leader.next = self.leader_position.q.val();

        self.weights.clk.next = self.clk.val();
        self.weights.plant.next = self.plant.val();
        self.weights.plant_position.next = self.plant_position.val();
        self.weights.plant_weight.next = self.plant_weight.val();
        self.weights.probe.next = self.probe.val();

        self.contents.clk.next = self.clk.val();
        self.contents.read_enable.next = true;
        self.contents.read_address.next = self.probe.val();
        self.contents.write_enable.next = self.placed.val();
        self.contents.write_address.next = self.placed_position.val();
        self.contents.write_data.next = self.placed_content.val();
    }
}
