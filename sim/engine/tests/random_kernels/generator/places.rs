//! Assignments.

use super::types::{GENERIC, Type};
use super::writer::{Given, Writer};

/// Whether a place of this type will do.
type Wanted<'a> = &'a dyn Fn(&Type) -> bool;

impl Writer {
    pub fn can_assign(&self, wanted: Wanted) -> bool {
        !self.scope.assignable(wanted).is_empty()
    }

    /// A signal or a variable, or a part of one.
    fn place(&mut self, wanted: Wanted) -> (String, Type) {
        let found = self.scope.assignable(wanted);
        let entry = self.scope.entries[self.dice.pick(&found).max(self.dice.pick(&found))].clone();
        self.part_of(entry.place.unwrap(), &entry.kind, wanted)
    }

    pub fn assignment(&mut self) -> String {
        let is_bits = |kind: &Type| matches!(kind, Type::Bits(_));
        let is_integer = |kind: &Type| matches!(kind, Type::Integer(_));
        let is_bool = |kind: &Type| *kind == Type::Bool;
        let is_array = |kind: &Type| matches!(kind, Type::Array(..));
        one_of! { self, "assignment",
            "=" * 6 => {
                let (place, kind) = self.place(&|_| true);
                format!("{place} = {};\n", self.value(&kind, Given::All))
            },
            "to an element" * 6 if self.can_assign(&is_array) => {
                let (array, kind) = self.place(&is_array);
                let members = kind.members();
                let element = format!("{array}[{}]", self.index_below(members.len()));
                let (place, kind) = self.part_of(element, &members[0].1, &|_| true);
                format!("{place} = {};\n", self.value(&kind, Given::All))
            },
            "set_bits" * 2 if self.can_assign(&is_bits) => {
                let (place, kind) = self.place(&is_bits);
                let part = self.width_within(0, kind.width());
                let most = if part == GENERIC { 16 } else { part };
                let low = self.index_below(kind.width() - most + 1);
                self.set_bits(&place, &low, part)
            },
            "compound, of bool" if self.can_assign(&is_bool) => {
                let op = self.dice.word("compound assignment of bool", "&= |= ^=");
                format!("{} {op} {};\n", self.place(&is_bool).0, self.condition())
            },
            "compound, of an integer" * 12 if self.can_assign(&is_integer) => {
                let (place, kind) = self.place(&is_integer);
                self.compound_assignment(&place, &kind)
            },
        }
    }

    pub fn compound_assignment(&mut self, place: &str, integer: &Type) -> String {
        let (op, value) = match self
            .dice
            .word("compound assignment", "+= -= *= &= |= ^= <<= >>=")
        {
            op @ ("<<=" | ">>=") => (op, self.integer_shift()),
            op => (op, self.value(integer, Given::Size)),
        };
        format!("{place} {op} {value};\n")
    }

    fn set_bits(&mut self, place: &str, low: &str, width: usize) -> String {
        let part = self.borrowing(|this| this.exact(&Type::Bits(width)));
        format!("{place}.set_bits({low}, {part});\n")
    }

    /// Statements that assign all of `place` on every path, and never read it.
    pub fn cover(&mut self, place: &str, kind: &Type) -> String {
        let is_signal = place.contains(".next");
        let (members, width) = (kind.members(), kind.width());
        let is_bits = matches!(kind, Type::Bits(2..)) && width != GENERIC;
        let half = (self.widths.iter().copied()).find(|&own| own < width && 2 * own >= width);
        one_of! { self, "covering assignment",
            "whole" * 5 => format!("{place} = {};\n", self.value(kind, Given::All)),
            "in each arm" * 2 if self.depth > 1 => {
                let mut arm = |this: &mut Self| format!("{{\n{}}}", this.cover(place, kind));
                self.at_depth(1, |this| this.choice(&mut arm)) + "\n"
            },
            "field by field" * 4 if is_signal && !members.is_empty() => {
                let field = |(name, member): &(String, Type)| {
                    self.deeper(|this| this.cover(&format!("{place}.{name}"), member))
                };
                members.iter().map(field).collect()
            },
            "in two overlapping halves" * 2 if is_signal && is_bits && half.is_some() => {
                let half = half.unwrap();
                self.set_bits(place, &(width - half).to_string(), half) + &self.set_bits(place, "0", half)
            },
        }
    }
}
