//! What is known while one design is written.

use super::dice::Dice;
use super::scope::{Entry, Scope};
use super::types::Type;

/// How much of an expression's type rustc can learn from what surrounds it.
#[derive(Clone, Copy, PartialEq)]
pub enum Given {
    Nothing,
    /// Which integer, or which width.
    Size,
    All,
}

impl Given {
    /// An operator's result does not tell rustc what kind of value its operand is.
    pub fn for_operand(self) -> Self {
        match self {
            Self::All => Self::Size,
            less => less,
        }
    }
}

/// A function or method that is marked `#[hdl_gen]`.
#[derive(Clone)]
pub struct Function {
    pub name: String,
    pub receiver: Option<Type>,
    pub parameters: Vec<Type>,
    pub result: Type,
    pub is_generic: bool,
}

/// The block whose `update` is being written.
#[derive(Default)]
pub struct Block {
    pub fields: String,
    /// For its constructor, the fields that do not take their defaults.
    pub initial: String,
    /// The statements that `update` opens with.
    pub opening: String,
    /// The collections of registers that no name borrows at this point.
    pub banks: Vec<Bank>,
}

pub struct Bank {
    pub field: String,
    /// `array`, `Vec` or `Option`.
    pub collection: &'static str,
    pub count: usize,
    pub kind: Type,
}

pub struct Writer {
    pub dice: Dice,
    pub scope: Scope,
    /// `None` in a function.
    pub block: Option<Block>,
    pub functions: Vec<Function>,
    /// A design keeps to a few widths and types, so that its values meet.
    pub widths: Vec<usize>,
    pub enums: Vec<Type>,
    pub records: Vec<Type>,
    /// The width `N` is in scope.
    pub is_generic: bool,
    /// How many more levels an expression or statement may have.
    pub depth: usize,
    /// How many scopes enclose this point.
    pub nesting: usize,
    names: usize,
}

impl Writer {
    pub fn new(seed: u64) -> Self {
        Self {
            dice: Dice::new(seed),
            scope: Scope::default(),
            block: None,
            functions: Vec::new(),
            widths: Vec::new(),
            enums: Vec::new(),
            records: Vec::new(),
            is_generic: false,
            depth: 3,
            nesting: 0,
            names: 0,
        }
    }

    pub fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    pub fn block(&mut self) -> &mut Block {
        self.block.as_mut().expect("this is in a block")
    }

    /// Adds a field to the block, and gives its name.
    pub fn field(&mut self, prefix: &str, declared: &str) -> String {
        let name = self.name(prefix);
        self.block().fields += &format!("pub {name}: {declared},\n");
        name
    }

    pub fn bind(&mut self, entry: Entry) {
        self.scope.entries.push(entry);
    }

    pub fn at_depth<T>(&mut self, depth: usize, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.depth, depth);
        let written = write(self);
        self.depth = outer;
        written
    }

    /// Writes one level further down.
    pub fn deeper<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        self.at_depth(self.depth.saturating_sub(1), write)
    }

    /// Writes in a scope of its own.
    pub fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.entries.len();
        self.nesting += 1;
        let written = write(self);
        self.nesting -= 1;
        self.scope.entries.truncate(outer);
        written
    }

    /// Writes something that assigns nothing from outside it, which Rust or the language would refuse.
    pub fn borrowing<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let frozen = self.scope.frozen;
        self.scope.frozen = self.scope.entries.len();
        let written = write(self);
        self.scope.frozen = frozen;
        written
    }

    /// Whether a statement here may assign the block's signals.
    pub fn reaches_signals(&self) -> bool {
        self.block.is_some() && self.scope.frozen == 0
    }

    /// Writes something that sees only `scope`.
    pub fn seeing<T>(&mut self, scope: &Scope, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scope, scope.clone());
        let written = write(self);
        self.scope = outer;
        written
    }
}
