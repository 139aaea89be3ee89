//! Turns codes, which the tree gives last bit first, into bytes.
//!
//! ```text
//!             code bit --.
//! [ this code, so far  <-+ | 0 to 7 earlier bits ] --> byte
//! ```
//!
//! Each bit enters just behind the bits of earlier codes and pushes the rest of its own code back. That
//! reverses the code and aligns it with no shifter. Whole bytes leave between codes, where the tree has
//! two spare cycles anyway.

use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Packer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub code_bit: Signal<In, Bit>,
    pub code_valid: Signal<In, Bit>,
    /// Less than a byte is left, so a code may begin in the next cycle.
    pub drained: Signal<Out, Bit>,
    /// The next byte or, once drained, the byte that would end the file.
    pub byte: Signal<Out, Bits<8>>,
    pub byte_valid: Signal<Out, Bit>,
    pub byte_ready: Signal<In, Bit>,
    has_byte: Signal<Local, Bit>,
    /// `earlier`, and the place where a bit enters.
    through_entry: Signal<Local, Bits<8>>,
    entry: Signal<Local, Bits<8>>,
    front: Signal<Local, Bits<8>>,
    /// The first bit to leave is the lowest. A code has at most 34 bits, since a 35th needs a total
    /// weight of the 37th Fibonacci number, which is past the frame limit.
    queue: DFF<Bits<41>>,
    queued: DFF<Bits<6>>,
    /// Marks the bits of earlier codes.
    earlier: DFF<Bits<8>>,
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, queue, queued, earlier);
        self.has_byte.next = self.queued.q.val().get_bits::<3>(3).any();
        self.drained.next = !self.code_valid.val() & !self.has_byte.val();
        self.byte_valid.next = !self.code_valid.val() & self.has_byte.val();
        self.through_entry.next = (self.earlier.q.val() << 1) | 1;
        self.entry.next = self.through_entry.val() & !self.earlier.q.val();

        self.front.next = self.queue.q.val().get_bits::<8>(0);
        if !self.has_byte.val() {
            self.front.next = (self.front.val() & self.earlier.q.val()) | self.entry.val();
        }
        self.byte.next = 0.into();
        for i in 0..8 {
            self.byte.next = self
                .byte
                .val()
                .replace_bit(7 - i, self.front.val().get_bit(i));
        }

        if self.code_valid.val() {
            if !self.code_bit.val() {
                self.entry.next = 0.into();
            }
            self.queue.d.next = (self.queue.q.val() & bit_cast::<41, 8>(self.earlier.q.val()))
                | bit_cast::<41, 8>(self.entry.val())
                | ((self.queue.q.val() << 1) & !bit_cast::<41, 8>(self.through_entry.val()));
            self.queued.d.next = self.queued.q.val() + 1;
        } else {
            self.earlier.d.next = !(bits::<8>(0xff) << self.queued.q.val().get_bits::<3>(0));
            if self.has_byte.val() & self.byte_ready.val() {
                self.queue.d.next = self.queue.q.val() >> 8;
                self.queued.d.next = self.queued.q.val() - 8;
            }
        }
        if self.rst.val() {
            self.queued.d.next = 0.into();
        }
    }
}
