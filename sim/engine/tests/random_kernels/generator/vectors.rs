//! The operations that give `Bits` or `Signed`.

use super::types::{Integer, Type, U64, width_text};
use super::writer::{Given, Writer};

impl Writer {
    pub fn bits(&mut self, width: usize, given: Given) -> String {
        let (kind, operand) = (&Type::Bits(width), given.for_operand());
        let (other, signed) = (Type::Bits(self.width()), Type::Signed(self.signed_width()));
        let has_signed = self.widths.contains(&width) && width > 0;
        one_of! { self, "Bits",
            "operator" * 8 => {
                let op = self.dice.word("operator of Bits", "+ - & | ^");
                self.symmetric(kind, op, operand)
            },
            "operator with u64" * 4 => {
                let op = self.dice.word("operator of Bits and u64", "+ - & | ^");
                let sides = [self.value(kind, operand), self.u64_fitting(width)];
                self.either_way(sides, op)
            },
            "+ bool" if width > 0 => format!("({} + {})", self.value(kind, operand), self.condition()),
            "!" * 2 => format!("(!{})", self.value(kind, operand)),
            "shift" * 5 => {
                let op = self.dice.word("shift of Bits", "<< >>");
                format!("({} {op} {})", self.value(kind, operand), self.bits_shift(width, op))
            },
            "shift of u64 by Bits" => {
                let op = self.dice.word("shift of u64 by Bits", "<< >>");
                let shifted = format!("({} {op} {})", self.value(&U64, Given::Size), self.exact(&other));
                Self::resized("bit_cast", &shifted, width, given)
            },
            "min or max" * 2 => self.min_or_max(kind),
            "bit_cast" * 3 => Self::resized("bit_cast", &self.exact(&other), width, given),
            "unsigned_bit_cast" => Self::resized("unsigned_bit_cast", &self.exact(&signed), width, given),
            "unsigned_cast" if has_signed => format!("unsigned_cast({})", self.value(&Type::Signed(width), operand)),
            "inner" if has_signed => format!("{}.inner()", self.exact(&Type::Signed(width))),
            "get_bits" * 3 => self.get_bits(&other, width, given),
            "replace_bit" * 2 if width > 0 => {
                let (whole, index) = (self.exact(kind), self.index_below(width));
                format!("{whole}.replace_bit({index}, {})", self.borrowing(Self::condition))
            },
            "bits" => format!("{}({})", Self::sized("bits", width, given), self.u64_fitting(width)),
            "from u64" => {
                let number = format!("(0u64 | {})", self.u64_fitting(width));
                self.conversion(&number, kind, given)
            },
            "to_bits" * 2 => {
                let from = Integer(self.dice.word("to_bits", "u8 u16 u32 u64 u128 usize"));
                let mask = u128::MAX.checked_shr(128 - width.min(from.width()) as u32).unwrap_or(0);
                let method = Self::sized("to_bits", width, given);
                format!("({} & {mask}).{method}()", self.exact(&Type::Integer(from)))
            },
            "from bool" * 3 if width == 1 => self.converted(&Type::Bool, kind, given),
            "from an enum" => {
                let from = self.dice.pick(&self.enums);
                self.bits_of(&from, width, given)
            },
            "from a struct" => {
                let from = self.dice.pick(&self.records);
                self.bits_of(&from, width, given)
            },
        }
    }

    pub fn signed(&mut self, width: usize, given: Given) -> String {
        let (kind, operand) = (&Type::Signed(width), given.for_operand());
        let other = Type::Signed(self.signed_width());
        one_of! { self, "Signed",
            "operator" * 3 => {
                let op = self.dice.word("operator of Signed", "+ -");
                self.symmetric(kind, op, operand)
            },
            "-" => format!("(-{})", self.value(kind, operand)),
            "*" => {
                let product = self.symmetric(&Type::Signed(16), "*", Given::Nothing);
                Self::resized("signed_bit_cast", &product, width, given)
            },
            "signed_bit_cast" * 2 => Self::resized("signed_bit_cast", &self.exact(&other), width, given),
            "signed_cast" => format!("signed_cast({})", self.value(&Type::Bits(width), operand)),
            "get_bits" => self.get_bits(&other, width, given),
            "signed" => format!("{}({})", Self::sized("signed", width, given), self.signed_fitting("i64", width)),
            "from i64" => {
                let number = self.signed_fitting("i64", width);
                self.conversion(&number, kind, given)
            },
            "to_signed_bits" * 2 if width <= 64 => {
                let from = ["i8", "i16", "i32", "i64"].into_iter().find(|own| Integer(own).width() >= width);
                let number = self.signed_fitting(from.unwrap(), width);
                format!("{number}.{}()", Self::sized("to_signed_bits", width, given))
            },
        }
    }

    fn signed_fitting(&mut self, integer: &'static str, width: usize) -> String {
        let integer = Integer(integer);
        // rust-hdl negates the number, which the least `i64` does not survive.
        let spare = integer.width().saturating_sub(width.min(63));
        format!("({} >> {spare})", self.exact(&Type::Integer(integer)))
    }

    fn resized(function: &str, value: &str, width: usize, given: Given) -> String {
        match given {
            Given::Nothing => format!("{function}::<{}, _>({value})", width_text(width)),
            _ => format!("{function}({value})"),
        }
    }

    fn bits_of(&mut self, from: &Type, width: usize, given: Given) -> String {
        let all = format!("Bits::<{}>::from({})", from.width(), self.exact(from));
        Self::resized("bit_cast", &all, width, given)
    }

    fn get_bits(&mut self, whole: &Type, width: usize, given: Given) -> String {
        let (value, low) = (self.exact(whole), self.index_below(whole.width() + 1));
        format!("{value}.{}({low})", Self::sized("get_bits", width, given))
    }

    /// rust-hdl shifts a short vector left as a big number, which a large amount would fill memory with.
    fn bits_shift(&mut self, width: usize, op: &str) -> String {
        let most = if op == "<<" && width <= 32 { 8 } else { 64 };
        one_of! { self, "amount of a shift of Bits",
            "literal" => self.dice.below(width + 3).to_string(),
            "Bits" * 2 => {
                let amount = Type::Bits(self.width_within(0, most));
                self.exact(&amount)
            },
            "u64" => self.u64_fitting(most.min(width.max(1).ilog2() as usize + 1)),
            "any u64" if most == 64 => self.exact(&U64),
        }
    }
}
