//! The encoder core.

use gatepress_hdl::prelude::*;
use gatepress_rtl::stream::{AxisIn, AxisOut, FrameOutput};

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Run {
    /// Zero until the frame's first byte.
    count: Bits<8>,
    byte: Bits<8>,
    /// The frame's last beat has been taken.
    is_last: Bit,
}

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
enum Step {
    Gather,
    SendCount,
    SendByte,
}

/// Gathers a run at one byte a cycle, then stops for two cycles to send its pair.
#[derive(LogicBlock)]
pub struct Encoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub m_axis: AxisOut<8, 1>,
    #[reset(Step::Gather)]
    step: DFF<Step>,
    #[reset]
    open: DFF<Run>,
    closed: DFF<Run>,
    port: FrameOutput<8, 1>,
    _max_run: u64,
}

impl Encoder {
    pub fn new(max_run: u8) -> Self {
        with_defaults!(Encoder {
            _max_run: max_run.into()
        })
    }
}

impl Logic for Encoder {
    #[hdl_gen]
    fn update(&mut self) {
        let (step, open, closed) = (self.step.q.val(), self.open.q.val(), self.closed.q.val());

        let is_ready = step == Step::Gather && !open.is_last;
        self.s_axis.tready.next = is_ready;
        if is_ready && self.s_axis.tvalid.val() {
            self.open.d.next.is_last = self.s_axis.tlast.val();
            if self.s_axis.tkeep.val().any() {
                let byte = self.s_axis.tdata.val();
                self.open.d.next.byte = byte;
                self.open.d.next.count = open.count + 1;
                if open.count.any() && (byte != open.byte || open.count == self._max_run) {
                    self.closed.d.next = open;
                    self.open.d.next.count = bits(1);
                    self.step.d.next = Step::SendCount;
                }
            }
        }

        match step {
            Step::Gather if open.is_last => {
                self.closed.d.next = open;
                self.open.d.next = Run::default();
                // An empty frame gives one beat that has no byte.
                self.step.d.next = if open.count.any() {
                    Step::SendCount
                } else {
                    Step::SendByte
                };
            }
            Step::SendCount if self.port.ready.val() => self.step.d.next = Step::SendByte,
            Step::SendByte if self.port.ready.val() => self.step.d.next = Step::Gather,
            _ => {}
        }

        self.port.valid.next = step != Step::Gather;
        self.port.data.next = if step == Step::SendCount {
            closed.count
        } else {
            closed.byte
        };
        self.port.keep.next = closed.count.any().into();
        self.port.last.next = step == Step::SendByte && closed.is_last;
        self.port.bad.next = false;
        self.m_axis.link(&mut self.port.m_axis);
    }
}
