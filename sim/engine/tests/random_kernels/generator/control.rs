//! `if`, `match` and `for`.

use super::patterns::Allowed;
use super::scope::Entry;
use super::types::{Type, USIZE};
use super::writer::{Given, Writer};

/// Writes one arm, in braces.
pub type Arm<'a> = &'a mut dyn FnMut(&mut Writer) -> String;

impl Writer {
    /// A choice that always takes one of its arms.
    pub fn choice(&mut self, arm: Arm) -> String {
        one_of! { self, "choice",
            "if" * 3 => format!("{} else {}", self.when(arm), self.scoped(&mut *arm)),
            "else if" => format!("{} else {} else {}", self.when(arm), self.when(arm), self.scoped(&mut *arm)),
            "match" * 3 => {
                let (subject, kind) = self.subject();
                let arms: String = (0..=self.dice.below(3))
                    .map(|_| self.scoped(|this| format!("{} => {}\n", this.guarded(&kind), arm(this))))
                    .collect();
                format!("match {subject} {{\n{arms}{}}}", self.arms(&["_".to_owned()], arm))
            },
            "match that counts its values" * 2 => self.whole_match(arm),
        }
    }

    /// An `if` without its `else`.
    pub fn when(&mut self, arm: Arm) -> String {
        self.scoped(|this| {
            let condition = one_of! { this, "if",
                "on a signal" * 5 => this.condition(),
                "on a fixed value" => this.fixed(&Type::Bool, Given::Nothing),
                "if let" * 2 => {
                    let (subject, kind) = this.subject();
                    format!("let {} = {subject}", this.pattern(&kind, Allowed::Both))
                },
            };
            format!("if {condition} {}", arm(this))
        })
    }

    pub fn matches(&mut self) -> String {
        let (subject, kind) = self.subject();
        format!(
            "matches!({subject}, {})",
            self.scoped(|this| this.guarded(&kind))
        )
    }

    fn guarded(&mut self, kind: &Type) -> String {
        let pattern = self.pattern(kind, Allowed::Both);
        one_of! { self, "arm",
            "plain" * 2 => pattern,
            "guarded" => format!("{pattern} if {}", self.borrowing(Self::condition)),
        }
    }

    fn arms(&mut self, patterns: &[String], arm: Arm) -> String {
        let written = |pattern| format!("{pattern} => {}\n", self.scoped(&mut *arm));
        patterns.iter().map(written).collect()
    }

    /// A `match` whose patterns cover every value that Rust can give it.
    fn whole_match(&mut self, arm: Arm) -> String {
        let (subject, patterns, last) = one_of! { self, "whole match",
            "variants" * 2 => {
                let kind = self.dice.pick(&self.enums);
                let Type::Enum(count) = kind else { unreachable!() };
                let mut patterns = self.grouped((0..count).map(|index| format!("{kind}::V{index}")));
                if self.dice.word("spare codes", "left caught") == "caught" {
                    patterns.push("_".to_owned());
                }
                (self.exact(&kind), patterns, "")
            },
            "bool" => (self.condition(), self.grouped(["true", "false"].map(String::from)), ""),
            "ranges" => {
                let kind = self.integer_type();
                let cut = self.small_number(&kind);
                (self.exact(&kind), self.grouped([format!("..{cut}"), cut.to_string(), format!("{}..", cut + 1)]), "")
            },
            "all but one, and _" => {
                let (subject, left) = (format!("{}.index()", self.exact(&Type::Bits(2))), self.dice.pick(&[0, 2, 3, 3]));
                let mut patterns = self.grouped((0..4).filter(|&index| index != left).map(|index| index.to_string()));
                patterns.push("_".to_owned());
                (subject, patterns, "")
            },
            "unreachable!()" => {
                let subject = format!("{}.index()", self.exact(&Type::Bits(2)));
                (subject, self.grouped((0..4).map(|index| index.to_string())), "_ => unreachable!(),\n")
            },
        };
        format!("match {subject} {{\n{}{last}}}", self.arms(&patterns, arm))
    }

    /// Deals `cases` out to a few or-patterns.
    fn grouped(&mut self, cases: impl IntoIterator<Item = String>) -> Vec<String> {
        let mut groups = [const { Vec::new() }; 3];
        for case in cases {
            groups[self.dice.below(3)].push(case);
        }
        let used = groups.iter().filter(|group| !group.is_empty());
        used.map(|group| group.join(" | ")).collect()
    }

    pub fn for_loop(&mut self) -> String {
        let (index, count) = (self.name("i"), self.dice.pick(&[0, 1, 2, 3, 3, 4]));
        self.scoped(|this| {
            let (head, bound) = one_of! { this, "loop",
                "a..b" * 2 => (format!("{index} in 0..{count}usize"), count),
                "a..=b" => (format!("{index} in 1..={count}usize"), count + 1),
                "rev" => (format!("{index} in (0..{count}usize).rev()"), count),
                "to a generic parameter" * 2 if this.is_generic => (format!("{index} in (0..N).step_by(5)"), 16),
                "over an array" => {
                    let (element, kind) = (this.name("i"), this.integer_type());
                    let array = this.literal(&Type::Array(kind.clone().into(), 2), Given::Nothing);
                    this.bind(Entry::fixed(&element, &kind));
                    (format!("({index}, {element}) in {array}.into_iter().enumerate()"), 2)
                },
            };
            this.bind(Entry {
                bound: Some(bound),
                ..Entry::fixed(&index, &USIZE)
            });
            format!("for {head} {}\n", this.body())
        })
    }
}
