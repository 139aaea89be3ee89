//! Reads a block's header, and has the three trees built for it.
//!
//! ```text
//! flag, 24-bit length --> octal digits of the longest distance --> build Length, Distance, Item
//! ```
//!
//! The item alphabet has eight copy symbols for each digit, so it is known only once the length is.

use super::Alphabet;
use rust_hdl::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum HeaderStep {
    Read,
    Measure,
    Build,
    Wait,
    Done,
}

#[derive(LogicBlock, Default)]
pub(super) struct Header {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub next_bit: Signal<In, Bit>,
    pub has_bit: Signal<In, Bit>,
    /// Header bits are still to come; each is taken as soon as it is there.
    pub reading: Signal<Out, Bit>,
    pub build: Signal<Out, Bit>,
    pub alphabet: Signal<Out, Alphabet>,
    pub symbols: Signal<Out, Bits<10>>,
    pub building: Signal<In, Bit>,
    /// The trees stand, and the outputs below hold.
    pub done: Signal<Out, Bit>,
    pub has_runs: Signal<Out, Bit>,
    /// The block's bytes, before its runs are expanded.
    pub length: Signal<Out, Bits<24>>,
    /// From 1 to 8.
    pub distance_digits: Signal<Out, Bits<4>>,
    step: DFF<HeaderStep>,
    fields: DFF<Bits<25>>,
    bits_read: DFF<Bits<5>>,
    digits: DFF<Bits<4>>,
    /// Eight to the power of `digits`.
    longest_distance: DFF<Bits<25>>,
    in_hand: DFF<Alphabet>,
    alphabet_size: DFF<Bits<10>>,
}

impl Logic for Header {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, step, fields, bits_read, digits, longest_distance);
        dff_setup!(self, clk, in_hand, alphabet_size);
        self.reading.next = self.step.q.val() == HeaderStep::Read;
        self.build.next = self.step.q.val() == HeaderStep::Build;
        self.done.next = self.step.q.val() == HeaderStep::Done;
        self.alphabet.next = self.in_hand.q.val();
        self.symbols.next = self.alphabet_size.q.val();
        self.has_runs.next = self.fields.q.val().get_bit(24);
        self.length.next = self.fields.q.val().get_bits::<24>(0);
        self.distance_digits.next = self.digits.q.val();

        match self.step.q.val() {
            HeaderStep::Read => {
                self.digits.d.next = 1.into();
                self.longest_distance.d.next = 8.into();
                self.in_hand.d.next = Alphabet::Length;
                self.alphabet_size.d.next = 8.into();
                if self.has_bit.val() {
                    self.fields.d.next =
                        (self.fields.q.val() << 1).replace_bit(0, self.next_bit.val());
                    self.bits_read.d.next = self.bits_read.q.val() + 1;
                    if self.bits_read.q.val() == 24 {
                        self.step.d.next = HeaderStep::Measure;
                    }
                }
            }
            HeaderStep::Measure => {
                self.longest_distance.d.next = self.longest_distance.q.val() << 3;
                if self.longest_distance.q.val() < bit_cast::<25, 24>(self.length.val()) {
                    self.digits.d.next = self.digits.q.val() + 1;
                } else if self.length.val().any() {
                    self.step.d.next = HeaderStep::Build;
                } else {
                    self.step.d.next = HeaderStep::Done;
                }
            }
            HeaderStep::Build => {
                self.step.d.next = HeaderStep::Wait;
            }
            HeaderStep::Wait => {
                if !self.building.val() {
                    self.step.d.next = HeaderStep::Build;
                    if self.in_hand.q.val() == Alphabet::Length {
                        self.in_hand.d.next = Alphabet::Distance;
                    } else if self.in_hand.q.val() == Alphabet::Distance {
                        self.in_hand.d.next = Alphabet::Item;
                        self.alphabet_size.d.next =
                            (bit_cast::<10, 4>(self.digits.q.val()) << 3) | 259;
                    } else {
                        self.step.d.next = HeaderStep::Done;
                    }
                }
            }
            HeaderStep::Done => {
                self.step.d.next = HeaderStep::Done;
            }
        }
        if self.rst.val() {
            self.step.d.next = HeaderStep::Read;
            self.bits_read.d.next = 0.into();
        }
    }
}
