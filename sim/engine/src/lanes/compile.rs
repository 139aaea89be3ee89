//! Gives each pin and register its row, and compiles the stores of a cycle.

use super::demand::Demand;
use super::rows::{Element, InstructionSet, Row, Rows};
use super::translate::Translator;
use super::x86::{Assembler, Bit, Write, WritePort};
use crate::Pins;
use crate::jit::lower::{Lowered, Update};
use crate::jit::place::{Place, Table, limb_widths};
use crate::jit::word::{Word, Words};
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
    let mut places = HashMap::from_iter((0..).map(Place::Pin).zip(pins.iter().copied()));
    let failed = rows.add(None);
    let mut registers = Vec::new();
    for update in updates {
        if let (Place::Register(word), Some(load)) = (update.place, demand.load(update.place)) {
            let row = rows.add(demand.element(load));
            registers.push((word, row));
            places.insert(update.place, row);
        }
    }

    // All lanes read the first one's copy of a table that nothing writes.
    let is_written = |table| (updates.iter()).any(|update| update.place == Place::Table(table));
    let stride_of = |table| if is_written(table) { stride } else { 0 };
    let mut compiler = Compiler {
        translator: Translator::new(
            Assembler::new(&mut rows),
            words,
            &demand,
            &places,
            stride_of,
        ),
        words,
        demand: &demand,
        places: &places,
        stride,
        staged: HashMap::new(),
        ports: Vec::new(),
    };
    (updates.iter().filter(|update| !update.is_idle())).for_each(|update| compiler.update(update));
    compiler.store_any(failed, failures);
    let ports = Vec::from_iter(compiler.ports.into_iter().map(|(_, port)| port));
    Compiled {
        code: compiler.translator.code.finish(&ports),
        image: rows.image,
        pins,
        registers,
        failed,
    }
}

struct Compiler<'a> {
    translator: Translator<'a>,
    words: &'a Words,
    demand: &'a Demand<'a>,
    places: &'a HashMap<Place, Row>,
    stride: usize,
    /// The rows in which words wait for the memories' ports.
    staged: HashMap<Word, Row>,
    /// One for each enable.
    ports: Vec<(Bit, WritePort)>,
}

impl Compiler<'_> {
    fn update(&mut self, update: &Update) {
        if let (Place::Table(table), Some(index)) = (update.place, update.index) {
            self.write(table, index, update);
        } else if let Some(&row) = self.places.get(&update.place) {
            let held = self.demand.load(update.place);
            self.translator.store(row, update.value, held);
        }
    }

    fn write(&mut self, table: Table, index: Word, update: &Update) {
        let translator = &mut self.translator;
        let (index, enabled) =
            (update.idle).map_or((index, None), |idle| translator.unless(index, idle));
        let enabled = enabled.unwrap_or_else(|| translator.code.constant_bit(true));
        assert!(self.words.most(index) <= table.entries as u64);
        let write = Write {
            table,
            index: self.stage(index),
            data: self.stage(update.value),
        };
        if let Some((_, port)) = self.ports.iter_mut().find(|(bit, _)| *bit == enabled) {
            return port.writes.push(write);
        }
        let port = WritePort {
            enabled: self.translator.code.rows.add(None),
            stride: self.stride,
            writes: vec![write],
        };
        self.translator.code.store_bit(port.enabled, enabled);
        self.ports.push((enabled, port));
    }

    fn stage(&mut self, word: Word) -> Row {
        *self.staged.entry(word).or_insert_with(|| {
            let element = self.demand.element(word).unwrap_or(Element::U16);
            let row = self.translator.code.rows.add(Some(element));
            self.translator.store(row, word, None);
            row
        })
    }

    /// Stores the lanes in which any of `words` is not zero.
    fn store_any(&mut self, row: Row, words: &[Word]) {
        let mut found = self.translator.code.constant_bit(false);
        for &word in words {
            let any = self.translator.any(word, u64::MAX);
            found = self.translator.code.or(found, any);
        }
        self.translator.code.store_bit(row, found);
    }
}
