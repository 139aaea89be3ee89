//! The ports of memories, lane by lane. They run after the rest of a cycle, reads first.

use super::encode::{Fields, Form, Location, Opcode, Prefix, ROWS, TABLES, encode};
use crate::jit::place::Table;
use crate::lanes::rows::{InstructionSet, Row};

/// Moves a word between `data` and the entry at `index`.
#[derive(Clone, Copy)]
pub(in crate::lanes) struct Access {
    pub table: Table,
    /// The bytes from one lane's table to the next one's.
    pub stride: usize,
    pub index: Row,
    pub data: Row,
}

/// Writes that the lanes of `enabled` make. Their tables have one stride.
pub(in crate::lanes) struct Writes {
    pub enabled: Row,
    pub accesses: Vec<Access>,
}

const LEFT: u8 = 0;
const LANE: u8 = 1;
const ENTRY: u8 = 2;
const START: u8 = 3;
const WORD: u8 = 8;

/// A count of bytes, and where they are.
type Cell = (usize, Location);

impl Access {
    /// The entry whose index is in its register, among the tables that start `offset` after `base`.
    fn entry(&self, base: u8, offset: usize) -> Cell {
        let bytes = self.table.entry_bytes();
        let (index, offset) = (Some((ENTRY, bytes)), offset + 8 * self.table.start);
        (
            bytes,
            Location::Memory {
                base,
                index,
                offset,
            },
        )
    }
}

/// With no lane given, the one in its register.
fn element(row: Row, lane: Option<usize>) -> Cell {
    let bytes = row.element.expect("a port has no row of bits").bytes();
    let location = Location::Memory {
        base: ROWS,
        index: lane.is_none().then_some((LANE, bytes)),
        offset: row.offset + bytes * lane.unwrap_or(0),
    };
    (bytes, location)
}

/// Every lane reads, which takes no branch.
pub(super) fn emit_reads(reads: &[Access], set: InstructionSet, code: &mut Vec<u8>) {
    for reads in reads.chunk_by(|a, b| a.index == b.index) {
        for lane in 0..set.lanes() {
            load(code, ENTRY, element(reads[0].index, Some(lane)));
            for read in reads {
                load(code, WORD, read.entry(TABLES, lane * read.stride));
                store(code, WORD, element(read.data, Some(lane)));
            }
        }
    }
}

impl Writes {
    /// A loop over the lanes that write.
    pub(super) fn emit(&self, set: InstructionSet, code: &mut Vec<u8>) {
        let register = Location::Register;
        let mut body = Vec::new();
        let trailing_zeros = Opcode::new(Form::Legacy, Prefix::F3, 0x0fbc);
        encode(&mut body, trailing_zeros, Fields::new(LANE, register(LEFT)));
        let multiply = Opcode::legacy(0x69);
        encode(&mut body, multiply, Fields::new(START, register(LANE)));
        body.extend((self.accesses[0].stride as u32).to_le_bytes());
        let add = Opcode::legacy(0x03).wide(true);
        encode(&mut body, add, Fields::new(START, register(TABLES)));
        for writes in self.accesses.chunk_by(|a, b| a.index == b.index) {
            load(&mut body, ENTRY, element(writes[0].index, None));
            for write in writes {
                load(&mut body, WORD, element(write.data, None));
                store(&mut body, WORD, write.entry(START, 0));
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
        1 => Opcode::legacy(0x0fb6),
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
