//! Hands each whole frame to a free lane, and tells the collector which.
//!
//! ```text
//! input --choose--> [chosen] --> [bus] --+--> [inbox] --> lanes[0]
//!           |                            '--> [inbox] --> lanes[1]
//!           '--> order
//! ```
//!
//! A pointer goes round the lanes and rests at a free one, while the frame before is still passing. So
//! frames enter back to back as long as the next lane is free.
//!
//! The lanes lie all over a chip, and no signal can go there and back in a cycle. So the bus never
//! stops: an inbox asks for a halt while it still has room for the words that are under way.

use super::word::{LaneNumber, QUEUE_ADDRESS_BITS, Word, mask_for};
use crate::stream::ports::{Sink, Source};
use crate::stream::queue::Queue;
use gatepress_hdl::prelude::*;

/// The registers in the loop from a word's passing to the halt that it causes.
const WORDS_UNDER_WAY: u64 = 5;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Chosen<const W: usize> {
    valid: Bit,
    lane: LaneNumber,
    word: Word<W>,
}

#[derive(LogicBlock)]
pub(super) struct Dispatcher<const W: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<Word<W>>,
    pub lanes: Vec<Source<Word<W>>>,
    /// The lane of each frame, as its first word enters. `ready` must not wait for `valid`.
    pub order: Source<LaneNumber>,
    #[reset]
    in_frame: DFF<Bit>,
    /// The lane of the frame that is passing takes more.
    may_go_on: DFF<Bit>,
    /// The lane for the next frame, if it is `found` free.
    #[reset]
    candidate: DFF<LaneNumber>,
    #[reset(true)]
    found: DFF<Bit>,
    #[reset(valid = false)]
    chosen: DFF<Chosen<W>>,
    bus: DFF<Word<W>>,
    inboxes: Vec<Inbox<W>>,
}

impl<const W: usize> Dispatcher<W> {
    pub fn new(lanes: usize, depth_log2: usize) -> Self {
        with_defaults!(Dispatcher {
            lanes: Vec::from_iter((0..lanes).map(|_| Source::default())),
            inboxes: Vec::from_iter((0..lanes).map(|_| Inbox::new(depth_log2))),
        })
    }
}

impl<const W: usize> Logic for Dispatcher<W> {
    #[hdl_gen]
    fn update(&mut self) {
        let (word, in_frame) = (self.input.data.val(), self.in_frame.q.val());
        let (candidate, found) = (self.candidate.q.val(), self.found.q.val());
        let chosen = self.chosen.q.val();
        let may_start = found && self.order.ready.val();
        let may_pass = if in_frame {
            self.may_go_on.q.val()
        } else {
            may_start
        };
        let passes = may_pass && self.input.valid.val();
        let starts = passes && !in_frame;
        let lane = if in_frame { chosen.lane } else { candidate };
        self.input.ready.next = may_pass;
        self.order.valid.next = starts;
        self.order.data.next = candidate;
        self.chosen.d.next = Chosen {
            valid: passes,
            lane,
            word,
        };
        self.bus.d.next = chosen.word;
        if passes {
            self.in_frame.d.next = !word.last;
        }

        let count = self.lanes.len();
        let (mut has_room, mut is_free, mut next_is_free) = (false, false, false);
        for i in 0..count {
            self.inboxes[i].announce.next = chosen.valid && chosen.lane == i as u64;
            self.inboxes[i].word.next = self.bus.q.val();
            self.lanes[i].link(&mut self.inboxes[i].output);
            has_room |= chosen.lane == i as u64 && self.inboxes[i].has_room.val();
            is_free |= candidate == i as u64 && self.inboxes[i].is_free.val();
            next_is_free |= candidate == i as u64 && self.inboxes[(i + 1) % count].is_free.val();
        }
        self.may_go_on.d.next = if in_frame { has_room } else { is_free };
        self.found.d.next = is_free;
        if starts || !found {
            let wraps = candidate == count as u64 - 1;
            let next = (candidate + 1) & mask_for(count - 1);
            self.candidate.d.next = if wraps { bits(0) } else { next };
            self.found.d.next = next_is_free;
        }
    }
}

/// A lane's input queue.
#[derive(LogicBlock)]
struct Inbox<const W: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// The next cycle's `word` is for this lane.
    pub announce: Signal<In, Bit>,
    pub word: Signal<In, Word<W>>,
    pub output: Source<Word<W>>,
    pub has_room: Signal<Out, Bit>,
    /// It is at most an eighth full, and holds the end of at most one frame. That is early enough to keep
    /// the core busy, and late enough that the next frame fits and no lane hoards short ones.
    pub is_free: Signal<Out, Bit>,
    #[reset]
    enters: DFF<Bit>,
    /// What left in the last cycle. The memory's output is too slow to count it at once.
    #[reset]
    word_left: DFF<Bit>,
    it_was_last: DFF<Bit>,
    #[reset]
    words: DFF<Bits<QUEUE_ADDRESS_BITS>>,
    #[reset]
    ends: DFF<Bits<3>>,
    #[reset(true)]
    had_room: DFF<Bit>,
    #[reset(true)]
    was_free: DFF<Bit>,
    queue: Queue<Word<W>, QUEUE_ADDRESS_BITS>,
    _depth: u64,
}

impl<const W: usize> Inbox<W> {
    fn new(depth_log2: usize) -> Self {
        with_defaults!(Inbox {
            queue: Queue::trimmed(depth_log2, 0),
            _depth: 1 << depth_log2,
        })
    }
}

impl<const W: usize> Logic for Inbox<W> {
    #[hdl_gen]
    fn update(&mut self) {
        let (word, enters) = (self.word.val(), self.enters.q.val());
        self.enters.d.next = self.announce.val();
        self.queue.input.valid.next = enters;
        self.queue.input.data.next = word.trimmed();
        assert!(
            !enters || self.queue.input.ready.val(),
            "an inbox never overflows"
        );
        self.output.link(&mut self.queue.output);
        self.word_left.d.next = self.queue.output.valid.val() && self.output.ready.val();
        self.it_was_last.d.next = self.queue.output.data.val().last;

        let (words, word_left) = (
            self.words.q.val() & (self._depth - 1),
            self.word_left.q.val(),
        );
        if enters != word_left {
            self.words.d.next = if enters { words + 1 } else { words - 1 };
        }
        let (ends, end_enters) = (self.ends.q.val(), enters && word.last);
        if end_enters != (word_left && self.it_was_last.q.val()) {
            self.ends.d.next = if end_enters { ends + 1 } else { ends - 1 };
        }
        self.had_room.d.next = words < self._depth - WORDS_UNDER_WAY;
        self.was_free.d.next = words < self._depth / 8 && ends <= 1;
        self.has_room.next = self.had_room.q.val();
        self.is_free.next = self.was_free.q.val();
    }
}
