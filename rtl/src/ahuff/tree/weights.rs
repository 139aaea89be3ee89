//! The weights below the crown, kept only to say which nodes tie.
//!
//! ```text
//!        count        read           judge
//! node --+--> [own weight]   --> write weight + 1
//!        '--> [weight ahead] --> now equal? --> [ties]
//! ```
//!
//! One node a cycle. The second table holds each weight less one, and one position further on, so both
//! are read at the node's address and compared with no arithmetic. Nothing is forwarded: a path only
//! moves to lower positions, and the next path comes three cycles after this one's last node or later.

use super::node::{CROWN, Node, Seed};
use super::ties::Ties;
use crate::memory::Ram;
use gatepress_hdl::prelude::*;

/// A node on its way to being written.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Visit {
    valid: Bit,
    position: Node,
}

#[derive(LogicBlock)]
pub(super) struct Weights<const C: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub seed: Signal<In, Seed>,
    pub node: Signal<In, Node>,
    /// Adds one to `node`, which must not be tied.
    pub count: Signal<In, Bit>,
    /// The ties of the row that holds `node`. The crown knows better for the positions up to `CROWN`.
    pub row: Signal<Out, Bits<CROWN>>,
    /// The position `CROWN` was counted in the cycle before.
    pub first_counted: Signal<Out, Bit>,
    #[reset(valid = false)]
    read: DFF<Visit>,
    #[reset(valid = false)]
    judge: DFF<Visit>,
    judge_behind: DFF<Node>,
    judge_own: DFF<Bits<C>>,
    judge_ahead: DFF<Bits<C>>,
    /// A seed, on its way through the judge stage, leaves the node behind it tied.
    judge_behind_tied: DFF<Bit>,
    own: Ram<Bits<C>, 10>,
    ahead: Ram<Bits<C>, 10>,
    ties: Ties,
}

impl<const C: usize> Weights<C> {
    pub(super) fn new(node_bits: usize) -> Self {
        let (own, ahead) = (Ram::new(node_bits), Ram::new(node_bits));
        let ties = Ties::new(node_bits);
        with_defaults!(Weights { own, ahead, ties })
    }
}

impl<const C: usize> Logic for Weights<C> {
    #[hdl_gen]
    fn update(&mut self) {
        let (node, seed, read) = (self.node.val(), self.seed.val(), self.read.q.val());
        self.ties.read_row.next = node.get_bits::<5>(5);
        self.row.next = self.ties.row.val();
        self.own.read_enable.next = true;
        self.own.read_address.next = node;
        self.ahead.read_enable.next = true;
        self.ahead.read_address.next = node;
        self.read.d.next = Visit {
            valid: self.count.val(),
            position: node,
        };

        self.first_counted.next = read.valid && read.position == CROWN as u64;
        // A seed is planted as the count that would bring a node to its weight.
        let (position, own) = match seed.valid {
            true => (seed.position, bit_cast::<C, 11>(seed.weight - 1)),
            false => (read.position, self.own.read_data.val()),
        };
        self.judge.d.next = Visit {
            valid: read.valid || seed.valid,
            position,
        };
        self.judge_behind.d.next = position + 1;
        self.judge_own.d.next = own;
        self.judge_ahead.d.next = self.ahead.read_data.val();
        self.judge_behind_tied.d.next = seed.valid && !seed.lead.any();

        let (judge, behind) = (self.judge.q.val(), self.judge_behind.q.val());
        let before = self.judge_own.q.val();
        self.own.write_enable.next = judge.valid;
        self.own.write_address.next = judge.position;
        self.own.write_data.next = before + 1;
        self.ahead.write_enable.next = judge.valid;
        self.ahead.write_address.next = behind;
        self.ahead.write_data.next = before;
        self.ties.write.next = judge.valid;
        self.ties.position.next = judge.position;
        self.ties.behind.next = behind;
        self.ties.tied.next = before == self.judge_ahead.q.val();
        self.ties.behind_tied.next = self.judge_behind_tied.q.val();
    }
}
