//! Hands out a frame's bits, most significant first and up to three a cycle, and can take them back.
//!
//! ```text
//! bytes --> [ ring of 8 bytes ] --> [head]
//!             ^mark   ^cursor   ^limit
//! ```
//!
//! A code is read while the symbol before it is still being counted, and must be read again if that
//! changes the tree. So bits stay in the ring until they are committed. The longest code, 38 bits
//! under 27-bit weights, spans six bytes.

use crate::memory::LutRam;
use crate::stream::Sink;
use crate::words::reversed;
use gatepress_hdl::prelude::*;

/// What lies under the cursor.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Head {
    /// The next bit is the lowest.
    pub bits: Bits<3>,
    /// The first of them is there.
    pub present: Bit,
    pub all_present: Bit,
    /// There is no bit, and none will be added.
    pub exhausted: Bit,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Moves {
    /// Moves past so many bits.
    pub take: Bits<2>,
    /// Moves past one instead. It may come late in the cycle.
    pub take_one: Bit,
    /// The bits taken before this cycle are gone for good.
    pub commit: Bit,
    /// Returns to the last commit, whatever is taken. The head is empty for a cycle.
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
    #[reset]
    under_cursor: DFF<Head>,
    /// Twice, to show the cursor's byte and the next.
    rings: [LutRam<Bits<8>, 3>; 2],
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

        self.head.next = self.under_cursor.q.val();
        let mut bytes = bits::<16>(0);
        for i in 0..2 {
            self.rings[i].write_enable.next = push;
            self.rings[i].write_address.next = tail.get_bits::<3>(0);
            self.rings[i].write_data.next = reversed(byte);
            self.rings[i].read_address.next = cursor.get_bits::<3>(3) + i as u64;
            bytes = bytes | (bit_cast::<16, 8>(self.rings[i].read_data.val()) << (8 * i) as u64);
        }

        // The outcome of each move is ready before the move is known.
        let ahead = (bytes >> cursor.get_bits::<3>(0)).get_bits::<6>(0);
        let available = self.limit.q.val() - cursor;
        let there = match available.get_bits::<4>(3).any() {
            true => Bits::<6>::mask(),
            false => !(Bits::<6>::mask() << available.get_bits::<3>(0)),
        };
        let mut outcomes = [(cursor, Head::default()); 4];
        for taken in 0..4 {
            let head = Head {
                bits: ahead.get_bits::<3>(taken),
                present: there.get_bit(taken),
                all_present: there.get_bit(taken + 2),
                exhausted: self.input_ended.val() && !there.get_bit(taken),
            };
            outcomes[taken] = (cursor + taken as u64, head);
        }
        let (moved_cursor, head) = match (moves.rewind, moves.take_one) {
            (true, _) => (self.mark.q.val(), Head::default()),
            (false, true) => outcomes[1],
            (false, false) => outcomes[moves.take.index()],
        };
        self.cursor.d.next = moved_cursor;
        self.under_cursor.d.next = head;
        let is_taken = moves.take_one || moves.take.any();
        assert!(
            self.under_cursor.q.val().present || !is_taken,
            "there is no bit to take"
        );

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
        if moves.commit {
            self.mark.d.next = cursor;
        }
    }
}
