//! One direction of the move-to-front list, which takes both writes of an exchange in one cycle.
//!
//! ```text
//! promotion --> [promotions] --+-- flags differ: the promotion is newer
//! demotion  --> [demotions] ---'-- flags agree:  the demotion is
//! ```
//!
//! A block RAM takes one write a cycle, so each kind of write has its own. To write one flag takes the
//! other at that address. A promotion has just read it. A demotion has not, so each word also carries the
//! promotion flag of the word that points back at it from the other direction.

use crate::memory::{Latency, Scrub, Scrubber, Table, write_if};
use crate::srank::options::LIST_LOG2;
use gatepress_hdl::prelude::*;

const CARRIED: usize = 8;
const FLAG: usize = 9;

/// A symbol or an index, and the promotion flag of the word that it addresses.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct End {
    pub at: Bits<8>,
    pub flag: Bit,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Link {
    pub key: End,
    pub value: End,
}

/// It starts each frame as the identity, and shows a word one cycle after its key.
#[derive(LogicBlock)]
pub(super) struct PairedTable {
    pub clk: Signal<In, Clock>,
    pub scrub: Signal<In, Scrub>,
    pub key: Signal<In, Bits<8>>,
    pub value: Signal<Out, End>,
    /// The flag that a promotion of this key must write.
    pub next_flag: Signal<Out, Bit>,
    pub exchanges: Signal<In, Bit>,
    pub promotion: Signal<In, Link>,
    pub demotion: Signal<In, Link>,
    /// Promotions, and demotions.
    halves: [Table<10, 8>; 2],
}

impl PairedTable {
    pub fn new(scrubber: &Scrubber) -> Self {
        let halves = [Table::zeros, Table::identity];
        let halves = halves.map(|table| table(LIST_LOG2, Latency::One, scrubber));
        with_defaults!(PairedTable { halves })
    }
}

impl Logic for PairedTable {
    #[hdl_gen]
    fn update(&mut self) {
        for (i, half) in self.halves.iter_mut().enumerate() {
            let Link { key, value } = [self.promotion.val(), self.demotion.val()][i];
            let word = bit_cast::<10, 8>(value.at).replace_bit(CARRIED, value.flag);
            let word = word.replace_bit(FLAG, key.flag);
            half.scrub.next = self.scrub.val();
            half.advance.next = true;
            half.read_address.next = self.key.val();
            half.write.next = write_if(self.exchanges.val(), key.at, word);
        }
        let (promoted, demoted) = (self.halves[0].word.val(), self.halves[1].word.val());
        let is_promoted = (promoted ^ demoted).get_bit(FLAG);
        let newer = if is_promoted { promoted } else { demoted };
        self.value.next.at = bit_cast(newer);
        self.value.next.flag = newer.get_bit(CARRIED);
        self.next_flag.next = !demoted.get_bit(FLAG);
    }
}
