//! Checks the header a byte at a time, and makes the context mask from its last two.
//!
//! ```text
//! s r a n k # 1 coding | contexts-log2 | order
//!     must be equal    |  mask = ones  | mask cut to 6 bits an order
//! ```

use super::window::{Progress, WindowStatus};
use crate::srank::options::{BITS_PER_ORDER, CONTEXTS_LOG2, Coding, Context, low_ones};
use gatepress_hdl::prelude::*;

const MAGIC_BYTES: usize = 8;

#[derive(LogicBlock)]
pub(super) struct HeaderCheck {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub in_header: Signal<In, Bit>,
    /// The last two bytes wait for this, which gives the cache its cycles to read the first line.
    pub tables_ready: Signal<In, Bit>,
    pub window: Signal<In, WindowStatus>,
    pub progress: Signal<Out, Progress>,
    pub context_mask: Signal<Out, Context>,
    index: DFF<Bits<4>>,
    // waive(toggle [..6]): every order and size keeps the newest byte's bits.
    mask: DFF<Context>,
    _magic: [Bits<8>; MAGIC_BYTES],
    _contexts_log2: usize,
}

impl HeaderCheck {
    pub fn new(coding: Coding, _contexts_log2: usize) -> Self {
        let _magic = coding.magic().map(u8::to_bits);
        with_defaults!(HeaderCheck {
            _magic,
            _contexts_log2
        })
    }
}

impl Logic for HeaderCheck {
    #[hdl_gen]
    fn update(&mut self) {
        let (field, index) = (self.window.val().byte(), self.index.q.val());
        let mut mask = self.mask.q.val() & low_ones(self._contexts_log2);
        // Every order has the newest byte's bits, and saying so keeps the mask out of the loop.
        self.context_mask.next = mask | low_ones(BITS_PER_ORDER);

        let (past_magic, is_complete) = (index.get_bit(3), index.get_bit(3) && index.get_bit(0));
        let mut is_right = !past_magic && field == self._magic[index.index() & (MAGIC_BYTES - 1)];
        for size in *CONTEXTS_LOG2.start()..=self._contexts_log2 {
            if past_magic && !is_complete && field.index() == size {
                is_right = true;
                mask = low_ones(size);
            }
        }
        // Order 4 is read as 3.
        for order in 1..=4_usize {
            if is_complete && field.index() == order {
                is_right = true;
                mask = mask & low_ones(BITS_PER_ORDER * order.min(3));
            }
        }
        let waits = past_magic && !self.tables_ready.val();
        self.progress.next = Progress {
            waits,
            is_complete,
            is_wrong: !is_right,
        };

        if self.rst.val() || !self.in_header.val() {
            self.index.d.next = bits(0);
        } else if self.window.val().is_ready && !waits {
            self.index.d.next = index + 1;
            self.mask.d.next = mask;
        }
    }
}
