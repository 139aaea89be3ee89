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

use super::tree::CodeBit;
use crate::stream::Source;
use crate::words::{reversed, shifted_in};
use gatepress_hdl::prelude::*;

/// Seven earlier bits and a code. A code has at most 34 bits, since a 35th needs a total weight of the
/// 37th Fibonacci number, which is past the frame limit.
const QUEUE_BITS: usize = 7 + 34;

#[derive(LogicBlock, Default)]
pub(super) struct Packer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub code: Signal<In, CodeBit>,
    /// Less than a byte is left, so a code may begin in the next cycle.
    pub drained: Signal<Out, Bit>,
    /// Once drained, its data is the byte that would end the file.
    pub output: Source<Bits<8>>,
    /// The first bit to leave is the lowest.
    queue: DFF<Bits<QUEUE_BITS>>,
    #[reset]
    queued: DFF<Bits<6>>,
    /// Marks the bits of earlier codes.
    earlier: DFF<Bits<8>>,
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        let (code, earlier) = (self.code.val(), self.earlier.q.val());
        let (queue, queued) = (self.queue.q.val(), self.queued.q.val());
        let has_byte = queued.get_bits::<3>(3).any();
        let through_entry = shifted_in(earlier, true);
        let entry = through_entry & !earlier;
        let front = queue.get_bits::<8>(0);
        let stopped = (front & earlier) | entry;
        self.drained.next = !code.valid && !has_byte;
        self.output.valid.next = !code.valid && has_byte;
        self.output.data.next = reversed(if has_byte { front } else { stopped });

        if code.valid {
            let settled = if code.bit { stopped } else { front & earlier };
            let pushed_back = (queue << 1) & !bit_cast::<QUEUE_BITS, 8>(through_entry);
            self.queue.d.next = pushed_back | bit_cast::<QUEUE_BITS, 8>(settled);
            self.queued.d.next = queued + 1;
        } else {
            self.earlier.d.next = !(bits::<8>(0xff) << queued.get_bits::<3>(0));
            if has_byte && self.output.ready.val() {
                self.queue.d.next = queue >> 8;
                self.queued.d.next = queued - 8;
            }
        }
    }
}
