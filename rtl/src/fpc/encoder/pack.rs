//! Packs pieces of 0 to 16 bytes into full beats, after the byte that opens the file.
//!
//! ```text
//! piece -> [rotate to the first free lane] -> [merge] -> [outlet] -> m_axis
//!                                              ^   '--> [held]
//!                                              '----------'
//! ```
//!
//! Bytes that wrap around in the rotation are the start of the next beat. A full beat stays here
//! until another byte follows it, so that a frame's last beat is never empty. The first lane is
//! therefore never free, and a last piece wraps the next file's first byte into it.

use super::super::format::in_bits;
use super::super::sizes::Sizes;
use super::split::Piece;
use crate::stream::{AxisOut, Beat, Outlet, Sink};
use gatepress_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Rotated {
    beat: Beat<128, 16>,
    /// The bits that it supplies in the merge.
    free_lanes: Bits<128>,
    fills_beat: Bit,
}

#[derive(LogicBlock)]
pub(super) struct Packer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// `ready` is a register.
    pub input: Sink<Piece<128>>,
    pub m_axis: AxisOut<128, 16>,
    /// The lane of the newest byte.
    #[reset]
    top: DFF<Bits<4>>,
    rotated: DFF<Rotated>,
    #[reset]
    has_rotated: DFF<Bit>,
    #[reset(bits(self._file_header))]
    held: DFF<Bits<128>>,
    outlet: Outlet<128, 16>,
    _file_header: u64,
}

impl Packer {
    pub(super) fn new(sizes: Sizes) -> Self {
        with_defaults!(Packer {
            _file_header: sizes.table_log2() as u64
        })
    }
}

/// Rotates byte 0 into the lane after `top`. Synthesis would build two shifters for a single step.
#[hdl_gen]
fn rotated_past(bytes: Bits<128>, top: Bits<4>) -> Bits<128> {
    let mut turned = (bytes << 8) | (bytes >> 120);
    for step in 0..4 {
        if top.get_bit(step) {
            turned = (turned << (8 << step)) | (turned >> (128 - (8 << step)));
        }
    }
    turned
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        let (advance, piece) = (self.outlet.input.ready.val(), self.input.data.val());
        self.input.ready.next = advance;
        if advance {
            self.has_rotated.d.next = self.input.valid.val();
        }
        if advance && self.input.valid.val() {
            let top = self.top.q.val();
            let next_top = bit_cast::<5, 4>(top) + piece.length;
            self.top.d.next = bit_cast(next_top);
            self.rotated.d.next = Rotated {
                beat: Beat {
                    data: rotated_past(piece.bytes, top),
                    keep: Bits::mask(),
                    last: piece.last,
                    bad: piece.bad,
                },
                free_lanes: !bits::<128>(0xff) << in_bits(top),
                fills_beat: next_top.get_bit(4) || piece.last,
            };
            if piece.last {
                self.top.d.next = bits(0);
                self.rotated.d.next.beat.data = bits(self._file_header);
                self.rotated.d.next.beat.keep = !(!bits::<16>(1) << top);
            }
        }

        let Rotated {
            beat,
            free_lanes,
            fills_beat,
        } = self.rotated.q.val();
        let data = (self.held.q.val() & !free_lanes) | (beat.data & free_lanes);
        if advance && self.has_rotated.q.val() {
            self.held.d.next = if fills_beat { beat.data } else { data };
        }
        self.outlet.input.valid.next = self.has_rotated.q.val() && fills_beat;
        self.outlet.input.data.next = Beat { data, ..beat };
        self.m_axis.link(&mut self.outlet.m_axis);
    }
}
