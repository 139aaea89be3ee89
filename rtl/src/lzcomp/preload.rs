//! Counts out the bytes that every block's history starts with, one a cycle.
//!
//! ```text
//! (0,0) (0,1) .. (0,95) (1,0) .. (31,95)   0 0 0 0  1 1 1 1 .. 255 255 255 255
//! ```

use gatepress_hdl::prelude::*;

const COLUMNS: u64 = 96;
pub(super) const PRELOADED_BYTES: u64 = 2 * 32 * COLUMNS + 4 * 256;

#[derive(LogicBlock, Default)]
pub(super) struct Preload {
    pub clk: Signal<In, Clock>,
    /// Starts the sequence, in the next cycle.
    pub rst: Signal<In, Bit>,
    pub byte: Signal<Out, Bits<8>>,
    pub byte_valid: Signal<Out, Bit>,
    #[reset(true)]
    active: DFF<Bit>,
    /// The first byte of a pair; 32 once the pairs are over.
    #[reset]
    row: DFF<Bits<6>>,
    #[reset]
    column: DFF<Bits<8>>,
    #[reset]
    beat: DFF<Bits<2>>,
}

impl Logic for Preload {
    #[hdl_gen]
    fn update(&mut self) {
        self.byte_valid.next = self.active.q.val();
        self.byte.next = self.column.q.val();
        if self.active.q.val() {
            self.beat.d.next = self.beat.q.val() + 1;
            if self.row.q.val().get_bit(5) {
                if self.beat.q.val().all() {
                    self.column.d.next = self.column.q.val() + 1;
                    self.active.d.next = !self.column.q.val().all();
                }
            } else if !self.beat.q.val().get_bit(0) {
                self.byte.next = bit_cast::<8, 6>(self.row.q.val());
            } else if self.column.q.val() == COLUMNS - 1 {
                self.column.d.next = 0.into();
                self.row.d.next = self.row.q.val() + 1;
            } else {
                self.column.d.next = self.column.q.val() + 1;
            }
        }
    }
}
