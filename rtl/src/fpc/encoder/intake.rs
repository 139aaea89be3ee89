//! Admits one frame at a time, and turns either of its endings into the same slots.
//!
//! ```text
//! s_axis   a  b  c (last)
//! slot        a  b  c  padding  ends_frame
//! ```
//!
//! The padding slot is a bubble after an even count, so the end always takes the same time.
//! `tready` is a register, and needs no skid buffer because the pipeline behind it never stalls.

use super::slot::Slot;
use crate::stream::AxisIn;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Intake {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<64, 8>,
    /// The queues can take some more doubles.
    pub room: Signal<In, Bit>,
    /// The port opens once both of these have pulsed.
    pub tables_cleared: Signal<In, Bit>,
    pub frame_sent: Signal<In, Bit>,
    pub slot: Signal<Out, Slot>,
    pub value: Signal<Out, Bits<64>>,
    /// The frame ended inside a double. It holds until the next frame's first beat.
    pub bad: Signal<Out, Bit>,
    taken: Signal<Local, Bit>,
    clean: DFF<Bit>,
    drained: DFF<Bit>,
    ready: DFF<Bit>,
    slot_0: DFF<Slot>,
    value_0: DFF<Bits<64>>,
    odd_count: DFF<Bit>,
    partial: DFF<Bit>,
    pad_next: DFF<Bit>,
    end_next: DFF<Bit>,
}

impl Logic for Intake {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, clean, drained, ready, slot_0, value_0);
        dff_setup!(self, clk, odd_count, partial, pad_next, end_next);
        self.s_axis.tready.next = self.ready.q.val();
        self.slot.next = self.slot_0.q.val();
        self.value.next = self.value_0.q.val();
        self.bad.next = self.partial.q.val();
        self.taken.next = self.s_axis.tvalid.val() & self.ready.q.val();

        self.ready.d.next = self.clean.q.val() & self.drained.q.val() & self.room.val();
        self.clean.d.next = self.clean.q.val() | self.tables_cleared.val();
        self.drained.d.next = self.drained.q.val() | self.frame_sent.val();
        self.pad_next.d.next = false;
        self.end_next.d.next = self.pad_next.q.val();
        self.slot_0.d.next.valid = false;
        self.slot_0.d.next.padding = false;
        self.slot_0.d.next.ends_frame = self.end_next.q.val();

        if self.taken.val() {
            self.value_0.d.next = self.s_axis.tdata.val();
            self.slot_0.d.next.valid = self.s_axis.tkeep.val().all();
            self.odd_count.d.next = self.odd_count.q.val() ^ self.s_axis.tkeep.val().all();
            self.partial.d.next = self.s_axis.tkeep.val().any() & !self.s_axis.tkeep.val().all();
            if self.s_axis.tlast.val() {
                self.pad_next.d.next = true;
                self.ready.d.next = false;
                self.clean.d.next = false;
                self.drained.d.next = false;
            }
        }
        if self.pad_next.q.val() {
            self.value_0.d.next = 0.into();
            self.slot_0.d.next.valid = self.odd_count.q.val();
            self.slot_0.d.next.padding = self.odd_count.q.val();
            self.odd_count.d.next = false;
        }
        if self.rst.val() {
            self.clean.d.next = false;
            self.drained.d.next = true;
            self.ready.d.next = false;
            self.slot_0.d.next.valid = false;
            self.slot_0.d.next.ends_frame = false;
            self.odd_count.d.next = false;
            self.pad_next.d.next = false;
            self.end_next.d.next = false;
        }
    }
}
