//! Gives each pin and register its row, and compiles the stores of a cycle.

use super::demand::Demand;
use super::rows::{Element, InstructionSet, Row, Rows};
use super::translate::Translator;
use super::x86::{Assembler, Port};
use crate::Pins;
use crate::jit::lower::Lowered;
use crate::jit::place::{Place, limb_widths};
use std::collections::HashMap;

pub(super) struct Compiled {
    pub code: Vec<u8>,
    /// The rows before the first cycle.
    pub image: Vec<u8>,
    /// A row for each of the pins' words.
    pub pins: Vec<Row>,
    /// Those that matter, each with its word in the state of one run.
    pub registers: Vec<(usize, Row)>,
    /// The lanes in which an assertion has just failed.
    pub failed: Row,
}

/// `failed` is the register that tells of assertions. Each lane's tables take `stride` bytes.
pub(super) fn compile(
    lowered: &Lowered,
    pins: &Pins,
    failed: Option<usize>,
    set: InstructionSet,
    stride: usize,
) -> Compiled {
    let Lowered { words, updates, .. } = lowered;
    let demand = Demand::new(words, updates, |word| Some(word) == failed);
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
            (Place::Register(word), _) if Some(word) == failed => {
                let any = translator.any(update.value, u64::MAX);
                translator.code.store_bit(failed_row, any);
            }
            (place, _) => {
                if let Some(&row) = places.get(&place) {
                    translator.store(row, update.value, demand.load(place));
                }
            }
        }
    }
    Compiled {
        code: translator.code.finish(&ports),
        image: rows.image,
        pins,
        registers,
        failed: failed_row,
    }
}
