//! Gives each value a register, and writes the code.
//!
//! The code has no branches, so the future is known: the value to evict is the one that is needed last.

use super::encode::{Fields, Form, Location, Opcode, Prefix, ROWS, TABLES, encode};
use super::program::{Bank, Instruction, Operand, Program, Step, Value};
use crate::lanes::rows::{Element, InstructionSet, Rows};
use std::collections::HashMap;

const STACK_POINTER: u8 = 4;

pub(super) fn allocate(program: &Program, rows: &mut Rows, code: &mut Vec<u8>) {
    let order = program.schedule();
    let mut states = vec![State::default(); program.steps.len()];
    for (time, value) in order.iter().enumerate().rev() {
        for input in program.steps[value.index()].inputs() {
            states[input.index()].uses.push(time);
        }
    }
    let mut residents = HashMap::new();
    for &value in &order {
        if let Step::Stored { offset, after, .. } = program.steps[value.index()] {
            states[value.index()].home = Some(offset);
            if after.is_none() {
                residents.insert(offset, value);
            }
        }
    }
    let mut allocator = Allocator {
        program,
        rows,
        code,
        states,
        residents,
        holders: [[None; 32]; 3],
        busy: [0; 3],
        free_slots: Default::default(),
        leaving_slots: Vec::new(),
    };
    for value in order {
        allocator.step(value);
    }
}

#[derive(Clone, Default)]
struct State {
    /// When it will be read, the latest first.
    uses: Vec<usize>,
    register: Option<u8>,
    /// Where the rows hold it.
    home: Option<usize>,
    /// The home is a temporary, to be used again.
    is_spilt: bool,
}

struct Allocator<'a> {
    program: &'a Program,
    rows: &'a mut Rows,
    code: &'a mut Vec<u8>,
    states: Vec<State>,
    /// What each row holds as the cycle begins.
    residents: HashMap<usize, Value>,
    holders: [[Option<Value>; 32]; 3],
    /// For each bank, the registers that the current step uses.
    busy: [u32; 3],
    free_slots: [Vec<usize>; 3],
    /// Free from the next step on, since the current one may yet read them. Each has its bank's index.
    leaving_slots: Vec<(usize, usize)>,
}

impl Bank {
    fn index(self) -> usize {
        match self {
            Self::General => 0,
            Self::Vector => 1,
            Self::Mask(_) => 2,
        }
    }

    fn registers(self, set: InstructionSet) -> impl Iterator<Item = u8> {
        let range = match (self, set) {
            (Self::Vector, InstructionSet::Avx512) => 0..32,
            (Self::Mask(_), _) => 1..8,
            _ => 0..16,
        };
        let is_taken = |register| [STACK_POINTER, ROWS, TABLES].contains(&register);
        range.filter(move |&register| self != Self::General || !is_taken(register))
    }

    /// The opcodes that load or copy, and that store.
    fn moves(self, set: InstructionSet) -> [Opcode; 2] {
        let mask = |prefix, wide| {
            [0x0f90, 0x0f91].map(|code| Opcode::new(Form::Vex128, prefix, code).wide(wide))
        };
        match self {
            Self::General => [0x8b, 0x89].map(Opcode::legacy),
            Self::Vector => [0x0f6f, 0x0f7f].map(|code| Opcode::new(set.form(), Prefix::F3, code)),
            Self::Mask(1) => mask(Prefix::X66, false),
            Self::Mask(2) => mask(Prefix::None, false),
            Self::Mask(_) => mask(Prefix::X66, true),
        }
    }
}

impl InstructionSet {
    pub(super) fn form(self) -> Form {
        match self {
            Self::Avx2 => Form::Vex256,
            Self::Avx512 => Form::Evex512,
        }
    }
}

impl Allocator<'_> {
    fn step(&mut self, step: Value) {
        self.busy = [0; 3];
        for (bank, slot) in self.leaving_slots.drain(..) {
            self.free_slots[bank].push(slot);
        }
        match self.program.steps[step.index()] {
            Step::Stored { .. } => {}
            Step::Compute(bank, instruction) => self.compute(step, bank, instruction),
            Step::Store {
                value,
                offset,
                mask,
            } => self.store(step, value, offset, mask),
        }
    }

    fn compute(&mut self, result: Value, bank: Bank, mut instruction: Instruction) {
        if instruction.commutes {
            self.commute(&mut instruction);
        }
        let operands = instruction.operands();
        self.hold_inputs(result);
        let mut locations = [Location::Register(0); 4];
        let mut output = None;
        for (location, operand) in locations.iter_mut().zip(operands) {
            *location = match operand {
                Operand::None | Operand::Result => continue,
                Operand::Digit(digit) => Location::Register(digit),
                Operand::Anywhere(value) => self.location(value),
                Operand::Register(value) => Location::Register(self.load(value)),
                Operand::Spent(value) => Location::Register(self.copy(value)),
                Operand::Updated(value) => Location::Register(*output.insert(self.copy(value))),
                Operand::Gathered {
                    index,
                    scale,
                    offset,
                } => Location::Memory {
                    base: TABLES,
                    index: Some((self.load(index), scale)),
                    offset,
                },
            };
        }
        self.release_inputs(result);
        // The inputs are read before the result is written, so it may have the register of any.
        self.busy = [0; 3];
        let output = output.unwrap_or_else(|| self.vacate(bank));
        self.bind(result, output);
        if let Some(place) = operands.iter().position(|&one| one == Operand::Result) {
            locations[place] = Location::Register(output);
        }
        let [reg, vvvv, _, mask] = locations.map(|location| match location {
            Location::Register(register) => register,
            Location::Memory { .. } => 0,
        });
        let fields = Fields {
            reg,
            vvvv,
            rm: locations[2],
            mask,
            zeroing: instruction.zeroing,
        };
        encode(self.code, instruction.opcode, fields);
        self.code.extend(instruction.immediate);
        if instruction.opcode.form == Form::Vex256 && instruction.mask != Operand::None {
            self.code.push(mask << 4);
        }
    }

    /// Swaps the inputs if that saves a load or a copy.
    fn commute(&self, instruction: &mut Instruction) {
        let ((Operand::Anywhere(second), Operand::Updated(first), _)
        | (Operand::Anywhere(second), _, Operand::Register(first))) = (
            &mut instruction.rm,
            &mut instruction.reg,
            &mut instruction.vvvv,
        )
        else {
            return;
        };
        let merit = |value: &Value| {
            let state = &self.states[value.index()];
            (state.register.is_some(), state.uses.len() == 1)
        };
        if merit(second) > merit(first) {
            std::mem::swap(first, second);
        }
    }

    fn store(&mut self, step: Value, value: Value, offset: usize, mask: Option<(Value, Opcode)>) {
        self.hold_inputs(step);
        let mut fields = Fields::new(self.load(value), Location::row(offset));
        let [_, mut opcode] = self.bank(value).moves(self.rows.set);
        if let Some((mask, masked)) = mask {
            (fields.mask, opcode) = (self.load(mask), masked);
        }
        // The row's old value may be needed yet.
        if let Some(old) = self.residents.remove(&offset)
            && !self.states[old.index()].uses.is_empty()
        {
            self.load(old);
            self.states[old.index()].home = None;
        }
        encode(self.code, opcode, fields);
        if mask.is_none() {
            self.states[value.index()].home.get_or_insert(offset);
        }
        self.release_inputs(step);
    }

    fn bank(&self, value: Value) -> Bank {
        match self.program.steps[value.index()] {
            Step::Stored { bank, .. } | Step::Compute(bank, _) => bank,
            Step::Store { .. } => unreachable!("a store has no value"),
        }
    }

    fn hold_inputs(&mut self, step: Value) {
        for input in self.program.steps[step.index()].inputs() {
            if let Some(register) = self.states[input.index()].register {
                self.busy[self.bank(input).index()] |= 1 << register;
            }
        }
    }

    fn release_inputs(&mut self, step: Value) {
        for input in self.program.steps[step.index()].inputs() {
            let bank = self.bank(input).index();
            let state = &mut self.states[input.index()];
            state.uses.pop();
            if state.uses.is_empty() {
                if let Some(register) = state.register.take() {
                    self.holders[bank][usize::from(register)] = None;
                }
                let slot = state.home.filter(|_| state.is_spilt);
                self.leaving_slots.extend(slot.map(|slot| (bank, slot)));
            }
        }
    }

    fn location(&self, value: Value) -> Location {
        let state = &self.states[value.index()];
        match (state.register, state.home) {
            (Some(register), _) => Location::Register(register),
            (None, home) => Location::row(home.expect("a live value is somewhere")),
        }
    }

    fn bind(&mut self, value: Value, register: u8) {
        self.holders[self.bank(value).index()][usize::from(register)] = Some(value);
        self.states[value.index()].register = Some(register);
    }

    fn load(&mut self, value: Value) -> u8 {
        self.states[value.index()].register.unwrap_or_else(|| {
            let register = self.copy(value);
            self.bind(value, register);
            register
        })
    }

    /// A register that holds `value` and may be overwritten.
    fn copy(&mut self, value: Value) -> u8 {
        let (bank, state) = (self.bank(value), &self.states[value.index()]);
        if let (Some(register), 1) = (state.register, state.uses.len()) {
            return register;
        }
        let register = self.vacate(bank);
        let [load, _] = bank.moves(self.rows.set);
        let fields = Fields::new(register, self.location(value));
        encode(self.code, load, fields);
        register
    }

    /// An empty register, which is then busy.
    fn vacate(&mut self, bank: Bank) -> u8 {
        let (holders, busy) = (
            &mut self.holders[bank.index()],
            &mut self.busy[bank.index()],
        );
        let next_use = |register: &u8| match holders[usize::from(*register)] {
            Some(value) => self.states[value.index()].uses.last().copied(),
            None => Some(usize::MAX),
        };
        let register = (bank.registers(self.rows.set))
            .filter(|register| *busy >> register & 1 == 0)
            .max_by_key(next_use)
            .expect("no instruction needs every register");
        *busy |= 1 << register;
        if let Some(evicted) = holders[usize::from(register)].take() {
            self.spill(evicted, register);
        }
        register
    }

    fn spill(&mut self, value: Value, register: u8) {
        let bank = self.bank(value);
        let state = &mut self.states[value.index()];
        state.register = None;
        if state.home.is_none() {
            let element = (bank == Bank::Vector).then_some(Element::U16);
            let slot = self.free_slots[bank.index()].pop();
            let slot = slot.unwrap_or_else(|| self.rows.add(element).offset);
            (state.home, state.is_spilt) = (Some(slot), true);
            let [_, store] = bank.moves(self.rows.set);
            encode(self.code, store, Fields::new(register, Location::row(slot)));
        }
    }
}
