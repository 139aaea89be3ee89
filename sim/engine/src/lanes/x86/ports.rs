//! The writes to memories, as loops over the lanes that make them. They end a cycle.

use super::encode::{Fields, Form, Location, Opcode, Prefix, ROWS, TABLES, encode};
use crate::jit::place::Table;
use crate::lanes::rows::{InstructionSet, Row};

/// Copies `data` to the entry at `index`.
pub(in crate::lanes) struct Write {
    pub table: Table,
    pub index: Row,
    pub data: Row,
}

/// The writes that the lanes of `enabled` make.
pub(in crate::lanes) struct WritePort {
    pub enabled: Row,
    /// The bytes from one lane's tables to the next one's.
    pub stride: usize,
    pub writes: Vec<Write>,
}

const LEFT: u8 = 0;
const LANE: u8 = 1;
const ENTRY: u8 = 2;
const START: u8 = 3;
const WORD: u8 = 8;

/// A count of bytes, and where they are.
type Cell = (usize, Location);

fn cell(bytes: usize, base: u8, index: u8, offset: usize) -> Cell {
    let index = Some((index, bytes));
    (
        bytes,
        Location::Memory {
            base,
            index,
            offset,
        },
    )
}

/// Of the lane at hand.
fn element(row: Row) -> Cell {
    let element = row.element.expect("a port has no row of bits");
    cell(element.bytes(), ROWS, LANE, row.offset)
}

impl WritePort {
    pub(super) fn emit(&self, set: InstructionSet, code: &mut Vec<u8>) {
        let register = Location::Register;
        let mut body = Vec::new();
        let trailing_zeros = Opcode::new(Form::Legacy, Prefix::F3, 0x0fbc);
        encode(&mut body, trailing_zeros, Fields::new(LANE, register(LEFT)));
        let multiply = Opcode::legacy(0x69);
        encode(&mut body, multiply, Fields::new(START, register(LANE)));
        body.extend((self.stride as u32).to_le_bytes());
        let add = Opcode::legacy(0x03).wide(true);
        encode(&mut body, add, Fields::new(START, register(TABLES)));
        for writes in self.writes.chunk_by(|a, b| a.index == b.index) {
            load(&mut body, ENTRY, element(writes[0].index));
            for Write { table, data, .. } in writes {
                let entry = cell(table.entry_bytes(), START, ENTRY, 8 * table.start);
                load(&mut body, WORD, element(*data));
                store(&mut body, WORD, entry);
            }
        }
        let clear_lowest = Opcode::new(Form::Vex128, Prefix::None, 0x0f38f3);
        let fields = Fields {
            vvvv: LEFT,
            ..Fields::new(1, register(LEFT))
        };
        encode(&mut body, clear_lowest, fields);

        let enabled = (set.lanes() / 8, Location::row(self.enabled.offset));
        load(code, LEFT, enabled);
        let test = Opcode::legacy(0x85);
        encode(code, test, Fields::new(LEFT, register(LEFT)));
        let (jump_if_zero, jump_unless_zero) = ([0x0f, 0x84], [0x0f, 0x85]);
        let length = (body.len() + jump_unless_zero.len() + size_of::<i32>()) as i32;
        code.extend(jump_if_zero.into_iter().chain(length.to_le_bytes()));
        code.extend(body);
        code.extend(jump_unless_zero.into_iter().chain((-length).to_le_bytes()));
    }
}

/// Fills the register with zeros above the cell's bytes.
fn load(code: &mut Vec<u8>, register: u8, (bytes, location): Cell) {
    let opcode = match bytes {
        2 => Opcode::legacy(0x0fb7),
        _ => Opcode::legacy(0x8b).wide(bytes == 8),
    };
    encode(code, opcode, Fields::new(register, location));
}

fn store(code: &mut Vec<u8>, register: u8, (bytes, location): Cell) {
    let opcode = match bytes {
        1 => Opcode::legacy(0x88),
        2 => Opcode::new(Form::Legacy, Prefix::X66, 0x89),
        _ => Opcode::legacy(0x89).wide(bytes == 8),
    };
    encode(code, opcode, Fields::new(register, location));
}
