//! Shows the next 16 bytes of a frame, and drops any number of them each cycle.
//!
//! ```text
//! s_axis -> [skid] -> [newer] -> [older]
//!                        '----------+--> shift by offset --> bytes
//! ```
//!
//! After the frame's last beat it feeds itself empty ones, so the end needs no case of its own:
//! `available` just runs down to zero.

use crate::stream::{AxisIn, FrameInput};
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Window {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<128, 16>,
    /// Lets in one frame.
    pub open: Signal<In, Bit>,
    /// Forgets the frame, once it has `ended`.
    pub close: Signal<In, Bit>,
    /// `bytes` and `available` may be read.
    pub valid: Signal<Out, Bit>,
    pub bytes: Signal<Out, Bits<128>>,
    /// Under 16 only when the frame has no more. Void once more than that has been taken.
    pub available: Signal<Out, Bits<6>>,
    /// The frame's last beat is in the window, or gone.
    pub ended: Signal<Out, Bit>,
    /// Drops `wanted` bytes, at most 16. Only while `valid`.
    pub take: Signal<In, Bit>,
    pub wanted: Signal<In, Bits<5>>,
    beyond: Signal<Local, Bits<128>>,
    next_offset: Signal<Local, Bits<5>>,
    stop: Signal<Local, Bits<17>>,
    beat_length: Signal<Local, Bits<5>>,
    slide: Signal<Local, Bit>,
    refill: Signal<Local, Bit>,
    older: DFF<Bits<128>>,
    older_length: DFF<Bits<5>>,
    older_full: DFF<Bit>,
    newer: DFF<Bits<128>>,
    newer_length: DFF<Bits<5>>,
    newer_full: DFF<Bit>,
    offset: DFF<Bits<4>>,
    has_last: DFF<Bit>,
    port: FrameInput<128, 16>,
}

impl Logic for Window {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, older, older_length, older_full, offset);
        dff_setup!(self, clk, newer, newer_length, newer_full, has_last);
        self.valid.next = self.older_full.q.val() & self.newer_full.q.val();
        self.ended.next = self.has_last.q.val();
        self.available.next = bit_cast::<6, 5>(self.older_length.q.val())
            + bit_cast::<6, 5>(self.newer_length.q.val())
            - bit_cast::<6, 4>(self.offset.q.val());

        // The longest step comes first, which leaves the fewest bits for the others to move.
        self.bytes.next = self.older.q.val();
        self.beyond.next = self.newer.q.val();
        if self.offset.q.val().get_bit(3) {
            self.bytes.next = (self.bytes.val() >> 64) | (self.beyond.val() << 64);
            self.beyond.next = self.beyond.val() >> 64;
        }
        if self.offset.q.val().get_bit(2) {
            self.bytes.next = (self.bytes.val() >> 32) | (self.beyond.val() << 96);
            self.beyond.next = self.beyond.val() >> 32;
        }
        if self.offset.q.val().get_bit(1) {
            self.bytes.next = (self.bytes.val() >> 16) | (self.beyond.val() << 112);
            self.beyond.next = self.beyond.val() >> 16;
        }
        if self.offset.q.val().get_bit(0) {
            self.bytes.next = (self.bytes.val() >> 8) | (self.beyond.val() << 120);
        }

        self.next_offset.next = bit_cast::<5, 4>(self.offset.q.val()) + self.wanted.val();
        self.slide.next =
            !self.older_full.q.val() | (self.take.val() & self.next_offset.val().get_bit(4));
        self.refill.next = self.slide.val() | !self.newer_full.q.val();

        self.port.clk.next = self.clk.val();
        self.port.rst.next = self.rst.val();
        self.port.open.next = self.open.val();
        self.port.ready.next = self.refill.val();
        AxisIn::<128, 16>::link(&mut self.s_axis, &mut self.port.s_axis);

        // `keep` is a run of low ones, so each bit of its length needs only the place where it stops.
        self.stop.next = bit_cast::<17, 16>(self.port.keep.val());
        self.stop.next = (self.stop.val() << 1) & !self.stop.val();
        self.beat_length.next = bits::<5>(0)
            .replace_bit(0, (self.stop.val() & 0xaaaa).any())
            .replace_bit(1, (self.stop.val() & 0xcccc).any())
            .replace_bit(2, (self.stop.val() & 0xf0f0).any())
            .replace_bit(3, (self.stop.val() & 0xff00).any())
            .replace_bit(4, self.stop.val().get_bit(16));

        if self.take.val() {
            self.offset.d.next = self.next_offset.val().get_bits::<4>(0);
        }
        if self.slide.val() {
            self.older.d.next = self.newer.q.val();
            self.older_length.d.next = self.newer_length.q.val();
            self.older_full.d.next = self.newer_full.q.val();
        }
        if self.refill.val() {
            self.newer.d.next = self.port.data.val();
            self.newer_full.d.next = self.port.valid.val() | self.has_last.q.val();
            self.newer_length.d.next = 0.into();
            if self.port.valid.val() {
                self.newer_length.d.next = self.beat_length.val();
                self.has_last.d.next = self.port.last.val();
            }
        }
        if self.rst.val() | self.close.val() {
            self.older_full.d.next = false;
            self.newer_full.d.next = false;
            self.offset.d.next = 0.into();
            self.has_last.d.next = false;
        }
    }
}
