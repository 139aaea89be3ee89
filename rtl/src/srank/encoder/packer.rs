//! Packs fields of bits into 32-bit beats, most significant bit first, at one field a cycle.
//!
//! ```text
//!           count            shift              merge
//! field -> [free bits] -> [shift by 0..7] -> [byte lane, OR into word] -> [port] -> m_axis
//! ```
//!
//! A field is placed by where it ends, so leading zeros cost no logic. A word leaves only when the
//! next has begun, so the last beat is never empty.

use crate::stream::{AxisOut, Beat, Outlet, Sink};
use gatepress_hdl::prelude::*;

/// A number to send in `width` bits, which may be more than the 12 that hold it.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Field {
    pub value: Bits<12>,
    pub width: Bits<5>,
    /// It ends its stream.
    pub is_last: Bit,
}

#[hdl_gen]
pub(super) fn field_of(value: Bits<12>, width: Bits<5>) -> Field {
    Field {
        value,
        width,
        is_last: false,
    }
}

#[hdl_gen]
pub(super) fn byte_field(byte: Bits<8>) -> Field {
    field_of(bit_cast(byte), bits(8))
}

/// A field on its way into a word. Once merged, `value` has moved up by `free`, modulo 8.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Placed {
    valid: Bit,
    is_last: Bit,
    /// The word before is complete with this field.
    emits: Bit,
    /// The bits left over in the word where the field ends.
    free: Bits<5>,
    value: Bits<19>,
}

#[derive(LogicBlock, Default)]
pub(super) struct Packer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// A frame's last field has no bits. `ready` is a register.
    pub input: Sink<Field>,
    pub m_axis: AxisOut<32, 4>,
    #[reset(valid = false, is_last = false, emits = false, free = bits(0))]
    shift: DFF<Placed>,
    #[reset(emits = false)]
    merge: DFF<Placed>,
    word: DFF<Bits<32>>,
    /// `word` belongs to this frame.
    #[reset]
    word_begun: DFF<Bit>,
    port: Outlet<32, 4>,
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        let (valid, field) = (self.input.valid.val(), self.input.data.val());
        let (shift, merge, word) = (self.shift.q.val(), self.merge.q.val(), self.word.q.val());
        // It borrows if the field begins a new word.
        let mut free: Bits<6> = if shift.is_last {
            bits(0)
        } else {
            bit_cast(shift.free)
        };
        if valid {
            free = free - bit_cast::<6, 5>(field.width);
        }
        // The field, across the word before and the word where it ends.
        let lane = merge.free.get_bits::<2>(3);
        let spread = bit_cast::<64, 19>(merge.value) << (merge.free & 0b1_1000);
        let (completed, tail) = (word | spread.get_bits::<32>(32), spread.get_bits::<32>(0));

        self.input.ready.next = self.port.input.ready.val();
        if self.port.input.ready.val() {
            let is_last = valid && field.is_last;
            let emits = is_last || free.get_bit(5);
            self.shift.d.next = Placed {
                valid,
                is_last,
                emits,
                free: bit_cast(free),
                value: bit_cast(field.value),
            };
            self.merge.d.next = shift;
            self.merge.d.next.value = shift.value << shift.free.get_bits::<3>(0);
            if merge.emits {
                self.word.d.next = tail;
                self.word_begun.d.next = !merge.is_last;
            } else if merge.valid {
                self.word.d.next = word | tail;
            }
        }

        let mut beat = Beat::<32, 4>::default();
        for byte in 0..4 {
            beat.data = beat.data << 8 | bit_cast::<32, 8>(completed.get_bits(8 * byte));
        }
        beat.keep = if merge.is_last {
            bits::<4>(0b1111) >> lane
        } else {
            bits(0b1111)
        };
        beat.last = merge.is_last;
        self.port.input.data.next = beat;
        self.port.input.valid.next = merge.emits && self.word_begun.q.val();
        self.m_axis.link(&mut self.port.m_axis);
    }
}
