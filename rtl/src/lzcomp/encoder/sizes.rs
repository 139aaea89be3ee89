//! What the encoder's options come to.

use gatepress_hdl::prelude::*;

pub(super) const COUNT_BITS: usize = 24;
/// A place in a block, or a count of its bytes.
pub(super) type Count = Bits<COUNT_BITS>;

/// Smaller copy limits act as this.
const LEAST_COPY_LIMIT: u32 = 7232;

#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub window_log2: usize,
    /// How far back a copy may start, where that is less than the window.
    pub copy_limit: Option<u64>,
}

impl Sizes {
    pub fn new(window_log2: u32, copy_limit: Option<u32>) -> Self {
        let copy_limit = copy_limit.map(|limit| u64::from(limit.max(LEAST_COPY_LIMIT)));
        Self {
            window_log2: window_log2 as usize,
            copy_limit: copy_limit.filter(|&limit| limit < 1 << window_log2),
        }
    }

    /// The bits that a place can have. Synthesis drops the others from whatever is masked with it.
    pub fn place_mask(self) -> Count {
        bits((1 << self.window_log2) - 1)
    }

    pub fn longest_frame(self) -> u64 {
        (1 << self.window_log2).min((1 << COUNT_BITS) - 1)
    }
}
