//! Cuts the pairs into blocks, and sorts each block into its three parts.
//!
//! ```text
//!         .-> [count, sum] ------> head: 6 header bytes and the first code byte
//! pair ---+-> [gather 8] --------> the other code bytes
//!         '----------------------> residuals
//! ```
//!
//! The head carries a code byte so that no block, even of two doubles, has more pieces than doubles:
//! the output then keeps up with the input. Pairs come at least two cycles apart, and the cycle
//! between closes a code word or a block.
//!
//! A frame's end can come after its last double has gone by, so it closes a block of its own
//! accord, with pieces that may hold no bytes.

use super::super::sizes::{Sizes, constant};
use super::slot::Slot;
use rust_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Head {
    pub bytes: Bits<56>,
    /// The block has no doubles, and is left out of the file.
    pub empty: Bit,
    pub has_codes: Bit,
    pub ends_frame: Bit,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Codes {
    pub bytes: Bits<64>,
    pub length: Bits<4>,
    pub ends_block: Bit,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Residuals {
    pub bytes: Bits<128>,
    pub length: Bits<5>,
    pub ends_block: Bit,
}

#[derive(LogicBlock)]
pub(super) struct BlockSplitter {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub in_slot: Signal<In, Slot>,
    pub pair_codes: Signal<In, Bits<8>>,
    pub pair_bytes: Signal<In, Bits<128>>,
    pub pair_length: Signal<In, Bits<5>>,
    pub head: Signal<Out, Head>,
    pub head_valid: Signal<Out, Bit>,
    pub codes: Signal<Out, Codes>,
    pub codes_valid: Signal<Out, Bit>,
    pub residuals: Signal<Out, Residuals>,
    pub residuals_valid: Signal<Out, Bit>,
    ends_block: Signal<Local, Bit>,
    doubles: DFF<Bits<16>>,
    /// The block's bytes so far, its header included.
    length: DFF<Bits<19>>,
    has_pair: DFF<Bit>,
    first_codes: DFF<Bits<8>>,
    has_codes: DFF<Bit>,
    code_word: DFF<Bits<64>>,
    code_length: DFF<Bits<4>>,
    closing: DFF<Bit>,
    closing_frame: DFF<Bit>,
    /// The count that one more pair makes a full block.
    nearly_full: Constant<Bits<16>>,
}

impl BlockSplitter {
    pub(super) fn new(sizes: Sizes) -> Self {
        Self {
            clk: Default::default(),
            rst: Default::default(),
            in_slot: Default::default(),
            pair_codes: Default::default(),
            pair_bytes: Default::default(),
            pair_length: Default::default(),
            head: Default::default(),
            head_valid: Default::default(),
            codes: Default::default(),
            codes_valid: Default::default(),
            residuals: Default::default(),
            residuals_valid: Default::default(),
            ends_block: Default::default(),
            doubles: Default::default(),
            length: Default::default(),
            has_pair: Default::default(),
            first_codes: Default::default(),
            has_codes: Default::default(),
            code_word: Default::default(),
            code_length: Default::default(),
            closing: Default::default(),
            closing_frame: Default::default(),
            nearly_full: constant(sizes.block() - 2),
        }
    }
}

impl Logic for BlockSplitter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, doubles, length, has_pair, first_codes, has_codes);
        dff_setup!(self, clk, code_word, code_length, closing, closing_frame);
        self.ends_block.next =
            self.in_slot.val().ends_frame | (self.doubles.q.val() == self.nearly_full.val());

        self.residuals_valid.next = self.in_slot.val().valid | self.in_slot.val().ends_frame;
        self.residuals.next.bytes = self.pair_bytes.val();
        self.residuals.next.length = self.pair_length.val();
        self.residuals.next.ends_block = self.ends_block.val();

        self.codes_valid.next =
            self.code_length.q.val().get_bit(3) | (self.closing.q.val() & self.has_codes.q.val());
        self.codes.next.bytes = self.code_word.q.val();
        self.codes.next.length = self.code_length.q.val();
        self.codes.next.ends_block = self.closing.q.val();

        self.head_valid.next = self.closing.q.val();
        self.head.next.bytes = bit_cast::<56, 16>(self.doubles.q.val())
            | (bit_cast::<56, 19>(self.length.q.val()) << 24)
            | (bit_cast::<56, 8>(self.first_codes.q.val()) << 48);
        self.head.next.empty = !self.has_pair.q.val();
        self.head.next.has_codes = self.has_codes.q.val();
        self.head.next.ends_frame = self.closing_frame.q.val();

        self.closing.d.next = self.residuals_valid.val() & self.ends_block.val() & !self.rst.val();
        self.closing_frame.d.next = self.in_slot.val().ends_frame;
        if self.in_slot.val().valid {
            self.doubles.d.next = self.doubles.q.val() + 2;
            if self.in_slot.val().padding {
                self.doubles.d.next = self.doubles.q.val() | 1;
            }
            self.length.d.next =
                self.length.q.val() + bit_cast::<19, 5>(self.pair_length.val()) + 1;
            self.has_pair.d.next = true;
            if self.has_pair.q.val() {
                self.has_codes.d.next = true;
                self.code_length.d.next = self.code_length.q.val() + 1;
                self.code_word.d.next = self.code_word.q.val()
                    | (bit_cast::<64, 8>(self.pair_codes.val())
                        << (bit_cast::<6, 4>(self.code_length.q.val()) << 3));
            } else {
                self.first_codes.d.next = self.pair_codes.val();
            }
        }
        if self.codes_valid.val() | self.rst.val() {
            self.code_word.d.next = 0.into();
            self.code_length.d.next = 0.into();
        }
        if self.closing.q.val() | self.rst.val() {
            self.doubles.d.next = 0.into();
            self.length.d.next = 6.into();
            self.has_pair.d.next = false;
            self.has_codes.d.next = false;
        }
    }
}
