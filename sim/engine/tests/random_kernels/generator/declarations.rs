//! Declares a design's types and constants, and picks among the types.

use super::scope::Entry;
use super::types::{GENERIC, Integer, Record, Type};
use super::writer::{Given, Writer};

const STRUCT: &str = "#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]\nstruct";
const ENUM: &str = "#[derive(LogicState, Clone, Copy, Debug, PartialEq)]\nenum";

impl Writer {
    pub fn declarations(&mut self) -> String {
        for widths in [
            "0 1 1", "2 3 4 5", "8 16", "31 32 33", "63 64 65", "128 130",
        ] {
            let width = self.dice.word("width", widths);
            self.widths.push(width.parse().unwrap());
        }
        let mut text = format!(
            "use gatepress_hdl::prelude::*;\n\
             {STRUCT} Pair<A: Synth, B: Synth> {{ f0: A, f1: B }}\n\
             {STRUCT} Tagged<const W: usize> {{ f0: Bit, f1: Bits<W> }}\n"
        );
        for counts in ["1 2 4 8", "3 5 6"] {
            let count = self.dice.word("variants", counts).parse().unwrap();
            let variants = Vec::from_iter((0..count).map(|index| format!("V{index}")));
            text += &format!("{ENUM} Enum{count} {{ {} }}\n", variants.join(", "));
            self.enums.push(Type::Enum(count));
        }
        for _ in 0..2 {
            let name = self.name("Record");
            let fields = Vec::from_iter((0..2 + self.dice.below(2)).map(|_| self.synth_type(1)));
            text += &format!("{STRUCT} {name} {{");
            let record = Type::Record(Record { name, fields }.into());
            for (field, kind) in record.members() {
                text += &format!(" {field}: {kind},");
            }
            text += " }\n";
            self.records.push(record);
        }
        let (integer, state) = (self.integer_type(), self.dice.pick(&self.enums));
        let table = Type::Array(self.integer_type().into(), 2 + self.dice.below(7));
        for kind in [integer, state, table, Type::Bool] {
            text += &self.constant(&kind);
        }
        text
    }

    pub fn constant(&mut self, kind: &Type) -> String {
        let (name, value) = (self.name("K"), self.literal(kind, Given::Size));
        self.bind(Entry::fixed(&name, kind));
        format!("const {name}: {kind} = {value};\n")
    }

    /// A width from `least` to `most`.
    pub fn width_within(&mut self, least: usize, most: usize) -> usize {
        let mut widths = self.widths.clone();
        widths.extend(self.is_generic.then_some(GENERIC).filter(|_| most >= 16));
        widths.retain(|width| (least..=most).contains(width));
        match widths[..] {
            [] => least,
            _ => self.dice.pick(&widths),
        }
    }

    pub fn width(&mut self) -> usize {
        self.width_within(0, usize::MAX)
    }

    pub fn signed_width(&mut self) -> usize {
        self.dice.pick(&self.widths).max(1)
    }

    pub fn integer(&mut self) -> Integer {
        let all = "u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize";
        Integer(self.dice.word("integer type", all))
    }

    pub fn integer_type(&mut self) -> Type {
        Type::Integer(self.integer())
    }

    fn synth_type(&mut self, depth: usize) -> Type {
        one_of! { self, "type",
            "Bit" * 3 => Type::Bool,
            "Bits" * 8 => Type::Bits(self.width()),
            "Signed" * 3 => Type::Signed(self.signed_width()),
            "enum" * 2 => self.dice.pick(&self.enums),
            "struct" * 2 if depth > 0 && !self.records.is_empty() => self.dice.pick(&self.records),
            "struct of generic types" if depth > 0 => {
                Type::Pair([(); 2].map(|()| self.synth_type(depth - 1)).into())
            },
            "struct of a generic width" if depth > 0 => Type::Tagged(self.width()),
        }
    }

    /// Elaboration refuses a signal that has no bits.
    pub fn signal_type(&mut self) -> Type {
        loop {
            let kind = self.synth_type(2);
            if kind.width() > 0 {
                return kind;
            }
        }
    }

    /// Often the type of something in scope.
    pub fn any_type(&mut self) -> Type {
        let known = self.scope.find(|entry| !entry.is_fixed);
        match !known.is_empty() && self.dice.one_in(3) {
            true => self.scope.entries[self.dice.pick(&known)].kind.clone(),
            false => self.new_type(2),
        }
    }

    fn new_type(&mut self, depth: usize) -> Type {
        one_of! { self, "type",
            "a signal's" * 7 => self.synth_type(depth),
            "integer" * 5 => self.integer_type(),
            "tuple" if depth > 0 => {
                Type::Tuple((0..=self.dice.below(3)).map(|_| self.new_type(depth - 1)).collect())
            },
            "array" if depth > 0 => {
                Type::Array(self.new_type(depth - 1).into(), 1 + self.dice.below(2 + depth))
            },
        }
    }
}
