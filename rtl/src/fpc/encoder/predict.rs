//! XORs each double with its two predictions.
//!
//! ```text
//! stage      1                 2, 3             4
//! value -+-> value ---------> [fcm table] ---> value ^ recalled
//!        '-> value - last --> [dfcm table] --> value ^ (last + recalled)
//! ```
//!
//! A value register keeps its double through bubbles, so it is also the next double's `last`.
//! The tables are cleared after a reset, and after each frame while its last block is sent.

use super::super::sweep::Sweep;
use super::Sizes;
use super::slot::Slot;
use super::table::HistoryTable;
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct Predictor {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub in_slot: Signal<In, Slot>,
    pub value: Signal<In, Bits<64>>,
    pub slot: Signal<Out, Slot>,
    pub fcm_xor: Signal<Out, Bits<64>>,
    pub dfcm_xor: Signal<Out, Bits<64>>,
    /// Pulses when a frame may begin.
    pub cleared: Signal<Out, Bit>,
    slot_1: DFF<Slot>,
    slot_2: DFF<Slot>,
    slot_3: DFF<Slot>,
    slot_4: DFF<Slot>,
    value_1: DFF<Bits<64>>,
    stride_1: DFF<Bits<64>>,
    value_4: DFF<Bits<64>>,
    fcm_xor_4: DFF<Bits<64>>,
    dfcm_xor_4: DFF<Bits<64>>,
    bubble: Constant<Slot>,
    top_index: Constant<Bits<20>>,
    sweep: Sweep,
    fcm: HistoryTable,
    dfcm: HistoryTable,
}

impl Predictor {
    pub(super) fn new(sizes: Sizes) -> Self {
        Self {
            clk: Default::default(),
            rst: Default::default(),
            in_slot: Default::default(),
            value: Default::default(),
            slot: Default::default(),
            fcm_xor: Default::default(),
            dfcm_xor: Default::default(),
            cleared: Default::default(),
            slot_1: Default::default(),
            slot_2: Default::default(),
            slot_3: Default::default(),
            slot_4: Default::default(),
            value_1: Default::default(),
            stride_1: Default::default(),
            value_4: Default::default(),
            fcm_xor_4: Default::default(),
            dfcm_xor_4: Default::default(),
            bubble: Constant::new(Slot::default()),
            top_index: sizes.top_index(),
            sweep: Default::default(),
            fcm: HistoryTable::new(sizes, 6, 48),
            dfcm: HistoryTable::new(sizes, 2, 40),
        }
    }
}

impl Logic for Predictor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, value_1, stride_1, value_4, fcm_xor_4, dfcm_xor_4);
        dff_setup!(self, clk, slot_1, slot_2, slot_3, slot_4);
        self.slot_1.d.next = self.in_slot.val();
        self.slot_2.d.next = self.slot_1.q.val();
        self.slot_3.d.next = self.slot_2.q.val();
        self.slot_4.d.next = self.slot_3.q.val();
        self.slot.next = self.slot_4.q.val();
        self.fcm_xor.next = self.fcm_xor_4.q.val();
        self.dfcm_xor.next = self.dfcm_xor_4.q.val();

        self.sweep.clk.next = self.clk.val();
        self.sweep.start.next = self.rst.val() | self.slot_4.q.val().ends_frame;
        self.sweep.top.next = self.top_index.val();
        self.cleared.next = self.sweep.done.val();

        if self.in_slot.val().valid {
            self.value_1.d.next = self.value.val();
            self.stride_1.d.next = self.value.val() - self.value_1.q.val();
        }

        self.fcm.clk.next = self.clk.val();
        self.fcm.clear.next = self.sweep.busy.val();
        self.fcm.clear_index.next = self.sweep.index.val();
        self.fcm.valid.next = self.slot_1.q.val().valid;
        self.fcm.in_word.next = self.value_1.q.val();

        self.dfcm.clk.next = self.clk.val();
        self.dfcm.clear.next = self.sweep.busy.val();
        self.dfcm.clear_index.next = self.sweep.index.val();
        self.dfcm.valid.next = self.slot_1.q.val().valid;
        self.dfcm.in_word.next = self.stride_1.q.val();

        if self.slot_3.q.val().valid {
            self.value_4.d.next = self.fcm.word.val();
            self.fcm_xor_4.d.next = self.fcm.word.val() ^ self.fcm.recalled.val();
            self.dfcm_xor_4.d.next =
                self.fcm.word.val() ^ (self.value_4.q.val() + self.dfcm.recalled.val());
        }
        if self.sweep.busy.val() {
            self.value_1.d.next = 0.into();
            self.value_4.d.next = 0.into();
        }
        if self.rst.val() {
            self.slot_1.d.next = self.bubble.val();
            self.slot_2.d.next = self.bubble.val();
            self.slot_3.d.next = self.bubble.val();
            self.slot_4.d.next = self.bubble.val();
        }
    }
}
