//! The bytes of x86-64 instructions, in the legacy, VEX and EVEX encodings.

/// The arguments of the compiled function, which stay where the caller put them.
pub(super) const ROWS: u8 = 7;
pub(super) const TABLES: u8 = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Legacy,
    Vex128,
    Vex256,
    Evex512,
}

/// The prefix that is part of an opcode, numbered as VEX does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Prefix {
    None,
    X66,
    F3,
    F2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Opcode {
    pub form: Form,
    pub prefix: Prefix,
    /// As the manuals write it: `0x8b`, `0x0f6f` or `0x0f3840`.
    pub code: u32,
    /// The W bit.
    pub wide: bool,
}

impl Opcode {
    pub const fn new(form: Form, prefix: Prefix, code: u32) -> Self {
        Self {
            form,
            prefix,
            code,
            wide: false,
        }
    }

    pub const fn legacy(code: u32) -> Self {
        Self::new(Form::Legacy, Prefix::None, code)
    }

    pub const fn wide(self, wide: bool) -> Self {
        Self { wide, ..self }
    }

    fn map(self) -> u8 {
        match self.code >> 8 {
            0 => 0,
            0x0f => 1,
            0x0f38 => 2,
            _ => 3,
        }
    }
}

/// The operand that may be in memory.
#[derive(Clone, Copy)]
pub(super) enum Location {
    Register(u8),
    Memory {
        base: u8,
        /// A register, and the bytes for each of its units.
        index: Option<(u8, usize)>,
        offset: usize,
    },
}

impl Location {
    pub fn row(offset: usize) -> Self {
        Self::Memory {
            base: ROWS,
            index: None,
            offset,
        }
    }
}

/// The operands of an instruction, by the manuals' names for their fields.
#[derive(Clone, Copy)]
pub(super) struct Fields {
    pub reg: u8,
    pub vvvv: u8,
    pub rm: Location,
    /// EVEX's mask register, or 0 for none.
    pub mask: u8,
    pub zeroing: bool,
}

impl Fields {
    pub fn new(reg: u8, rm: Location) -> Self {
        Self {
            reg,
            vvvv: 0,
            rm,
            mask: 0,
            zeroing: false,
        }
    }
}

/// Appends an instruction, short of its immediate.
pub(super) fn encode(code: &mut Vec<u8>, opcode: Opcode, fields: Fields) {
    let Fields { reg, vvvv, rm, .. } = fields;
    let bit = |register: u8, place: u8| register >> place & 1;
    // The high bits of register numbers go into the prefix.
    let (x, b, v) = match rm {
        Location::Register(rm) => (bit(rm, 4), bit(rm, 3), bit(vvvv, 4)),
        Location::Memory { base, index, .. } => {
            let index = index.map_or(0, |(index, _)| index);
            (bit(index, 3), bit(base, 3), bit(index | vvvv, 4))
        }
    };
    let (rxb, w) = (bit(reg, 3) << 2 | x << 1 | b, u8::from(opcode.wide));
    let second = w << 7 | (!vvvv & 15) << 3 | opcode.prefix as u8;
    match opcode.form {
        Form::Legacy => {
            code.extend([None, Some(0x66), Some(0xf3), Some(0xf2)][opcode.prefix as usize]);
            code.extend((w | rxb != 0).then_some(0x40 | w << 3 | rxb));
            code.extend((opcode.map() == 1).then_some(0x0f));
        }
        Form::Vex128 | Form::Vex256 => {
            let long = u8::from(opcode.form == Form::Vex256);
            code.extend([0xc4, !rxb << 5 | opcode.map(), second | long << 2]);
        }
        Form::Evex512 => code.extend([
            0x62,
            !(rxb << 1 | bit(reg, 4)) << 4 | opcode.map(),
            second | 4,
            u8::from(fields.zeroing) << 7 | 0x40 | (v ^ 1) << 3 | fields.mask,
        ]),
    }
    code.push(opcode.code as u8);
    let reg = (reg & 7) << 3;
    match rm {
        Location::Register(rm) => code.push(0xc0 | reg | rm & 7),
        Location::Memory {
            base,
            index,
            offset,
        } => {
            match index {
                None => code.push(0x80 | reg | base & 7),
                Some((index, scale)) => code.extend([
                    0x84 | reg,
                    (scale.ilog2() as u8) << 6 | (index & 7) << 3 | base & 7,
                ]),
            }
            let offset = i32::try_from(offset).expect("the buffers are under 2 GiB");
            code.extend(offset.to_le_bytes());
        }
    }
}
