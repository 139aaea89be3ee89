//! Gives each pin and register its row, and compiles the stores of a cycle.

use super::demand::Demand;
use super::rows::{Element, InstructionSet, Row, Rows};
use super::translate::Translator;
use super::x86::{Assembler, Port};
use crate::Pins;
use crate::jit::lower::Lowered;
use crate::jit::place::{Place, limb_widths};
use crate::jit::word::Word;
use std::collections::HashMap;

pub(super) struct Compiled {
    pub code: Vec<u8>,
    /// The rows before the first cycle.
    pub image: Vec<u8>,
    /// A row for each of the pins' words.
    pub pins: Vec<Row>,
    /// Those that matter, each with its word in the state of one run.
    pub registers: Vec<(usize, Row)>,
    /// The lanes in which a check has just failed.
    pub failed: Row,
}

/// A lane has failed if any of `failures` is not zero. Each lane's tables take `stride` bytes.
pub(super) fn compile(
    lowered: &Lowered,
    failures: &[Word],
    pins: &Pins,
    set: InstructionSet,
    stride: usize,
) -> Compiled {
    let Lowered { words, updates, .. } = lowered;
    let demand = Demand::new(words, updates, failures);
    let mut rows = Rows::new(set);
    let widths = pins.iter().flat_map(|pin| limb_widths(pin.width));
    let pins = Vec::from_iter(widths.map(|width| rows.add_for(width)));
    let failed_row = rows.add(None);
    let mut registers = Vec::new();
    for update in updates {
        if let (Place::Register(word), Some(load)) = (update.place, demand.load(update.place)) {
            registers.push((word, rows.add(demand.element(load))));
        }
    }
    let places: HashMap<Place, Row> = (0..)
        .map(Place::Pin)
        .zip(pins.iter().copied())
        .chain((registers.iter()).map(|&(word, row)| (Place::Register(word), row)))
        .collect();

    // All lanes read the first one's copy of a table that nothing writes.
    let is_written = |table| (updates.iter()).any(|update| update.place == Place::Table(table));
    let stride_of = |table| if is_written(table) { stride } else { 0 };
    let code = Assembler::new(&mut rows);
    let mut translator = Translator::new(code, words, &demand, &places, stride_of);
    let mut ports = Vec::new();
    for update in updates.iter().filter(|update| !update.is_idle()) {
        match (update.place, update.index) {
            (Place::Table(table), Some(index)) => {
                assert!(words.most(index) <= table.entries as u64);
                let (index, enabled) =
                    (update.idle).map_or((index, None), |idle| translator.unless(index, idle));
                let [index, data] = [index, update.value].map(|word| {
                    let element = demand.element(word).unwrap_or(Element::U16);
                    let row = translator.code.rows.add(Some(element));
                    translator.store(row, word, None);
                    row
                });
                let code = &mut translator.code;
                let port = Port {
                    table,
                    stride,
                    enabled: code.rows.add(None),
                    index,
                    data,
                };
                let enabled = enabled.unwrap_or_else(|| code.constant_bit(true));
                code.store_bit(port.enabled, enabled);
                ports.push(port);
            }
            (place, _) => {
                if let Some(&row) = places.get(&place) {
                    translator.store(row, update.value, demand.load(place));
                }
            }
        }
    }
    let mut failed = translator.code.constant_bit(false);
    for &failure in failures {
        let any = translator.any(failure, u64::MAX);
        failed = translator.code.or(failed, any);
    }
    translator.code.store_bit(failed_row, failed);
    Compiled {
        code: translator.code.finish(&ports),
        image: rows.image,
        pins,
        registers,
        failed: failed_row,
    }
}
