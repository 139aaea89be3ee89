//! Shows the next 16 bytes of a frame, and drops any number of them each cycle.
//!
//! ```text
//! s_axis -> [inlet] -> [newer] -> [older]
//!                         '----------+--> shift by offset --> bytes
//! ```
//!
//! After the frame's last beat it feeds itself empty ones, so the end needs no case of its own:
//! `available` just runs down to zero. Meanwhile the next frame waits in the inlet.

use crate::stream::{AxisIn, Inlet};
use gatepress_hdl::prelude::*;

pub(super) const WINDOW_BYTES: u64 = 16;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct View {
    /// `bytes` and `available` may be read.
    pub valid: Bit,
    pub bytes: Bits<128>,
    /// Under 16 only when the frame has no more. Void once more than that has been taken.
    pub available: Bits<6>,
    /// The frame's last beat is in the window, or gone.
    pub ended: Bit,
    /// The inlet cut the frame off. It counts only once `ended`.
    pub bad: Bit,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Half {
    full: Bit,
    bytes: Bits<128>,
    length: Bits<6>,
}

#[derive(LogicBlock, Default)]
pub(super) struct Window {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<128, 16>,
    pub open: Signal<In, Bit>,
    pub view: Signal<Out, View>,
    /// Drops `wanted` bytes, at most 16, from a valid view.
    pub take: Signal<In, Bit>,
    pub wanted: Signal<In, Bits<5>>,
    /// Moves on to the next frame.
    pub close: Signal<In, Bit>,
    older: DFF<Half>,
    newer: DFF<Half>,
    offset: DFF<Bits<4>>,
    ended: DFF<Bit>,
    bad: DFF<Bit>,
    inlet: Inlet<128, 16>,
}

/// The counts from 0 to 16 that have this bit set, one bit for each.
fn counts_with(bit: usize) -> Bits<17> {
    bits(
        (0..=WINDOW_BYTES)
            .map(|count| ((count >> bit) & 1) << count)
            .sum(),
    )
}

/// `keep` is a run of low ones, so each bit of its length needs only the place where it stops.
#[hdl_gen]
fn length_of(keep: Bits<16>) -> Bits<6> {
    let run = bit_cast::<17, 16>(keep);
    let stop = (run << 1) & !run;
    let mut length = bits(0);
    for bit in 0..5 {
        length = length.replace_bit(bit, (stop & counts_with(bit)).any());
    }
    length
}

impl Logic for Window {
    #[hdl_gen]
    fn update(&mut self) {
        let (older, newer) = (self.older.q.val(), self.newer.q.val());
        let (offset, ended) = (self.offset.q.val(), self.ended.q.val());
        assert!(
            ended || !self.close.val(),
            "a frame is closed before its end"
        );

        // The longest step comes first, which leaves the fewest bits for the others to move.
        let (mut bytes, mut beyond) = (older.bytes, newer.bytes);
        for step in (0..4).rev() {
            if offset.get_bit(step) {
                bytes = (bytes >> (8 << step)) | (beyond << (128 - (8 << step)));
                beyond = beyond >> (8 << step);
            }
        }
        self.view.next = View {
            valid: older.full && newer.full,
            bytes,
            available: older.length + newer.length - bit_cast::<6, 4>(offset),
            ended,
            bad: self.bad.q.val(),
        };

        let next_offset = bit_cast::<5, 4>(offset) + self.wanted.val();
        let slide = !older.full || (self.take.val() && next_offset.get_bit(4));
        let refill = slide || !newer.full;
        let beat = self.inlet.output.data.val();
        let has_beat = self.inlet.output.valid.val() && !ended;
        self.s_axis.link(&mut self.inlet.s_axis);
        self.inlet.open.next = self.open.val();
        self.inlet.output.ready.next = refill && !ended;

        if self.take.val() {
            self.offset.d.next = bit_cast(next_offset);
        }
        if slide {
            self.older.d.next = newer;
        }
        if refill {
            self.newer.d.next = Half {
                full: has_beat || ended,
                bytes: beat.data,
                length: if has_beat {
                    length_of(beat.keep)
                } else {
                    bits(0)
                },
            };
        }
        if refill && has_beat {
            self.ended.d.next = beat.last;
            self.bad.d.next = beat.bad;
        }
        if self.rst.val() || self.close.val() {
            self.older.d.next.full = false;
            self.newer.d.next.full = false;
            self.offset.d.next = bits(0);
            self.ended.d.next = false;
        }
    }
}
