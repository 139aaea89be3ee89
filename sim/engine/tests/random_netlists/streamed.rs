//! Puts a random design between stream ports.
//!
//! Its inputs come from the ports and from a count of cycles, so some change at once, some at a frame's
//! end and some only late in a run. All of its signals go into the output's data. Half of the designs
//! also break a stream rule, or end a frame too soon, for a few cycles.

use crate::design::{Design, Expr, Kind, Signal, Statement};
use gatepress_engine::Role;
use gatepress_engine::stream::{self, Random};
use rust_hdl::prelude::ast::{VerilogOp as Op, VerilogOpUnary as Unary};

const COUNT_BITS: usize = 16;

fn cast(value: Expr, width: usize) -> Expr {
    Expr::Cast(Box::new(value), width)
}

fn binary(a: Expr, op: Op, b: Expr) -> Expr {
    Expr::Binary(Box::new(a), op, Box::new(b))
}

fn not(value: Expr) -> Expr {
    Expr::Unary(Unary::Not, Box::new(value))
}

impl Design {
    /// What is to happen late happens before `cycles`.
    pub fn streamed(random: &mut Random, cycles: u64) -> Self {
        let mut design = Self::random(random);
        let inputs = design.turn_local(&Kind::Input);
        let outputs = design.turn_local(&Kind::Output);
        let [input_bytes, output_bytes] = [(); 2].map(|()| 1 << random.below(7));
        for pin in stream::pins(input_bytes, output_bytes).iter().skip(1) {
            let is_input = pin.role == Role::Input;
            design.add(
                &pin.name,
                pin.width,
                if is_input { Kind::Input } else { Kind::Output },
            );
        }
        let count = design.add("count", COUNT_BITS, Kind::Register);
        let one = design.constant(1, COUNT_BITS);
        let mut kernel = vec![Statement::Assign(
            count,
            binary(Expr::Signal(count), Op::Add, one),
        )];
        for input in inputs {
            let ports = [
                "s_axis_tdata",
                "s_axis_tkeep",
                "s_axis_tlast",
                "s_axis_tvalid",
                "m_axis_tready",
            ];
            let source = match ports.get(random.below(7) as usize) {
                Some(port) => design.named(port),
                None => design.spell(random, cycles),
            };
            kernel.push(Statement::Assign(
                input,
                cast(source, design.signals[input].width),
            ));
        }
        kernel.append(&mut design.kernel);
        design.kernel = kernel;
        design.reset_some_flags(random);
        design.drive_ports(random, &outputs, output_bytes, cycles);
        design
    }

    /// Only a register that a reset sets to a constant is guarded, and few random ones are.
    fn reset_some_flags(&mut self, random: &mut Random) {
        let mut resets = Vec::new();
        for index in 0..self.signals.len() {
            let Signal { width, kind, .. } = &self.signals[index];
            if *kind == Kind::Register && *width <= 3 && random.below(4) > 0 {
                let width = *width;
                resets.push(Statement::Assign(
                    index,
                    self.constant(random.below(2), width),
                ));
            }
        }
        self.kernel
            .push(Statement::If(self.named("rst"), resets, Vec::new()));
    }

    fn drive_ports(&mut self, random: &mut Random, outputs: &[usize], bytes: usize, cycles: u64) {
        let mut any_bit = |design: &mut Self| {
            let output = outputs[random.below(outputs.len() as u64) as usize];
            let now_and_then = cast(design.named("count"), 2);
            let is_due = Expr::Unary(Unary::All, Box::new(now_and_then));
            binary(cast(Expr::Signal(output), 1), Op::BitOr, is_due)
        };
        let (ready, offers) = (any_bit(self), any_bit(self));
        let ports = [
            "s_axis_tdata",
            "s_axis_tkeep",
            "s_axis_tlast",
            "s_axis_tvalid",
        ];
        let all = (outputs.iter().map(|&output| Expr::Signal(output)))
            .chain(ports.map(|port| self.named(port)));
        let parities = all.map(|value| Expr::Unary(Unary::Xor, Box::new(value)));
        let parity = parities.reduce(|a, b| binary(a, Op::BitXor, b)).unwrap();

        // The sum keeps any wrong bit for good, so it shows even if no beat moves in its cycle.
        let [sum, data] = ["sum", "data"].map(|name| self.add(name, 8 * bytes, Kind::Register));
        let [valid, last, ended] =
            ["valid", "last", "ended"].map(|name| self.add(name, 1, Kind::Register));
        let tripled = binary(
            Expr::Signal(sum),
            Op::Add,
            binary(Expr::Signal(sum), Op::Add, Expr::Signal(sum)),
        );
        let input = self.named("s_axis_tready");
        let ends = binary(
            binary(input, Op::BitAnd, self.named("s_axis_tvalid")),
            Op::BitAnd,
            self.named("s_axis_tlast"),
        );
        let is_free = binary(
            not(Expr::Signal(valid)),
            Op::BitOr,
            self.named("m_axis_tready"),
        );
        let low = self.constant(0, 1);
        let next_beat = vec![
            Statement::Assign(valid, binary(offers, Op::BitOr, Expr::Signal(ended))),
            Statement::Assign(data, Expr::Signal(sum)),
            Statement::Assign(last, Expr::Signal(ended)),
            Statement::Assign(ended, low),
        ];
        let is_open = not(binary(Expr::Signal(ended), Op::BitOr, Expr::Signal(last)));
        let (high, low) = (self.constant(1, 1), self.constant(0, 1));
        let mut statements = vec![
            Statement::Assign(
                self.index("s_axis_tready"),
                binary(ready, Op::BitAnd, is_open),
            ),
            Statement::Assign(sum, binary(tripled, Op::Add, cast(parity, 8 * bytes))),
            Statement::If(is_free, next_beat, Vec::new()),
            Statement::If(ends, vec![Statement::Assign(ended, high)], Vec::new()),
        ];

        // A beat in the gap between two frames would be a fault, and end every run there.
        let is_in_frame = self.add("is_in_frame", 1, Kind::Register);
        let stays = binary(
            Expr::Signal(is_in_frame),
            Op::BitAnd,
            not(Expr::Signal(ended)),
        );
        let starts = binary(
            self.named("s_axis_tvalid"),
            Op::BitAnd,
            self.named("s_axis_tready"),
        );
        statements.push(Statement::Assign(
            is_in_frame,
            binary(stays, Op::BitOr, starts),
        ));
        let is_asked = binary(Expr::Signal(is_in_frame), Op::BitOr, Expr::Signal(last));

        let (full, faulty) = (not(self.constant(0, bytes)), random.below(10) as usize);
        let driven = [
            (
                "m_axis_tvalid",
                binary(Expr::Signal(valid), Op::BitAnd, is_asked),
            ),
            ("m_axis_tdata", Expr::Signal(data)),
            ("m_axis_tkeep", full),
            ("m_axis_tlast", Expr::Signal(last)),
            ("m_axis_tuser", low),
        ];
        for (index, (port, mut value)) in driven.into_iter().enumerate() {
            let port = self.index(port);
            if index == faulty {
                let glitch = cast(self.spell(random, cycles), self.signals[port].width);
                value = binary(value, Op::BitXor, glitch);
            }
            statements.push(Statement::Assign(port, value));
        }
        self.kernel.extend(statements);
    }

    /// A bit that is high for some cycles in a row.
    fn spell(&mut self, random: &mut Random, cycles: u64) -> Expr {
        let start = self.constant(random.below(cycles), COUNT_BITS);
        let length = self.constant(1 << random.below(9), COUNT_BITS);
        binary(binary(self.named("count"), Op::Sub, start), Op::Lt, length)
    }

    /// Makes local every port of this kind but the reset.
    fn turn_local(&mut self, kind: &Kind) -> Vec<usize> {
        let ports = Vec::from_iter(
            (1..self.signals.len()).filter(|&index| self.signals[index].kind == *kind),
        );
        ports
            .iter()
            .for_each(|&port| self.signals[port].kind = Kind::Local);
        ports
    }

    fn add(&mut self, name: &str, width: usize, kind: Kind) -> usize {
        let name = name.to_owned();
        self.signals.push(Signal { name, width, kind });
        self.signals.len() - 1
    }

    fn constant(&mut self, value: u64, width: usize) -> Expr {
        let name = format!("constant{}", self.signals.len());
        Expr::Signal(self.add(&name, width, Kind::Constant(value.into())))
    }

    fn index(&self, name: &str) -> usize {
        self.signals
            .iter()
            .position(|signal| signal.name == name)
            .unwrap()
    }

    fn named(&self, name: &str) -> Expr {
        Expr::Signal(self.index(name))
    }
}
