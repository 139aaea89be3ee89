//! Walks through the file, says what each stretch of the window is, and gives the frame's verdict.
//!
//! ```text
//! TableSize -> Header -> Codes -> Residuals     any fault -> Drop -> Finish
//!               | ^-------------------'
//!               '-> Finish, at the end of the input
//! ```
//!
//! A block's stated length plays no part in finding its end. It is counted down as bytes are
//! taken, and must be zero at the next header.

use super::super::sizes::{Sizes, constant};
use rust_hdl::prelude::*;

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
    /// The stage after this one can take a residual, or the end of the frame.
    pub advance: Signal<In, Bit>,
    pub bytes: Signal<In, Bits<48>>,
    pub available: Signal<In, Bits<6>>,
    pub window_valid: Signal<In, Bit>,
    pub input_ended: Signal<In, Bit>,
    pub take: Signal<Out, Bit>,
    pub wanted: Signal<Out, Bits<5>>,
    pub residual_size: Signal<In, Bits<4>>,
    pub code_valid: Signal<In, Bit>,
    pub code_last: Signal<In, Bit>,
    /// What is being taken from the window at this edge.
    pub header: Signal<Out, Bit>,
    pub codes: Signal<Out, Bit>,
    pub residual: Signal<Out, Bit>,
    pub ends_frame: Signal<Out, Bit>,
    /// Read with `ends_frame`.
    pub bad: Signal<Out, Bit>,
    /// The highest table index of this file. It holds until the next file's first byte.
    pub hash_mask: Signal<Out, Bits<20>>,
    truncated: Signal<Local, Bit>,
    count: Signal<Local, Bits<24>>,
    field: DFF<Field>,
    mask: DFF<Bits<20>>,
    code_bytes_left: DFF<Bits<15>>,
    block_bytes_left: DFF<Bits<24>>,
    /// Only a file's last block may have an odd count.
    odd_count: DFF<Bit>,
    failed: DFF<Bit>,
    max_table_log2: Constant<Bits<8>>,
    max_mask: Constant<Bits<20>>,
    max_count: Constant<Bits<24>>,
}

impl Parser {
    pub(super) fn new(maxima: Sizes) -> Self {
        Self {
            clk: Default::default(),
            rst: Default::default(),
            advance: Default::default(),
            bytes: Default::default(),
            available: Default::default(),
            window_valid: Default::default(),
            input_ended: Default::default(),
            take: Default::default(),
            wanted: Default::default(),
            residual_size: Default::default(),
            code_valid: Default::default(),
            code_last: Default::default(),
            header: Default::default(),
            codes: Default::default(),
            residual: Default::default(),
            ends_frame: Default::default(),
            bad: Default::default(),
            hash_mask: Default::default(),
            truncated: Default::default(),
            count: Default::default(),
            field: Default::default(),
            mask: Default::default(),
            code_bytes_left: Default::default(),
            block_bytes_left: Default::default(),
            odd_count: Default::default(),
            failed: Default::default(),
            max_table_log2: constant(maxima.table_log2()),
            max_mask: maxima.top_index(),
            max_count: constant(maxima.block()),
        }
    }
}

impl Logic for Parser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, field, mask, code_bytes_left, block_bytes_left);
        dff_setup!(self, clk, odd_count, failed);
        self.hash_mask.next = self.mask.q.val();
        self.bad.next = self.failed.q.val();
        self.count.next = self.bytes.val().get_bits::<24>(0);

        self.take.next = self.window_valid.val();
        self.wanted.next = 16.into();
        if self.field.q.val() == Field::Residuals {
            self.take.next = self.window_valid.val() & self.code_valid.val() & self.advance.val();
            self.wanted.next = bit_cast::<5, 4>(self.residual_size.val());
        } else if self.field.q.val() == Field::TableSize {
            self.wanted.next = 1.into();
        } else if self.field.q.val() == Field::Header {
            self.wanted.next = 6.into();
        } else if !self.code_bytes_left.q.val().get_bits::<11>(4).any()
            & (self.field.q.val() == Field::Codes)
        {
            self.wanted.next = self.code_bytes_left.q.val().get_bits::<5>(0);
        }
        self.truncated.next = self.available.val() < bit_cast::<6, 5>(self.wanted.val());

        self.header.next = self.take.val() & (self.field.q.val() == Field::Header);
        self.codes.next = self.take.val() & (self.field.q.val() == Field::Codes);
        self.residual.next =
            self.take.val() & (self.field.q.val() == Field::Residuals) & !self.truncated.val();
        self.ends_frame.next = self.advance.val() & (self.field.q.val() == Field::Finish);

        if self.take.val() {
            self.block_bytes_left.d.next =
                self.block_bytes_left.q.val() - bit_cast::<24, 5>(self.wanted.val());
            match self.field.q.val() {
                Field::TableSize => {
                    self.block_bytes_left.d.next = 0.into();
                    self.odd_count.d.next = false;
                    self.field.d.next = Field::Drop;
                    if !self.truncated.val()
                        & (self.bytes.val().get_bits::<8>(0) <= self.max_table_log2.val())
                    {
                        self.mask.d.next = self.max_mask.val()
                            & !(bits::<20>(0xfffff) << self.bytes.val().get_bits::<5>(0));
                        self.field.d.next = Field::Header;
                    }
                }
                Field::Header => {
                    self.block_bytes_left.d.next = self.bytes.val().get_bits::<24>(24) - 6;
                    self.code_bytes_left.d.next = (self.count.val() + 1).get_bits::<15>(1);
                    self.odd_count.d.next = self.count.val().get_bit(0);
                    if self.block_bytes_left.q.val().any() {
                        self.field.d.next = Field::Drop;
                    } else if !self.available.val().any() {
                        self.field.d.next = Field::Finish;
                    } else if self.truncated.val()
                        | self.odd_count.q.val()
                        | !self.count.val().any()
                        | (self.count.val() > self.max_count.val())
                    {
                        self.field.d.next = Field::Drop;
                    } else {
                        self.field.d.next = Field::Codes;
                    }
                }
                Field::Codes => {
                    self.code_bytes_left.d.next = self.code_bytes_left.q.val() - 16;
                    if self.truncated.val() {
                        self.field.d.next = Field::Drop;
                    } else if self.code_bytes_left.q.val() <= 16 {
                        self.field.d.next = Field::Residuals;
                    }
                }
                Field::Residuals => {
                    if self.truncated.val() {
                        self.field.d.next = Field::Drop;
                    } else if self.code_last.val() {
                        self.field.d.next = Field::Header;
                    }
                }
                _ => {}
            }
        }
        if self.field.q.val() == Field::Drop {
            self.failed.d.next = true;
            if self.input_ended.val() {
                self.field.d.next = Field::Finish;
            }
        }
        if self.rst.val() | self.ends_frame.val() {
            self.field.d.next = Field::TableSize;
            self.failed.d.next = false;
        }
        if self.rst.val() {
            self.mask.d.next = 0.into();
        }
    }
}
