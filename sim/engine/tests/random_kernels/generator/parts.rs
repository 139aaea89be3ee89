//! A block's registers, alone and in collections.

use super::scope::Entry;
use super::types::{Type, USIZE};
use super::writer::{Bank, Given, Writer};

impl Writer {
    /// Adds a register to the block, and gives its path.
    pub fn register(&mut self, kind: &Type) -> String {
        let attribute = one_of! { self, "reset",
            "none" => String::new(),
            "#[reset]" => "#[reset]\n".to_owned(),
            "#[reset(value)]" => format!("#[reset({})]\n", self.literal(kind, Given::All)),
            "#[reset(field = value)]" * 3 if kind.struct_name().is_some() => {
                let (field, member) = self.dice.pick(&kind.members());
                format!("#[reset({field} = {})]\n", self.literal(&member, Given::All))
            },
        };
        self.block().fields += &attribute;
        let name = self.field("register", &format!("DFF<{kind}>"));
        let setup = one_of! { self, "clock of a register",
            "implied" * 4 => String::new(),
            "dff_setup!" => format!("dff_setup!(self, clk, {name});\n"),
            "clock!" => format!("clock!(self, clk, {name});\n"),
        };
        self.block().opening += &setup;
        format!("self.{name}")
    }

    pub fn bind_register(&mut self, register: &str, kind: &Type) {
        let next = format!("{register}.d.next");
        self.bind(Entry::new(&next, kind));
        self.bind(Entry::assignable(format!("{register}.q.val()"), next, kind));
    }

    pub fn add_bank(&mut self) {
        let (kind, count) = (self.signal_type(), 1 + self.dice.below(3));
        let collection = self.dice.word("bank", "array Vec Option");
        let (declared, initial) = match collection {
            "array" => (
                format!("[DFF<{kind}>; {count}]"),
                "Default::default()".to_owned(),
            ),
            "Vec" => (
                format!("Vec<DFF<{kind}>>"),
                format!("vec![DFF::default(); {count}]"),
            ),
            _ => (
                format!("Option<DFF<{kind}>>"),
                format!("{}.then(DFF::default)", count > 1),
            ),
        };
        let field = self.field("bank", &declared);
        self.block().initial += &format!("{field}: {initial}, ");
        self.block().banks.push(Bank {
            field,
            collection,
            count,
            kind,
        });
    }

    /// Statements on the registers of a bank, which nothing else may touch meanwhile.
    pub fn use_bank(&mut self) -> String {
        let bank = self.block().banks.pop().expect("a bank is free");
        let (all, is_list) = (format!("self.{}", bank.field), bank.collection != "Option");
        let (mut part, index) = (self.name("part"), self.name("i"));
        let text = self.scoped(|this| {
            let numbered = Entry {
                bound: Some(bank.count),
                ..Entry::fixed(&index, &USIZE)
            };
            let opening = one_of! { this, "name for a part",
                "if let" if !is_list => format!("if let Some({part}) = &mut {all} {{"),
                "let" if is_list => format!("{{\nlet {part} = &mut {all}[{}];", this.dice.below(bank.count)),
                "for" if is_list => format!("for {part} in &mut {all} {{"),
                "enumerate" if is_list => {
                    this.bind(numbered);
                    format!("for ({index}, {part}) in {all}.iter_mut().enumerate() {{")
                },
                "fixed index" * 2 if bank.collection == "array" => {
                    this.bind(numbered);
                    part = format!("{all}[{index}]");
                    format!("for {index} in 0..{all}.len() {{")
                },
            };
            let shown = this.show(&format!("{part}.q.val()"), &bank.kind);
            let assigned = this.cover(&format!("{part}.d.next"), &bank.kind);
            this.bind_register(&part, &bank.kind);
            format!("{opening}\n{shown}{assigned}{}\n}}\n", this.body())
        });
        self.block().banks.push(bank);
        text
    }
}
