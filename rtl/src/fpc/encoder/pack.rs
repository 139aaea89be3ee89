//! Packs pieces of 0 to 16 bytes into full beats, after the byte that opens the file.
//!
//! ```text
//! piece -> [rotate to the first free lane] -> [merge] -> [skid] -> m_axis
//!                                              ^   '--> [held]
//!                                              '----------'
//! ```
//!
//! Bytes that wrap around in the rotation are the start of the next beat. A full beat stays here
//! until another byte follows it, so that a frame's last beat is never empty.

use super::super::sizes::{Sizes, constant};
use crate::stream::{AxisOut, FrameOutput};
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct Packer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// The inputs below are taken at this edge. It comes from a register.
    pub advance: Signal<Out, Bit>,
    /// Those past `length` may hold anything.
    pub bytes: Signal<In, Bits<128>>,
    pub length: Signal<In, Bits<5>>,
    pub valid: Signal<In, Bit>,
    /// This piece has no length, and sends the held bytes as the last beat.
    pub flush: Signal<In, Bit>,
    /// It must hold from `flush` to `frame_sent`.
    pub bad: Signal<In, Bit>,
    pub frame_sent: Signal<Out, Bit>,
    pub m_axis: AxisOut<128, 16>,
    turned: Signal<Local, Bits<128>>,
    next_top: Signal<Local, Bits<5>>,
    merged: Signal<Local, Bits<128>>,
    /// The lane of the newest byte.
    top: DFF<Bits<4>>,
    rotated_valid: DFF<Bit>,
    rotated: DFF<Bits<128>>,
    /// The bits that `rotated` supplies in the merge.
    free_lanes: DFF<Bits<128>>,
    keep: DFF<Bits<16>>,
    sends: DFF<Bit>,
    last: DFF<Bit>,
    held: DFF<Bits<128>>,
    file_header: Constant<Bits<128>>,
    port: FrameOutput<128, 16>,
}

impl Packer {
    pub(super) fn new(sizes: Sizes) -> Self {
        Self {
            clk: Default::default(),
            rst: Default::default(),
            advance: Default::default(),
            bytes: Default::default(),
            length: Default::default(),
            valid: Default::default(),
            flush: Default::default(),
            bad: Default::default(),
            frame_sent: Default::default(),
            m_axis: Default::default(),
            turned: Default::default(),
            next_top: Default::default(),
            merged: Default::default(),
            top: Default::default(),
            rotated_valid: Default::default(),
            rotated: Default::default(),
            free_lanes: Default::default(),
            keep: Default::default(),
            sends: Default::default(),
            last: Default::default(),
            held: Default::default(),
            file_header: constant(sizes.table_log2()),
            port: Default::default(),
        }
    }
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, top, rotated_valid, rotated, free_lanes);
        dff_setup!(self, clk, keep, sends, last, held);
        self.advance.next = self.port.ready.val();

        // Fixed steps, because synthesis builds two shifters for a rotation by a variable.
        self.turned.next = (self.bytes.val() << 8) | (self.bytes.val() >> 120);
        if self.top.q.val().get_bit(0) {
            self.turned.next = (self.turned.val() << 8) | (self.turned.val() >> 120);
        }
        if self.top.q.val().get_bit(1) {
            self.turned.next = (self.turned.val() << 16) | (self.turned.val() >> 112);
        }
        if self.top.q.val().get_bit(2) {
            self.turned.next = (self.turned.val() << 32) | (self.turned.val() >> 96);
        }
        if self.top.q.val().get_bit(3) {
            self.turned.next = (self.turned.val() << 64) | (self.turned.val() >> 64);
        }
        self.next_top.next = bit_cast::<5, 4>(self.top.q.val()) + self.length.val();
        if self.advance.val() {
            self.rotated_valid.d.next = self.valid.val();
            if self.valid.val() {
                self.top.d.next = self.next_top.val().get_bits::<4>(0);
                self.rotated.d.next = self.turned.val();
                self.free_lanes.d.next =
                    !bits::<128>(0xff) << (bit_cast::<7, 4>(self.top.q.val()) << 3);
                self.keep.d.next = 0xffff.into();
                self.sends.d.next = self.next_top.val().get_bit(4) | self.flush.val();
                self.last.d.next = self.flush.val();
                if self.flush.val() {
                    self.top.d.next = 0.into();
                    self.keep.d.next = !(bits::<16>(0xfffe) << self.top.q.val());
                }
            }
        }

        self.merged.next = (self.held.q.val() & !self.free_lanes.q.val())
            | (self.rotated.q.val() & self.free_lanes.q.val());
        if self.advance.val() & self.rotated_valid.q.val() {
            self.held.d.next = self.merged.val();
            if self.sends.q.val() {
                self.held.d.next = self.rotated.q.val();
            }
        }
        self.frame_sent.next = self.advance.val() & self.rotated_valid.q.val() & self.last.q.val();

        self.port.clk.next = self.clk.val();
        self.port.rst.next = self.rst.val();
        self.port.data.next = self.merged.val();
        self.port.keep.next = self.keep.q.val();
        self.port.last.next = self.last.q.val();
        self.port.bad.next = self.bad.val();
        self.port.valid.next = self.rotated_valid.q.val() & self.sends.q.val();
        AxisOut::<128, 16>::link(&mut self.m_axis, &mut self.port.m_axis);

        if self.rst.val() | self.frame_sent.val() {
            self.held.d.next = self.file_header.val();
        }
        if self.rst.val() {
            self.top.d.next = 0.into();
            self.rotated_valid.d.next = false;
        }
    }
}
