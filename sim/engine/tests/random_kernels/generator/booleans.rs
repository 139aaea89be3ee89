//! The operations that give a `bool`.

use super::types::Type;
use super::writer::{Given, Writer};

const COMPARISONS: &str = "== != < <= > >=";

impl Writer {
    pub fn condition(&mut self) -> String {
        self.exact(&Type::Bool)
    }

    pub fn boolean(&mut self, given: Given) -> String {
        let (bits, signed) = (Type::Bits(self.width()), Type::Signed(self.signed_width()));
        one_of! { self, "bool",
            "!" => format!("(!{})", self.condition()),
            "operator" * 8 => {
                let op = self.dice.word("operator of bool", "& | ^ && || == != < <= > >=");
                format!("({} {op} {})", self.condition(), self.condition())
            },
            "min or max" => self.min_or_max(&Type::Bool),
            "compare Bits" * 3 => self.comparison("comparison of Bits", COMPARISONS, &bits),
            "compare Signed" * 3 => self.comparison("comparison of Signed", COMPARISONS, &signed),
            "compare integers" * 3 => {
                let kind = self.integer_type();
                self.comparison("comparison of integers", COMPARISONS, &kind)
            },
            "compare any values" * 3 => {
                let kind = self.any_type();
                self.comparison("comparison of any values", "== !=", &kind)
            },
            "compare Bits with u64" * 3 => self.borrowing(|this| {
                let op = this.dice.word("comparison of Bits with u64", COMPARISONS);
                let sides = [this.exact(&bits), this.u64_fitting(bits.width())];
                this.either_way(sides, op)
            }),
            "compare Bits<1> with bool" => self.borrowing(|this| {
                let (sides, op) = ([this.exact(&Type::Bits(1)), this.condition()], this.dice.pick(&["==", "!="]));
                this.either_way(sides, op)
            }),
            "reduce" * 3 => format!("{}.{}()", self.exact(&bits), self.dice.word("reduction", "any all xor")),
            "get_bit of Bits" * 2 if bits.width() > 0 => self.get_bit(&bits),
            "get_bit of Signed" => self.get_bit(&signed),
            "sign_bit" => format!("{}.sign_bit()", self.exact(&signed)),
            "from Bits<1>" => self.converted(&Type::Bits(1), &Type::Bool, given),
            "matches!" * 2 => self.matches(),
        }
    }

    pub fn either_way(&mut self, mut sides: [String; 2], op: &str) -> String {
        sides.rotate_left(self.dice.below(2));
        format!("({} {op} {})", sides[0], sides[1])
    }

    fn comparison(&mut self, topic: &'static str, ops: &'static str, kind: &Type) -> String {
        let (a, op) = (self.exact(kind), self.dice.word(topic, ops));
        let b = self.borrowing(|this| this.value(kind, Given::Size));
        format!("({a} {op} {b})")
    }

    fn get_bit(&mut self, kind: &Type) -> String {
        format!(
            "{}.get_bit({})",
            self.exact(kind),
            self.index_below(kind.width())
        )
    }

    pub fn min_or_max(&mut self, kind: &Type) -> String {
        let method = self.dice.word("min or max", "min max");
        format!(
            "{}.{method}({})",
            self.exact(kind),
            self.value(kind, Given::All)
        )
    }

    pub fn converted(&mut self, from: &Type, to: &Type, given: Given) -> String {
        let value = self.exact(from);
        self.conversion(&value, to, given)
    }

    pub fn conversion(&mut self, value: &str, to: &Type, given: Given) -> String {
        one_of! { self, "conversion",
            "from" => format!("{}::from({value})", to.path()),
            "into" * 3 if given == Given::All => format!("{value}.into()"),
        }
    }
}
