//! The expressions that every type has.

use super::types::Type;
use super::writer::{Given, Writer};

impl Writer {
    /// An expression that can stand as an operand or a receiver.
    pub fn value(&mut self, kind: &Type, given: Given) -> String {
        if self.depth == 0 {
            return self.leaf(kind, given);
        }
        let calls = self.calls_giving(kind);
        self.deeper(|this| {
            one_of! { this, "value",
                "leaf" * 10 => this.leaf(kind, given),
                "operation" * 26 => this.operation(kind, given),
                "choice" * 4 => {
                    // The first arm tells rustc the type of the others.
                    let (mut given, later) = (given, if given == Given::Size { given } else { Given::All });
                    let mut arm = |this: &mut Self| {
                        format!("{{ {} }}", this.value(kind, std::mem::replace(&mut given, later)))
                    };
                    format!("({})", this.choice(&mut arm))
                },
                "block" => this.scoped(|this| {
                    format!("({{\n{}{}\n}})", this.statement(), this.value(kind, given))
                }),
                "call" * 4 if !calls.is_empty() => {
                    let (function, width) = this.dice.pick(&calls);
                    this.call(&function, width)
                },
                "member of a new value" => {
                    let whole = match kind.is_synth() && this.dice.one_in(2) {
                        true => Type::Pair([Type::Bool, kind.clone()].into()),
                        false => Type::Tuple(vec![this.any_type(), kind.clone()]),
                    };
                    format!("{}.{}", this.exact(&whole), whole.members()[1].0)
                },
                "element of a new array" => {
                    let count = 1 + this.dice.below(3);
                    let array = this.exact(&Type::Array(kind.clone().into(), count));
                    format!("{array}[{}]", this.index_below(count))
                },
                "element of a table" => this.look_up(kind),
            }
        })
    }

    /// A value whose type rustc knows from it alone.
    pub fn exact(&mut self, kind: &Type) -> String {
        self.value(kind, Given::Nothing)
    }

    pub fn operation(&mut self, kind: &Type, given: Given) -> String {
        match *kind {
            Type::Bool => self.boolean(given),
            Type::Bits(width) => self.bits(width, given),
            Type::Signed(width) => self.signed(width, given),
            Type::Integer(integer) => self.integer_operation(integer, given),
            Type::Enum(_) => self.leaf(kind, given),
            _ => self.composite(kind, given),
        }
    }

    fn look_up(&mut self, kind: &Type) -> String {
        let count = 2 + self.dice.below(4);
        let table = self.literal(&Type::Array(kind.clone().into(), count), Given::Nothing);
        format!("{table}[{}]", self.index_below(count))
    }

    fn leaf(&mut self, kind: &Type, given: Given) -> String {
        let is_wanted = |own: &Type| own == kind;
        let holders = self.scope.find(|entry| {
            let is_table = matches!(entry.kind, Type::Array(..));
            (!entry.is_fixed || is_table) && entry.kind.holds(&is_wanted)
        });
        one_of! { self, "leaf",
            "name or signal" * 16 if !holders.is_empty() => {
                let index = self.dice.pick(&holders).max(self.dice.pick(&holders));
                let entry = self.scope.read(index);
                self.part_of(entry.text, &entry.kind, &is_wanted).0
            },
            "bits of another type" * 4 => self.made_of_bits(kind),
            "fixed" => self.fixed(kind, given),
            "literal of an inferred type" if given != Given::Nothing => self.literal(kind, given),
        }
    }

    /// A value that varies, whatever types are in scope.
    fn made_of_bits(&mut self, kind: &Type) -> String {
        match *kind {
            Type::Bool => format!("{}.xor()", self.some_bits(1)),
            Type::Bits(width) => self.some_bits(width),
            Type::Signed(width) => format!("signed_cast({})", self.some_bits(width)),
            Type::Integer(integer) => {
                let width = integer.width();
                format!("({}.to_u{width}() as {kind})", self.some_bits(width))
            }
            Type::Enum(_) => {
                let table = self.literal(&Type::Array(kind.clone().into(), 4), Given::Nothing);
                format!("{table}[{}.index()]", self.some_bits(2))
            }
            _ => self.of_members(kind, Given::Nothing, Self::leaf),
        }
    }

    fn some_bits(&mut self, width: usize) -> String {
        let is_enough = |kind: &Type| matches!(*kind, Type::Bits(own) if own >= width.max(1));
        let sources = (self.scope).find(|entry| !entry.is_fixed && is_enough(&entry.kind));
        let source = self.scope.read(self.dice.pick(&sources));
        let low = self.dice.below(source.kind.width() - width + 1);
        let method = Self::sized("get_bits", width, Given::Nothing);
        format!("{}.{method}({low})", source.text)
    }
}
