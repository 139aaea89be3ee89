//! Counts one symbol: adds one to each node from its leaf to the root, and keeps the nodes in order.
//!
//! ```text
//!            .-- parent --.
//! Rest --> Climb ---------'--> a clear path in the crown --> Rest
//!            ^  '-- tie --> Seek <--> Scan (the row ahead)
//!            '-- Rejoin <-- Lead <--'
//! ```
//!
//! The climb takes a cycle for each node below the crown, and one for the crown. A node that ties with
//! the one ahead of it may not grow. Its *leader* is the first node of that weight, which is the nearest
//! one ahead whose tie bit is clear. The leader's position takes the count, and the two trade contents
//! while the climb goes on from the leader's parent. That costs three cycles, and two for each further
//! row of ties.

use super::crown::Crown;
use super::node::{Branch, CROWN, Node, Placement, Seed, in_crown, node_bits};
use super::weights::Weights;
use crate::memory::Ram;
use crate::words::highest_one;
use gatepress_hdl::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Step {
    Rest,
    Climb,
    Seek,
    Scan,
    Lead,
    Rejoin,
}

#[hdl_gen]
fn last_leader(leaders: Bits<CROWN>) -> Bits<5> {
    let (low, high) = (leaders.get_bits::<16>(0), leaders.get_bits::<16>(16));
    match high.any() {
        true => bit_cast::<5, 4>(highest_one(high)) | 16,
        false => bit_cast::<5, 4>(highest_one(low)),
    }
}

/// The ports that [`super::Tree`] passes on are described there.
#[derive(LogicBlock)]
pub(super) struct Updater<const C: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub seed: Signal<In, Seed>,
    pub settled: Signal<Out, Bit>,
    pub start: Signal<In, Bit>,
    pub leaf: Signal<In, Node>,
    pub path_in_use: Signal<In, Bit>,
    pub placed: Signal<Out, Placement>,
    pub branch: Signal<Out, Branch>,
    #[reset(Step::Rest)]
    step: DFF<Step>,
    node: DFF<Node>,
    tied: DFF<Node>,
    /// The positions of a row that could lead `tied`.
    leaders: DFF<Bits<CROWN>>,
    leaders_row: DFF<Bits<5>>,
    has_swapped: DFF<Bit>,
    /// The leader's content has been read, and has yet to move.
    #[reset]
    sinking: DFF<Bit>,
    #[reset(valid = false)]
    placement: DFF<Placement>,
    parents: Ram<Node, 9>,
    contents: Ram<Node, 10>,
    crown: Crown<C>,
    /// A small tree is all crown.
    weights: Option<Weights<C>>,
    _last_position: u64,
}

impl<const C: usize> Updater<C> {
    pub(super) fn new(symbols: usize) -> Self {
        let width = node_bits(symbols);
        with_defaults!(Updater {
            parents: Ram::narrow(width - 1, width),
            contents: Ram::narrow(width, width),
            crown: Crown::new(symbols),
            weights: (2 * symbols > CROWN).then(|| Weights::new(width)),
            _last_position: (1 << width) - 1,
        })
    }
}

impl<const C: usize> Logic for Updater<C> {
    #[hdl_gen]
    fn update(&mut self) {
        let (step, seed, placed) = (self.step.q.val(), self.seed.val(), self.placement.q.val());
        let node = self.node.q.val() & self._last_position;
        let (row, column) = (node.get_bits::<5>(5), node.get_bits::<5>(0));
        let (visiting, crowned) = (matches!(step, Step::Climb | Step::Lead), in_crown(node));
        let branch = self.crown.branch.val();
        let moving = self.sinking.q.val() || placed.valid || branch.valid;
        self.settled.next = step == Step::Rest && !moving;
        self.placed.next = placed;
        self.branch.next = branch;

        self.crown.seed.next = seed;
        self.crown.placed.next = placed;
        self.crown.node.next = column;
        self.crown.visit.next = visiting && crowned;
        self.crown.below_counted.next = false;
        let mut ties = self.crown.ties.val();
        if let Some(weights) = &mut self.weights {
            weights.seed.next = seed;
            weights.node.next = node;
            self.crown.below_counted.next = weights.first_counted.val();
            if !crowned {
                ties = weights.row.val();
            }
            if row == 1 {
                ties = ties.replace_bit(0, self.crown.below_tied.val());
            }
            weights.count.next = visiting && !crowned && !ties.get_bit(column.index());
        }
        let (is_tied, finished) = (
            ties.get_bit(column.index()),
            crowned && self.crown.clear.val(),
        );

        // The table's output is its own next address, so nothing but this choice stands between them.
        let parent = self.parents.read_data.val();
        let climbed = match step {
            Step::Rest => self.leaf.val(),
            Step::Lead => node,
            _ => parent,
        };
        self.node.d.next = climbed;
        self.parents.read_enable.next = true;
        self.parents.read_address.next = climbed.get_bits::<9>(1);
        self.parents.write_enable.next = placed.valid && !placed.content.get_bit(0);
        self.parents.write_address.next = placed.content.get_bits::<9>(1);
        self.parents.write_data.next = placed.position;

        self.contents.read_enable.next = visiting;
        self.contents.read_address.next = node;
        self.contents.write_enable.next = placed.valid;
        self.contents.write_address.next = placed.position;
        self.contents.write_data.next = placed.content;

        // Whether or not the node ties, which keeps that late signal off the wide registers.
        if step != Step::Seek {
            self.leaders.d.next = !ties & !((Bits::<CROWN>::mask() << 1) << column);
            self.leaders_row.d.next = row;
        }
        let (leaders, leaders_row) = (self.leaders.q.val(), self.leaders_row.q.val());
        match step {
            Step::Rest => {
                self.has_swapped.d.next = false;
                if self.start.val() {
                    self.step.d.next = Step::Climb;
                }
            }
            Step::Climb => {
                self.tied.d.next = node;
                if finished {
                    self.step.d.next = Step::Rest;
                } else if is_tied {
                    self.step.d.next = Step::Seek;
                }
            }
            Step::Seek => {
                let first = bit_cast::<10, 5>(leaders_row) << 5;
                if !leaders.any() {
                    self.node.d.next = first - 1;
                    self.step.d.next = Step::Scan;
                } else {
                    self.node.d.next = first | bit_cast::<10, 5>(last_leader(leaders));
                    if !(self.has_swapped.q.val() && self.path_in_use.val()) {
                        self.step.d.next = Step::Lead;
                    }
                }
            }
            Step::Scan => self.step.d.next = Step::Seek,
            Step::Lead => {
                self.has_swapped.d.next = true;
                self.step.d.next = if finished { Step::Rest } else { Step::Rejoin };
            }
            Step::Rejoin => self.step.d.next = Step::Climb,
        }

        let (rising, sinking) = (step == Step::Lead, self.sinking.q.val());
        self.sinking.d.next = rising;
        self.placement.d.next = match seed.valid {
            true => Placement {
                valid: true,
                position: seed.position,
                content: seed.content,
            },
            false => Placement {
                valid: rising || sinking,
                position: if sinking { self.tied.q.val() } else { node },
                content: self.contents.read_data.val(),
            },
        };
    }
}
