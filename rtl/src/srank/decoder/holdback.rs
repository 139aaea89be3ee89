//! Holds back one byte, so that the last byte of a frame carries `tlast` and the verdict.
//!
//! ```text
//! input --> [held] --> [port] --> m_axis
//! ```
//!
//! Only a frame with no bytes ends in an empty beat.

use crate::stream::{AxisOut, Beat, Outlet, Sink};
use gatepress_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Holdback {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// `ready` is a register.
    pub input: Sink<Bits<8>>,
    /// No byte follows. It stays high until `finished`.
    pub finish: Signal<In, Bit>,
    pub bad: Signal<In, Bit>,
    pub finished: Signal<Out, Bit>,
    pub m_axis: AxisOut<8, 1>,
    held: DFF<Beat<8, 1>>,
    port: Outlet<8, 1>,
}

impl Logic for Holdback {
    #[hdl_gen]
    fn update(&mut self) {
        let (valid, ready) = (self.input.valid.val(), self.port.input.ready.val());
        let (held, last, bad) = (self.held.q.val(), self.finish.val(), self.bad.val());
        assert!(!(valid && last), "a byte follows the verdict");
        self.input.ready.next = ready;
        self.finished.next = last && ready;
        self.port.input.valid.next = last || (valid && held.keep.any());
        self.port.input.data.next = Beat { last, bad, ..held };
        self.m_axis.link(&mut self.port.m_axis);

        if self.rst.val() || (last && ready) {
            self.held.d.next = Beat::default();
        } else if valid && ready {
            self.held.d.next.data = self.input.data.val();
            self.held.d.next.keep = bits(1);
        }
    }
}
