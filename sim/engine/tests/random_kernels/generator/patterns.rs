//! Patterns, and the subjects that make them likely to match.

use super::scope::Entry;
use super::types::{Integer, Type, USIZE, tuple_text};
use super::writer::Writer;

/// What a pattern may hold, besides `_`, tuples and structs.
#[derive(Clone, Copy, PartialEq)]
pub enum Allowed {
    /// In a `let` or a parameter.
    Names,
    /// Beside a `|`.
    Tests,
    Both,
}

impl Writer {
    /// Something to match, and its type.
    pub fn subject(&mut self) -> (String, Type) {
        one_of! { self, "subject",
            "index" * 2 => (format!("{}.index()", self.exact(&Type::Bits(3))), USIZE),
            "small integer" * 2 => {
                let kind = self.integer_type();
                (format!("({} >> {})", self.exact(&kind), kind.width() - 3), kind)
            },
            "enum" * 2 => {
                let kind = self.dice.pick(&self.enums);
                (self.exact(&kind), kind)
            },
            "struct" => {
                let kind = self.dice.pick(&self.records);
                (self.exact(&kind), kind)
            },
            "tuple" * 2 => {
                let (flag, (other, kind)) = (self.condition(), self.deeper(Self::subject));
                (format!("({flag}, {other})"), Type::Tuple(vec![Type::Bool, kind]))
            },
            "any value" => {
                let kind = self.any_type();
                (self.exact(&kind), kind)
            },
            "fixed" => (format!("({} as u8 % 8)", self.fixed_integer()), Type::Integer(Integer("u8"))),
        }
    }

    /// Also puts its names in scope.
    pub fn pattern(&mut self, kind: &Type, allowed: Allowed) -> String {
        let first = self.scope.entries.len();
        self.inner_pattern(kind, allowed, first)
    }

    /// The entries from `first` on are the names of the whole pattern so far.
    fn inner_pattern(&mut self, kind: &Type, allowed: Allowed, first: usize) -> String {
        let (binds, tests) = (allowed != Allowed::Tests, allowed != Allowed::Names);
        let is_integer = matches!(kind, Type::Integer(_));
        let is_label = tests && (is_integer || matches!(kind, Type::Bool | Type::Enum(_)));
        let constants = (self.scope).find(|own| own.text.starts_with('K') && own.kind == *kind);
        one_of! { self, "pattern",
            "_" if tests || self.scope.entries.len() > first => "_".to_owned(),
            "name" * 3 if binds => self.binding(kind, false, first),
            "mut name" * 2 if !tests => self.binding(kind, true, first),
            "name @" if binds && is_label => {
                format!("{} @ ({})", self.binding(kind, false, first), self.pattern(kind, Allowed::Tests))
            },
            "literal or variant" * 10 if is_label => self.label(kind),
            "constant" * 3 if is_label && !constants.is_empty() => self.scope.read(self.dice.pick(&constants)).text,
            "range" * 10 if tests && is_integer => self.range(kind),
            "a | b" * 3 if is_label || tests && matches!(kind, Type::Tuple(_)) => {
                format!("({} | {})", self.pattern(kind, Allowed::Tests), self.pattern(kind, Allowed::Tests))
            },
            "tuple" * 16 if matches!(kind, Type::Tuple(_)) => {
                tuple_text(&self.member_patterns(kind, allowed, first))
            },
            "struct" * 8 if kind.struct_name().is_some() => {
                let fields = self.member_patterns(kind, allowed, first).join(", ");
                format!("{} {{ {fields} }}", kind.struct_name().unwrap())
            },
        }
    }

    fn member_patterns(&mut self, kind: &Type, allowed: Allowed, first: usize) -> Vec<String> {
        let mut members = kind.members();
        let is_open = one_of! { self, "members of a pattern",
            "all" * 2 => false,
            ".." if members.len() > 1 => true,
        };
        members.truncate(members.len() - usize::from(is_open));
        let pattern = |(name, member): &(String, Type)| {
            let pattern = self.inner_pattern(member, allowed, first);
            match kind {
                Type::Tuple(_) => pattern,
                _ => format!("{name}: {pattern}"),
            }
        };
        let mut patterns = Vec::from_iter(members.iter().map(pattern));
        patterns.extend(is_open.then(|| "..".to_owned()));
        patterns
    }

    fn binding(&mut self, kind: &Type, is_mutable: bool, first: usize) -> String {
        let mut earlier = self.scope.find(|entry| entry.text.starts_with('v'));
        earlier.retain(|&index| index < first && self.scope.entries[index].is_read);
        let name = one_of! { self, "name",
            "new" * 3 => self.name("v"),
            "shadowing" if !earlier.is_empty() => self.scope.read(self.dice.pick(&earlier)).text,
        };
        self.bind(match is_mutable {
            true => Entry::assignable(&name, &name, kind),
            false => Entry::new(&name, kind),
        });
        format!("{}{name}", if is_mutable { "mut " } else { "" })
    }

    /// One of the eight values of an integer's top three bits, but not the least.
    pub fn small_number(&mut self, kind: &Type) -> i32 {
        let is_signed = matches!(kind, Type::Integer(integer) if integer.is_signed());
        1 + self.dice.below(7) as i32 - 4 * i32::from(is_signed)
    }

    fn label(&mut self, kind: &Type) -> String {
        match *kind {
            Type::Enum(variants) => format!("{kind}::V{}", self.dice.below(variants)),
            Type::Bool => self.dice.one_in(2).to_string(),
            _ => (self.small_number(kind) - 1).to_string(),
        }
    }

    fn range(&mut self, kind: &Type) -> String {
        let [a, b] = [(); 2].map(|()| self.small_number(kind));
        let (low, high) = (a.min(b) - 1, a.max(b));
        one_of! { self, "range",
            "a..=b" => format!("{low}..={high}"),
            "a..b" => format!("{low}..{high}"),
            // `matches!` takes it only in brackets.
            "..=b" => format!("(..={low})"),
            "..b" => format!("..{high}"),
            "a.." => format!("{high}.."),
            "to a constant" => format!("{high}..={kind}::MAX"),
        }
    }
}
