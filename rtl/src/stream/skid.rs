//! Cuts every combinational path between the two sides of a stream, at one beat a cycle.
//!
//! ```text
//! in ---+--------------> [held] --> out
//!       '--> [spare] ------^
//! ```
//!
//! `in_ready` is a register, so it falls one cycle after the output stalls; the spare slot catches
//! the beat that arrives in that cycle. One cycle of latency, two registers a payload bit.

use rust_hdl::prelude::*;

/// The handshake half of a skid buffer. It steers any number of [`SkidLane`]s.
#[derive(LogicBlock, Default)]
pub(super) struct SkidControl {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub in_valid: Signal<In, Bit>,
    /// The spare slot is empty.
    pub in_ready: Signal<Out, Bit>,
    pub out_valid: Signal<Out, Bit>,
    pub out_ready: Signal<In, Bit>,
    /// The output slot takes a new beat, or empties, at this edge.
    pub advance: Signal<Out, Bit>,
    held_full: DFF<Bit>,
    spare_empty: DFF<Bit>,
}

impl Logic for SkidControl {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, held_full, spare_empty);
        self.in_ready.next = self.spare_empty.q.val();
        self.out_valid.next = self.held_full.q.val();
        self.advance.next = self.out_ready.val() | !self.held_full.q.val();
        if self.advance.val() {
            self.held_full.d.next = self.in_valid.val() | !self.spare_empty.q.val();
            self.spare_empty.d.next = true;
        } else if self.in_valid.val() {
            self.spare_empty.d.next = false;
        }
        if self.rst.val() {
            self.held_full.d.next = false;
            self.spare_empty.d.next = true;
        }
    }
}

/// The two slots of one payload field.
#[derive(LogicBlock, Default)]
pub(super) struct SkidLane<T: Synth> {
    pub clk: Signal<In, Clock>,
    pub spare_empty: Signal<In, Bit>,
    pub advance: Signal<In, Bit>,
    pub in_data: Signal<In, T>,
    pub out_data: Signal<Out, T>,
    held: DFF<T>,
    spare: DFF<T>,
}

impl<T: Synth> Logic for SkidLane<T> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, held, spare);
        self.out_data.next = self.held.q.val();
        if self.spare_empty.val() {
            self.spare.d.next = self.in_data.val();
        }
        if self.advance.val() {
            self.held.d.next = self.spare.q.val();
            if self.spare_empty.val() {
                self.held.d.next = self.in_data.val();
            }
        }
    }
}

/// A two-beat buffer whose outputs are all registers.
#[derive(LogicBlock, Default)]
pub struct Skid<T: Synth> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub in_data: Signal<In, T>,
    pub in_valid: Signal<In, Bit>,
    pub in_ready: Signal<Out, Bit>,
    pub out_data: Signal<Out, T>,
    pub out_valid: Signal<Out, Bit>,
    pub out_ready: Signal<In, Bit>,
    control: SkidControl,
    lane: SkidLane<T>,
}

impl<T: Synth> Logic for Skid<T> {
    #[hdl_gen]
    fn update(&mut self) {
        self.control.clk.next = self.clk.val();
        self.control.rst.next = self.rst.val();
        self.control.in_valid.next = self.in_valid.val();
        self.control.out_ready.next = self.out_ready.val();
        self.in_ready.next = self.control.in_ready.val();
        self.out_valid.next = self.control.out_valid.val();

        self.lane.clk.next = self.clk.val();
        self.lane.spare_empty.next = self.control.in_ready.val();
        self.lane.advance.next = self.control.advance.val();
        self.lane.in_data.next = self.in_data.val();
        self.out_data.next = self.lane.out_data.val();
    }
}
