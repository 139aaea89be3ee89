//! XORs each double with its two predictions.
//!
//! ```text
//! stage       1              2           3           4
//! value -+-> value --------> [tables] -> answers -> value ^ fcm
//!        '-> value - last ------^                   value ^ (last + dfcm)
//! ```
//!
//! The hashes come from the input alone, so the memories are in no loop. Stage 1 keeps its double
//! through bubbles, so it is also the next double's `last`.

use super::super::sizes::Sizes;
use super::super::tables::{Double, Recall, Tables, Timing};
use super::intake::{Admitted, Slot};
use gatepress_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Recalled {
    slot: Slot,
    value: Bits<64>,
    last: Bits<64>,
    fcm: Bits<64>,
    dfcm: Bits<64>,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Xors {
    pub slot: Slot,
    pub fcm: Bits<64>,
    pub dfcm: Bits<64>,
}

#[derive(LogicBlock)]
pub(super) struct Predictor {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// A double may enter.
    pub ready: Signal<Out, Bit>,
    pub input: Signal<In, Admitted>,
    pub output: Signal<Out, Xors>,
    #[reset]
    slot: DFF<Slot>,
    #[reset]
    double: DFF<Double>,
    #[reset(slot = Slot::default())]
    looked_up: DFF<Admitted>,
    #[reset(slot = Slot::default())]
    recalled: DFF<Recalled>,
    #[reset(slot = Slot::default())]
    xors: DFF<Xors>,
    tables: Tables,
    _sizes: Sizes,
}

impl Predictor {
    pub(super) fn new(sizes: Sizes) -> Self {
        let tables = Tables::new(sizes, Timing::Behind);
        with_defaults!(Predictor {
            tables,
            _sizes: sizes
        })
    }
}

#[hdl_gen]
fn answer(recall: Recall) -> Bits<64> {
    match (recall.repeats, recall.is_stale) {
        (true, _) => recall.last,
        (_, true) => bits(0),
        _ => recall.word,
    }
}

impl Logic for Predictor {
    #[hdl_gen]
    fn update(&mut self) {
        let Admitted { slot, value } = self.input.val();
        self.slot.d.next = slot;
        if slot.padding || slot.ends_frame {
            self.double.d.next = Double::default();
        } else if slot.valid {
            let stride = value - self.double.q.val().value;
            self.double.d.next = Double { value, stride };
        }

        self.ready.next = self.tables.ready.val() && !self.slot.q.val().ends_frame;
        self.tables.hash_mask.next = bits(self._sizes.top_index());
        self.tables.step.next = self.slot.q.val().valid;
        self.tables.double.next = self.double.q.val();
        self.tables.renew.next = self.slot.q.val().ends_frame;
        self.looked_up.d.next.slot = self.slot.q.val();
        self.looked_up.d.next.value = self.double.q.val().value;

        self.recalled.d.next = Recalled {
            slot: self.looked_up.q.val().slot,
            value: self.looked_up.q.val().value,
            last: self.tables.fcm.val().last,
            fcm: answer(self.tables.fcm.val()),
            dfcm: answer(self.tables.dfcm.val()),
        };

        let recalled = self.recalled.q.val();
        self.xors.d.next = Xors {
            slot: recalled.slot,
            fcm: recalled.value ^ recalled.fcm,
            dfcm: recalled.value ^ (recalled.last + recalled.dfcm),
        };
        self.output.next = self.xors.q.val();
    }
}
