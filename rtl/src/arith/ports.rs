//! Both ends of a core that takes one frame at a time, and starts afresh for each.

use crate::stream::{AxisIn, AxisOut, Beat, Inlet, Outlet, Sink, Source};
use gatepress_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Ports {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub m_axis: AxisOut<8, 1>,
    pub received: Source<Beat<8, 1>>,
    /// A beat offered during `restart` is dropped.
    pub to_send: Sink<Beat<8, 1>>,
    /// The reset of all that lies between the ports. It also follows each frame's last beat.
    pub restart: Signal<Out, Bit>,
    #[reset(true)]
    between_frames: DFF<Bit>,
    inlet: Inlet<8, 1>,
    outlet: Outlet<8, 1>,
}

impl Logic for Ports {
    #[hdl_gen]
    fn update(&mut self) {
        let between_frames = self.between_frames.q.val();
        self.s_axis.link(&mut self.inlet.s_axis);
        self.received.link(&mut self.inlet.output);
        self.to_send.link(&mut self.outlet.input);
        self.m_axis.link(&mut self.outlet.m_axis);

        let sending = self.to_send.valid.val() && !between_frames;
        self.outlet.input.valid.next = sending;
        self.between_frames.d.next =
            sending && self.outlet.input.ready.val() && self.to_send.data.val().last;
        self.inlet.open.next = between_frames;
        self.restart.next = self.rst.val() || between_frames;
    }
}
