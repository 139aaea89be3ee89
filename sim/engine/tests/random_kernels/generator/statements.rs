//! Statements, and the outputs that show what they computed.

use super::patterns::Allowed;
use super::scope::Entry;
use super::types::Type;
use super::writer::{Given, Writer};

impl Writer {
    /// A few statements in braces.
    pub fn body(&mut self) -> String {
        self.scoped(|this| {
            let first = this.scope.entries.len();
            let statements: String = (0..=this.dice.below(2)).map(|_| this.statement()).collect();
            format!("{{\n{statements}{}}}", this.show_from(first))
        })
    }

    pub fn statement(&mut self) -> String {
        let (is_open, assigns) = (self.depth > 1, self.can_assign(&|_| true));
        let has_banks = self.reaches_signals() && !self.block().banks.is_empty();
        let comment = self.dice.pick(&["", "", "", "// A comment.\n"]);
        let statement = one_of! { self, "statement",
            "let" * 12 => self.binding_statement(),
            "assignment" * 14 if assigns => self.assignment(),
            "if without else" * 4 if is_open => self.deeper(|this| this.when(&mut Self::body)) + "\n",
            "choice" * 4 if is_open => self.deeper(|this| this.choice(&mut Self::body)) + "\n",
            "for" * 4 if is_open => self.deeper(Self::for_loop),
            "name for a part" * 3 if is_open && has_banks => self.deeper(Self::use_bank),
            "macro" * 2 if self.block.is_some() => self.deeper(Self::macro_statement),
            "attribute" * 2 if is_open => {
                let attribute = self.dice.word("attribute", "allow(unused) cfg(all()) cfg(any())");
                format!("#[{attribute}]\n{}\n", self.deeper(Self::body))
            },
        };
        comment.to_owned() + &statement
    }

    fn binding_statement(&mut self) -> String {
        let (kind, name) = (self.any_type(), self.name("v"));
        one_of! { self, "let",
            "plain" * 3 => {
                let value = self.exact(&kind);
                format!("let {} = {value};\n", self.pattern(&kind, Allowed::Names))
            },
            "with a type" * 3 => {
                let value = self.value(&kind, Given::All);
                format!("let {}: {kind} = {value};\n", self.pattern(&kind, Allowed::Names))
            },
            "typed by a later use" => {
                let value = self.value(&kind, Given::Size);
                format!("let {name} = {value};\nlet {}: {kind} = {name};\n", self.pattern(&kind, Allowed::Names))
            },
            "of an array to change" => {
                let kind = Type::Array(kind.into(), 2 + self.dice.below(3));
                let value = self.deeper(|this| this.exact(&kind));
                self.bind(Entry::assignable(&name, &name, &kind));
                format!("let mut {name} = {value};\n")
            },
            "of an integer to change" * 2 => {
                let kind = self.integer_type();
                let value = self.at_depth(0, |this| this.exact(&kind));
                self.bind(Entry::assignable(&name, &name, &kind));
                format!("let mut {name} = {value};\n{}", self.deeper(|this| this.compound_assignment(&name, &kind)))
            },
            "of a lazy operator that assigns" if self.can_assign(&|_| true) => {
                let op = self.dice.word("lazy operator", "&& ||");
                let value = self.at_depth(1, |this| {
                    format!("{} {op} {{\n{}{}\n}}", this.condition(), this.assignment(), this.condition())
                });
                self.bind(Entry::new(&name, &Type::Bool));
                format!("let {name} = {value};\n")
            },
            "assigned later" => {
                let assignments = self.cover(&name, &kind);
                self.bind(Entry::new(&name, &kind));
                format!("let {name}: {kind};\n{assignments}")
            },
            "fixed" => {
                let value = self.fixed(&kind, Given::Nothing);
                self.bind(Entry::fixed(&name, &kind));
                format!("let {name} = {value};\n")
            },
            "const" => {
                let kind = self.integer_type();
                self.constant(&kind)
            },
        }
    }

    /// The assertions always hold, but no engine can tell that without running them.
    fn macro_statement(&mut self) -> String {
        let kind = Type::Bits(self.width_within(1, 64));
        let [a, b] = [(); 2].map(|()| self.name("n"));
        let values = format!(
            "let ({a}, {b}) = ({}, {});\n",
            self.exact(&kind),
            self.exact(&kind)
        );
        values
            + &one_of! { self, "macro",
                "assert!" => format!("assert!(({a} & {b}) <= {a}, \"a mask only clears bits\");\n"),
                "assert_eq!" => format!("assert_eq!({a} + {b} - {a}, {b});\n"),
                "assert_ne!" => format!("assert_ne!({a} ^ {b}, !{b} ^ {a});\n"),
                "println!" => format!("println!(\"{{:x}} {{{b}:x}}\", {a});\n"),
            }
    }

    /// One operation that goes straight to an output, where nothing can mask or overwrite it.
    pub fn shown_operation(&mut self) -> String {
        let kind = one_of! { self, "shown operation",
            "bool" * 3 => Type::Bool,
            "Bits" * 3 => Type::Bits(self.width()),
            "Signed" => Type::Signed(self.signed_width()),
            "integer" * 3 => self.integer_type(),
        };
        let depth = self.dice.below(2);
        let value = self.at_depth(depth, |this| this.operation(&kind, Given::Nothing));
        self.show(&value, &kind)
    }

    /// Gives an output to each name from entry `first` on whose value would otherwise be lost.
    pub fn show_from(&mut self, first: usize) -> String {
        let is_lost = |entry: &Entry| {
            entry.text.starts_with('v') && (!entry.is_read || entry.place.is_some())
        };
        let mut lost = self.scope.find(is_lost);
        lost.retain(|&index| index >= first && self.reaches_signals());
        let show = |index| {
            let entry = self.scope.read(index);
            self.show(&entry.text, &entry.kind)
        };
        lost.into_iter().map(show).collect()
    }

    pub fn show(&mut self, value: &str, kind: &Type) -> String {
        if let Type::Integer(integer) = kind {
            let width = integer.width();
            return self.show(
                &format!("({value} as u{width}).to_bits()"),
                &Type::Bits(width),
            );
        }
        if !kind.is_synth() {
            let member = |(name, member): &(String, Type)| match kind {
                Type::Array(..) => self.show(&format!("{value}[{name}]"), member),
                _ => self.show(&format!("{value}.{name}"), member),
            };
            return kind.members().iter().map(member).collect();
        }
        if kind.width() == 0 {
            return String::new();
        }
        let output = self.field("shown", &format!("Signal<Out, {kind}>"));
        if self.nesting > 0 {
            self.block().opening += &format!("self.{output}.next = Default::default();\n");
        }
        format!("self.{output}.next = {value};\n")
    }
}
