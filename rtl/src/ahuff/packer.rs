//! Turns codes into bytes, most significant bit first.
//!
//! ```text
//! code --shift--> [ this code | up to 8 earlier bits ] --> byte
//! ```
//!
//! A cycle for each code, and one for each byte. A byte leaves only once a bit follows it, so the last
//! one is still here when the frame ends.

use super::code::{CODE_BITS, Code};
use crate::stream::{Sink, Source};
use crate::words::reversed;
use gatepress_hdl::prelude::*;

const QUEUE_BITS: usize = 8 + CODE_BITS;

#[derive(LogicBlock, Default)]
pub(crate) struct Packer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<Code>,
    /// Once drained, its data is the bits that are left, and then zeros.
    pub output: Source<Bits<8>>,
    /// At most a byte is left.
    pub drained: Signal<Out, Bit>,
    /// The first bit to leave is the lowest.
    #[reset]
    queue: DFF<Bits<QUEUE_BITS>>,
    #[reset]
    queued: DFF<Bits<6>>,
    #[reset]
    has_byte: DFF<Bit>,
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        let (code, has_byte) = (self.input.data.val(), self.has_byte.q.val());
        let (queue, queued) = (self.queue.q.val(), self.queued.q.val());
        self.input.ready.next = !has_byte;
        self.drained.next = !has_byte;
        self.output.valid.next = has_byte;
        self.output.data.next = reversed(queue.get_bits::<8>(0));

        if has_byte && self.output.ready.val() {
            self.queue.d.next = queue >> 8;
            self.queued.d.next = queued - 8;
            self.has_byte.d.next = queued > 16;
        } else if !has_byte && self.input.valid.val() {
            let aligned = bit_cast::<QUEUE_BITS, CODE_BITS>(code.bits) << queued.get_bits::<4>(0);
            self.queue.d.next = aligned | (queue & 0xff);
            self.queued.d.next = queued + code.length;
            self.has_byte.d.next = queued + code.length > 8;
        }
    }
}
