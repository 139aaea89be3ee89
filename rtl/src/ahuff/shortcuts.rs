//! Says where up to three bits lead from the root, so that a descent can start there.
//!
//! ```text
//! placed --> [contents of positions 2 to 7] --> [landing of each two bits] --> position, bits used
//! ```
//!
//! A move among those positions shows two cycles later.

use super::bit_buffer::Head;
use super::tree::{Node, Placement};
use gatepress_hdl::prelude::*;

/// The position of the root's left child.
const TOP_PAIR: u64 = 2;

/// Where a descent first reads the table, and how many bits lead there.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Landing {
    pub position: Node,
    pub depth: Bits<2>,
}

/// Shortcuts may pass through this position.
#[hdl_gen]
pub(super) fn is_skipped(position: Node) -> Bit {
    !position.get_bits::<7>(3).any()
}

#[derive(LogicBlock, Default)]
pub(super) struct Shortcuts {
    pub clk: Signal<In, Clock>,
    pub placed: Signal<In, Placement>,
    pub head: Signal<In, Head>,
    pub landing: Signal<Out, Landing>,
    /// From position 2 on.
    contents: [DFF<Node>; 6],
    /// For each value of the first two bits. The last bit used has yet to be added to the position.
    landings: [DFF<Landing>; 4],
}

impl Logic for Shortcuts {
    #[hdl_gen]
    fn update(&mut self) {
        let (placed, head) = (self.placed.val(), self.head.val());
        for i in 0..6 {
            if placed.valid && placed.position == TOP_PAIR + i as u64 {
                self.contents[i].d.next = placed.content;
            }
        }

        let one_step = Landing {
            position: bits(TOP_PAIR),
            depth: bits(1),
        };
        let mut landing = one_step;
        for i in 0..4 {
            let first = self.contents[i % 2].q.val();
            let second = match first.get_bit(1) {
                true => self.contents[4 + i / 2].q.val(),
                false => self.contents[2 + i / 2].q.val(),
            };
            self.landings[i].d.next = if first.get_bit(0) {
                one_step
            } else if second.get_bit(0) || !is_skipped(first) {
                Landing {
                    position: first,
                    depth: bits(2),
                }
            } else {
                Landing {
                    position: second,
                    depth: bits(3),
                }
            };
            if head.all_present && head.bits.get_bits::<2>(0) == i as u64 {
                landing = self.landings[i].q.val();
            }
        }
        let last_bit = (bit_cast::<4, 3>(head.bits) << 1).get_bit(landing.depth.index());
        landing.position = landing.position.replace_bit(0, last_bit);
        self.landing.next = landing;
    }
}
