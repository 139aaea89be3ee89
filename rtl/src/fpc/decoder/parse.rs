//! Walks through the file, hands on its residuals, and gives the frame's verdict.
//!
//! ```text
//! TableSize -> Header -> Codes -> Residuals     any fault -> Drop -> Finish
//!               | ^-------------------'
//!               '-> Finish, at the end of the input
//! ```
//!
//! A block's stated length plays no part in finding its end. It is counted down as bytes are
//! taken, and must be zero at the next header.

use super::super::format::{FIELD_BITS, HEADER_BYTES, in_bits};
use super::super::sizes::Sizes;
use super::super::tables::Hash;
use super::codes::CodeStore;
use super::window::{WINDOW_BYTES, Window};
use crate::stream::{AxisIn, Source};
use gatepress_hdl::prelude::*;

/// A residual, or else the end of the frame.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Token {
    pub residual: Bits<64>,
    pub use_dfcm: Bit,
    pub ends_frame: Bit,
    /// The frame is bad. It counts only with `ends_frame`.
    pub bad: Bit,
}

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
enum Field {
    TableSize,
    Header,
    Codes,
    Residuals,
    Drop,
    Finish,
}

#[derive(LogicBlock)]
pub(super) struct Parser {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<128, 16>,
    /// Low while the port is to stay closed after a reset.
    pub open: Signal<In, Bit>,
    pub output: Source<Token>,
    /// The highest table index of this file. It holds until the frame's end has been taken.
    pub hash_mask: Signal<Out, Hash>,
    field: DFF<Field>,
    mask: DFF<Hash>,
    code_bytes_left: DFF<Bits<15>>,
    block_bytes_left: DFF<Bits<FIELD_BITS>>,
    /// Only a file's last block may have an odd count.
    odd_count: DFF<Bit>,
    failed: DFF<Bit>,
    window: Window,
    codes: CodeStore,
    _maxima: Sizes,
}

impl Parser {
    pub(super) fn new(maxima: Sizes) -> Self {
        let codes = CodeStore::new(maxima);
        with_defaults!(Parser {
            codes,
            _maxima: maxima
        })
    }
}

impl Logic for Parser {
    #[hdl_gen]
    fn update(&mut self) {
        let (field, view) = (self.field.q.val(), self.window.view.val());
        let (code, code_bytes_left) = (self.codes.output.data.val(), self.code_bytes_left.q.val());
        let wanted = match field {
            Field::TableSize => bits(1),
            Field::Header => bits(HEADER_BYTES),
            Field::Codes if !(code_bytes_left >> 4).any() => bit_cast(code_bytes_left),
            Field::Residuals => code.size,
            _ => bits(WINDOW_BYTES),
        };
        let truncated = view.available < bit_cast::<6, 5>(wanted);
        let has_residual = field == Field::Residuals && view.valid && self.codes.output.valid.val();
        let takes_residual = has_residual && self.output.ready.val();
        let take = takes_residual || (view.valid && field != Field::Residuals);
        let finishes = field == Field::Finish && self.output.ready.val();

        self.s_axis.link(&mut self.window.s_axis);
        self.window.open.next = self.open.val();
        self.window.take.next = take;
        self.window.wanted.next = wanted;
        self.window.close.next = finishes;

        self.codes.rst.next = self.rst.val() || finishes;
        self.codes.start.next = take && field == Field::Header;
        self.codes.store.next = take && field == Field::Codes;
        self.codes.word.next = view.bytes;
        self.codes.output.ready.next = takes_residual;

        self.hash_mask.next = self.mask.q.val();
        self.output.valid.next = (has_residual && !truncated) || field == Field::Finish;
        self.output.data.next = Token {
            residual: view.bytes.get_bits::<64>(0) & !(Bits::<64>::mask() << in_bits(code.size)),
            use_dfcm: code.use_dfcm,
            ends_frame: field == Field::Finish,
            bad: self.failed.q.val() || view.bad,
        };

        if take {
            let block_bytes_left = self.block_bytes_left.q.val();
            self.block_bytes_left.d.next = block_bytes_left - bit_cast::<FIELD_BITS, 5>(wanted);
            match field {
                Field::TableSize => {
                    let table_log2 = view.bytes.get_bits::<8>(0);
                    let fits = table_log2 <= self._maxima.table_log2() as u64;
                    let unused = Hash::mask() << table_log2.get_bits::<5>(0);
                    self.mask.d.next = !unused & self._maxima.top_index();
                    self.block_bytes_left.d.next = bits(0);
                    self.odd_count.d.next = false;
                    self.field.d.next = if !truncated && fits {
                        Field::Header
                    } else {
                        Field::Drop
                    };
                }
                Field::Header => {
                    let count = view.bytes.get_bits::<FIELD_BITS>(0);
                    let length = view.bytes.get_bits::<FIELD_BITS>(FIELD_BITS);
                    let fits = count.any() && count <= self._maxima.block() as u64;
                    self.block_bytes_left.d.next = length - HEADER_BYTES;
                    self.code_bytes_left.d.next = (count + 1).get_bits::<15>(1);
                    self.odd_count.d.next = count.get_bit(0);
                    self.field.d.next = if block_bytes_left.any() {
                        Field::Drop
                    } else if !view.available.any() {
                        Field::Finish
                    } else if truncated || self.odd_count.q.val() || !fits {
                        Field::Drop
                    } else {
                        Field::Codes
                    };
                }
                Field::Codes | Field::Residuals if truncated => self.field.d.next = Field::Drop,
                Field::Codes if code_bytes_left <= WINDOW_BYTES => {
                    self.field.d.next = Field::Residuals
                }
                Field::Codes => self.code_bytes_left.d.next = code_bytes_left - WINDOW_BYTES,
                Field::Residuals if code.ends_block => self.field.d.next = Field::Header,
                _ => {}
            }
        }
        if field == Field::Drop {
            self.failed.d.next = true;
            if view.ended {
                self.field.d.next = Field::Finish;
            }
        }
        if self.rst.val() || finishes {
            self.field.d.next = Field::TableSize;
            self.failed.d.next = false;
        }
    }
}
