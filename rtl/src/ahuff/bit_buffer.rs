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
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(crate) struct BitBuffer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// The frame ends with a 1 bit and zeros, which are not data. Any byte may turn out to be the last,
    /// so the newest byte's bits are held back from its final 1 on.
    pub has_stop_bit: Signal<In, Bit>,
    /// No byte has come yet, or the newest is zero.
    pub stop_bit_missing: Signal<Out, Bit>,
    pub byte: Signal<In, Bits<8>>,
    pub byte_valid: Signal<In, Bit>,
    pub byte_ready: Signal<Out, Bit>,
    pub next_bit: Signal<Out, Bit>,
    pub has_bit: Signal<Out, Bit>,
    /// Moves past `next_bit`. Only with `has_bit`.
    pub take: Signal<In, Bit>,
    /// The bits taken before this cycle are gone for good.
    pub commit: Signal<In, Bit>,
    /// Returns to the last commit.
    pub rewind: Signal<In, Bit>,
    push: Signal<Local, Bit>,
    /// The bits of `byte` that are known to be data.
    data_bits: Signal<Local, Bits<7>>,
    // These count round the ring twice, to tell full from empty.
    tail: DFF<Bits<4>>,
    limit: DFF<Bits<7>>,
    cursor: DFF<Bits<7>>,
    mark: DFF<Bits<7>>,
    newest_is_zero: DFF<Bit>,
    ring: LutRam<Bits<8>, 3>,
}

impl Logic for BitBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, tail, limit, cursor, mark, newest_is_zero);
        self.byte_ready.next = (self.tail.q.val() ^ self.mark.q.val().get_bits::<4>(3)) != 8;
        self.push.next = self.byte_valid.val() & self.byte_ready.val();
        self.stop_bit_missing.next = self.newest_is_zero.q.val();

        self.ring.clk.next = self.clk.val();
        self.ring.write_enable.next = self.push.val();
        self.ring.write_address.next = self.tail.q.val().get_bits::<3>(0);
        self.ring.write_data.next = self.byte.val();
        self.ring.read_address.next = self.cursor.q.val().get_bits::<3>(3);
        self.next_bit.next =
            (self.ring.read_data.val() << self.cursor.q.val().get_bits::<3>(0)).get_bit(7);
        self.has_bit.next = self.cursor.q.val() != self.limit.q.val();

        self.data_bits.next = 0.into();
        for i in 1..8 {
            if self.byte.val().get_bit(7 - i) {
                self.data_bits.next = i.to_bits();
            }
        }
        if self.push.val() {
            self.tail.d.next = self.tail.q.val() + 1;
            self.newest_is_zero.d.next = !self.byte.val().any();
            if self.has_stop_bit.val() {
                self.limit.d.next =
                    (bit_cast::<7, 4>(self.tail.q.val()) << 3) | self.data_bits.val();
            } else {
                self.limit.d.next = bit_cast::<7, 4>(self.tail.q.val() + 1) << 3;
            }
        }
        if self.rewind.val() {
            self.cursor.d.next = self.mark.q.val();
        } else if self.take.val() {
            self.cursor.d.next = self.cursor.q.val() + 1;
        }
        if self.commit.val() {
            self.mark.d.next = self.cursor.q.val();
        }
        if self.rst.val() {
            self.tail.d.next = 0.into();
            self.limit.d.next = 0.into();
            self.cursor.d.next = 0.into();
            self.mark.d.next = 0.into();
            self.newest_is_zero.d.next = true;
        }
    }
}
