//! A core of any type, as a stage between two packed streams.

use super::resize::{Narrower, Widener};
use super::wiring::{Part, part};
use super::word::{Word, keep_of, length_of};
use crate::stream::erased::Erased;
use crate::stream::ports::{Sink, Source};
use crate::stream::socket::Socket;
use gatepress_hdl::prelude::*;

/// One of the cores in a [`Shaped`](super::Shaped), from
/// [`Design::into_lane`](crate::stream::Design::into_lane).
pub struct Lane {
    /// In the order of the stream, each with its name.
    pub(super) parts: Vec<(&'static str, Box<dyn Part>)>,
    /// The bytes in a word of the first part and of the last. Both are powers of two.
    pub(super) word_bytes: (usize, usize),
}

impl Lane {
    pub(in crate::stream) fn new<
        const IW: usize,
        const IK: usize,
        const OW: usize,
        const OK: usize,
    >(
        core: Erased<IW, IK, OW, OK>,
    ) -> Self {
        assert!(IK.max(OK) <= 64, "a beat has at most 64 bytes");
        let mut lane = Self {
            parts: vec![("lane", Box::new(Plug::new(core)))],
            word_bytes: (IK, OK),
        };
        // A byte is the one width that divides any other.
        if const { !IK.is_power_of_two() } {
            lane.parts
                .insert(0, ("from_bytes", Box::new(Widener::<8, IW>::default())));
            lane.word_bytes.0 = 1;
        }
        if const { !OK.is_power_of_two() } {
            lane.parts
                .push(("to_bytes", Box::new(Narrower::<OW, 8>::default())));
            lane.word_bytes.1 = 1;
        }
        lane
    }
}

#[derive(LogicBlock)]
struct Plug<const IW: usize, const IK: usize, const OW: usize, const OK: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<Word<IW>>,
    pub output: Source<Word<OW>>,
    socket: Socket<IW, IK, OW, OK>,
}

impl<const IW: usize, const IK: usize, const OW: usize, const OK: usize> Plug<IW, IK, OW, OK> {
    fn new(core: Erased<IW, IK, OW, OK>) -> Self {
        let socket = Socket::new(core);
        with_defaults!(Plug { socket })
    }
}

impl<const IW: usize, const IK: usize, const OW: usize, const OK: usize> Logic
    for Plug<IW, IK, OW, OK>
{
    #[hdl_gen]
    fn update(&mut self) {
        let word = self.input.data.val();
        self.socket.s_axis.tdata.next = word.data;
        self.socket.s_axis.tkeep.next = keep_of::<IK>(word.length);
        self.socket.s_axis.tlast.next = word.last;
        self.socket.s_axis.tvalid.next = self.input.valid.val();
        self.input.ready.next = self.socket.s_axis.tready.val();

        self.output.data.next = Word {
            data: self.socket.m_axis.tdata.val(),
            length: length_of(self.socket.m_axis.tkeep.val()),
            last: self.socket.m_axis.tlast.val(),
            bad: self.socket.m_axis.tuser.val(),
        };
        self.output.valid.next = self.socket.m_axis.tvalid.val();
        self.socket.m_axis.tready.next = self.output.ready.val();
    }
}

part!(
    [const IW: usize, const IK: usize, const OW: usize, const OK: usize]
    Plug<IW, IK, OW, OK>: input, output
);
