//! Shows a random design to the elaborator as rust-hdl's macros would, with widths chosen at run time.

use crate::design::{Design, Expr, Kind, Statement};
use num_bigint::BigUint;
use rust_hdl::prelude::ast::{
    VerilogBlockOrConditional, VerilogCase, VerilogConditional, VerilogExpression as Tree,
    VerilogMatch, VerilogOp, VerilogStatement,
};
use rust_hdl::prelude::*;

pub struct Described {
    code: Verilog,
    atoms: Vec<DescribedAtom>,
    children: Vec<(String, Described)>,
}

struct DescribedAtom {
    name: String,
    width: usize,
    kind: AtomKind,
    value: BigUint,
}

fn atom(name: &str, width: usize, kind: AtomKind) -> DescribedAtom {
    DescribedAtom {
        name: name.to_owned(),
        width,
        kind,
        value: BigUint::ZERO,
    }
}

fn primitive(text: String, mut atoms: Vec<DescribedAtom>) -> Described {
    atoms.push(atom("clock", 1, AtomKind::InputParameter));
    Described {
        code: Verilog::Custom(text),
        atoms,
        children: Vec::new(),
    }
}

pub fn describe(design: &Design) -> Described {
    use AtomKind::{InputParameter, LocalSignal, OutputParameter};
    let (mut atoms, mut children, mut kernel) = (
        vec![atom("clock", 1, InputParameter)],
        Vec::new(),
        Vec::new(),
    );
    let mut connect = |to: String, from: &str| {
        kernel.push(VerilogStatement::Assignment(
            Tree::Signal(to),
            Tree::Signal(from.to_owned()),
        ))
    };
    for signal in &design.signals {
        let (name, width) = (&signal.name, signal.width);
        match &signal.kind {
            Kind::Input => atoms.push(atom(name, width, InputParameter)),
            Kind::Output => atoms.push(atom(name, width, OutputParameter)),
            Kind::Local => atoms.push(atom(name, width, LocalSignal)),
            Kind::Constant(value) => atoms.push(DescribedAtom {
                value: value.clone(),
                ..atom(name, width, AtomKind::Constant)
            }),
            Kind::Register => {
                let text = "initial q = 0; always @(posedge clock) q <= d;".to_owned();
                let ports = vec![
                    atom("d", width, InputParameter),
                    atom("q", width, OutputParameter),
                ];
                children.push((name.clone(), primitive(text, ports)));
                connect(format!("{name}$d$next"), &format!("{name}$q"));
            }
            Kind::MemoryInput | Kind::MemoryOutput => {}
        }
    }
    for memory in &design.memories {
        let port = |index: usize, kind| {
            let signal = &design.signals[index];
            atom(signal.name.split_once('$').unwrap().1, signal.width, kind)
        };
        let mut ports: Vec<_> = memory
            .inputs
            .iter()
            .map(|&input| port(input, InputParameter))
            .collect();
        ports.push(port(memory.output, OutputParameter));
        let text = format!(
            "reg [{}:0] mem [{}:0]; always {} mem[read_address];
             always @(posedge clock) if (write_enable) mem[write_address] <= write_data;",
            design.signals[memory.output].width - 1,
            (1 << memory.depth_log2) - 1,
            if memory.is_clocked {
                "@(posedge clock) if (read_enable) read_data <="
            } else {
                "@* read_data ="
            },
        );
        children.push((memory.name.clone(), primitive(text, ports)));
    }
    for (name, _) in &children {
        connect(format!("{name}$clock$next"), "clock");
    }
    kernel.extend(statements(design, &design.kernel));
    Described {
        code: Verilog::Combinatorial(kernel),
        atoms,
        children,
    }
}

fn statements(design: &Design, block: &[Statement]) -> Vec<VerilogStatement> {
    let statement = |statement: &Statement| match statement {
        Statement::Assign(target, value) => {
            let signal = &design.signals[*target];
            let port = if signal.kind == Kind::Register {
                "$d"
            } else {
                ""
            };
            VerilogStatement::Assignment(
                Tree::Signal(format!("{}{port}$next", signal.name)),
                *tree(design, value),
            )
        }
        Statement::If(condition, then, otherwise) => VerilogStatement::If(VerilogConditional {
            test: *tree(design, condition),
            then: statements(design, then),
            otherwise: VerilogBlockOrConditional::Block(statements(design, otherwise)),
        }),
        Statement::Match(subject, arms) => {
            let case = |(label, arm): (usize, &Vec<Statement>)| VerilogCase {
                condition: if label + 1 == arms.len() {
                    "default".to_owned()
                } else {
                    label.to_string()
                },
                block: statements(design, arm),
            };
            VerilogStatement::Match(VerilogMatch {
                test: *tree(design, subject),
                cases: arms.iter().enumerate().map(case).collect(),
            })
        }
    };
    block.iter().map(statement).collect()
}

fn tree(design: &Design, expr: &Expr) -> Box<Tree> {
    let of = |expr| tree(design, expr);
    let signed = |expr| Box::new(Tree::Signed(of(expr)));
    Box::new(match expr {
        Expr::Signal(index) => {
            let signal = &design.signals[*index];
            Tree::Signal(format!(
                "{}{}",
                signal.name,
                if signal.kind == Kind::Register {
                    "$q"
                } else {
                    ""
                }
            ))
        }
        Expr::Cast(inner, width) => Tree::Cast(of(inner), *width),
        // The tree has no place for the width, so an operand that changes nothing supplies it.
        Expr::SignExtend(inner, width) => {
            let zero = Box::new(Tree::Signed(Box::new(Tree::Cast(
                Box::new(Tree::Literal(0.into())),
                *width,
            ))));
            Tree::Unsigned(Box::new(Tree::Binary(
                Box::new(Tree::Signed(signed(inner))),
                VerilogOp::Add,
                zero,
            )))
        }
        Expr::Unary(op, inner) => Tree::Unary(op.clone(), of(inner)),
        Expr::Binary(a, op, b) => Tree::Paren(Box::new(Tree::Binary(of(a), op.clone(), of(b)))),
        Expr::SignedLess(a, b) => Tree::Binary(signed(a), VerilogOp::Lt, signed(b)),
        Expr::Field(inner, low, width) => Tree::Slice(of(inner), *width, of(low)),
        Expr::Replace(inner, index, bit) => Tree::IndexReplace(of(inner), of(index), of(bit)),
    })
}

impl Logic for Described {
    fn update(&mut self) {
        unreachable!("only the netlist's engines run a described block")
    }

    fn hdl(&self) -> Verilog {
        self.code.clone()
    }
}

impl Block for Described {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {
        self.update();
    }

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        self.atoms
            .iter()
            .for_each(|atom| probe.visit_atom(&atom.name, atom));
        self.children
            .iter()
            .for_each(|(name, child)| child.accept(name, probe));
        probe.visit_end_scope(name, self);
    }
}

impl Atom for DescribedAtom {
    fn bits(&self) -> usize {
        self.width
    }

    fn connected(&self) -> bool {
        true
    }

    fn changed(&self) -> bool {
        false
    }

    fn kind(&self) -> AtomKind {
        self.kind
    }

    fn descriptor(&self) -> TypeDescriptor {
        let name = if self.name == "clock" {
            "clock"
        } else {
            "Bits"
        };
        TypeDescriptor {
            name: name.to_owned(),
            kind: TypeKind::Bits(self.width),
        }
    }

    fn vcd(&self) -> VCDValue {
        Bits::<256>::from(self.value.clone()).into()
    }

    fn id(&self) -> usize {
        0
    }

    fn verilog(&self) -> VerilogLiteral {
        Bits::<256>::from(self.value.clone()).into()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}
