//! Divides ahead of need. The adaptive total rises by one with each symbol, so a chain of slow
//! dividers can work on the next several totals at once and finish one for each symbol.
//!
//! ```text
//! next total --> [STEPS bits] --> [STEPS bits] --> ... --> reciprocal
//! ```
//!
//! In a *round* of `STEPS` cycles each link makes one quotient bit a cycle, and then all hand on. A
//! frame always starts from the same total, so a reset leaves the chain full.

use crate::arith::slice::{COUNT_BITS, Count, RECIPROCAL_BITS, RECIPROCAL_POINT, Reciprocal};
use crate::words::shifted_in;
use gatepress_hdl::prelude::*;

/// A count of 1 for each byte and the end symbol.
pub(super) const FIRST_TOTAL: u64 = 257;

/// One link of the chain: a restoring division, to whose quotient this link adds `STEPS` bits.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Division<const STEPS: usize> {
    divisor: Count,
    remainder: Count,
    earlier_bits: Reciprocal,
    own_bits: Bits<STEPS>,
}

#[derive(LogicBlock)]
pub(super) struct Reciprocals<const STEPS: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// The reciprocal holds for `STEPS` more cycles, and is then that of the next total. Pulses
    /// must be at least that far apart.
    pub advance: Signal<In, Bit>,
    pub reciprocal: Signal<Out, Reciprocal>,
    /// Starts again from `total`, and is `refilling` until it has that reciprocal.
    pub refill: Signal<In, Bit>,
    pub total: Signal<In, Count>,
    pub refilling: Signal<Out, Bit>,
    /// Bit `n` is set in step `n` of a round.
    #[reset]
    round: DFF<Bits<STEPS>>,
    /// A 1 for each round that the refill still needs.
    #[reset]
    rounds_left: DFF<Bits<16>>,
    #[reset(bits((1 << RECIPROCAL_POINT) / FIRST_TOTAL))]
    finished: DFF<Reciprocal>,
    links: Vec<DFF<Division<STEPS>>>,
    /// The links at the start of a frame.
    _first: Vec<Division<STEPS>>,
}

impl<const STEPS: usize> Reciprocals<STEPS> {
    const LINKS: usize = RECIPROCAL_BITS.div_ceil(STEPS);

    pub fn new() -> Self {
        const { assert!(Self::LINKS <= 16) };
        let first = |link: usize| {
            let divisor = FIRST_TOTAL + (Self::LINKS - link) as u64;
            let dividend = 1 << (RECIPROCAL_POINT - (Self::LINKS - link) * STEPS);
            Division {
                divisor: bits(divisor),
                remainder: bits(dividend % divisor),
                earlier_bits: bits(dividend / divisor),
                own_bits: bits(0),
            }
        };
        with_defaults!(Reciprocals {
            links: Vec::from_iter((0..Self::LINKS).map(|_| DFF::default())),
            _first: Vec::from_iter((0..Self::LINKS).map(first)),
        })
    }
}

impl<const STEPS: usize> Logic for Reciprocals<STEPS> {
    #[hdl_gen]
    fn update(&mut self) {
        let (round, rounds_left) = (self.round.q.val(), self.rounds_left.q.val());
        let hand_on = round.get_bit(STEPS - 1);
        self.reciprocal.next = self.finished.q.val();
        self.refilling.next = rounds_left.get_bit(0);

        let mut handed = self._first[0];
        handed.divisor = self.links[0].q.val().divisor + 1;
        for link in &mut self.links {
            let mut own = link.q.val();
            let doubled = bit_cast::<15, COUNT_BITS>(own.remainder) << 1;
            let difference = doubled - bit_cast::<15, COUNT_BITS>(own.divisor);
            let fits = !difference.get_bit(COUNT_BITS);
            own.own_bits = shifted_in(own.own_bits, fits);
            own.remainder = bit_cast(if fits { difference } else { doubled });
            if round.any() {
                link.d.next = if hand_on { handed } else { own };
                link.d.next.own_bits = own.own_bits;
            }
            handed = own;
            handed.earlier_bits = (own.earlier_bits << STEPS as u64)
                | bit_cast::<RECIPROCAL_BITS, STEPS>(own.own_bits);
        }
        if hand_on {
            self.finished.d.next = handed.earlier_bits;
            self.rounds_left.d.next = rounds_left >> 1;
        }
        let goes_on = hand_on && rounds_left.get_bit(1);
        self.round.d.next = shifted_in(round, self.advance.val() || goes_on);

        if self.refill.val() {
            self.links[0].d.next = self._first[0];
            self.links[0].d.next.divisor = self.total.val();
            self.round.d.next = bits(1);
            self.rounds_left.d.next = bits((1 << self.links.len()) - 1);
        }
        if self.rst.val() {
            for (place, link) in self.links.iter_mut().enumerate() {
                link.d.next = self._first[place];
            }
        }
    }
}
