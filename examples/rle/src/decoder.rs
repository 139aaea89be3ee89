//! The decoder core.

use gatepress_hdl::prelude::*;
use gatepress_rtl::stream::{AxisIn, AxisOut, FrameOutput};

/// All that the core knows of the frame, which starts as the default.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Frame {
    /// The byte being repeated, and how many more times.
    byte: Bits<8>,
    left: Bits<8>,
    /// The next pair's count.
    count: Bits<8>,
    has_count: Bit,
    /// The last beat has been taken.
    has_ended: Bit,
    is_bad: Bit,
}

/// Repeats a byte once a cycle. It holds back the last of a run until it knows what follows, so that
/// a frame ends on its last byte.
#[derive(LogicBlock, Default)]
pub struct Decoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub m_axis: AxisOut<8, 1>,
    #[reset]
    frame: DFF<Frame>,
    port: FrameOutput<8, 1>,
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        let frame = self.frame.q.val();

        let has_beat = frame.left > 1 || (frame.left == 1 && frame.has_count) || frame.has_ended;
        let is_last = frame.has_ended && frame.left <= 1;
        let sends = has_beat && self.port.ready.val();
        self.port.valid.next = has_beat;
        self.port.data.next = frame.byte;
        self.port.keep.next = frame.left.any().into();
        self.port.last.next = is_last;
        self.port.bad.next = frame.is_bad || frame.has_count;
        self.m_axis.link(&mut self.port.m_axis);
        if sends {
            self.frame.d.next.left = frame.left - 1;
        }

        let is_ready = !frame.has_ended && (!frame.has_count || frame.left == 0);
        self.s_axis.tready.next = is_ready;
        if is_ready && self.s_axis.tvalid.val() {
            self.frame.d.next.has_ended = self.s_axis.tlast.val();
            // The rest of a bad frame is dropped.
            if self.s_axis.tkeep.val().any() && !frame.is_bad {
                let data = self.s_axis.tdata.val();
                self.frame.d.next.has_count = !frame.has_count;
                if frame.has_count {
                    self.frame.d.next.byte = data;
                    self.frame.d.next.left = frame.count;
                } else {
                    self.frame.d.next.count = data;
                    self.frame.d.next.is_bad = !data.any();
                }
            }
        }

        if sends && is_last {
            self.frame.d.next = Frame::default();
        }
    }
}
