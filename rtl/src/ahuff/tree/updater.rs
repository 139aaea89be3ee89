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

use super::climber::Climber;
use super::node::{CodeBit, Node, Placement};
use super::weights::Weights;
use crate::memory::Ram;
use gatepress_hdl::prelude::*;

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
    pub plant: Signal<In, Placement>,
    pub plant_weight: Signal<In, Bits<C>>,
    pub origin: Signal<In, Node>,
    pub symbol: Signal<In, Bits<9>>,
    pub symbol_valid: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub start: Signal<In, Bit>,
    pub want_code: Signal<In, Bit>,
    pub code: Signal<Out, CodeBit>,
    pub reshaping: Signal<Out, Bit>,
    pub settled: Signal<Out, Bit>,
    pub placed: Signal<Out, Placement>,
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
        with_defaults!(Updater {
            climber: Climber::new(depth_log2),
            weights: Weights::new(depth_log2),
            contents: Ram::new(depth_log2),
        })
    }
}

impl<const C: usize> Logic for Updater<C> {
    #[hdl_gen]
    fn update(&mut self) {
        let (judged, tie) = (self.weights.judged.val(), self.weights.tie.val());
        let (climbing, code) = (self.climber.climbing.val(), self.climber.code.val());
        let reshaping = self.step.q.val() != Step::Climb;
        self.reshaping.next = reshaping;
        self.ready.next = self.leaf_found.q.val() && !judged.valid && !reshaping;
        self.settled.next = !(self.weights.reading.val() || judged.valid || reshaping);
        self.code.next = code;
        self.leaf_found.d.next = self.symbol_valid.val() && !climbing && !reshaping;
        self.judge_content.d.next = self.contents.read_data.val();

        let (mut probe, mut placed) = (self.climber.found.val(), self.plant.val());
        self.weights.probe.next.valid = climbing;
        self.weights.flush.next = false;
        self.climber.rejoin.next = false;
        // Each candidate is captured whether or not it ties, which keeps the late comparison off the
        // enables of the wide registers.
        match self.step.q.val() {
            Step::Climb => {
                self.tied_position.d.next = judged.position;
                self.tied_content.d.next = self.judge_content.q.val();
                self.scan_position.d.next = judged.position - 1;
                if judged.valid && tie {
                    self.weights.flush.next = true;
                    self.step.d.next = Step::Scan;
                }
            }
            Step::Scan => {
                probe = self.scan_position.q.val();
                self.weights.probe.next.valid = true;
                self.scan_position.d.next = probe - 1;
                self.leader_position.d.next = judged.position;
                self.leader_content.d.next = self.judge_content.q.val();
                if judged.valid && !tie {
                    self.weights.flush.next = true;
                    self.step.d.next = Step::MoveTied;
                }
            }
            Step::MoveTied => {
                self.weights.probe.next.valid = false;
                placed.position = self.leader_position.q.val();
                placed.content = self.tied_content.q.val();
                if !code.valid {
                    placed.valid = true;
                    self.climber.rejoin.next = true;
                    self.step.d.next = Step::MoveLeader;
                }
            }
            Step::MoveLeader => {
                placed.valid = true;
                placed.position = self.tied_position.q.val();
                placed.content = self.leader_content.q.val();
                self.step.d.next = Step::Climb;
            }
        }
        if self.rst.val() {
            self.weights.flush.next = true;
            self.step.d.next = Step::Climb;
            self.leaf_found.d.next = false;
        }
        self.placed.next = placed;

        self.climber.placed.next = placed;
        self.climber.symbol.next = self.symbol.val();
        self.climber.origin.next = self.origin.val();
        self.climber.start.next = self.start.val();
        self.climber.want_code.next = self.want_code.val();
        self.climber.leader.next = self.leader_position.q.val();

        self.weights.plant.next = self.plant.val();
        self.weights.plant_weight.next = self.plant_weight.val();
        self.weights.probe.next.position = probe;

        self.contents.read_enable.next = true;
        self.contents.read_address.next = probe;
        self.contents.write_enable.next = placed.valid;
        self.contents.write_address.next = placed.position;
        self.contents.write_data.next = placed.content;
    }
}
