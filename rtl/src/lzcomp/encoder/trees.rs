//! Codes each symbol in its own tree, and keeps the codes in the order of their symbols.
//!
//! ```text
//! symbol --+--> [items] [lengths] [distances] --+--> code
//!          '--> [order] ------------------------'
//! ```
//!
//! The three work side by side, so a copy's digits hide the time that its item symbol takes.

use super::sizes::Sizes;
use super::speller::{Field, Symbol};
use crate::ahuff::{Code, SymbolWriter};
use crate::lzcomp::alphabet::{OCTAL, item_symbols, most_items};
use crate::stream::{Queue, Sink, Source};
use gatepress_hdl::prelude::*;

/// A block has under 2^24 items.
const ITEM_WEIGHT_BITS: usize = 25;
/// A copy has at least six bytes for each of its symbols in the length tree.
const LENGTH_WEIGHT_BITS: usize = 22;
/// A copy has at least three bytes, and at most eight digits of distance.
const DISTANCE_WEIGHT_BITS: usize = 26;
const ORDER_LOG2: usize = 4;

#[derive(LogicBlock)]
pub(super) struct Trees {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// A pulse makes fresh trees.
    pub build: Signal<In, Bit>,
    /// The most that a distance may have. It holds from `build` to the block's end.
    pub distance_digits: Signal<In, Bits<4>>,
    pub input: Sink<Symbol>,
    pub output: Source<Code>,
    /// A pulse after the block's last code.
    pub ended: Signal<Out, Bit>,
    items: SymbolWriter<ITEM_WEIGHT_BITS>,
    lengths: SymbolWriter<LENGTH_WEIGHT_BITS>,
    distances: SymbolWriter<DISTANCE_WEIGHT_BITS>,
    order: Queue<Field, ORDER_LOG2>,
}

impl Trees {
    pub fn new(sizes: Sizes) -> Self {
        with_defaults!(Trees {
            items: SymbolWriter::new(most_items(sizes.window_log2)),
            lengths: SymbolWriter::new(OCTAL),
            distances: SymbolWriter::new(OCTAL),
            order: Queue::new(ORDER_LOG2, 0),
        })
    }
}

impl Logic for Trees {
    #[hdl_gen]
    fn update(&mut self) {
        let (build, symbol) = (self.build.val(), self.input.data.val());
        let offered = self.input.valid.val() && self.order.input.ready.val();
        let (due, is_due) = (self.order.output.data.val(), self.order.output.valid.val());
        let wanted = is_due && self.output.ready.val();

        self.items.rst.next = self.rst.val() || build;
        self.items.build.next = build;
        self.items.symbols.next = item_symbols(self.distance_digits.val());
        self.items.input.data.next = symbol.value;
        self.items.input.valid.next = offered && symbol.field == Field::Item;
        self.items.output.ready.next = wanted && due == Field::Item;

        self.lengths.rst.next = self.rst.val() || build;
        self.lengths.build.next = build;
        self.lengths.symbols.next = OCTAL.to_bits();
        self.lengths.input.data.next = symbol.value;
        self.lengths.input.valid.next = offered && symbol.field == Field::Length;
        self.lengths.output.ready.next = wanted && due == Field::Length;

        self.distances.rst.next = self.rst.val() || build;
        self.distances.build.next = build;
        self.distances.symbols.next = OCTAL.to_bits();
        self.distances.input.data.next = symbol.value;
        self.distances.input.valid.next = offered && symbol.field == Field::Distance;
        self.distances.output.ready.next = wanted && due == Field::Distance;

        let taken = offered
            && match symbol.field {
                Field::Item => self.items.input.ready.val(),
                Field::Length => self.lengths.input.ready.val(),
                Field::Distance => self.distances.input.ready.val(),
                Field::End => true,
            };
        self.input.ready.next = taken;
        self.order.input.data.next = symbol.field;
        self.order.input.valid.next = taken;

        let (code, has_code) = match due {
            Field::Length => (
                self.lengths.output.data.val(),
                self.lengths.output.valid.val(),
            ),
            Field::Distance => (
                self.distances.output.data.val(),
                self.distances.output.valid.val(),
            ),
            _ => (self.items.output.data.val(), self.items.output.valid.val()),
        };
        let is_end = due == Field::End;
        self.output.data.next = code;
        self.output.valid.next = is_due && has_code && !is_end;
        self.order.output.ready.next = wanted && (has_code || is_end);
        self.ended.next = wanted && is_end;
    }
}
