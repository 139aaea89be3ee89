//! Works out where an item's bytes come from, and refuses one that leaves the block or the history.
//!
//! ```text
//! item --> Measure --> Reach --> Locate --> Issue --> history
//!          length      back to   source     fits?
//!                      1st byte
//! ```
//!
//! One wide addition a step. The four steps run while the next item's first code is being read.

use super::history::Play;
use super::parser::Item;
use super::preload::PRELOADED_BYTES;
use crate::stream::{Sink, Source};
use gatepress_hdl::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Step {
    Load,
    Measure,
    Reach,
    Locate,
    Issue,
    Done,
}

#[derive(LogicBlock, Default)]
pub(super) struct Bounds {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub header_done: Signal<In, Bit>,
    pub block_length: Signal<In, Bits<24>>,
    /// The block has items still to come.
    pub wants_items: Signal<Out, Bit>,
    pub done: Signal<Out, Bit>,
    pub fail: Signal<Out, Bit>,
    pub input: Sink<Item>,
    pub output: Source<Play>,
    #[reset(Step::Load)]
    step: DFF<Step>,
    length: DFF<Bits<25>>,
    reach: DFF<Bits<26>>,
    /// Signed: negative before the start of history.
    source: DFF<Bits<27>>,
    past_window: DFF<Bit>,
    /// Signed: negative past the end of the block.
    bytes_left: DFF<Bits<26>>,
    last_item: DFF<Bit>,
    history_length: DFF<Bits<25>>,
    _window: u64,
}

impl Bounds {
    pub(super) fn new(window_log2: usize) -> Self {
        let _window = 1 << window_log2;
        with_defaults!(Bounds { _window })
    }
}

impl Logic for Bounds {
    #[hdl_gen]
    fn update(&mut self) {
        let (step, item) = (self.step.q.val(), self.input.data.val());
        let (length, reach) = (self.length.q.val(), self.reach.q.val());
        let (source, bytes_left) = (self.source.q.val(), self.bytes_left.q.val());
        let refused = self.past_window.q.val() || source.get_bit(26) || bytes_left.get_bit(25);
        let offered = step == Step::Issue && !refused;
        let issued = offered && self.output.ready.val();
        self.done.next = step == Step::Done;
        self.wants_items.next = !matches!(step, Step::Load | Step::Done);
        self.fail.next = step == Step::Issue && refused;
        self.input.ready.next = issued;
        self.output.valid.next = offered;
        self.output.data.next = Play {
            is_literal: item.is_literal,
            literal: item.literal,
            source: bit_cast(source),
            length: bit_cast(length),
        };

        match step {
            Step::Load => {
                self.bytes_left.d.next = bit_cast(self.block_length.val());
                self.history_length.d.next = PRELOADED_BYTES.into();
                if self.header_done.val() {
                    let is_empty = !self.block_length.val().any();
                    self.step.d.next = if is_empty { Step::Done } else { Step::Measure };
                }
            }
            Step::Measure => {
                // Copies from a distance of 512, which is a gap of 511, are at least three bytes long.
                let is_far = item.gap.get_bits::<15>(9).any() || item.gap.get_bits::<9>(0).all();
                let shortest: Bits<25> = if is_far { bits(3) } else { bits(2) };
                let copied = bit_cast::<25, 24>(item.length_code) + shortest;
                self.length.d.next = if item.is_copy { copied } else { bits(1) };
                if self.input.valid.val() {
                    self.step.d.next = Step::Reach;
                }
            }
            Step::Reach => {
                self.reach.d.next = bit_cast::<26, 24>(item.gap) + bit_cast::<26, 25>(length);
                self.bytes_left.d.next = bytes_left - bit_cast::<26, 25>(length);
                self.step.d.next = Step::Locate;
            }
            Step::Locate => {
                let history_length = self.history_length.q.val();
                // A literal passes too: its gap, at most 7, is within any window.
                self.past_window.d.next = reach > self._window;
                self.source.d.next = bit_cast::<27, 25>(history_length) - bit_cast::<27, 26>(reach);
                self.history_length.d.next = history_length + length;
                self.last_item.d.next = !bytes_left.any();
                self.step.d.next = Step::Issue;
            }
            Step::Issue if issued && self.last_item.q.val() => self.step.d.next = Step::Done,
            Step::Issue if issued => self.step.d.next = Step::Measure,
            _ => {}
        }
    }
}
