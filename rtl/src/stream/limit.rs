//! Bounds the frames that a core gives, since a few damaged bytes can stand for gigabytes.
//!
//! ```text
//! s_axis --[one frame]--> [core] --[count]--> m_axis
//!                           ^--rst--'
//!
//! Pass --last beat-------------------------------------> Ended --> Pass
//!   '---a byte too many--> Drop -----------> Close ------^
//!                          (rest of input)   (empty beat with tuser)
//! ```
//!
//! A reset is the one way to stop any core at once. It must lose no other frame, so a frame enters only
//! when the one before has left. No beat passes through a register here.

use super::erased::Erased;
use super::socket::Socket;
use super::{AxisIn, AxisOut};
use gatepress_hdl::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Phase {
    Pass,
    Drop,
    Close,
    Ended,
}

/// A core whose frames are bad past a length. It gives no byte past that length.
///
/// `IW` and `IK` are the input's bits and bytes, `OW` and `OK` the output's.
#[derive(LogicBlock)]
pub(super) struct FrameLimit<const IW: usize, const IK: usize, const OW: usize, const OK: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<IW, IK>,
    pub m_axis: AxisOut<OW, OK>,
    phase: DFF<Phase>,
    input_ended: DFF<Bit>,
    beats: DFF<Bits<32>>,
    /// The frame has no room for another full beat.
    at_limit: DFF<Bit>,
    socket: Socket<IW, IK, OW, OK>,
    _full_beats: u64,
    _spare_bytes: usize,
}

impl<const IW: usize, const IK: usize, const OW: usize, const OK: usize>
    FrameLimit<IW, IK, OW, OK>
{
    pub fn new(bytes: u32, core: Erased<IW, IK, OW, OK>) -> Self {
        with_defaults!(FrameLimit {
            socket: Socket::new(core),
            _full_beats: u64::from(bytes) / OK as u64,
            _spare_bytes: bytes as usize % OK,
        })
    }
}

impl<const IW: usize, const IK: usize, const OW: usize, const OK: usize> Logic
    for FrameLimit<IW, IK, OW, OK>
{
    #[hdl_gen]
    fn update(&mut self) {
        let (phase, input_ended) = (self.phase.q.val(), self.input_ended.q.val());
        let (dropping, closing) = (phase == Phase::Drop, phase == Phase::Close);
        self.socket.rst.next = self.rst.val() || dropping;

        let has_room = !input_ended && (dropping || self.socket.s_axis.tready.val());
        self.s_axis.link(&mut self.socket.s_axis);
        self.s_axis.tready.next = has_room;
        self.socket.s_axis.tvalid.next = self.s_axis.tvalid.val() && !input_ended;
        if self.s_axis.tvalid.val() && has_room && self.s_axis.tlast.val() {
            self.input_ended.d.next = true;
        }

        let offered = self.socket.m_axis.tvalid.val() && !dropping;
        let too_long =
            self.at_limit.q.val() && self.socket.m_axis.tkeep.val().get_bit(self._spare_bytes);
        self.m_axis.link(&mut self.socket.m_axis);
        self.m_axis.tvalid.next = closing || (offered && !too_long);
        if closing {
            self.m_axis.tdata.next = 0.into();
            self.m_axis.tkeep.next = 0.into();
            self.m_axis.tlast.next = true;
            self.m_axis.tuser.next = true;
        }

        let taken = offered && self.m_axis.tready.val();
        if taken {
            // The mask lets synthesis drop the bits that the count never reaches.
            let mask = self._full_beats.next_power_of_two() - 1;
            self.beats.d.next = (self.beats.q.val() + 1) & mask;
            self.at_limit.d.next |= self.beats.q.val() == self._full_beats.saturating_sub(1);
        }
        match phase {
            Phase::Pass if offered && too_long => self.phase.d.next = Phase::Drop,
            Phase::Pass if taken && self.socket.m_axis.tlast.val() => {
                self.phase.d.next = Phase::Ended
            }
            Phase::Drop if input_ended => self.phase.d.next = Phase::Close,
            Phase::Close if self.m_axis.tready.val() => self.phase.d.next = Phase::Ended,
            _ => {}
        }
        if self.rst.val() || (phase == Phase::Ended && input_ended) {
            self.phase.d.next = Phase::Pass;
            self.input_ended.d.next = false;
            self.beats.d.next = 0.into();
            self.at_limit.d.next = self._full_beats == 0;
        }
    }
}
