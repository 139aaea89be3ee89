//! The write ports of memories, as loops over the lanes that use them. They run after the rest of a cycle.

use super::encode::{Fields, Form, Location, Opcode, Prefix, ROWS, TABLES, encode};
use crate::jit::place::Table;
use crate::lanes::rows::{InstructionSet, Row};

/// For each lane of `enabled`, copies `data` to the entry at `index`.
#[derive(Clone, Copy)]
pub(in crate::lanes) struct Port {
    pub table: Table,
    /// The bytes from one lane's table to the next one's.
    pub stride: usize,
    pub enabled: Row,
    pub index: Row,
    pub data: Row,
}

const LEFT: u8 = 0;
const LANE: u8 = 1;
const ENTRY: u8 = 2;
const START: u8 = 3;
const WORD: u8 = 8;

impl Port {
    pub(super) fn emit(&self, set: InstructionSet, code: &mut Vec<u8>) {
        let register = Location::Register;
        let element = |row: Row| {
            let bytes = row.element.expect("a port has no row of bits").bytes();
            let (base, index, offset) = (ROWS, Some((LANE, bytes)), row.offset);
            (
                bytes,
                Location::Memory {
                    base,
                    index,
                    offset,
                },
            )
        };
        let entry = Location::Memory {
            base: START,
            index: Some((ENTRY, self.table.entry_bytes())),
            offset: 8 * self.table.start,
        };

        let mut body = Vec::new();
        let trailing_zeros = Opcode::new(Form::Legacy, Prefix::F3, 0x0fbc);
        encode(&mut body, trailing_zeros, Fields::new(LANE, register(LEFT)));
        load(&mut body, ENTRY, element(self.index));
        let multiply = Opcode::legacy(0x69);
        encode(&mut body, multiply, Fields::new(START, register(LANE)));
        body.extend((self.stride as u32).to_le_bytes());
        let add = Opcode::legacy(0x03).wide(true);
        encode(&mut body, add, Fields::new(START, register(TABLES)));
        load(&mut body, WORD, element(self.data));
        store(&mut body, WORD, (self.table.entry_bytes(), entry));
        let clear_lowest = Opcode::new(Form::Vex128, Prefix::None, 0x0f38f3);
        let fields = Fields::new(1, register(LEFT));
        encode(
            &mut body,
            clear_lowest,
            Fields {
                vvvv: LEFT,
                ..fields
            },
        );
        let length = body.len() as u8 + 2;

        load(
            code,
            LEFT,
            (set.lanes() / 8, Location::row(self.enabled.offset)),
        );
        encode(
            code,
            Opcode::legacy(0x85),
            Fields::new(LEFT, register(LEFT)),
        );
        let (jump_if_zero, jump_unless_zero) = (0x74, 0x75);
        code.extend([jump_if_zero, length]);
        code.extend(body);
        code.extend([jump_unless_zero, length.wrapping_neg()]);
    }
}

/// Fills the register with zeros above these many bytes.
fn load(code: &mut Vec<u8>, register: u8, (bytes, location): (usize, Location)) {
    let opcode = match bytes {
        2 => Opcode::legacy(0x0fb7),
        _ => Opcode::legacy(0x8b).wide(bytes == 8),
    };
    encode(code, opcode, Fields::new(register, location));
}

fn store(code: &mut Vec<u8>, register: u8, (bytes, location): (usize, Location)) {
    let opcode = match bytes {
        1 => Opcode::legacy(0x88),
        2 => Opcode::new(Form::Legacy, Prefix::X66, 0x89),
        _ => Opcode::legacy(0x89).wide(bytes == 8),
    };
    encode(code, opcode, Fields::new(register, location));
}
