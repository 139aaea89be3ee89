//! Adds one to a node's weight, unless that would make it heavier than the node ahead of it.
//!
//! ```text
//!          probe        read           judge
//! position --+--> [own weight]   --> equal? tie : write weight + 1
//!            '--> [weight ahead] -->
//! ```
//!
//! One node a cycle. The second table holds each weight one position further on, so both are read at the
//! probe's address with no arithmetic. Nothing is forwarded: a path only ever moves to lower positions,
//! and the next path waits until this one has left the pipeline.

use super::Node;
use crate::memory::Ram;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Weights<const C: usize> {
    pub clk: Signal<In, Clock>,
    pub plant: Signal<In, Bit>,
    pub plant_position: Signal<In, Node>,
    pub plant_weight: Signal<In, Bits<C>>,
    pub probe: Signal<In, Node>,
    pub probe_valid: Signal<In, Bit>,
    /// Forget the two probes behind the one being judged.
    pub flush: Signal<In, Bit>,
    /// A probe is in the read stage.
    pub reading: Signal<Out, Bit>,
    /// `position`, the probe of two cycles ago, is being judged.
    pub judging: Signal<Out, Bit>,
    pub position: Signal<Out, Node>,
    pub tie: Signal<Out, Bit>,
    write: Signal<Local, Bit>,
    write_position: Signal<Local, Node>,
    write_weight: Signal<Local, Bits<C>>,
    read_valid: DFF<Bit>,
    read_position: DFF<Node>,
    judge_valid: DFF<Bit>,
    judge_position: DFF<Node>,
    judge_own: DFF<Bits<C>>,
    judge_ahead: DFF<Bits<C>>,
    own: Ram<Bits<C>, 10>,
    ahead: Ram<Bits<C>, 10>,
}

impl<const C: usize> Weights<C> {
    pub(super) fn new(depth_log2: usize) -> Self {
        Self {
            own: Ram::new(depth_log2),
            ahead: Ram::new(depth_log2),
            ..Default::default()
        }
    }
}

impl<const C: usize> Logic for Weights<C> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, read_valid, read_position);
        dff_setup!(
            self,
            clk,
            judge_valid,
            judge_position,
            judge_own,
            judge_ahead
        );
        self.own.clk.next = self.clk.val();
        self.own.read_enable.next = true;
        self.own.read_address.next = self.probe.val();
        self.ahead.clk.next = self.clk.val();
        self.ahead.read_enable.next = true;
        self.ahead.read_address.next = self.probe.val();
        self.read_valid.d.next = self.probe_valid.val() & !self.flush.val();
        self.read_position.d.next = self.probe.val();

        self.reading.next = self.read_valid.q.val();
        self.judge_valid.d.next = self.read_valid.q.val() & !self.flush.val();
        self.judge_position.d.next = self.read_position.q.val();
        self.judge_own.d.next = self.own.read_data.val();
        self.judge_ahead.d.next = self.ahead.read_data.val();

        self.judging.next = self.judge_valid.q.val();
        self.position.next = self.judge_position.q.val();
        self.tie.next = self.judge_own.q.val() == self.judge_ahead.q.val();
        self.write.next = self.plant.val() | (self.judge_valid.q.val() & !self.tie.val());
        if self.plant.val() {
            self.write_position.next = self.plant_position.val();
            self.write_weight.next = self.plant_weight.val();
        } else {
            self.write_position.next = self.judge_position.q.val();
            self.write_weight.next = self.judge_own.q.val() + 1;
        }
        self.own.write_enable.next = self.write.val();
        self.own.write_address.next = self.write_position.val();
        self.own.write_data.next = self.write_weight.val();
        self.ahead.write_enable.next = self.write.val();
        self.ahead.write_address.next = self.write_position.val() + 1;
        self.ahead.write_data.next = self.write_weight.val();
    }
}
