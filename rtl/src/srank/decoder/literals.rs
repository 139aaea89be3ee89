//! The pseudo move-to-front list of the `full` coding, at one exchange a cycle.
//!
//! ```text
//! cycle    issue          step           locate        swap
//! reads    list[index]    index_of[s]    list[to]
//! writes                                               list[to] = s,    index_of[s] = to
//!                                                      list[from] = d,  index_of[d] = from
//! ```
//!
//! `s` is the decoded byte and `d` the one it displaces. What is read at `step` or `locate` is corrected
//! for the exchange at `swap`. A literal cannot be corrected for the exchange at `locate`, whose `d` is
//! not yet known. So it goes ahead, and if it named that `from` or `to`, the next cycle amends it.

use super::cache::Step;
use super::paired::{End, Link, PairedTable};
use crate::memory::{Scrub, Scrubber};
use crate::srank::line::Rank;
use gatepress_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Swap {
    valid: Bit,
    symbol: End,
    from: End,
    to: Bits<8>,
}

#[hdl_gen]
fn link(key: End, value: End) -> Link {
    Link { key, value }
}

#[derive(LogicBlock)]
pub(super) struct LiteralLookup {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub scrub: Signal<In, Scrub>,
    /// `issue` and `step` move only with room for a byte, and not while `amends`.
    pub has_room: Signal<In, Bit>,
    /// Its literal is an index.
    pub issue: Signal<In, Step>,
    pub step: Signal<Out, Step>,
    pub amends: Signal<Out, Bit>,
    /// The byte that the step or the amendment gives.
    pub symbol: Signal<In, Bits<8>>,
    /// A byte has been issued and is not yet certain.
    pub is_busy: Signal<Out, Bit>,
    #[reset(valid = false)]
    issued: DFF<Step>,
    /// At `locate`: the step as it was issued, and its byte.
    #[reset(valid = false)]
    stepped: DFF<Step>,
    locating: DFF<Bit>,
    decoded: DFF<Bits<8>>,
    swap: DFF<Swap>,
    /// The count of bytes, the one at `locate` included.
    dither: DFF<Bits<3>>,
    index_of: PairedTable,
    /// Read for literals, and for displaced bytes.
    list: [PairedTable; 2],
}

impl LiteralLookup {
    pub fn new(scrubber: &Scrubber) -> Self {
        let [index_of, list @ ..] = [scrubber; 3].map(PairedTable::new);
        with_defaults!(LiteralLookup { index_of, list })
    }
}

impl Logic for LiteralLookup {
    #[hdl_gen]
    fn update(&mut self) {
        let (issued, stepped, swap) =
            (self.issued.q.val(), self.stepped.q.val(), self.swap.q.val());
        let (displaced, flag) = (self.list[1].value.val(), self.list[1].next_flag.val());
        let target = End { at: swap.to, flag };
        // A symbol that keeps its place makes no exchange.
        let exchanges = swap.valid && swap.to != swap.from.at;
        self.index_of.scrub.next = self.scrub.val();
        self.index_of.exchanges.next = exchanges;
        self.index_of.promotion.next = link(swap.symbol, target);
        self.index_of.demotion.next = link(displaced, swap.from);
        for list in &mut self.list {
            list.scrub.next = self.scrub.val();
            list.exchanges.next = exchanges;
            list.promotion.next = link(target, swap.symbol);
            list.demotion.next = link(swap.from, displaced);
        }

        let has_moved =
            swap.valid && (stepped.literal == swap.to || stepped.literal == swap.from.at);
        let amends = stepped.valid && stepped.rank == Rank::Miss && has_moved;
        let advance = self.has_room.val() && !amends;
        let valid = issued.valid && advance;
        // An amended literal has always moved, so it needs only one comparison.
        let (is_displaced, is_promoted) = match amends {
            true => (stepped.literal == swap.from.at, true),
            false => (
                swap.valid && issued.literal == swap.from.at,
                swap.valid && issued.literal == swap.to,
            ),
        };
        let literal = match (is_displaced, is_promoted) {
            (true, _) => displaced.at,
            (_, true) => swap.symbol.at,
            _ => self.list[0].value.val().at,
        };
        self.step.next = Step {
            valid,
            literal,
            ..issued
        };
        self.amends.next = amends;
        self.is_busy.next = issued.valid || amends;
        let entering = if advance { self.issue.val() } else { issued };
        self.list[0].key.next = entering.literal;
        self.index_of.key.next = self.symbol.val();
        self.issued.d.next = entering;
        self.stepped.d.next = Step { valid, ..issued };
        self.locating.d.next = valid || amends;
        self.decoded.d.next = self.symbol.val();

        let at = self.decoded.q.val();
        let (from, flag) = match exchanges {
            true if at == swap.symbol.at => (target, swap.symbol.flag),
            true if at == displaced.at => (swap.from, !displaced.flag),
            _ => (self.index_of.value.val(), self.index_of.next_flag.val()),
        };
        let to = (from.at >> 1) ^ bit_cast::<8, 3>(self.dither.q.val());
        let (valid, symbol) = (self.locating.q.val() && !amends, End { at, flag });
        self.list[1].key.next = to;
        self.swap.d.next = Swap {
            valid,
            symbol,
            from,
            to,
        };
        self.dither.d.next = self.dither.q.val() + valid;
        if self.scrub.val().active {
            self.dither.d.next = bits(1);
        }
    }
}
