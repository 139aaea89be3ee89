//! Hands out a frame's bits one at a time, most significant first, and can take them back.
//!
//! ```text
//! bytes --> [ ring of 8 bytes ] --> bit
//!             ^mark   ^cursor   ^limit
//! ```
//!
//! A code is read while the symbol before it is still being counted, and must be read again if that
//! changes the tree. So bits stay in the ring until they are committed. The longest code, 38 bits
//! under 27-bit weights, spans six bytes.

use crate::memory::LutRam;
use crate::stream::Sink;
use gatepress_hdl::prelude::*;

/// What lies under the cursor.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Head {
    pub bit: Bit,
    pub present: Bit,
    /// There is no bit, and none will be added.
    pub exhausted: Bit,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Moves {
    /// Moves past the head.
    pub take: Bit,
    /// The bits taken before this cycle are gone for good.
    pub commit: Bit,
    /// Returns to the last commit.
    pub rewind: Bit,
}

#[derive(LogicBlock, Default)]
pub(crate) struct BitBuffer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// The frame ends with a 1 bit and zeros, which are not data. Any byte may turn out to be the last,
    /// so the newest byte's bits are held back from its final 1 on.
    pub has_stop_bit: Signal<In, Bit>,
    /// No byte has come yet, or the newest is zero.
    pub stop_bit_missing: Signal<Out, Bit>,
    pub input: Sink<Bits<8>>,
    pub input_ended: Signal<In, Bit>,
    pub head: Signal<Out, Head>,
    pub moves: Signal<In, Moves>,
    // These count round the ring twice, to tell full from empty.
    #[reset]
    tail: DFF<Bits<4>>,
    #[reset]
    limit: DFF<Bits<7>>,
    #[reset]
    cursor: DFF<Bits<7>>,
    #[reset]
    mark: DFF<Bits<7>>,
    #[reset(true)]
    newest_is_zero: DFF<Bit>,
    ring: LutRam<Bits<8>, 3>,
}

impl Logic for BitBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        let (byte, moves) = (self.input.data.val(), self.moves.val());
        let (tail, cursor) = (self.tail.q.val(), self.cursor.q.val());
        let has_room = (tail ^ self.mark.q.val().get_bits::<4>(3)) != 8;
        let push = self.input.valid.val() && has_room;
        self.input.ready.next = has_room;
        self.stop_bit_missing.next = self.newest_is_zero.q.val();

        self.ring.write_enable.next = push;
        self.ring.write_address.next = tail.get_bits::<3>(0);
        self.ring.write_data.next = byte;
        self.ring.read_address.next = cursor.get_bits::<3>(3);
        let present = cursor != self.limit.q.val();
        self.head.next = Head {
            bit: (self.ring.read_data.val() << cursor.get_bits::<3>(0)).get_bit(7),
            present,
            exhausted: self.input_ended.val() && !present,
        };
        assert!(present || !moves.take, "there is no bit to take");

        let mut before_stop_bit = bits::<7>(0);
        for i in 1..8 {
            if byte.get_bit(7 - i) {
                before_stop_bit = i.to_bits();
            }
        }
        if push {
            self.tail.d.next = tail + 1;
            self.newest_is_zero.d.next = !byte.any();
            self.limit.d.next = match self.has_stop_bit.val() {
                true => (bit_cast::<7, 4>(tail) << 3) | before_stop_bit,
                false => bit_cast::<7, 4>(tail + 1) << 3,
            };
        }
        if moves.rewind {
            self.cursor.d.next = self.mark.q.val();
        } else if moves.take {
            self.cursor.d.next = cursor + 1;
        }
        if moves.commit {
            self.mark.d.next = cursor;
        }
    }
}
