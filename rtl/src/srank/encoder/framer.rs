//! Puts the header before a frame's codes, and the two sums after them.
//!
//! ```text
//! Idle -> Header (10 bytes) -> Codes -> FirstSum -> SecondSum -> Flush -> Idle
//! ```
//!
//! The header starts with the frame's first beat, so most of it goes out while the pipeline fills.

use super::packer::{Field, byte_field, field_of};
use crate::srank::fletcher::Sums;
use crate::srank::options::{HEADER_BYTES, Options};
use crate::stream::{Sink, Source};
use gatepress_hdl::prelude::*;

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
enum Part {
    Idle,
    Header,
    Codes,
    FirstSum,
    SecondSum,
    Flush,
}

#[derive(LogicBlock)]
pub(super) struct Framer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// A frame has begun. It counts only between frames.
    pub start: Signal<In, Bit>,
    /// The end code has `is_last`.
    pub input: Sink<Field>,
    pub sums: Signal<In, Sums>,
    pub output: Source<Field>,
    /// A pulse: the model and the sums are no longer needed.
    pub finished: Signal<Out, Bit>,
    #[reset]
    part: DFF<Part>,
    header_index: DFF<Bits<4>>,
    #[reset]
    flushed: DFF<Bit>,
    _header: [Bits<8>; HEADER_BYTES],
}

impl Framer {
    pub fn new(options: &Options) -> Self {
        let _header = options.header().map(u8::to_bits);
        with_defaults!(Framer { _header })
    }
}

impl Logic for Framer {
    #[hdl_gen]
    fn update(&mut self) {
        let (part, index) = (self.part.q.val(), self.header_index.q.val());
        let (advance, code) = (self.output.ready.val(), self.input.data.val());
        self.input.ready.next = advance && part == Part::Codes;
        self.finished.next = self.flushed.q.val();
        self.flushed.d.next = advance && part == Part::Flush;

        self.output.valid.next =
            part != Part::Idle && (part != Part::Codes || self.input.valid.val());
        self.output.data.next = match part {
            Part::Codes => field_of(code.value, code.width),
            Part::Header => byte_field(self._header[index.index()]),
            Part::FirstSum => byte_field(self.sums.val().first),
            Part::SecondSum => byte_field(self.sums.val().second),
            Part::Flush | Part::Idle => Field {
                is_last: true,
                ..Field::default()
            },
        };
        self.part.d.next = match part {
            Part::Idle if self.start.val() => Part::Header,
            _ if !advance => part,
            Part::Header if index.index() == HEADER_BYTES - 1 => Part::Codes,
            Part::Codes if self.input.valid.val() && code.is_last => Part::FirstSum,
            Part::FirstSum => Part::SecondSum,
            Part::SecondSum => Part::Flush,
            Part::Flush => Part::Idle,
            _ => part,
        };
        self.header_index.d.next = if part == Part::Header {
            index + advance
        } else {
            bits(0)
        };
    }
}
