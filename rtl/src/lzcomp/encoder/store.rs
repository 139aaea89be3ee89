//! Holds each frame until its length is known, since a block opens with that.
//!
//! ```text
//! s_axis --> [inlet] --+--> [queue of a whole window] --> bytes
//!                      '--> [count] --> [two frames] ---> frames
//! ```
//!
//! A frame shows once all its bytes are queued. The next ones take the room that it leaves.

use super::sizes::{COUNT_BITS, Count, Sizes};
use crate::stream::{AxisIn, Buffer, Inlet, Queue, Source};
use gatepress_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Frame {
    /// Its bytes in the queue.
    pub length: Count,
    /// It had more, which were dropped.
    pub is_too_long: Bit,
}

#[derive(LogicBlock)]
pub(super) struct Store {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub bytes: Source<Bits<8>>,
    pub frames: Source<Frame>,
    #[reset]
    loading: DFF<Frame>,
    /// The frame that is loading may have no more bytes.
    #[reset]
    is_full: DFF<Bit>,
    inlet: Inlet<8, 1>,
    queue: Queue<Bits<8>, COUNT_BITS>,
    loaded: Buffer<Frame>,
    _longest_frame: u64,
    _length_mask: Count,
}

impl Store {
    pub fn new(sizes: Sizes) -> Self {
        with_defaults!(Store {
            queue: Queue::new(sizes.window_log2, 0),
            _longest_frame: sizes.longest_frame(),
            _length_mask: sizes.place_mask() | sizes.longest_frame(),
        })
    }
}

impl Logic for Store {
    #[hdl_gen]
    fn update(&mut self) {
        self.s_axis.link(&mut self.inlet.s_axis);
        self.bytes.link(&mut self.queue.output);
        self.frames.link(&mut self.loaded.output);

        let (beat, is_full) = (self.inlet.output.data.val(), self.is_full.q.val());
        let has_room = self.loaded.input.ready.val() && (is_full || self.queue.input.ready.val());
        let taken = self.inlet.output.valid.val() && has_room;
        let is_kept = beat.keep.any() && !is_full;
        self.inlet.open.next = true;
        self.inlet.output.ready.next = has_room;
        self.queue.input.data.next = beat.data;
        self.queue.input.valid.next = taken && is_kept;

        let before = self.loading.q.val();
        let longer = (before.length + 1) & self._length_mask;
        let frame = Frame {
            length: if is_kept { longer } else { before.length },
            is_too_long: before.is_too_long || (beat.keep.any() && is_full),
        };
        self.loaded.input.data.next = frame;
        self.loaded.input.valid.next = taken && beat.last;
        if taken && beat.last {
            self.loading.d.next = Frame::default();
            self.is_full.d.next = false;
        } else if taken {
            self.loading.d.next = frame;
            self.is_full.d.next = is_full || before.length == self._longest_frame - 1;
        }
    }
}
