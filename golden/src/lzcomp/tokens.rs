//! Describes a block's parts as tokens, in the same words for both directions.

use super::item::Item;
use crate::trace::Tracer;

pub(super) struct Tokens<T> {
    tracer: T,
    bits: u64,
    plain_bytes: u64,
}

impl<T: Tracer> Tokens<T> {
    /// Reports the header, which ends at bit `end`.
    pub fn after_header(mut tracer: T, end: u64, has_runs: bool, length: u32) -> Self {
        let pass = if has_runs { "after the" } else { "with no" };
        let meaning = format_args!("the header: {length} bytes {pass} run-length pass");
        tracer.token(0..end, 0..0, meaning);
        Self {
            tracer,
            bits: end,
            plain_bytes: 0,
        }
    }

    /// Reports an item that ends at bit `end` and yields `count` bytes once runs are expanded.
    #[inline]
    pub fn item(&mut self, item: Item, end: u64, count: u64) {
        if T::ON {
            let at = self.plain_bytes;
            let meaning = format_args!("plain byte {at}, {item}");
            self.tracer.token(self.bits..end, at..at + count, meaning);
            (self.bits, self.plain_bytes) = (end, at + count);
        }
    }

    pub fn padding(mut self) {
        let (bits, at) = (self.bits..self.bits.next_multiple_of(8), self.plain_bytes);
        self.tracer.token(bits, at..at, "padding");
    }
}
