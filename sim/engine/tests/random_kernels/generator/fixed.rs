//! Expressions that depend on no signal.

use super::types::{Integer, Type, width_text};
use super::writer::{Given, Writer};

impl Writer {
    /// `function`, with its width unless rustc can infer that.
    pub fn sized(function: &str, width: usize, given: Given) -> String {
        match given {
            Given::Nothing => format!("{function}::<{}>", width_text(width)),
            _ => function.to_owned(),
        }
    }

    pub fn literal(&mut self, kind: &Type, given: Given) -> String {
        match *kind {
            Type::Bool => self.dice.one_in(2).to_string(),
            Type::Bits(width) => {
                let number = self.dice.number(width.min(64));
                format!("{}({number:#x})", Self::sized("bits", width, given))
            }
            Type::Signed(width) => {
                let number = self.signed_number(width.min(63));
                format!("{}({number})", Self::sized("signed", width, given))
            }
            Type::Integer(integer) => self.integer_literal(integer, given),
            Type::Enum(variants) => format!("{kind}::V{}", self.dice.below(variants)),
            _ => self.of_members(kind, given, Self::literal),
        }
    }

    fn signed_number(&mut self, width: usize) -> i128 {
        (self.dice.number(width) << (128 - width)).cast_signed() >> (128 - width)
    }

    fn integer_literal(&mut self, integer: Integer, given: Given) -> String {
        let suffix = if given == Given::Nothing {
            integer.0
        } else {
            ""
        };
        if !integer.is_signed() {
            return format!("{}{suffix}", self.dice.number(integer.width()));
        }
        match self.signed_number(integer.width()) {
            negative @ ..0 => format!("({negative}{suffix})"),
            number => format!("{number}{suffix}"),
        }
    }

    pub fn fixed(&mut self, kind: &Type, given: Given) -> String {
        let named = (self.scope).find(|entry| entry.is_fixed && entry.kind == *kind);
        let is_integer = matches!(kind, Type::Integer(_));
        one_of! { self, "fixed value",
            "literal" * 6 => self.literal(kind, given),
            "name" * 6 if !named.is_empty() => self.scope.read(self.dice.pick(&named)).text,
            "default" if given == Given::All => "Default::default()".to_owned(),
            "associated function" if matches!(kind, Type::Bits(_)) => format!("{}::mask()", kind.path()),
            "limit" if is_integer => format!("{kind}::{}", self.dice.pick(&["MIN", "MAX"])),
            "/ or %" if is_integer => {
                let (dividend, op) = (self.fixed_integer(), self.dice.pick(&["/", "%"]));
                format!("(({dividend} {op} {}) as {kind})", 1 + self.dice.below(9))
            },
            "pure function" if is_integer => format!("({}.count_ones() as {kind})", self.fixed_integer()),
            "generic parameter" * 2 if is_integer && self.is_generic => format!("(N as {kind})"),
            "comparison" * 6 if *kind == Type::Bool => format!("({} % 2 == 0)", self.fixed_integer()),
            "cfg!" if *kind == Type::Bool => format!("cfg!({}())", self.dice.pick(&["all", "any"])),
        }
    }

    /// The innermost names are the likeliest, as those are the indices of loops.
    pub fn fixed_integer(&mut self) -> String {
        let named = (self.scope).find(|own| own.is_fixed && matches!(own.kind, Type::Integer(_)));
        let index = self.dice.pick(&named).max(self.dice.pick(&named));
        self.scope.read(index).text
    }
}
