//! One cache line, and its least-recently-used update. All of it is combinational.
//!
//! ```text
//! encoder:  line, symbol --------> [LineSearch] --> updated, rank
//! decoder:  line, rank, literal --> [LineRecall] --> updated
//! ```

use gatepress_hdl::prelude::*;

/// The three bytes that most recently followed one context.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Line {
    pub rank0: Bits<8>,
    pub rank1: Bits<8>,
    pub rank2: Bits<8>,
}

#[hdl_gen]
pub(super) fn line_of(rank0: Bits<8>, rank1: Bits<8>, rank2: Bits<8>) -> Line {
    Line {
        rank0,
        rank1,
        rank2,
    }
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
        let (line, symbol) = (self.line.val(), self.symbol.val());
        let (is_first, is_second) = (symbol == line.rank0, symbol == line.rank1);
        self.rank.next = match symbol {
            _ if is_first => Rank::Zero,
            _ if is_second => Rank::One,
            _ if symbol == line.rank2 => Rank::Two,
            _ => Rank::Miss,
        };
        let rank1 = if is_first { line.rank1 } else { line.rank0 };
        let rank2 = if is_first || is_second {
            line.rank2
        } else {
            line.rank1
        };
        self.updated.next = line_of(symbol, rank1, rank2);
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
        let line = self.line.val();
        self.updated.next = match self.rank.val() {
            Rank::Zero => line,
            Rank::One => line_of(line.rank1, line.rank0, line.rank2),
            Rank::Two => line_of(line.rank2, line.rank0, line.rank1),
            Rank::Miss => line_of(self.literal.val(), line.rank0, line.rank1),
        };
    }
}
