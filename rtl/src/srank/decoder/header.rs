//! Checks the header a byte at a time, and makes the context mask from its last two.
//!
//! ```text
//! s r a n k # 1 coding | contexts-log2 | order
//!     must be equal    |  mask = ones  | mask cut to 6 bits an order
//! ```

use super::sequencer::Progress;
use crate::srank::options::{CONTEXTS_LOG2, Coding, Context, byte_constants, low_ones};
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct HeaderCheck {
    pub clk: Signal<In, Clock>,
    pub clearing: Signal<In, Bit>,
    /// `field` is the header's next byte.
    pub feed: Signal<In, Bit>,
    pub field: Signal<In, Bits<8>>,
    pub progress: Signal<Out, Progress>,
    /// Also the last line that the frame can have changed.
    pub context_mask: Signal<Out, Context>,
    is_right: Signal<Local, Bit>,
    next_mask: Signal<Local, Context>,
    index: DFF<Bits<4>>,
    mask: DFF<Context>,
    magic: Vec<Constant<Bits<8>>>,
    /// The table sizes that fit, and their masks.
    sizes: Vec<Constant<Bits<8>>>,
    size_masks: Vec<Constant<Context>>,
    widest_mask: Constant<Context>,
}

impl HeaderCheck {
    pub fn new(coding: Coding, contexts_log2: usize) -> Self {
        let sizes = *CONTEXTS_LOG2.start()..=contexts_log2;
        with_defaults! {
            magic: byte_constants(coding.magic()),
            sizes: byte_constants(sizes.clone().map(|size| size as u8)),
            size_masks: sizes.map(low_ones).collect(),
            widest_mask: low_ones(contexts_log2);
            clk, clearing, feed, field, progress, context_mask, is_right, next_mask, index, mask,
        }
    }
}

impl Logic for HeaderCheck {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, index, mask);
        // Every order has the newest byte's 6 bits, and saying so keeps the mask out of the loop.
        self.context_mask.next = (self.mask.q.val() & self.widest_mask.val()) | 0x3f;

        self.is_right.next = false;
        self.next_mask.next = self.mask.q.val();
        if !self.index.q.val().get_bit(3) {
            for i in 0..self.magic.len() {
                if self.index.q.val().get_bits::<3>(0).index() == i {
                    self.is_right.next = self.field.val() == self.magic[i].val();
                }
            }
        } else if !self.index.q.val().get_bit(0) {
            for i in 0..self.sizes.len() {
                if self.field.val() == self.sizes[i].val() {
                    self.is_right.next = true;
                    self.next_mask.next = self.size_masks[i].val();
                }
            }
        } else if self.field.val() == 1 {
            self.is_right.next = true;
            self.next_mask.next = 0x3f.into();
        } else if self.field.val() == 2 {
            self.is_right.next = true;
            self.next_mask.next = self.mask.q.val() & 0xfff;
        } else {
            self.is_right.next = (self.field.val() == 3) | (self.field.val() == 4);
        }
        self.progress.next.is_wrong = !self.is_right.val();
        self.progress.next.is_complete = self.index.q.val() == 9;

        if self.feed.val() {
            self.index.d.next = self.index.q.val() + 1;
            self.mask.d.next = self.next_mask.val();
        }
        if self.clearing.val() {
            self.index.d.next = 0.into();
            self.mask.d.next = 0.into();
        }
    }
}
