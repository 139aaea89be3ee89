//! A small assembler for operations on all lanes at once, since Cranelift has only 128-bit vectors.
//!
//! The code is `fn(rows: *mut u8, tables: *mut u8)`, by the System V convention. It reaches the rows only at
//! offsets that [`Rows`] gave out.

mod allocate;
mod bits;
mod encode;
mod masks;
mod ports;
mod program;
mod vectors;

pub(super) use bits::Bit;
pub(super) use ports::{Write, WritePort};
pub(super) use vectors::Wide;

use super::rows::{Element, InstructionSet, Row, Rows};
use encode::Opcode;
use program::{Bank, Program, Step, Value};
use std::collections::HashMap;

/// Pushes and pops of the registers that the caller keeps: rbx, rbp and r12 to r15.
const ENTRY: [u8; 10] = [0x53, 0x55, 0x41, 0x54, 0x41, 0x55, 0x41, 0x56, 0x41, 0x57];
const EXIT: [u8; 10] = [0x41, 0x5f, 0x41, 0x5e, 0x41, 0x5d, 0x41, 0x5c, 0x5d, 0x5b];
const ZERO_UPPER_AND_RETURN: [u8; 4] = [0xc5, 0xf8, 0x77, 0xc3];

/// Every load sees the rows as the cycle began, whatever has been stored since.
pub(super) struct Assembler<'a> {
    pub rows: &'a mut Rows,
    set: InstructionSet,
    program: Program,
    /// Where each constant is.
    pool: HashMap<Vec<u8>, usize>,
    /// Where each mask goes on its way to a mask register.
    parked: HashMap<Value, usize>,
    /// For each bank, a row of ones.
    ones: HashMap<Bank, Row>,
}

impl<'a> Assembler<'a> {
    pub fn new(rows: &'a mut Rows) -> Self {
        Self {
            set: rows.set,
            rows,
            program: Program::default(),
            pool: HashMap::new(),
            parked: HashMap::new(),
            ones: HashMap::new(),
        }
    }

    /// The code of all stores so far, and then of the memories' writes.
    pub fn finish(self, ports: &[WritePort]) -> Vec<u8> {
        let mut code = ENTRY.to_vec();
        allocate::allocate(&self.program, self.rows, &mut code);
        for port in ports {
            port.emit(self.set, &mut code);
        }
        code.extend(EXIT);
        code.extend(ZERO_UPPER_AND_RETURN);
        code
    }

    fn stored(&mut self, bank: Bank, offset: usize) -> Value {
        self.program.add(Step::Stored {
            bank,
            offset,
            after: None,
        })
    }

    fn store(&mut self, value: Value, offset: usize, mask: Option<(Value, Opcode)>) {
        let store = self.program.add(Step::Store {
            value,
            offset,
            mask,
        });
        self.program.effects.push(store);
    }

    /// A constant vector, from the value of the element at each place.
    fn pooled(&mut self, element: Element, value: impl Fn(usize) -> u64) -> Value {
        let bytes: Vec<u8> = (0..self.lanes_in_part(element))
            .flat_map(|place| value(place).to_le_bytes().into_iter().take(element.bytes()))
            .collect();
        let offset = *self.pool.entry(bytes).or_insert_with_key(|bytes| {
            let offset = self.rows.add(Some(Element::U16)).offset;
            self.rows.image[offset..][..bytes.len()].copy_from_slice(bytes);
            offset
        });
        self.stored(Bank::Vector, offset)
    }

    fn all_ones(&mut self, bank: Bank) -> Value {
        let row = *(self.ones.entry(bank)).or_insert_with(|| self.rows.add(None));
        row.set_mask(&mut self.rows.image, !0);
        self.stored(bank, row.offset)
    }
}
