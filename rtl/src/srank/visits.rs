//! Remembers which lines this frame has used, so that no line ever needs clearing.
//!
//! ```text
//! coming --row--> [map] --> [column] --> is_new
//!                   ^----------'  marked
//! ```
//!
//! A line that is new stands for a fresh one, whatever its memory holds. The map has a bit for each
//! line and a tag for each row of `W`, which takes far less memory than a tag on every line.

use super::options::Context;
use crate::memory::{Latency, Scrub, Scrubber, Table, write_if};
use gatepress_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Visit {
    pub advance: Bit,
    /// Any line in the row that `line` will be in, after the map's latency.
    pub coming: Context,
    pub line: Context,
    /// `line` is used in this step.
    pub marks: Bit,
}

#[derive(LogicBlock)]
pub(super) struct Visits<const W: usize> {
    pub clk: Signal<In, Clock>,
    pub scrub: Signal<In, Scrub>,
    pub visit: Signal<In, Visit>,
    pub is_new: Signal<Out, Bit>,
    map: Table<W, 18>,
}

impl<const W: usize> Visits<W> {
    pub const COLUMN_BITS: usize = W.ilog2() as usize;

    pub fn new(lines_log2: usize, latency: Latency, scrubber: &Scrubber) -> Self {
        let map = Table::zeros(lines_log2 - Self::COLUMN_BITS, latency, scrubber);
        with_defaults!(Visits { map })
    }
}

impl<const W: usize> Logic for Visits<W> {
    #[hdl_gen]
    fn update(&mut self) {
        let (visit, row) = (self.visit.val(), self.map.word.val());
        let column = visit.line.get_bits::<6>(0) & (W as u64 - 1);
        self.is_new.next = !row.get_bit(column.index());
        self.map.scrub.next = self.scrub.val();
        self.map.advance.next = visit.advance;
        self.map.read_address.next = visit.coming >> Self::COLUMN_BITS as u64;
        let marked = row | (bits::<W>(1) << column);
        self.map.write.next = write_if(visit.marks, visit.line >> Self::COLUMN_BITS as u64, marked);
    }
}
