//! The driver's part in a plain cycle, as more logic beside the design's.
//!
//! It does what `stream::drive` does after the engine's cycle and before the next, value for value.

use super::super::lower::{Lowered, Update};
use super::super::place::{Place, Table, low_bits};
use super::super::word::{Op, Word, Words};
use super::tape::{COUNT_BITS, Tape, Variable};
use crate::stream::Random;
use rustc_hash::FxHashMap;

/// One turn of the loop.
pub(super) struct Turn {
    pub words: Words,
    /// If one is not zero the cycle is left undone. No other is computed once the first is.
    pub exits: Vec<Word>,
    pub updates: Vec<Update>,
}

pub(super) fn with_driver(design: Lowered, tape: &Tape) -> Turn {
    let Lowered {
        words, mut updates, ..
    } = design;
    // Only the driver looks at outputs, so they need not be stored.
    let mut outputs = FxHashMap::default();
    updates.retain(|update| match update.place {
        Place::Pin(word) => outputs.insert(word, update.value).is_some(),
        _ => true,
    });
    let mut driver = Driver {
        tape,
        outputs,
        words,
        exits: Vec::new(),
        updates,
    };
    let cycle = driver.count(Variable::Cycle);
    let limit = driver.count(Variable::Limit);
    let goes_on = driver.words.binary(Op::Less, cycle, limit);
    driver.exits.push(driver.words.not(goes_on));
    let always = driver.words.constant(1);
    let next_cycle = driver.advance(Variable::Cycle, always);
    driver.collect(cycle);
    driver.feed(next_cycle);
    Turn {
        words: driver.words,
        exits: driver.exits,
        updates: driver.updates,
    }
}

struct Driver<'a> {
    tape: &'a Tape,
    outputs: FxHashMap<usize, Word>,
    words: Words,
    exits: Vec<Word>,
    updates: Vec<Update>,
}

impl Driver<'_> {
    fn collect(&mut self, cycle: Word) {
        let (tape, port) = (self.tape, self.tape.ports.output);
        let [valid, keep, last, user] = [port.valid, port.keep, port.last, tape.ports.output_user]
            .map(|word| self.outputs[&word]);
        let ready = self.pin(port.ready, 1);
        let is_waiting = self.flag(Variable::IsWaiting);
        let none = self.words.constant(0);

        let missing = self
            .words
            .immediate(Op::Xor, keep, low_bits(port.beat_bytes));
        let flags = self.words.fold(Op::Or, &[missing, last, user]);
        self.exits.push(self.words.select(valid, flags, none));

        let moves = self.words.binary(Op::And, valid, ready);
        let waits = self.words.binary(Op::Xor, valid, moves);
        let collected = self.count(Variable::Collected);
        let mut changes = self.words.not(valid);
        for limb in 0..port.data_words() {
            let data = self.outputs[&(port.data_low + limb)];
            let place = Place::Pin(tape.word(Variable::Held) + limb);
            let held = self.words.load(place, 64);
            let change = self.words.binary(Op::Xor, data, held);
            changes = self.words.binary(Op::Or, changes, change);
            let has_pauses = self.flag(Variable::HasOutputPauses);
            let may_wait = self.words.binary(Op::Or, has_pauses, waits);
            self.set_if(may_wait, place, data);
            let entry = self.entry(collected, port.data_words(), limb);
            self.write_if(moves, tape.output, entry, data);
        }
        self.exits
            .push(self.words.select(is_waiting, changes, none));
        self.set(tape.place(Variable::IsWaiting), waits);
        self.write_if(moves, tape.output_cycles, collected, cycle);
        self.advance(Variable::Collected, moves);

        let pauses = self.decision(Variable::HasOutputPauses, tape.output_pauses, cycle);
        let will_be_ready = self.words.not(pauses);
        self.set(Place::Pin(port.ready), will_be_ready);
    }

    fn feed(&mut self, next_cycle: Word) {
        let (tape, port) = (self.tape, self.tape.ports.input);
        let (valid, ready) = (self.pin(port.valid, 1), self.outputs[&port.ready]);
        let takes = self.words.binary(Op::And, valid, ready);
        let is_empty = self.words.not(valid);
        let is_free = self.words.binary(Op::Or, is_empty, ready);
        self.set_if(takes, tape.place(Variable::AfterTake), next_cycle);

        let (offered, supplied) = (
            self.count(Variable::Offered),
            self.count(Variable::Supplied),
        );
        let is_exhausted = self.flag(Variable::IsExhausted);
        let has_frames = self.words.not(is_exhausted);
        let has_run_out = self.words.binary(Op::Equal, offered, supplied);
        let stops = self
            .words
            .fold(Op::And, &[has_run_out, is_free, has_frames]);
        self.exits.push(stops);

        let pauses = self.flag(Variable::WillPause);
        let decided = self.count(Variable::Decided);
        let will_pause = self.decision(Variable::HasInputPauses, tape.input_pauses, decided);
        self.set_if(is_free, tape.place(Variable::WillPause), will_pause);
        let has_pauses = self.flag(Variable::HasInputPauses);
        let decides = self.words.binary(Op::And, has_pauses, is_free);
        self.advance(Variable::Decided, decides);

        let goes_on = self.words.not(pauses);
        let would_offer = self.words.binary(Op::And, goes_on, has_frames);
        let offers = self.words.binary(Op::And, is_free, would_offer);
        let scrambles = self.words.binary(Op::And, is_free, pauses);
        self.advance(Variable::Offered, offers);
        self.set_if(is_free, Place::Pin(port.valid), would_offer);

        let drive = |driver: &mut Self, word, width, plain, garbage| {
            let (held, words) = (driver.pin(word, 64), &mut driver.words);
            let garbage = words.immediate(Op::And, garbage, low_bits(width));
            let unpaused = words.select(is_exhausted, held, plain);
            let value = words.select(pauses, garbage, unpaused);
            driver.set_if(is_free, Place::Pin(word), value);
        };
        let place = tape.place(Variable::Garbage);
        let seed = self.words.load(place, 64);
        for limb in 0..port.data_words() {
            let entry = self.entry(offered, port.data_words(), limb);
            let (data, garbage) = (self.words.fetch(tape.input, entry), self.draw(seed, limb));
            drive(self, port.data_low + limb, tape.input.width, data, garbage);
        }
        let data_draws = port.data_words().max(2);
        let bits = self.draw(seed, data_draws);
        let top_bit = self.words.immediate(Op::Shr, bits, 63);
        let [full, low] = [low_bits(port.beat_bytes), 0].map(|value| self.words.constant(value));
        drive(self, port.keep, port.beat_bytes, full, bits);
        drive(self, port.last, 1, low, top_bit);
        let next_seed = self.after_draws(seed, data_draws + 1);
        self.set_if(scrambles, place, next_seed);
    }

    fn after_draws(&mut self, seed: Word, draws: usize) -> Word {
        (self.words).immediate(Op::Add, seed, Random::STEP.wrapping_mul(draws as u64))
    }

    /// The number that a generator gives after `earlier` others.
    fn draw(&mut self, seed: Word, earlier: usize) -> Word {
        let mut mixed = self.after_draws(seed, earlier + 1);
        for (shift, factor) in Random::ROUNDS {
            let upper = self.words.immediate(Op::Shr, mixed, shift);
            let folded = self.words.binary(Op::Xor, mixed, upper);
            mixed = self.words.immediate(Op::Mul, folded, factor);
        }
        mixed
    }

    fn decision(&mut self, are_on: Variable, table: Table, index: Word) -> Word {
        let (are_on, decision) = (self.flag(are_on), self.words.fetch(table, index));
        self.words.binary(Op::And, are_on, decision)
    }

    fn entry(&mut self, beat: Word, limbs: usize, limb: usize) -> Word {
        let first = self.words.immediate(Op::Shl, beat, limbs.ilog2().into());
        self.words.immediate(Op::Or, first, limb as u64)
    }

    fn pin(&mut self, word: usize, width: usize) -> Word {
        let whole = self.words.load(Place::Pin(word), 64);
        self.words.immediate(Op::And, whole, low_bits(width))
    }

    fn flag(&mut self, variable: Variable) -> Word {
        self.words.load(self.tape.place(variable), 1)
    }

    fn count(&mut self, variable: Variable) -> Word {
        self.words.load(self.tape.place(variable), COUNT_BITS)
    }

    /// Adds a bit to a count. A count starts from zero and the first exit bounds the cycles, so it
    /// keeps to its width with no mask.
    fn advance(&mut self, variable: Variable, bit: Word) -> Word {
        let count = self.count(variable);
        let next = self.words.binary(Op::Add, count, bit);
        self.set(self.tape.place(variable), next);
        next
    }

    fn set(&mut self, place: Place, value: Word) {
        let idle = Some(self.words.load(place, 64));
        self.updates.push(Update {
            place,
            index: None,
            value,
            idle,
        });
    }

    fn set_if(&mut self, condition: Word, place: Place, value: Word) {
        let held = self.words.load(place, 64);
        let value = self.words.select(condition, value, held);
        self.set(place, value);
    }

    fn write_if(&mut self, condition: Word, table: Table, entry: Word, value: Word) {
        let spare = self.words.constant(table.entries as u64);
        let index = Some(self.words.select(condition, entry, spare));
        self.updates.push(Update {
            place: Place::Table(table),
            index,
            value,
            idle: Some(spare),
        });
    }
}
