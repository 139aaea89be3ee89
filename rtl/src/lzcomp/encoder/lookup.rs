//! One of the two tables that remember where each key was last seen.
//!
//! ```text
//! age     4        5 .. 7       8              9          10
//!       [hash] --> [table] --> [compare] --> [reach] --> [enter]
//!                     ^--------------------------------------'
//! ```
//!
//! A place's *age* is the count of steps since its byte left the store. A word holds the three bytes
//! that open its place, so an offer is certain without a look at the history. The table shows every
//! write made before its word does, so a place sees those that are at least three before it.

use super::sizes::{COUNT_BITS, Count, Sizes};
use crate::memory::{Latency, Scrub, Scrubber, Table, write_if};
use gatepress_hdl::prelude::*;

pub(super) const SLOT_BITS: usize = 13;
pub(super) const AGES: usize = 12;
pub(super) const COMPARE_AGE: usize = 8;
/// The bytes that a source must share with its place.
pub(super) const OPENING_BYTES: u64 = 3;
const HASH_AGE: usize = 4;
const ENTER_AGE: usize = 10;
const OPENING_BITS: usize = 24;
const WORD_BITS: usize = OPENING_BITS + COUNT_BITS;
const HASH_SHIFTS: [u64; 6] = [0, 4, 9, 15, 22, 30];

pub(super) type Opening = Bits<OPENING_BITS>;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Cell {
    pub has_byte: Bit,
    pub byte: Bits<8>,
    /// From age 1: the place before has the same byte.
    pub repeats: Bit,
    /// It follows the frame's last byte.
    pub is_end: Bit,
}

/// Where a copy could start.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Offer {
    pub valid: Bit,
    /// The place of the source's first byte after its opening.
    pub sequel: Count,
    /// The bytes between the source's first and the copy's first.
    pub gap: Count,
}

/// The first byte is the lowest.
#[hdl_gen]
pub(super) fn opening_of(first: Cell, second: Cell, third: Cell) -> Opening {
    let later = bit_cast::<OPENING_BITS, 8>(third.byte) << 8;
    let later = (later | bit_cast::<OPENING_BITS, 8>(second.byte)) << 8;
    later | bit_cast::<OPENING_BITS, 8>(first.byte)
}

#[derive(LogicBlock)]
pub(super) struct Lookup {
    pub clk: Signal<In, Clock>,
    pub scrub: Signal<In, Scrub>,
    pub advance: Signal<In, Bit>,
    /// By age.
    pub cells: [Signal<In, Cell>; AGES],
    /// The place at `COMPARE_AGE`, plus its opening. It is never 0, which marks an empty slot.
    pub sequel: Signal<In, Count>,
    /// One less than the slots that this frame may use.
    pub slot_mask: Signal<In, Bits<SLOT_BITS>>,
    /// For the place that is one step past `COMPARE_AGE`.
    pub offer: Signal<Out, Offer>,
    /// Of each age after `HASH_AGE`.
    slots: [DFF<Bits<SLOT_BITS>>; ENTER_AGE - HASH_AGE],
    compared: DFF<Offer>,
    table: Table<WORD_BITS, SLOT_BITS>,
    _key_bytes: usize,
    _last_slot: u64,
    _reach: Option<u64>,
    _place_mask: Count,
}

impl Lookup {
    pub fn of_long_keys(sizes: Sizes, scrubber: &Scrubber) -> Self {
        Self::new(5, SLOT_BITS, sizes.copy_limit, sizes, scrubber)
    }

    /// A copy of three bytes pays only while its distance has three digits.
    pub fn of_short_keys(sizes: Sizes, scrubber: &Scrubber) -> Self {
        Self::new(3, 10, Some(512), sizes, scrubber)
    }

    fn new(
        _key_bytes: usize,
        most_slots_log2: usize,
        _reach: Option<u64>,
        sizes: Sizes,
        scrubber: &Scrubber,
    ) -> Self {
        let slots_log2 = most_slots_log2.min(sizes.window_log2);
        with_defaults!(Lookup {
            table: Table::zeros(slots_log2, Latency::Three, scrubber),
            _key_bytes,
            _last_slot: (1 << slots_log2) - 1,
            _reach,
            _place_mask: sizes.place_mask(),
        })
    }
}

impl Logic for Lookup {
    #[hdl_gen]
    fn update(&mut self) {
        let mut key = bits::<40>(0);
        let mut is_in_run = true;
        for i in (0..self._key_bytes).rev() {
            key = (key << 8) | bit_cast::<40, 8>(self.cells[HASH_AGE - i].val().byte);
            is_in_run &= self.cells[ENTER_AGE - i].val().repeats;
        }
        let mut hash = bits::<SLOT_BITS>(0);
        for i in 0..HASH_SHIFTS.len() {
            hash = hash ^ bit_cast::<SLOT_BITS, 40>(key >> HASH_SHIFTS[i]);
        }
        let mut slot = hash & self.slot_mask.val() & self._last_slot;
        for register in &mut self.slots {
            if self.advance.val() {
                register.d.next = slot;
            }
            slot = register.q.val();
        }

        let entering = self.cells[ENTER_AGE].val();
        let opening = opening_of(
            entering,
            self.cells[ENTER_AGE - 1].val(),
            self.cells[ENTER_AGE - 2].val(),
        );
        let sequel = (self.sequel.val() - (ENTER_AGE - COMPARE_AGE) as u64) & self._place_mask;
        let word = bit_cast::<WORD_BITS, COUNT_BITS>(sequel) << OPENING_BITS as u64;
        let word = word | bit_cast::<WORD_BITS, OPENING_BITS>(opening);
        self.table.scrub.next = self.scrub.val();
        self.table.advance.next = self.advance.val();
        self.table.read_address.next = self.slots[0].q.val();
        self.table.write.next = write_if(entering.has_byte && !is_in_run, slot, word);

        let (asking, found) = (self.cells[COMPARE_AGE].val(), self.table.word.val());
        let wanted = opening_of(
            asking,
            self.cells[COMPARE_AGE - 1].val(),
            self.cells[COMPARE_AGE - 2].val(),
        );
        let has_key =
            asking.has_byte && self.cells[COMPARE_AGE + 1 - self._key_bytes].val().has_byte;
        let source = found.get_bits::<COUNT_BITS>(OPENING_BITS) & self._place_mask;
        if self.advance.val() {
            self.compared.d.next = Offer {
                valid: has_key && source.any() && found.get_bits::<OPENING_BITS>(0) == wanted,
                sequel: source,
                gap: (self.sequel.val() + !source) & self._place_mask,
            };
        }

        let mut offer = self.compared.q.val();
        if let Some(reach) = self._reach {
            offer.valid &= offer.gap < reach;
        }
        self.offer.next = offer;
    }
}
