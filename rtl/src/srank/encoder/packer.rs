//! Packs fields of bits into 32-bit beats, most significant bit first, at one field a cycle.
//!
//! ```text
//!           count            shift              merge
//! field -> [free bits] -> [shift by 0..7] -> [byte lane, OR into word] -> [port] -> m_axis
//! ```
//!
//! A field is placed by where it ends, so leading zeros cost no logic. A word leaves only when the
//! next has begun, so the last beat is never empty.

use crate::stream::{AxisOut, FrameOutput};
use rust_hdl::prelude::*;

/// A number to send in `width` bits, which may be more than the 12 that hold it.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Field {
    pub value: Bits<12>,
    pub width: Bits<5>,
    /// It ends its stream.
    pub is_last: Bit,
}

#[derive(LogicBlock, Default)]
pub(super) struct Packer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub valid: Signal<In, Bit>,
    /// A frame's last field has no bits.
    pub field: Signal<In, Field>,
    /// A register.
    pub ready: Signal<Out, Bit>,
    pub m_axis: AxisOut<32, 4>,
    /// The free bits after the incoming field, and a borrow if it begins a new word.
    free: Signal<Local, Bits<6>>,
    /// The part of the field that lies in the word where it ends.
    tail: Signal<Local, Bits<32>>,
    /// The word before, with the rest of the field.
    completed: Signal<Local, Bits<32>>,
    valid_shift: DFF<Bit>,
    last_shift: DFF<Bit>,
    crosses_shift: DFF<Bit>,
    free_shift: DFF<Bits<5>>,
    value_shift: DFF<Bits<12>>,
    valid_merge: DFF<Bit>,
    last_merge: DFF<Bit>,
    emits_merge: DFF<Bit>,
    lane_merge: DFF<Bits<2>>,
    value_merge: DFF<Bits<19>>,
    word: DFF<Bits<32>>,
    /// `word` belongs to this frame.
    word_begun: DFF<Bit>,
    port: FrameOutput<32, 4>,
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clk,
            valid_shift,
            last_shift,
            crosses_shift,
            free_shift,
            value_shift
        );
        dff_setup!(
            self,
            clk,
            valid_merge,
            last_merge,
            emits_merge,
            lane_merge,
            value_merge
        );
        dff_setup!(self, clk, word, word_begun);
        self.ready.next = self.port.ready.val();

        self.free.next = bit_cast::<6, 5>(self.free_shift.q.val());
        if self.last_shift.q.val() {
            self.free.next = 0.into();
        }
        if self.valid.val() {
            self.free.next = self.free.val() - bit_cast::<6, 5>(self.field.val().width);
        }

        self.tail.next = bit_cast::<32, 19>(self.value_merge.q.val())
            << (bit_cast::<5, 2>(self.lane_merge.q.val()) << 3);
        self.completed.next = self.word.q.val();
        if self.lane_merge.q.val() == 2 {
            self.completed.next =
                self.word.q.val() | bit_cast::<32, 19>(self.value_merge.q.val() >> 16);
        } else if self.lane_merge.q.val() == 3 {
            self.completed.next =
                self.word.q.val() | bit_cast::<32, 19>(self.value_merge.q.val() >> 8);
        }

        if self.port.ready.val() {
            self.valid_shift.d.next = self.valid.val();
            self.last_shift.d.next = self.valid.val() & self.field.val().is_last;
            self.crosses_shift.d.next = self.free.val().get_bit(5);
            self.free_shift.d.next = self.free.val().get_bits::<5>(0);
            self.value_shift.d.next = self.field.val().value;

            self.valid_merge.d.next = self.valid_shift.q.val();
            self.last_merge.d.next = self.last_shift.q.val();
            self.emits_merge.d.next = self.crosses_shift.q.val() | self.last_shift.q.val();
            self.lane_merge.d.next = self.free_shift.q.val().get_bits::<2>(3);
            self.value_merge.d.next = bit_cast::<19, 12>(self.value_shift.q.val())
                << self.free_shift.q.val().get_bits::<3>(0);

            if self.emits_merge.q.val() {
                self.word.d.next = self.tail.val();
                self.word_begun.d.next = !self.last_merge.q.val();
            } else if self.valid_merge.q.val() {
                self.word.d.next = self.word.q.val() | self.tail.val();
            }
        }

        AxisOut::<32, 4>::link(&mut self.m_axis, &mut self.port.m_axis);
        self.port.clk.next = self.clk.val();
        self.port.rst.next = self.rst.val();
        self.port.valid.next = self.emits_merge.q.val() & self.word_begun.q.val();
        self.port.data.next = (self.completed.val() >> 24)
            | ((self.completed.val() >> 8) & 0xff00)
            | ((self.completed.val() & 0xff00) << 8)
            | (self.completed.val() << 24);
        self.port.last.next = self.last_merge.q.val();
        self.port.bad.next = false;
        self.port.keep.next = 0b1111.into();
        if self.last_merge.q.val() {
            self.port.keep.next = bits::<4>(0b1111) >> self.lane_merge.q.val();
        }

        if self.rst.val() {
            self.valid_shift.d.next = false;
            self.last_shift.d.next = false;
            self.crosses_shift.d.next = false;
            self.free_shift.d.next = 0.into();
            self.emits_merge.d.next = false;
            self.word_begun.d.next = false;
        }
    }
}
