//! One cache line, and its least-recently-used update. All of it is combinational.
//!
//! ```text
//! encoder:  line, symbol --------> [LineSearch] --> updated, rank
//! decoder:  line, rank, literal --> [LineRecall] --> updated
//! ```

use rust_hdl::prelude::*;

/// The three bytes that most recently followed one context.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Line {
    pub rank0: Bits<8>,
    pub rank1: Bits<8>,
    pub rank2: Bits<8>,
}

/// Where a byte stands in its line.
#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
pub(super) enum Rank {
    Zero,
    One,
    Two,
    Miss,
}

/// The encoder's update: finds the lowest rank that holds `symbol`, and moves it to the front.
#[derive(LogicBlock, Default)]
pub(super) struct LineSearch {
    pub line: Signal<In, Line>,
    pub symbol: Signal<In, Bits<8>>,
    pub rank: Signal<Out, Rank>,
    pub updated: Signal<Out, Line>,
}

impl Logic for LineSearch {
    #[hdl_gen]
    fn update(&mut self) {
        self.updated.next = self.line.val();
        self.updated.next.rank0 = self.symbol.val();
        self.rank.next = Rank::Zero;
        if self.symbol.val() != self.line.val().rank0 {
            self.updated.next.rank1 = self.line.val().rank0;
            self.rank.next = Rank::One;
            if self.symbol.val() != self.line.val().rank1 {
                self.updated.next.rank2 = self.line.val().rank1;
                self.rank.next = Rank::Two;
                if self.symbol.val() != self.line.val().rank2 {
                    self.rank.next = Rank::Miss;
                }
            }
        }
    }
}

/// The decoder's update: moves the byte at `rank` to the front, which is then the decoded byte.
///
/// On a miss `literal` enters, even if the line holds it already.
#[derive(LogicBlock, Default)]
pub(super) struct LineRecall {
    pub line: Signal<In, Line>,
    pub rank: Signal<In, Rank>,
    pub literal: Signal<In, Bits<8>>,
    pub updated: Signal<Out, Line>,
}

impl Logic for LineRecall {
    #[hdl_gen]
    fn update(&mut self) {
        self.updated.next.rank0 = self.literal.val();
        self.updated.next.rank1 = self.line.val().rank0;
        self.updated.next.rank2 = self.line.val().rank1;
        if self.rank.val() == Rank::Zero {
            self.updated.next = self.line.val();
        } else if self.rank.val() == Rank::One {
            self.updated.next.rank0 = self.line.val().rank1;
            self.updated.next.rank2 = self.line.val().rank2;
        } else if self.rank.val() == Rank::Two {
            self.updated.next.rank0 = self.line.val().rank2;
        }
    }
}
