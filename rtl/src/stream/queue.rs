//! A queue in one memory, at one beat a cycle.
//!
//! ```text
//! input --> [memory] --read ahead--> output
//! ```
//!
//! The memory's read register is the output slot, so a beat shows two cycles after it enters, and
//! `output.data` has the memory's slow clock-to-output time.

use super::ports::{Sink, Source};
use crate::memory::Ram;
use gatepress_hdl::prelude::*;

/// Holds `2^depth_log2` beats. `A` is the width of its pointers, at least `depth_log2`.
#[derive(LogicBlock)]
pub(crate) struct Queue<T: Synth, const A: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<T>,
    pub output: Source<T>,
    /// More than `slack` beats would still fit: an early `ready`, for a sender that is slow to stop.
    pub has_slack: Signal<Out, Bit>,
    #[reset]
    tail: DFF<Bits<A>>,
    #[reset]
    head: DFF<Bits<A>>,
    /// Beats in the memory, the output slot apart.
    #[reset]
    stored: DFF<Bits<A>>,
    #[reset(true)]
    has_room: DFF<Bit>,
    #[reset]
    has_beat: DFF<Bit>,
    #[reset]
    out_full: DFF<Bit>,
    beats: Ram<T, A>,
    /// A word stays free, so no read meets a write.
    _most_stored: u64,
    _slack: u64,
    /// The bits of `stored` that hardware keeps.
    _count_mask: Bits<A>,
}

impl<T: Synth, const A: usize> Queue<T, A> {
    pub fn new(depth_log2: usize, slack: usize) -> Self {
        assert!(depth_log2 >= 2, "a queue needs at least 4 words");
        with_defaults!(Queue {
            beats: Ram::new(depth_log2),
            _most_stored: (1 << depth_log2) - 1,
            _slack: slack as u64,
            _count_mask: Bits::mask(),
        })
    }

    /// For an `A` far above `depth_log2`: synthesis cannot tell by itself which bits the count never sets.
    pub fn trimmed(depth_log2: usize, slack: usize) -> Self {
        let mut queue = Self::new(depth_log2, slack);
        queue._count_mask = bits(queue._most_stored);
        queue
    }
}

impl<T: Synth, const A: usize> Logic for Queue<T, A> {
    #[hdl_gen]
    fn update(&mut self) {
        let stored = self.stored.q.val() & self._count_mask;
        let push = self.input.valid.val() && self.has_room.q.val();
        let fetch = self.has_beat.q.val() && (self.output.ready.val() || !self.out_full.q.val());
        self.input.ready.next = self.has_room.q.val();
        self.has_slack.next = stored < self._most_stored - self._slack;
        self.output.valid.next = self.out_full.q.val();
        self.output.data.next = self.beats.read_data.val();

        self.beats.write_enable.next = push;
        self.beats.write_address.next = self.tail.q.val();
        self.beats.write_data.next = self.input.data.val();
        self.beats.read_enable.next = fetch;
        self.beats.read_address.next = self.head.q.val();

        if push {
            self.tail.d.next = self.tail.q.val() + 1;
        }
        if fetch {
            self.head.d.next = self.head.q.val() + 1;
            self.out_full.d.next = true;
        } else if self.output.ready.val() {
            self.out_full.d.next = false;
        }
        if push && !fetch {
            self.stored.d.next = stored + 1;
            self.has_beat.d.next = true;
            self.has_room.d.next = stored != self._most_stored - 1;
        } else if fetch && !push {
            self.stored.d.next = stored - 1;
            self.has_beat.d.next = stored != 1;
            self.has_room.d.next = true;
        }
    }
}
