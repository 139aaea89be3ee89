//! Gives each pin and register its row, and compiles the stores of a cycle.

use super::demand::Demand;
use super::reads::{self, Read};
use super::rows::{Element, InstructionSet, Row, Rows};
use super::translate::Translator;
use super::x86::{Access, Assembler, Bit, Writes};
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
    mut lowered: Lowered,
    mut failures: Vec<Word>,
    pins: &Pins,
    set: InstructionSet,
    stride: usize,
) -> Compiled {
    let numbers = lowered.updates.iter().map(|update| match update.place {
        Place::Register(word) => word + 1,
        _ => 0,
    });
    // Past the state of one run, and past the registers of any check.
    let spare = numbers.fold(stride, usize::max);
    let reads = reads::defer(&mut lowered, &mut failures, spare);
    let Lowered { words, updates, .. } = &lowered;
    let seen = reads.iter().map(|read| read.index);
    let demand = Demand::new(
        words,
        updates,
        &Vec::from_iter(seen.chain(failures.clone())),
    );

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
    for read in &reads {
        if let Some(load) = demand.load(read.place) {
            let element = demand.element(load).unwrap_or(Element::U16);
            places.insert(read.place, rows.add(Some(element)));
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
        stride_of: &stride_of,
        staged: HashMap::new(),
        writes: Vec::new(),
    };
    let reads = Vec::from_iter(reads.iter().filter_map(|read| compiler.read(read)));
    (updates.iter().filter(|update| !update.is_idle())).for_each(|update| compiler.update(update));
    compiler.store_any(failed, &failures);
    let writes = Vec::from_iter(compiler.writes.into_iter().map(|(_, writes)| writes));
    Compiled {
        code: compiler.translator.code.finish(&reads, &writes),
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
    stride_of: &'a dyn Fn(Table) -> usize,
    /// The rows in which words wait for the memories' ports.
    staged: HashMap<Word, Row>,
    writes: Vec<(Bit, Writes)>,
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

    /// None if nothing needs the word.
    fn read(&mut self, read: &Read) -> Option<Access> {
        let data = *self.places.get(&read.place)?;
        Some(self.access(read.table, read.index, data))
    }

    fn write(&mut self, table: Table, index: Word, update: &Update) {
        let translator = &mut self.translator;
        let (index, enabled) =
            (update.idle).map_or((index, None), |idle| translator.unless(index, idle));
        let enabled = enabled.unwrap_or_else(|| translator.code.constant_bit(true));
        let data = self.stage(update.value);
        let access = self.access(table, index, data);
        match self.writes.iter_mut().find(|(bit, _)| *bit == enabled) {
            Some((_, writes)) => writes.accesses.push(access),
            None => {
                let writes = Writes {
                    enabled: self.translator.code.rows.add(None),
                    accesses: vec![access],
                };
                self.translator.code.store_bit(writes.enabled, enabled);
                self.writes.push((enabled, writes));
            }
        }
    }

    fn access(&mut self, table: Table, index: Word, data: Row) -> Access {
        assert!(self.words.most(index) <= table.entries as u64);
        Access {
            table,
            stride: (self.stride_of)(table),
            index: self.stage(index),
            data,
        }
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
