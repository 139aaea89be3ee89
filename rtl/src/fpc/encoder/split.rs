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

use super::super::format::{FIELD_BITS, HEADER_BYTES, in_bits};
use super::super::sizes::Sizes;
use super::pair::Pair;
use crate::stream::Source;
use gatepress_hdl::prelude::*;

pub(super) const HEAD_BITS: usize = 2 * FIELD_BITS + 8;
pub(super) const CODE_WORD_BYTES: usize = 8;

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
pub(super) enum Part {
    Head,
    Codes,
    Residuals,
}

/// Some bytes of the file.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Piece<const W: usize> {
    /// Those past `length` may hold anything.
    pub bytes: Bits<W>,
    pub length: Bits<5>,
    /// Where the piece that follows it in the file is.
    pub then: Part,
    /// The file is over. Such a piece has no length.
    pub last: Bit,
    /// The frame is bad. It counts only with `last`.
    pub bad: Bit,
}

/// A block so far.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Tally {
    doubles: Bits<16>,
    /// Its header included.
    bytes: Bits<19>,
    has_pair: Bit,
    has_more_pairs: Bit,
}

/// It cannot wait, so each of its outputs must be ready.
#[derive(LogicBlock)]
pub(super) struct BlockSplitter {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Signal<In, Pair>,
    pub head: Source<Piece<HEAD_BITS>>,
    pub codes: Source<Piece<64>>,
    pub residuals: Source<Piece<128>>,
    tally: DFF<Tally>,
    first_codes: DFF<Bits<8>>,
    code_word: DFF<Bits<64>>,
    code_length: DFF<Bits<4>>,
    closing: DFF<Bit>,
    _block: u64,
}

impl BlockSplitter {
    pub(super) fn new(sizes: Sizes) -> Self {
        with_defaults!(BlockSplitter {
            _block: sizes.block() as u64
        })
    }
}

impl Logic for BlockSplitter {
    #[hdl_gen]
    fn update(&mut self) {
        let (pair, tally, closing) = (self.input.val(), self.tally.q.val(), self.closing.q.val());
        let has_residuals = pair.slot.valid || pair.slot.ends_frame;
        let ends_block = pair.slot.ends_frame || tally.doubles == self._block - 2;
        self.closing.d.next = has_residuals && ends_block && !self.rst.val();
        self.residuals.valid.next = has_residuals;
        self.residuals.data.next = Piece {
            bytes: pair.bytes,
            length: pair.length,
            then: if ends_block {
                Part::Head
            } else {
                Part::Residuals
            },
            last: pair.slot.ends_frame,
            bad: pair.slot.bad,
        };

        let code_length = self.code_length.q.val();
        let word_is_full = code_length.get_bit(clog2(CODE_WORD_BYTES));
        let has_codes = word_is_full || (closing && tally.has_more_pairs);
        self.codes.valid.next = has_codes;
        self.codes.data.next = Piece {
            bytes: self.code_word.q.val(),
            length: bit_cast(code_length),
            then: if closing {
                Part::Residuals
            } else {
                Part::Codes
            },
            ..Piece::default()
        };

        let count = bit_cast::<HEAD_BITS, 16>(tally.doubles);
        let length = bit_cast::<HEAD_BITS, 19>(tally.bytes) << FIELD_BITS as u64;
        let first_codes = bit_cast::<HEAD_BITS, 8>(self.first_codes.q.val()) << (8 * HEADER_BYTES);
        self.head.valid.next = closing;
        self.head.data.next = Piece {
            bytes: count | length | first_codes,
            length: if tally.has_pair {
                bits(HEADER_BYTES + 1)
            } else {
                bits(0)
            },
            then: if tally.has_more_pairs {
                Part::Codes
            } else {
                Part::Residuals
            },
            ..Piece::default()
        };

        assert!(!closing || self.head.ready.val(), "a head is lost");
        assert!(!has_codes || self.codes.ready.val(), "codes are lost");
        assert!(
            !has_residuals || self.residuals.ready.val(),
            "residuals are lost"
        );
        assert!(
            !(pair.slot.valid && (closing || has_codes)),
            "pairs come too close"
        );

        if pair.slot.valid {
            self.tally.d.next = Tally {
                doubles: if pair.slot.padding {
                    tally.doubles | 1
                } else {
                    tally.doubles + 2
                },
                bytes: tally.bytes + bit_cast::<19, 5>(pair.length) + 1,
                has_pair: true,
                has_more_pairs: tally.has_pair,
            };
            if tally.has_pair {
                let place = in_bits(code_length.get_bits::<3>(0));
                let codes = bit_cast::<64, 8>(pair.codes) << place;
                self.code_word.d.next = self.code_word.q.val() | codes;
                self.code_length.d.next = code_length + 1;
            } else {
                self.first_codes.d.next = pair.codes;
            }
        }
        if has_codes || self.rst.val() {
            self.code_word.d.next = bits(0);
            self.code_length.d.next = bits(0);
        }
        if closing || self.rst.val() {
            self.tally.d.next = Tally::default();
            self.tally.d.next.bytes = bits(HEADER_BYTES);
        }
    }
}
