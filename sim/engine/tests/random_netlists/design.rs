//! A random design: inputs, registers, memories and one kernel of nested statements.

use gatepress_engine::stream::Random;
use num_bigint::BigUint;
use rust_hdl::prelude::ast::{VerilogOp as Op, VerilogOpUnary as Unary};

const WIDTHS: [usize; 18] = [
    1, 1, 1, 2, 3, 3, 5, 8, 16, 31, 32, 33, 63, 64, 65, 127, 128, 193,
];
pub const ADDRESS_BITS: usize = 3;

#[derive(Clone, PartialEq)]
pub enum Kind {
    Input,
    Constant(BigUint),
    Local,
    Output,
    /// Read as `q` and assigned as `d`.
    Register,
    /// An input of a memory.
    MemoryInput,
    MemoryOutput,
}

pub struct Signal {
    pub name: String,
    pub width: usize,
    pub kind: Kind,
}

/// The numbers are places in `Design::signals`.
pub struct Memory {
    pub name: String,
    pub depth_log2: usize,
    pub is_clocked: bool,
    /// Read enable, read address, write enable, write address and write data.
    pub inputs: [usize; 5],
    pub output: usize,
}

pub enum Expr {
    Signal(usize),
    Cast(Box<Expr>, usize),
    SignExtend(Box<Expr>, usize),
    Unary(Unary, Box<Expr>),
    Binary(Box<Expr>, Op, Box<Expr>),
    SignedLess(Box<Expr>, Box<Expr>),
    /// A value, the lowest bit and the width.
    Field(Box<Expr>, Box<Expr>, usize),
    /// A value, an index and a bit.
    Replace(Box<Expr>, Box<Expr>, Box<Expr>),
}

pub enum Statement {
    Assign(usize, Expr),
    If(Expr, Vec<Statement>, Vec<Statement>),
    /// Arm `n` is for the value `n`, and the last is for every other.
    Match(Expr, Vec<Vec<Statement>>),
}

#[derive(Default)]
pub struct Design {
    pub signals: Vec<Signal>,
    pub memories: Vec<Memory>,
    pub kernel: Vec<Statement>,
}

impl Design {
    pub fn random(random: &mut Random) -> Self {
        let mut maker = Maker {
            design: Self::default(),
            random,
            inputs: Vec::new(),
            readable: Vec::new(),
        };
        maker.make();
        maker.design
    }
}

struct Maker<'a> {
    design: Design,
    random: &'a mut Random,
    inputs: Vec<usize>,
    readable: Vec<usize>,
}

impl Maker<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.random.below(bound as u64) as usize
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn add(&mut self, name: &str, width: usize, kind: Kind) -> usize {
        let index = self.design.signals.len();
        let name = name.replace('#', &index.to_string());
        self.design.signals.push(Signal { name, width, kind });
        index
    }

    fn assign(&mut self, target: usize) -> Statement {
        let depth = self.below(4);
        Statement::Assign(target, self.expr(self.design.signals[target].width, depth))
    }

    fn make(&mut self) {
        // Few widths to a design, so that its values meet each other whole.
        let widths = [
            1,
            2,
            self.pick(&WIDTHS),
            self.pick(&WIDTHS),
            self.pick(&WIDTHS),
        ];
        let mut registers = Vec::new();
        self.readable = vec![self.add("rst", 1, Kind::Input)];
        for width in widths {
            let input = self.add("input#", width, Kind::Input);
            self.readable.push(input);
            self.inputs.push(input);
            for _ in 0..1 + self.below(3) {
                registers.push(self.add("register#", width, Kind::Register));
            }
        }
        self.readable.extend(&registers);
        let mut kernel = Vec::new();
        let mut late = Vec::new();
        for _ in 0..self.below(3) {
            let width = self.pick(&widths);
            let memory = self.memory(width);
            // A read within the cycle cannot depend on its own result.
            kernel.extend(
                memory.inputs[..2]
                    .iter()
                    .map(|&input| self.assign(input))
                    .collect::<Vec<_>>(),
            );
            late.extend(&memory.inputs[2..]);
            self.readable.push(memory.output);
            self.design.memories.push(memory);
        }

        let mut targets = registers.clone();
        for width in widths {
            let local = self.add("local#", width, Kind::Local);
            kernel.push(self.assign(local));
            self.readable.push(local);
            targets.push(local);
        }
        kernel.extend(
            late.iter()
                .map(|&input| self.assign(input))
                .collect::<Vec<_>>(),
        );
        targets.extend(late);
        kernel.extend(self.statements(&targets, 3));
        kernel.extend(self.statements(&targets, 2));
        let resets = registers
            .iter()
            .step_by(2)
            .map(|&register| self.assign(register))
            .collect();
        kernel.push(Statement::If(Expr::Signal(0), resets, Vec::new()));
        for signal in self.readable.clone() {
            let output = self.add("output#", self.design.signals[signal].width, Kind::Output);
            kernel.push(Statement::Assign(output, Expr::Signal(signal)));
        }
        self.design.kernel = kernel;
    }

    fn memory(&mut self, width: usize) -> Memory {
        let name = format!("memory{}", self.design.memories.len());
        let inputs = [
            ("read_enable", 1),
            ("read_address", ADDRESS_BITS),
            ("write_enable", 1),
            ("write_address", ADDRESS_BITS),
            ("write_data", width),
        ];
        Memory {
            depth_log2: self.below(ADDRESS_BITS + 1),
            is_clocked: self.below(2) == 0,
            inputs: inputs
                .map(|(port, width)| self.add(&format!("{name}${port}"), width, Kind::MemoryInput)),
            output: self.add(&format!("{name}$read_data"), width, Kind::MemoryOutput),
            name,
        }
    }

    fn statements(&mut self, targets: &[usize], depth: usize) -> Vec<Statement> {
        let count = 1 + self.below(4);
        let statement = |_| match self.below(5) {
            0 | 1 if depth > 0 => {
                let complexity = self.below(3);
                let condition = self.expr(1, complexity);
                let otherwise = if self.below(2) == 0 {
                    Vec::new()
                } else {
                    self.statements(targets, depth - 1)
                };
                Statement::If(condition, self.statements(targets, depth - 1), otherwise)
            }
            2 if depth > 1 => {
                let arms = (0..2 + self.below(3))
                    .map(|_| self.statements(targets, depth - 2))
                    .collect();
                Statement::Match(self.expr(2, 0), arms)
            }
            _ => {
                let target = self.pick(targets);
                self.assign(target)
            }
        };
        (0..count).map(statement).collect()
    }

    fn constant(&mut self, value: BigUint, width: usize) -> Expr {
        let value = value % (BigUint::from(1u8) << width);
        Expr::Signal(self.add("constant#", width, Kind::Constant(value)))
    }

    fn leaf(&mut self, width: usize) -> Expr {
        let signals = &self.design.signals;
        let fitting: Vec<_> = self
            .readable
            .iter()
            .copied()
            .filter(|&index| signals[index].width == width)
            .collect();
        let noise = BigUint::new((0..8).map(|_| self.random.next_u64() as u32).collect());
        match self.below(10) {
            0 => self.constant(noise, width),
            1 => {
                let power = BigUint::from(1u8) << self.pick(&[0, 1, 3, 64, width - 1, width]);
                let value = power - self.below(2);
                self.constant(value, width)
            }
            choice if choice == 2 || fitting.is_empty() => {
                let any = self.pick(&self.readable.clone());
                Expr::Cast(Box::new(Expr::Signal(any)), width)
            }
            _ => Expr::Signal(self.pick(&fitting)),
        }
    }

    /// A shift amount or a bit's index, fixed or not, in range or not.
    fn amount(&mut self, range: usize) -> Box<Expr> {
        let (fixed, width) = (self.below(range + 2), self.pick(&[1, 3, 6, 7, 8, 9]));
        Box::new(match self.below(2) {
            0 => self.constant(fixed.into(), 8),
            _ => self.leaf(width),
        })
    }

    fn expr(&mut self, width: usize, depth: usize) -> Expr {
        if depth == 0 {
            return self.leaf(width);
        }
        let other = self.pick(&self.readable.clone());
        let other = self.design.signals[other].width;
        let inner = |maker: &mut Self, width| Box::new(maker.expr(width, depth - 1));
        match self.below(if width == 1 { 16 } else { 11 }) {
            0 => Expr::Unary(Unary::Not, inner(self, width)),
            1 => Expr::Cast(inner(self, other), width),
            2 => Expr::SignExtend(inner(self, other), width),
            3 => Expr::Field(inner(self, other), self.amount(other), width),
            4 => {
                let op = self.pick(&[Op::Shl, Op::Shr]);
                let amount = if self.below(8) == 0 {
                    inner(self, other)
                } else {
                    self.amount(width)
                };
                Expr::Binary(inner(self, width), op, amount)
            }
            5 => {
                // Elaboration refuses a fixed index past the end, so any other comes from an input.
                let (fixed, input) = (self.below(width), self.pick(&self.inputs.clone()));
                let index = match self.below(2) {
                    0 => self.constant(fixed.into(), 8),
                    _ => Expr::Cast(Box::new(Expr::Signal(input)), 8),
                };
                Expr::Replace(inner(self, width), Box::new(index), inner(self, 1))
            }
            6 => Expr::Cast(
                Box::new(Expr::Binary(inner(self, 16), Op::Mul, inner(self, 16))),
                width,
            ),
            7..=10 => {
                let op = self.pick(&[Op::Add, Op::Sub, Op::BitAnd, Op::BitOr, Op::BitXor]);
                Expr::Binary(inner(self, width), op, inner(self, width))
            }
            11 => Expr::Unary(
                self.pick(&[Unary::All, Unary::Any, Unary::Xor]),
                inner(self, other),
            ),
            12 => Expr::SignedLess(inner(self, other), inner(self, other)),
            _ => {
                let op = self.pick(&[Op::Eq, Op::Ne, Op::Lt, Op::Le, Op::Gt, Op::Ge]);
                Expr::Binary(inner(self, other), op, inner(self, other))
            }
        }
    }
}
