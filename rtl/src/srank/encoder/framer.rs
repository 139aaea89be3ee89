//! Puts the header before a frame's codes, and the two sums after them.
//!
//! ```text
//! Idle -> Header (10 bytes) -> Codes -> FirstSum -> SecondSum -> Flush -> Idle
//! ```
//!
//! The header starts with the frame's first beat, so most of it goes out while the pipeline fills.

use super::packer::Field;
use crate::srank::options::{Options, byte_constants};
use rust_hdl::prelude::*;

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
    pub in_valid: Signal<In, Bit>,
    /// The end code has `is_last`.
    pub in_field: Signal<In, Field>,
    pub in_ready: Signal<Out, Bit>,
    pub first_sum: Signal<In, Bits<8>>,
    pub second_sum: Signal<In, Bits<8>>,
    pub out_valid: Signal<Out, Bit>,
    pub out_field: Signal<Out, Field>,
    pub advance: Signal<In, Bit>,
    /// A pulse: the model and the sums are no longer needed.
    pub finished: Signal<Out, Bit>,
    header_byte: Signal<Local, Bits<8>>,
    part: DFF<Part>,
    header_index: DFF<Bits<4>>,
    flushed: DFF<Bit>,
    header: Vec<Constant<Bits<8>>>,
}

impl Framer {
    pub fn new(options: &Options) -> Self {
        with_defaults! {
            header: byte_constants(options.header());
            clk, rst, start, in_valid, in_field, in_ready, first_sum, second_sum, out_valid,
            out_field, advance, finished, header_byte, part, header_index, flushed,
        }
    }
}

impl Logic for Framer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, part, header_index, flushed);
        self.finished.next = self.flushed.q.val();
        self.header_byte.next = 0.into();
        for i in 0..self.header.len() {
            if self.header_index.q.val().index() == i {
                self.header_byte.next = self.header[i].val();
            }
        }

        self.in_ready.next = self.advance.val() & (self.part.q.val() == Part::Codes);
        self.flushed.d.next = self.advance.val() & (self.part.q.val() == Part::Flush);
        self.out_valid.next = true;
        self.out_field.next.value = 0.into();
        self.out_field.next.width = 8.into();
        self.out_field.next.is_last = false;
        match self.part.q.val() {
            Part::Codes => {
                self.out_valid.next = self.in_valid.val();
                self.out_field.next.value = self.in_field.val().value;
                self.out_field.next.width = self.in_field.val().width;
                if self.advance.val() & self.in_valid.val() & self.in_field.val().is_last {
                    self.part.d.next = Part::FirstSum;
                }
            }
            Part::Header => {
                self.out_field.next.value = bit_cast::<12, 8>(self.header_byte.val());
                if self.advance.val() {
                    self.header_index.d.next = self.header_index.q.val() + 1;
                    if self.header_index.q.val() == 9 {
                        self.part.d.next = Part::Codes;
                    }
                }
            }
            Part::FirstSum => {
                self.out_field.next.value = bit_cast::<12, 8>(self.first_sum.val());
                if self.advance.val() {
                    self.part.d.next = Part::SecondSum;
                }
            }
            Part::SecondSum => {
                self.out_field.next.value = bit_cast::<12, 8>(self.second_sum.val());
                if self.advance.val() {
                    self.part.d.next = Part::Flush;
                }
            }
            Part::Flush => {
                self.out_field.next.width = 0.into();
                self.out_field.next.is_last = true;
                if self.advance.val() {
                    self.part.d.next = Part::Idle;
                }
            }
            Part::Idle => {
                self.out_valid.next = false;
                self.header_index.d.next = 0.into();
                if self.start.val() {
                    self.part.d.next = Part::Header;
                }
            }
        }
        if self.rst.val() {
            self.part.d.next = Part::Idle;
            self.flushed.d.next = false;
        }
    }
}
