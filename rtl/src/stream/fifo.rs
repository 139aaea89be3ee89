//! A queue in one memory, at one beat a cycle.
//!
//! ```text
//! in --> [memory] --read ahead--> out
//! ```
//!
//! The memory's read register is the output slot, so a beat shows two cycles after it enters, and
//! `out_data` has the memory's slow clock-to-output time. Follow it with a register where that matters.

use crate::memory::Ram;
use rust_hdl::prelude::*;

/// Holds `2^depth_log2` beats. `A` is the width of its pointers, at least `depth_log2`.
#[derive(LogicBlock)]
pub struct Fifo<T: Synth, const A: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub in_data: Signal<In, T>,
    pub in_valid: Signal<In, Bit>,
    pub in_ready: Signal<Out, Bit>,
    pub out_data: Signal<Out, T>,
    pub out_valid: Signal<Out, Bit>,
    pub out_ready: Signal<In, Bit>,
    push: Signal<Local, Bit>,
    fetch: Signal<Local, Bit>,
    tail: DFF<Bits<A>>,
    head: DFF<Bits<A>>,
    /// Beats in the memory, the output slot apart.
    stored: DFF<Bits<A>>,
    has_room: DFF<Bit>,
    has_beat: DFF<Bit>,
    out_full: DFF<Bit>,
    /// The count that one more beat makes full. A word stays free, so no read meets a write.
    nearly_full: Constant<Bits<A>>,
    beats: Ram<T, A>,
}

impl<T: Synth, const A: usize> Fifo<T, A> {
    /// # Panics
    /// Unless `depth_log2` is from 2 to `A`.
    pub fn new(depth_log2: usize) -> Self {
        assert!(depth_log2 >= 2, "a queue needs at least 4 words");
        Self {
            clk: Default::default(),
            rst: Default::default(),
            in_data: Default::default(),
            in_valid: Default::default(),
            in_ready: Default::default(),
            out_data: Default::default(),
            out_valid: Default::default(),
            out_ready: Default::default(),
            push: Default::default(),
            fetch: Default::default(),
            tail: Default::default(),
            head: Default::default(),
            stored: Default::default(),
            has_room: Default::default(),
            has_beat: Default::default(),
            out_full: Default::default(),
            beats: Ram::new(depth_log2),
            nearly_full: Constant::new(bits((1 << depth_log2) - 2)),
        }
    }
}

impl<T: Synth, const A: usize> Logic for Fifo<T, A> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, tail, head, stored, has_room, has_beat, out_full);
        self.in_ready.next = self.has_room.q.val();
        self.out_valid.next = self.out_full.q.val();
        self.out_data.next = self.beats.read_data.val();
        self.push.next = self.in_valid.val() & self.has_room.q.val();
        self.fetch.next = self.has_beat.q.val() & (self.out_ready.val() | !self.out_full.q.val());

        self.beats.clk.next = self.clk.val();
        self.beats.write_enable.next = self.push.val();
        self.beats.write_address.next = self.tail.q.val();
        self.beats.write_data.next = self.in_data.val();
        self.beats.read_enable.next = self.fetch.val();
        self.beats.read_address.next = self.head.q.val();

        if self.push.val() {
            self.tail.d.next = self.tail.q.val() + 1;
        }
        if self.fetch.val() {
            self.head.d.next = self.head.q.val() + 1;
            self.out_full.d.next = true;
        } else if self.out_ready.val() {
            self.out_full.d.next = false;
        }
        if self.push.val() & !self.fetch.val() {
            self.stored.d.next = self.stored.q.val() + 1;
            self.has_beat.d.next = true;
            self.has_room.d.next = self.stored.q.val() != self.nearly_full.val();
        } else if self.fetch.val() & !self.push.val() {
            self.stored.d.next = self.stored.q.val() - 1;
            self.has_beat.d.next = self.stored.q.val() != 1;
            self.has_room.d.next = true;
        }
        if self.rst.val() {
            self.tail.d.next = 0.into();
            self.head.d.next = 0.into();
            self.stored.d.next = 0.into();
            self.has_room.d.next = true;
            self.has_beat.d.next = false;
            self.out_full.d.next = false;
        }
    }
}
