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

use super::node::{Node, Placement};
use crate::memory::Ram;
use gatepress_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Probe {
    pub valid: Bit,
    pub position: Node,
}

#[derive(LogicBlock, Default)]
pub(super) struct Weights<const C: usize> {
    pub clk: Signal<In, Clock>,
    pub plant: Signal<In, Placement>,
    pub plant_weight: Signal<In, Bits<C>>,
    pub probe: Signal<In, Probe>,
    /// Forget the two probes behind the one being judged.
    pub flush: Signal<In, Bit>,
    /// A probe is in the read stage.
    pub reading: Signal<Out, Bit>,
    /// The probe of two cycles ago.
    pub judged: Signal<Out, Probe>,
    pub tie: Signal<Out, Bit>,
    read: DFF<Probe>,
    judge: DFF<Probe>,
    judge_own: DFF<Bits<C>>,
    judge_ahead: DFF<Bits<C>>,
    own: Ram<Bits<C>, 10>,
    ahead: Ram<Bits<C>, 10>,
}

impl<const C: usize> Weights<C> {
    pub(super) fn new(depth_log2: usize) -> Self {
        let (own, ahead) = (Ram::new(depth_log2), Ram::new(depth_log2));
        with_defaults!(Weights { own, ahead })
    }
}

impl<const C: usize> Logic for Weights<C> {
    #[hdl_gen]
    fn update(&mut self) {
        self.own.read_enable.next = true;
        self.own.read_address.next = self.probe.val().position;
        self.ahead.read_enable.next = true;
        self.ahead.read_address.next = self.probe.val().position;
        self.read.d.next = self.probe.val();

        self.reading.next = self.read.q.val().valid;
        self.judge.d.next = self.read.q.val();
        self.judge_own.d.next = self.own.read_data.val();
        self.judge_ahead.d.next = self.ahead.read_data.val();
        if self.flush.val() {
            self.read.d.next.valid = false;
            self.judge.d.next.valid = false;
        }

        let (plant, judged) = (self.plant.val(), self.judge.q.val());
        let tie = self.judge_own.q.val() == self.judge_ahead.q.val();
        let write = plant.valid || (judged.valid && !tie);
        let (position, weight) = match plant.valid {
            true => (plant.position, self.plant_weight.val()),
            false => (judged.position, self.judge_own.q.val() + 1),
        };
        self.judged.next = judged;
        self.tie.next = tie;
        self.own.write_enable.next = write;
        self.own.write_address.next = position;
        self.own.write_data.next = weight;
        self.ahead.write_enable.next = write;
        self.ahead.write_address.next = position + 1;
        self.ahead.write_data.next = weight;
    }
}
