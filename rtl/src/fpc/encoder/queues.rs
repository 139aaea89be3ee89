//! Holds each block until its header is known, then gives its pieces out in the file's order.
//!
//! ```text
//! head ------> [queue] --.
//! codes -----> [queue] --+--> Head, Codes..., Residuals..., Head, ... Flush --> one piece a cycle
//! residuals -> [queue] --'
//! ```
//!
//! A block leaves in little over half the time that the next takes to fill, so the queues need
//! only one block and the doubles that arrive while its codes go out. They never push back: `room`
//! limits the doubles on their way to the residual queue, and the other two are deep enough for
//! all that so many doubles can bring.

use super::super::sizes::{Sizes, constant};
use super::split::{Codes, Head, Residuals};
use crate::stream::Fifo;
use rust_hdl::prelude::*;

/// More than the cycles from accepting a block's last double to counting its first pair out.
const PIPELINE_DOUBLES: usize = 32;
/// More than what can still arrive after `room` falls, the end of a frame included.
const OVERSHOOT_DOUBLES: usize = 16;

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
enum Part {
    Head,
    Codes,
    Residuals,
    Flush,
}

#[derive(LogicBlock)]
pub(super) struct BlockQueues {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// A double has entered the pipeline.
    pub accepted: Signal<In, Bit>,
    pub room: Signal<Out, Bit>,
    pub head: Signal<In, Head>,
    pub head_valid: Signal<In, Bit>,
    pub codes: Signal<In, Codes>,
    pub codes_valid: Signal<In, Bit>,
    pub residuals: Signal<In, Residuals>,
    pub residuals_valid: Signal<In, Bit>,
    /// The outputs below hold while this is low.
    pub advance: Signal<In, Bit>,
    pub bytes: Signal<Out, Bits<128>>,
    pub length: Signal<Out, Bits<5>>,
    pub valid: Signal<Out, Bit>,
    /// This piece is all zeros, has no length, and ends the frame.
    pub flush: Signal<Out, Bit>,
    /// To `doubles_held`, in two's complement.
    change: Signal<Local, Bits<17>>,
    part: DFF<Part>,
    last_block: DFF<Bit>,
    piece_bytes: DFF<Bits<128>>,
    piece_length: DFF<Bits<5>>,
    piece_valid: DFF<Bit>,
    piece_flush: DFF<Bit>,
    pair_left: DFF<Bit>,
    doubles_held: DFF<Bits<17>>,
    has_room: DFF<Bit>,
    doubles_limit: Constant<Bits<17>>,
    head_queue: Fifo<Head, 7>,
    code_queue: Fifo<Codes, 13>,
    residual_queue: Fifo<Residuals, 15>,
}

impl BlockQueues {
    pub(super) fn new(sizes: Sizes) -> Self {
        let block = sizes.block();
        let doubles = block + block.div_ceil(16) + PIPELINE_DOUBLES + OVERSHOOT_DOUBLES;
        let pairs = doubles.div_ceil(2).next_power_of_two();
        // Whole blocks, and a part of one at each end.
        let blocks = pairs / (block / 2) + 2;
        let code_words = pairs / 8 + blocks;
        Self {
            clk: Default::default(),
            rst: Default::default(),
            accepted: Default::default(),
            room: Default::default(),
            head: Default::default(),
            head_valid: Default::default(),
            codes: Default::default(),
            codes_valid: Default::default(),
            residuals: Default::default(),
            residuals_valid: Default::default(),
            advance: Default::default(),
            bytes: Default::default(),
            length: Default::default(),
            valid: Default::default(),
            flush: Default::default(),
            change: Default::default(),
            part: Default::default(),
            last_block: Default::default(),
            piece_bytes: Default::default(),
            piece_length: Default::default(),
            piece_valid: Default::default(),
            piece_flush: Default::default(),
            pair_left: Default::default(),
            doubles_held: Default::default(),
            has_room: Default::default(),
            doubles_limit: constant(2 * pairs - OVERSHOOT_DOUBLES),
            head_queue: Fifo::new(clog2(blocks + 1)),
            code_queue: Fifo::new(clog2(code_words + 1)),
            residual_queue: Fifo::new(clog2(pairs)),
        }
    }
}

impl Logic for BlockQueues {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clk,
            part,
            last_block,
            pair_left,
            doubles_held,
            has_room
        );
        dff_setup!(
            self,
            clk,
            piece_bytes,
            piece_length,
            piece_valid,
            piece_flush
        );
        self.room.next = self.has_room.q.val();
        self.bytes.next = self.piece_bytes.q.val();
        self.length.next = self.piece_length.q.val();
        self.valid.next = self.piece_valid.q.val();
        self.flush.next = self.piece_flush.q.val();

        self.head_queue.clk.next = self.clk.val();
        self.head_queue.rst.next = self.rst.val();
        self.head_queue.in_data.next = self.head.val();
        self.head_queue.in_valid.next = self.head_valid.val();
        self.head_queue.out_ready.next = self.advance.val() & (self.part.q.val() == Part::Head);

        self.code_queue.clk.next = self.clk.val();
        self.code_queue.rst.next = self.rst.val();
        self.code_queue.in_data.next = self.codes.val();
        self.code_queue.in_valid.next = self.codes_valid.val();
        self.code_queue.out_ready.next = self.advance.val() & (self.part.q.val() == Part::Codes);

        self.residual_queue.clk.next = self.clk.val();
        self.residual_queue.rst.next = self.rst.val();
        self.residual_queue.in_data.next = self.residuals.val();
        self.residual_queue.in_valid.next = self.residuals_valid.val();
        self.residual_queue.out_ready.next =
            self.advance.val() & (self.part.q.val() == Part::Residuals);

        // A head is queued last, so the rest of its block is there by the time it shows.
        if self.advance.val() {
            self.piece_valid.d.next = true;
            self.piece_flush.d.next = false;
            match self.part.q.val() {
                Part::Head => {
                    self.piece_valid.d.next = self.head_queue.out_valid.val();
                    self.piece_bytes.d.next =
                        bit_cast::<128, 56>(self.head_queue.out_data.val().bytes);
                    self.piece_length.d.next = 7.into();
                    if self.head_queue.out_data.val().empty {
                        self.piece_length.d.next = 0.into();
                    }
                    self.last_block.d.next = self.head_queue.out_data.val().ends_frame;
                    if self.head_queue.out_valid.val() {
                        self.part.d.next = Part::Residuals;
                        if self.head_queue.out_data.val().has_codes {
                            self.part.d.next = Part::Codes;
                        }
                    }
                }
                Part::Codes => {
                    self.piece_bytes.d.next =
                        bit_cast::<128, 64>(self.code_queue.out_data.val().bytes);
                    self.piece_length.d.next =
                        bit_cast::<5, 4>(self.code_queue.out_data.val().length);
                    if self.code_queue.out_data.val().ends_block {
                        self.part.d.next = Part::Residuals;
                    }
                }
                Part::Residuals => {
                    self.piece_bytes.d.next = self.residual_queue.out_data.val().bytes;
                    self.piece_length.d.next = self.residual_queue.out_data.val().length;
                    if self.residual_queue.out_data.val().ends_block {
                        self.part.d.next = Part::Head;
                        if self.last_block.q.val() {
                            self.part.d.next = Part::Flush;
                        }
                    }
                }
                Part::Flush => {
                    self.piece_bytes.d.next = 0.into();
                    self.piece_length.d.next = 0.into();
                    self.piece_flush.d.next = true;
                    self.part.d.next = Part::Head;
                }
            }
        }

        self.pair_left.d.next = self.advance.val() & (self.part.q.val() == Part::Residuals);
        self.change.next = 0.into();
        if self.pair_left.q.val() {
            self.change.next = !bits::<17>(1);
        }
        self.change.next = self.change.val().replace_bit(0, self.accepted.val());
        self.doubles_held.d.next = self.doubles_held.q.val() + self.change.val();
        self.has_room.d.next = self.doubles_held.q.val() < self.doubles_limit.val();
        if self.rst.val() | (self.part.q.val() == Part::Flush) {
            self.doubles_held.d.next = 0.into();
        }
        if self.rst.val() {
            self.part.d.next = Part::Head;
            self.piece_valid.d.next = false;
            self.pair_left.d.next = false;
        }
    }
}
