//! Works out where an item's bytes come from, and refuses one that leaves the block or the history.
//!
//! ```text
//! item --> Measure --> Reach --> Locate --> Issue --> history
//!          length      back to   source     fits?
//!                      1st byte
//! ```
//!
//! One wide addition a step. The four steps run while the next item's first code is being read.

use super::preload::PRELOADED_BYTES;
use rust_hdl::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum BoundsStep {
    Load,
    Measure,
    Reach,
    Locate,
    Issue,
    Done,
}

#[derive(LogicBlock)]
pub(super) struct Bounds {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub header_done: Signal<In, Bit>,
    pub block_length: Signal<In, Bits<24>>,
    /// The block has items still to come.
    pub wants_items: Signal<Out, Bit>,
    pub done: Signal<Out, Bit>,
    pub fail: Signal<Out, Bit>,
    pub item_valid: Signal<In, Bit>,
    pub is_copy: Signal<In, Bit>,
    pub length_code: Signal<In, Bits<24>>,
    pub gap: Signal<In, Bits<24>>,
    pub history_idle: Signal<In, Bit>,
    /// The item goes to the history.
    pub issue: Signal<Out, Bit>,
    /// Counts from the first preloaded byte.
    pub source: Signal<Out, Bits<24>>,
    pub length: Signal<Out, Bits<24>>,
    shortest: Signal<Local, Bits<25>>,
    window: Constant<Bits<26>>,
    preloaded: Constant<Bits<25>>,
    step: DFF<BoundsStep>,
    item_length: DFF<Bits<25>>,
    item_reach: DFF<Bits<26>>,
    /// Signed: negative before the start of history.
    item_source: DFF<Bits<27>>,
    past_window: DFF<Bit>,
    /// Signed: negative past the end of the block.
    bytes_left: DFF<Bits<26>>,
    last_item: DFF<Bit>,
    history_length: DFF<Bits<25>>,
}

impl Bounds {
    pub(super) fn new(window_log2: usize) -> Self {
        Self {
            window: Constant::new(bits(1 << window_log2)),
            preloaded: Constant::new(bits(PRELOADED_BYTES)),
            clk: Default::default(),
            rst: Default::default(),
            header_done: Default::default(),
            block_length: Default::default(),
            wants_items: Default::default(),
            done: Default::default(),
            fail: Default::default(),
            item_valid: Default::default(),
            is_copy: Default::default(),
            length_code: Default::default(),
            gap: Default::default(),
            history_idle: Default::default(),
            issue: Default::default(),
            source: Default::default(),
            length: Default::default(),
            shortest: Default::default(),
            step: Default::default(),
            item_length: Default::default(),
            item_reach: Default::default(),
            item_source: Default::default(),
            past_window: Default::default(),
            bytes_left: Default::default(),
            last_item: Default::default(),
            history_length: Default::default(),
        }
    }
}

impl Logic for Bounds {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, step, item_length, item_reach, item_source);
        dff_setup!(
            self,
            clk,
            past_window,
            bytes_left,
            last_item,
            history_length
        );
        self.done.next = self.step.q.val() == BoundsStep::Done;
        self.wants_items.next = !self.done.val() & (self.step.q.val() != BoundsStep::Load);
        self.source.next = self.item_source.q.val().get_bits::<24>(0);
        self.length.next = self.item_length.q.val().get_bits::<24>(0);
        self.issue.next = false;
        self.fail.next = false;
        // Copies from a distance of 512, which is a gap of 511, are at least three bytes long.
        self.shortest.next = 2.into();
        if self.gap.val().get_bits::<15>(9).any() | self.gap.val().get_bits::<9>(0).all() {
            self.shortest.next = 3.into();
        }

        match self.step.q.val() {
            BoundsStep::Load => {
                self.bytes_left.d.next = bit_cast::<26, 24>(self.block_length.val());
                self.history_length.d.next = self.preloaded.val();
                if self.header_done.val() {
                    self.step.d.next = BoundsStep::Done;
                    if self.block_length.val().any() {
                        self.step.d.next = BoundsStep::Measure;
                    }
                }
            }
            BoundsStep::Measure => {
                self.item_length.d.next = 1.into();
                if self.is_copy.val() {
                    self.item_length.d.next =
                        bit_cast::<25, 24>(self.length_code.val()) + self.shortest.val();
                }
                if self.item_valid.val() {
                    self.step.d.next = BoundsStep::Reach;
                }
            }
            BoundsStep::Reach => {
                self.item_reach.d.next = bit_cast::<26, 24>(self.gap.val())
                    + bit_cast::<26, 25>(self.item_length.q.val());
                self.bytes_left.d.next =
                    self.bytes_left.q.val() - bit_cast::<26, 25>(self.item_length.q.val());
                self.step.d.next = BoundsStep::Locate;
            }
            BoundsStep::Locate => {
                // A literal passes too: its gap, at most 7, is within any window.
                self.past_window.d.next = self.item_reach.q.val() > self.window.val();
                self.item_source.d.next = bit_cast::<27, 25>(self.history_length.q.val())
                    - bit_cast::<27, 26>(self.item_reach.q.val());
                self.history_length.d.next = self.history_length.q.val() + self.item_length.q.val();
                self.last_item.d.next = !self.bytes_left.q.val().any();
                self.step.d.next = BoundsStep::Issue;
            }
            BoundsStep::Issue => {
                if self.past_window.q.val()
                    | self.item_source.q.val().get_bit(26)
                    | self.bytes_left.q.val().get_bit(25)
                {
                    self.fail.next = true;
                } else if self.history_idle.val() {
                    self.issue.next = true;
                    self.step.d.next = BoundsStep::Measure;
                    if self.last_item.q.val() {
                        self.step.d.next = BoundsStep::Done;
                    }
                }
            }
            BoundsStep::Done => {
                self.step.d.next = BoundsStep::Done;
            }
        }
        if self.rst.val() {
            self.step.d.next = BoundsStep::Load;
        }
    }
}
