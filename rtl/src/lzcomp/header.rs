//! Reads a block's header, and has the item tree built for it.
//!
//! ```text
//! flag, 24-bit length --> octal digits of the longest distance --> build
//! ```
//!
//! The item alphabet has eight copy symbols for each digit, so it is known only once the length is.

use super::alphabet::{item_symbols, most_items};
use crate::ahuff::Head;
use crate::words::shifted_in;
use gatepress_hdl::prelude::*;

const LENGTH_BITS: usize = 24;
/// The item alphabet of the longest block.
pub(super) const MOST_ITEMS: usize = most_items(LENGTH_BITS);

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Step {
    Read,
    Measure,
    Build,
    Wait,
    Done,
}

#[derive(LogicBlock)]
pub(super) struct Header {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub head: Signal<In, Head>,
    /// Header bits are still to come; each is taken as soon as it is there.
    pub reading: Signal<Out, Bit>,
    pub build: Signal<Out, Bit>,
    pub symbols: Signal<Out, Bits<10>>,
    pub building: Signal<In, Bit>,
    /// The tree stands, and the outputs below hold.
    pub done: Signal<Out, Bit>,
    pub has_runs: Signal<Out, Bit>,
    /// The block's bytes, before its runs are expanded.
    pub length: Signal<Out, Bits<LENGTH_BITS>>,
    /// From 1 to 8.
    pub distance_digits: Signal<Out, Bits<4>>,
    #[reset(Step::Read)]
    step: DFF<Step>,
    fields: DFF<Bits<25>>,
    #[reset]
    bits_read: DFF<Bits<5>>,
    digits: DFF<Bits<4>>,
    /// Eight to the power of `digits`.
    longest_distance: DFF<Bits<25>>,
    /// Blocks of MTX version 1 have no run-length flag.
    _has_flag: bool,
}

impl Header {
    pub(super) fn new(_has_flag: bool) -> Self {
        with_defaults!(Header { _has_flag })
    }
}

impl Logic for Header {
    #[hdl_gen]
    fn update(&mut self) {
        let (step, fields, digits) = (self.step.q.val(), self.fields.q.val(), self.digits.q.val());
        let length = fields.get_bits::<LENGTH_BITS>(0);
        self.reading.next = step == Step::Read;
        self.build.next = step == Step::Build;
        self.done.next = step == Step::Done;
        self.symbols.next = item_symbols(digits);
        self.has_runs.next = self._has_flag && fields.get_bit(LENGTH_BITS);
        self.length.next = length;
        self.distance_digits.next = digits;

        match step {
            Step::Read => {
                self.digits.d.next = 1.into();
                self.longest_distance.d.next = 8.into();
                if self.head.val().present {
                    self.fields.d.next = shifted_in(fields, self.head.val().bits.get_bit(0));
                    self.bits_read.d.next = self.bits_read.q.val() + 1;
                    if self.bits_read.q.val() == LENGTH_BITS as u64 - u64::from(!self._has_flag) {
                        self.step.d.next = Step::Measure;
                    }
                }
            }
            Step::Measure => {
                self.longest_distance.d.next = self.longest_distance.q.val() << 3;
                if self.longest_distance.q.val() < bit_cast::<25, LENGTH_BITS>(length) {
                    self.digits.d.next = digits + 1;
                } else {
                    self.step.d.next = if length.any() {
                        Step::Build
                    } else {
                        Step::Done
                    };
                }
            }
            Step::Build => self.step.d.next = Step::Wait,
            Step::Wait if !self.building.val() => self.step.d.next = Step::Done,
            _ => {}
        }
    }
}
