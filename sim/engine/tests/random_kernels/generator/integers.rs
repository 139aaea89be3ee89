//! The operations that give one of Rust's integers.

use super::types::{Integer, Type, U64, USIZE};
use super::writer::{Given, Writer};

impl Writer {
    pub fn integer_operation(&mut self, integer: Integer, given: Given) -> String {
        let (kind, width) = (&Type::Integer(integer), integer.width());
        let operand = given.for_operand();
        one_of! { self, "integer",
            "operator" * 8 => {
                let op = self.dice.word("operator of integers", "+ - * & | ^");
                self.symmetric(kind, op, operand)
            },
            "operator on narrower integers" * 5 if width > 8 => {
                let [a, b] = [(); 2].map(|()| {
                    let narrow = Type::Bits(self.width_within(1, (width - 1).min(64)));
                    format!("({}.to_u64() as {kind})", self.exact(&narrow))
                });
                format!("({a} {} {b})", self.dice.word("operator on narrower integers", "+ - * & | ^"))
            },
            "shift" * 5 => {
                let op = match integer.is_signed() {
                    true => self.dice.word("shift of a signed integer", "<< >>"),
                    false => self.dice.word("shift of an unsigned integer", "<< >>"),
                };
                format!("({} {op} {})", self.value(kind, operand), self.integer_shift())
            },
            "!" => format!("(!{})", self.value(kind, operand)),
            "-" * 2 if integer.is_signed() => format!("(-{})", self.value(kind, operand)),
            "min or max" * 2 => self.min_or_max(kind),
            "as, from an integer" * 4 => {
                let from = self.integer_type();
                format!("({} as {kind})", self.exact(&from))
            },
            "as, from a sum that defaults to i32" => {
                format!("({} as {kind})", self.symmetric(&Type::Integer(Integer("i32")), "+", Given::Size))
            },
            "as, from bool" => format!("({} as {kind})", self.condition()),
            "as, from an enum" => {
                let from = self.dice.pick(&self.enums);
                format!("({} as {kind})", self.exact(&from))
            },
            "from bool" => self.converted(&Type::Bool, kind, given),
            "from a narrower integer" * 2 if width > 8 => {
                let from = if integer.is_signed() { self.dice.pick(&["i8", "u8"]) } else { "u8" };
                self.converted(&Type::Integer(Integer(from)), kind, given)
            },
            "from Bits" * 2 if *kind == U64 => {
                let from = Type::Bits(self.width_within(0, 64));
                self.converted(&from, kind, given)
            },
            "index" * 3 if *kind == USIZE => {
                let from = Type::Bits(self.width_within(0, 32));
                format!("{}.index()", self.exact(&from))
            },
            "to_u8 to to_u128" * 3 if !integer.is_signed() && *kind != USIZE => {
                let from = Type::Bits(self.width_within(0, width));
                format!("{}.to_{kind}()", self.exact(&from))
            },
        }
    }

    /// One side tells rustc the type of the other.
    pub fn symmetric(&mut self, kind: &Type, op: &str, given: Given) -> String {
        let sides = [self.value(kind, given), self.value(kind, Given::Size)];
        self.either_way(sides, op)
    }

    /// Any amount will do, as Rust takes only its low bits.
    pub fn integer_shift(&mut self) -> String {
        one_of! { self, "amount of an integer's shift",
            "literal" => self.dice.below(70).to_string(),
            "integer" * 2 => {
                let kind = self.integer_type();
                self.exact(&kind)
            },
        }
    }

    /// A `usize` that is less than `count`.
    pub fn index_below(&mut self, count: usize) -> String {
        let indices = (self.scope).find(|entry| entry.bound.is_some_and(|bound| bound <= count));
        let (width, is_open) = (count.ilog2() as usize, self.depth > 0);
        self.borrowing(|this| {
            one_of! { this, "index",
                "literal" * 2 => this.dice.below(count).to_string(),
                "of a loop" * 8 if !indices.is_empty() => this.scope.read(this.dice.pick(&indices)).text,
                "Bits" * 2 => format!("{}.index()", this.exact(&Type::Bits(width))),
                "masked" if is_open => format!("({} & {})", this.value(&USIZE, Given::Size), (1 << width) - 1),
                "limited" if is_open => format!("{}.min({})", this.exact(&USIZE), count - 1),
            }
        })
    }

    /// A `u64` that rust-hdl takes for `Bits<width>`. It cuts one for more than 32 bits.
    pub fn u64_fitting(&mut self, width: usize) -> String {
        one_of! { self, "u64 for Bits",
            "literal" => self.dice.number(width.min(64)).to_string(),
            "masked" if width <= 32 => format!("({} & {})", self.value(&U64, Given::Size), (1u64 << width) - 1),
            "any" if width > 32 => self.value(&U64, Given::Size),
        }
    }
}
