//! Holds each block until its header is known, then gives its pieces out in the file's order.
//!
//! ```text
//!                  .-> [heads] -----.
//! pair -> [split] -+-> [codes] -----+--> one piece a cycle, which names the queue of the next
//!                  '-> [residuals] -'
//! ```
//!
//! A block leaves in little over half the time that the next takes to fill, so the queues need
//! only one block and the doubles that arrive while its codes go out.

use super::super::sizes::Sizes;
use super::pair::Pair;
use super::split::{BlockSplitter, CODE_WORD_BYTES, HEAD_BITS, Part, Piece};
use crate::stream::{Queue, Source};
use gatepress_hdl::prelude::*;

/// The most pieces that can still reach a queue once it has no slack, a frame's end included.
const SLACK: usize = 8;
/// More than the pairs that arrive between a block's last and the leaving of its head.
const TURNAROUND: usize = 16;

#[derive(LogicBlock)]
pub(super) struct BlockQueues {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Signal<In, Pair>,
    /// A double may enter the pipeline. It is a register.
    pub room: Signal<Out, Bit>,
    /// This stage stalls whenever `ready` is low, even when it is empty.
    pub output: Source<Piece<128>>,
    has_room: DFF<Bit>,
    #[reset(then = Part::Head)]
    piece: DFF<Piece<128>>,
    #[reset]
    has_piece: DFF<Bit>,
    split: BlockSplitter,
    heads: Queue<Piece<HEAD_BITS>, 7>,
    codes: Queue<Piece<64>, 13>,
    residuals: Queue<Piece<128>, 15>,
}

impl BlockQueues {
    pub(super) fn new(sizes: Sizes) -> Self {
        let block_pairs = sizes.block() / 2;
        let while_codes_leave = block_pairs.div_ceil(2 * CODE_WORD_BYTES);
        let pairs = (block_pairs + while_codes_leave + TURNAROUND + SLACK).next_power_of_two();
        // Whole blocks, and a part of one at each end.
        let blocks = pairs / block_pairs + 2;
        let code_words = pairs / CODE_WORD_BYTES + blocks;
        with_defaults!(BlockQueues {
            split: BlockSplitter::new(sizes),
            heads: Queue::new(clog2(blocks + SLACK + 1), SLACK),
            codes: Queue::new(clog2(code_words + SLACK + 1), SLACK),
            residuals: Queue::new(clog2(pairs), SLACK),
        })
    }
}

#[hdl_gen]
fn widened<const W: usize>(piece: Piece<W>) -> Piece<128> {
    Piece {
        bytes: bit_cast(piece.bytes),
        length: piece.length,
        then: piece.then,
        ..Piece::default()
    }
}

impl Logic for BlockQueues {
    #[hdl_gen]
    fn update(&mut self) {
        self.split.input.next = self.input.val();
        self.split.head.join(&mut self.heads.input);
        self.split.codes.join(&mut self.codes.input);
        self.split.residuals.join(&mut self.residuals.input);
        self.has_room.d.next = self.heads.has_slack.val()
            && self.codes.has_slack.val()
            && self.residuals.has_slack.val();
        self.room.next = self.has_room.q.val();

        let (advance, part) = (self.output.ready.val(), self.piece.q.val().then);
        self.heads.output.ready.next = advance && part == Part::Head;
        self.codes.output.ready.next = advance && part == Part::Codes;
        self.residuals.output.ready.next = advance && part == Part::Residuals;
        // A head is queued last, so the rest of its block is there by the time it shows.
        let has_next = part != Part::Head || self.heads.output.valid.val();
        if advance {
            self.has_piece.d.next = has_next;
        }
        if advance && has_next {
            self.piece.d.next = match part {
                Part::Head => widened(self.heads.output.data.val()),
                Part::Codes => widened(self.codes.output.data.val()),
                Part::Residuals => self.residuals.output.data.val(),
            };
        }
        self.output.valid.next = self.has_piece.q.val();
        self.output.data.next = self.piece.q.val();
    }
}
