//! Holds back one byte, so that the last byte of a frame carries `tlast` and the verdict.
//!
//! ```text
//! symbol --> [held] --> [port] --> m_axis
//! ```
//!
//! Only a frame with no bytes ends in an empty beat.

use crate::stream::{AxisOut, FrameOutput};
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Outlet {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub valid: Signal<In, Bit>,
    pub symbol: Signal<In, Bits<8>>,
    /// A register.
    pub ready: Signal<Out, Bit>,
    /// No byte follows the one on offer, if any. It stays high until `finished`.
    pub finish: Signal<In, Bit>,
    pub bad: Signal<In, Bit>,
    pub finished: Signal<Out, Bit>,
    pub m_axis: AxisOut<8, 1>,
    is_last: Signal<Local, Bit>,
    has_held: DFF<Bit>,
    held: DFF<Bits<8>>,
    port: FrameOutput<8, 1>,
}

impl Logic for Outlet {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, has_held, held);
        self.is_last.next = self.finish.val() & !self.valid.val();
        self.ready.next = self.port.ready.val();
        self.finished.next = self.is_last.val() & self.port.ready.val();

        AxisOut::<8, 1>::link(&mut self.m_axis, &mut self.port.m_axis);
        self.port.clk.next = self.clk.val();
        self.port.rst.next = self.rst.val();
        self.port.valid.next = self.is_last.val() | (self.valid.val() & self.has_held.q.val());
        self.port.data.next = self.held.q.val();
        self.port.keep.next = self.has_held.q.val().into();
        self.port.last.next = self.is_last.val();
        self.port.bad.next = self.bad.val();

        if self.valid.val() & self.port.ready.val() {
            self.has_held.d.next = true;
            self.held.d.next = self.symbol.val();
        }
        if self.rst.val() | self.finished.val() {
            self.has_held.d.next = false;
            self.held.d.next = 0.into();
        }
    }
}
