//! Gives the lanes' frames back in the order in which they came.
//!
//! ```text
//! lanes[0] --> [outbox] --+--> [group] --+--> [merged] --> [landing] --> output
//! lanes[1] --> [outbox] --'              |
//!   ...                        [group] --'
//! order -----> [turns] ---> [turn]
//! ```
//!
//! The oldest frame always has the output, so a lane that fills its outbox waits only for older ones.
//!
//! The lanes lie all over a chip, and no signal can go there and back in a cycle. So passing the turn
//! on costs one cycle a frame, and a word that has left its outbox never stops before the landing.

use super::word::{LaneNumber, QUEUE_ADDRESS_BITS, Slice, Word, mask_for};
use crate::stream::ports::{Sink, Source};
use crate::stream::queue::Queue;
use gatepress_hdl::prelude::*;

/// The lanes that share a register.
const GROUP: usize = 4;
const LANDING_LOG2: usize = 4;
/// The registers in the loop from the landing's count, through an outbox and back.
const WORDS_UNDER_WAY: usize = 4;

/// All zero when it is not in use, so that several come together in an OR.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Offer<const W: usize> {
    valid: Bit,
    word: Word<W>,
}

#[hdl_gen]
fn either<const W: usize>(a: Offer<W>, b: Offer<W>) -> Offer<W> {
    Offer {
        valid: a.valid || b.valid,
        word: Word {
            data: a.word.data | b.word.data,
            length: a.word.length | b.word.length,
            last: a.word.last || b.word.last,
            bad: a.word.bad || b.word.bad,
        },
    }
}

#[derive(LogicBlock)]
pub(super) struct Collector<const W: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub lanes: Vec<Sink<Word<W>>>,
    /// The lane of each frame.
    pub order: Sink<LaneNumber>,
    pub output: Source<Word<W>>,
    turns: Queue<LaneNumber, QUEUE_ADDRESS_BITS>,
    turn: Slice<LaneNumber>,
    /// No lane has the turn.
    #[reset(true)]
    is_idle: DFF<Bit>,
    #[reset(true)]
    has_room: DFF<Bit>,
    outboxes: Vec<Outbox<W>>,
    groups: Vec<DFF<Offer<W>>>,
    #[reset(valid = false)]
    merged: DFF<Offer<W>>,
    landing: Queue<Word<W>, LANDING_LOG2>,
}

impl<const W: usize> Collector<W> {
    /// It can be owed `2^turns_log2` frames.
    pub fn new(lanes: usize, depth_log2: usize, turns_log2: usize) -> Self {
        with_defaults!(Collector {
            lanes: Vec::from_iter((0..lanes).map(|_| Sink::default())),
            turns: Queue::trimmed(turns_log2, 0),
            outboxes: Vec::from_iter((0..lanes).map(|_| Outbox::new(depth_log2))),
            groups: Vec::from_iter((0..lanes.div_ceil(GROUP)).map(|_| DFF::default())),
            landing: Queue::new(LANDING_LOG2, WORDS_UNDER_WAY),
        })
    }
}

impl<const W: usize> Logic for Collector<W> {
    #[hdl_gen]
    fn update(&mut self) {
        let count = self.lanes.len();
        self.order.link(&mut self.turns.input);
        self.turns.output.join(&mut self.turn.input);
        let lane = self.turn.output.data.val() & mask_for(count - 1);
        let is_idle = self.is_idle.q.val();
        let grants = is_idle && self.turn.output.valid.val();
        self.turn.output.ready.next = is_idle;

        let mut ends = false;
        let mut merged = Offer::<W>::default();
        for group in 0..self.groups.len() {
            let mut offer = Offer::<W>::default();
            for i in group * GROUP..count.min((group + 1) * GROUP) {
                self.lanes[i].link(&mut self.outboxes[i].input);
                self.outboxes[i].grant.next = grants && lane == i as u64;
                self.outboxes[i].has_room.next = self.has_room.q.val();
                ends |= self.outboxes[i].ends.val();
                offer = either(offer, self.outboxes[i].offer.val());
            }
            self.groups[group].d.next = offer;
            self.groups[group].d.next.valid = offer.valid && !self.rst.val();
            merged = either(merged, self.groups[group].q.val());
        }
        self.is_idle.d.next = ends || (is_idle && !grants);
        self.merged.d.next = merged;

        let lands = self.merged.q.val().valid;
        self.landing.input.valid.next = lands;
        self.landing.input.data.next = self.merged.q.val().word.trimmed();
        assert!(
            !lands || self.landing.input.ready.val(),
            "the landing never overflows"
        );
        self.has_room.d.next = self.landing.has_slack.val();
        self.output.link(&mut self.landing.output);
    }
}

/// A lane's output queue, which sends one frame for each grant.
#[derive(LogicBlock)]
struct Outbox<const W: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<Word<W>>,
    pub grant: Signal<In, Bit>,
    /// A word may be sent in the next cycle.
    pub has_room: Signal<In, Bit>,
    pub offer: Signal<Out, Offer<W>>,
    /// The offer is its frame's last.
    pub ends: Signal<Out, Bit>,
    #[reset]
    has_turn: DFF<Bit>,
    #[reset]
    may_send: DFF<Bit>,
    queue: Queue<Word<W>, QUEUE_ADDRESS_BITS>,
    /// The memory's output is too slow to go further.
    head: Slice<Word<W>>,
}

impl<const W: usize> Outbox<W> {
    fn new(depth_log2: usize) -> Self {
        let queue = Queue::trimmed(depth_log2, 0);
        with_defaults!(Outbox { queue })
    }
}

impl<const W: usize> Logic for Outbox<W> {
    #[hdl_gen]
    fn update(&mut self) {
        self.input.link(&mut self.queue.input);
        self.queue.input.data.next = self.input.data.val().trimmed();
        self.queue.output.join(&mut self.head.input);

        let (word, may_send) = (self.head.output.data.val(), self.may_send.q.val());
        let valid = may_send && self.head.output.valid.val();
        let ends = valid && word.last;
        let has_turn = self.grant.val() || (self.has_turn.q.val() && !ends);
        self.head.output.ready.next = may_send;
        self.offer.next = Offer {
            valid,
            word: if self.has_turn.q.val() {
                word
            } else {
                Word::<W>::default()
            },
        };
        self.ends.next = ends;
        self.has_turn.d.next = has_turn;
        self.may_send.d.next = has_turn && self.has_room.val();
    }
}
