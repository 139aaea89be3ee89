//! Writes one scope as one module: ports, declarations, wires, registers, memories and instances.

use super::expression::Printer;
use super::statement::{Statement, expressions, statements};
use crate::graph::{Node, NodeId, SignalId};
use crate::names::Names;
use crate::netlist::{Direction, Driver, Memory, Netlist, Signal};
use num_bigint::BigUint;
use std::collections::HashMap;

/// Yosys takes minutes to unroll the loop that clears a larger RAM, so only simulators see it. Block
/// RAMs start as zeros anyway.
const MOST_WORDS_ZEROED: usize = 1024;

pub(super) struct ModuleWriter<'a> {
    netlist: &'a Netlist,
    scope: usize,
    initial_values: bool,
    printer: Printer<'a>,
}

impl<'a> ModuleWriter<'a> {
    pub fn new(netlist: &'a Netlist, scope: usize, initial_values: bool) -> Self {
        let mut names = Names::default();
        let signals = netlist.signals_of(scope).map(|id| &netlist.signal(id).name);
        let children = netlist
            .children_of(scope)
            .map(|child| &netlist.scopes[child].name);
        let memories = netlist
            .memories
            .iter()
            .filter(|memory| memory.scope == scope);
        for name in signals
            .chain(children)
            .chain(memories.map(|memory| &memory.name))
        {
            names.claim(name);
        }
        Self {
            netlist,
            scope,
            initial_values,
            printer: Printer::new(netlist, names),
        }
    }

    /// Everything between the module's name and `endmodule`. `module_of` names the children's modules.
    pub fn write(mut self, module_of: &HashMap<usize, String>) -> String {
        let netlist = self.netlist;
        let own: Vec<_> = netlist.signals_of(self.scope).collect();
        let child_ports: Vec<_> = (netlist.children_of(self.scope))
            .flat_map(|child| netlist.ports_of(child))
            .collect();
        let wire = |id: SignalId| match netlist.signal(id).driver {
            Driver::Wire(node) => Some((id, node)),
            _ => None,
        };
        let is_input = |id: &SignalId| netlist.signal(*id).port == Some(Direction::Input);
        let mut wires: Vec<_> = own
            .iter()
            .filter(|id| !is_input(id))
            .filter_map(|&id| wire(id))
            .collect();
        let child_inputs: Vec<_> = child_ports
            .iter()
            .filter(|id| is_input(id))
            .filter_map(|&id| wire(id))
            .collect();

        // A local names its expression in preference to a port that copies it.
        wires.sort_by_key(|&(id, _)| netlist.signal(id).port.is_some());
        for &(id, node) in &wires {
            if !netlist.graph.node(node).operands().is_empty() {
                self.printer
                    .named
                    .entry(node)
                    .or_insert(netlist.signal(id).name.clone());
            }
        }
        let registers = self.register_statements(&own);

        let mut roots: Vec<_> = wires
            .iter()
            .chain(&child_inputs)
            .map(|&(_, node)| node)
            .collect();
        registers
            .iter()
            .for_each(|(_, _, body)| expressions(body, &mut roots));
        for port in self.memories().filter_map(|memory| memory.write) {
            roots.extend([port.enable, port.address, port.data]);
        }
        self.printer.count_uses(roots);
        for &id in &child_ports {
            let is_clock_source = registers.iter().any(|(_, clock, _)| *clock == id)
                || self
                    .memories()
                    .any(|memory| memory.write.is_some_and(|port| port.clock == id));
            if !is_input(&id) || self.printer.is_used(id) || is_clock_source {
                let port = netlist.signal(id);
                let instance = netlist.scopes[port.scope].name.trim_end_matches('_');
                let name = self
                    .printer
                    .names
                    .claim(&format!("{instance}_{}", port.name));
                self.printer.child_wires.insert(id, name);
            }
        }
        wires.extend(
            child_inputs
                .iter()
                .filter(|(id, _)| self.printer.child_wires.contains_key(id)),
        );

        let assignments = wires
            .iter()
            .map(|&(id, node)| self.assignment(id, node))
            .collect();
        let mut sections: Vec<String> = vec![assignments];
        for (id, clock, body) in &registers {
            sections.push(self.register(*id, *clock, body));
        }
        for memory in self.memories() {
            sections.push(self.memory(memory));
        }
        for child in netlist.children_of(self.scope) {
            sections.push(self.instance(child, &module_of[&child]));
        }
        let ports = self.port_list();
        let declarations = self.declarations(&own);
        let temporaries = (self.printer.temporaries.iter())
            .map(|(name, _, value)| format!("  assign {name} = {value};\n"));
        sections.splice(
            0..0,
            [self.parameters(), declarations, temporaries.collect()],
        );
        sections.retain(|section| !section.is_empty());
        format!("{ports}{}", sections.join("\n"))
    }

    fn memories(&self) -> impl Iterator<Item = &'a Memory> + use<'a> {
        let scope = self.scope;
        self.netlist
            .memories
            .iter()
            .filter(move |memory| memory.scope == scope)
    }

    /// Each register with its clock and its statements.
    fn register_statements(&self, own: &[SignalId]) -> Vec<(SignalId, SignalId, Vec<Statement>)> {
        let graph = &self.netlist.graph;
        let is_opaque = |node| self.printer.named.contains_key(&node);
        let register = |&id: &SignalId| match self.netlist.signal(id).driver {
            Driver::Register { clock, next, .. } => {
                let itself = graph.find(&Node::Signal(id), graph.width(next))?;
                let mut body = statements(graph, next, itself, &is_opaque);
                if body.is_empty() {
                    body.push(Statement::Assign(itself));
                }
                Some((id, clock, body))
            }
            _ => None,
        };
        own.iter().filter_map(register).collect()
    }

    fn port_list(&mut self) -> String {
        let netlist = self.netlist;
        let ports: Vec<_> = (netlist.ports_of(self.scope))
            .map(|id| {
                let port = netlist.signal(id);
                let direction = if port.port == Some(Direction::Input) {
                    "input "
                } else {
                    "output"
                };
                format!("    {direction} {}", self.declaration(port))
            })
            .collect();
        format!("(\n{}\n);\n", ports.join(",\n"))
    }

    fn declaration(&mut self, signal: &Signal) -> String {
        match &signal.driver {
            Driver::Register { initial, .. } if self.initial_values => {
                let value = self
                    .printer
                    .constant(initial, signal.width, &signal.variants);
                format!("{} = {value}", declare("reg", signal.width, &signal.name))
            }
            Driver::Register { .. } => declare("reg", signal.width, &signal.name),
            _ => declare("wire", signal.width, &signal.name),
        }
    }

    fn parameters(&self) -> String {
        let parameter = |((_, index, width), name): (&(String, usize, usize), &String)| {
            format!(
                "  localparam [{}:0] {name} = {width}'d{index};\n",
                width - 1
            )
        };
        self.printer.parameters.iter().map(parameter).collect()
    }

    fn declarations(&mut self, own: &[SignalId]) -> String {
        let netlist = self.netlist;
        let mut inner: Vec<_> = own
            .iter()
            .map(|&id| netlist.signal(id))
            .filter(|signal| signal.port.is_none())
            .collect();
        inner.sort_by_key(|signal| !matches!(signal.driver, Driver::Register { .. }));
        let mut lines: Vec<_> = inner
            .into_iter()
            .map(|signal| self.declaration(signal))
            .collect();
        for (&id, name) in &self.printer.child_wires {
            lines.push(declare("wire", netlist.signal(id).width, name));
        }
        for (name, width, _) in &self.printer.temporaries {
            lines.push(declare("wire", *width, name));
        }
        for memory in self.memories() {
            let attribute = if memory.collision_undefined {
                "(* no_rw_check *) "
            } else {
                ""
            };
            let words = declare("reg", memory.width, &memory.name);
            lines.push(format!(
                "{attribute}{words} [0:{}]",
                (1usize << memory.depth_log2) - 1
            ));
        }
        lines.iter().map(|line| format!("  {line};\n")).collect()
    }

    fn assignment(&mut self, id: SignalId, node: NodeId) -> String {
        let (name, variants) = (self.printer.name(id), &self.netlist.signal(id).variants);
        self.printer.target = name.clone();
        let value = match self.printer.named.get(&node) {
            Some(owner) if *owner == name => self.printer.definition(node, variants),
            _ => self.printer.value(node, variants),
        };
        format!("  assign {name} = {value};\n")
    }

    fn register(&mut self, id: SignalId, clock: SignalId, body: &[Statement]) -> String {
        self.printer.target = self.printer.name(id);
        let head = format!("  always @(posedge {})", self.printer.name(clock));
        let variants = &self.netlist.signal(id).variants;
        match body {
            [only @ (Statement::If(..) | Statement::Case(..))] => {
                format!("{head}\n    {}\n", self.statement(only, variants, 2))
            }
            _ => format!("{head} {}\n", self.block(body, variants, 1)),
        }
    }

    /// `body` as one statement, whose later lines are indented `depth` steps.
    fn block(&mut self, body: &[Statement], variants: &[String], depth: usize) -> String {
        let indent = "  ".repeat(depth);
        match body {
            [] => ";".to_owned(),
            [only @ Statement::Assign(_)] => self.statement(only, variants, depth),
            _ => {
                let line = |statement| {
                    format!(
                        "{indent}  {}\n",
                        self.statement(statement, variants, depth + 1)
                    )
                };
                format!(
                    "begin\n{}{indent}end",
                    body.iter().map(line).collect::<String>()
                )
            }
        }
    }

    fn statement(&mut self, statement: &Statement, variants: &[String], depth: usize) -> String {
        let indent = "  ".repeat(depth);
        match statement {
            Statement::Assign(value) => {
                let value = self.printer.value(*value, variants);
                format!("{} <= {value};", self.printer.target)
            }
            Statement::If(condition, then, otherwise) if then.is_empty() => {
                let condition = self.printer.negated(*condition);
                format!(
                    "if ({condition}) {}",
                    self.block(otherwise, variants, depth)
                )
            }
            Statement::If(condition, then, otherwise) => {
                let condition = self.printer.value(*condition, &[]);
                let text = format!("if ({condition}) {}", self.block(then, variants, depth));
                let joint = if text.ends_with(';') {
                    format!("\n{indent}")
                } else {
                    " ".to_owned()
                };
                match &otherwise[..] {
                    [] => text,
                    [chained @ Statement::If(..)] => format!(
                        "{text}{joint}else {}",
                        self.statement(chained, variants, depth)
                    ),
                    _ => format!(
                        "{text}{joint}else {}",
                        self.block(otherwise, variants, depth)
                    ),
                }
            }
            Statement::Case(subject, cases, default) => {
                let mut text = format!("case ({})\n", self.printer.value(*subject, &[]));
                for (label, arm) in cases
                    .iter()
                    .filter(|(_, arm)| !arm.is_empty() || !default.is_empty())
                {
                    let label = self.printer.value(*label, self.printer.variants(*subject));
                    text += &format!(
                        "{indent}  {label}: {}\n",
                        self.block(arm, variants, depth + 1)
                    );
                }
                let default = self.block(default, variants, depth + 1);
                format!("{text}{indent}  default: {default}\n{indent}endcase")
            }
        }
    }

    fn memory(&mut self, memory: &Memory) -> String {
        let (name, words) = (&memory.name, 1usize << memory.depth_log2);
        self.printer.target = name.clone();
        let (mut text, mut initial) = (String::new(), String::new());
        let is_defined =
            self.initial_values || memory.write.is_none() || !memory.contents.is_empty();
        if is_defined && memory.contents.len() < words {
            let index = self
                .printer
                .names
                .claim(&format!("{}_index", name.trim_end_matches('_')));
            let zero = self.printer.constant(&BigUint::ZERO, memory.width, &[]);
            text += &format!("  integer {index};\n");
            initial += &format!(
                "    for ({index} = 0; {index} < {words}; {index} = {index} + 1) {name}[{index}] = {zero};\n"
            );
        }
        for (address, word) in &memory.contents {
            initial += &format!(
                "    {name}[{address}] = {};\n",
                self.printer.constant(word, memory.width, &[])
            );
        }
        if !initial.is_empty() {
            text += &format!("  initial begin\n{initial}  end\n");
            if memory.write.is_some() && memory.contents.is_empty() && words > MOST_WORDS_ZEROED {
                text = format!("`ifndef SYNTHESIS\n{text}`endif\n");
            }
        }
        if let Some(port) = memory.write {
            let (clock, enable) = (
                self.printer.name(port.clock),
                self.printer.value(port.enable, &[]),
            );
            let (address, data) = (
                self.printer.address(port.address),
                self.printer.value(port.data, &[]),
            );
            text += &format!(
                "  always @(posedge {clock})\n    if ({enable}) {name}[{address}] <= {data};\n"
            );
        }
        text
    }

    fn instance(&mut self, child: usize, module: &str) -> String {
        let netlist = self.netlist;
        let instance = &netlist.scopes[child].name;
        let connect = |id: SignalId| {
            let port = netlist.signal(id);
            self.printer.target = format!("{}_{}", instance.trim_end_matches('_'), port.name);
            let value = match port.driver {
                Driver::Wire(node) if !self.printer.child_wires.contains_key(&id) => {
                    self.printer.value(node, &port.variants)
                }
                _ => self.printer.name(id),
            };
            format!("      .{}({})", port.name, value.replace('\n', "\n    "))
        };
        let connections: Vec<_> = netlist.ports_of(child).map(connect).collect();
        format!(
            "  {module} {instance} (\n{}\n  );\n",
            connections.join(",\n")
        )
    }
}

fn declare(kind: &str, width: usize, name: &str) -> String {
    let range = if width == 1 {
        String::new()
    } else {
        format!("[{}:0]", width - 1)
    };
    format!("{kind:<4} {range:>7} {name}")
}
