//! Writes one scope as one module: ports, declarations, wires, registers, memories and instances.

use super::expression::{Printer, declare};
use super::idle::IdleGate;
use super::statement::{Statement, statements};
use super::{clocked, memory, merge};
use crate::graph::{MemoryId, Node, NodeId, SignalId};
use crate::names::Names;
use crate::netlist::{Direction, Driver, Memory, Netlist, Signal};
use std::collections::{BTreeMap, HashMap};

/// An `always` block. The one that reads a memory stands beside it, as synthesis tools expect.
struct Always {
    clock: SignalId,
    reads: Option<MemoryId>,
    body: Vec<Statement>,
}

pub(super) struct ModuleWriter<'a> {
    netlist: &'a Netlist,
    scope: usize,
    initial_values: bool,
    gate: Option<IdleGate>,
    printer: Printer<'a>,
    /// The signals that this module knows by a name which it made up, and so must declare.
    made_up: Vec<SignalId>,
}

impl<'a> ModuleWriter<'a> {
    pub fn new(
        netlist: &'a Netlist,
        scope: usize,
        initial_values: bool,
        gate: Option<IdleGate>,
    ) -> Self {
        let mut writer = Self {
            netlist,
            scope,
            initial_values,
            gate,
            printer: Printer::new(netlist, Names::default()),
            made_up: Vec::new(),
        };
        let signals = netlist.signals_of(scope).map(|id| &netlist.signal(id).name);
        let children = (netlist.children_of(scope)).map(|child| &netlist.scopes[child].name);
        let memories = writer.memories().map(|(_, memory)| &memory.name);
        for name in signals.chain(children).chain(memories) {
            writer.printer.names.claim(name);
        }
        // Verilator's lint objects to a signal that has the name of its own instance.
        writer.printer.names.claim(&netlist.scopes[scope].name);
        let gated = writer.gate.iter().flat_map(|gate| gate.outputs.clone());
        for id in gated.collect::<Vec<_>>() {
            writer.make_up_wire(id, &format!("{}_ungated", netlist.signal(id).name));
        }
        writer
    }

    /// Everything between the module's name and `endmodule`. `module_of` names the children's modules.
    pub fn write(mut self, module_of: &HashMap<usize, String>) -> String {
        let netlist = self.netlist;
        let mut wires = self.own_wires();
        let blocks = self.always_blocks();
        wires.extend(self.name_child_ports(&wires, &blocks));

        let assignments = wires.iter().map(|&(id, node)| self.assignment(id, node));
        let mut sections: Vec<String> = vec![assignments.collect()];
        for block in blocks.iter().filter(|block| block.reads.is_none()) {
            sections.push(clocked::always(&mut self.printer, block.clock, &block.body));
        }
        for (id, words) in self.memories() {
            let printer = &mut self.printer;
            let mut text = memory::contents(printer, words, self.initial_values);
            text += &memory::write_port(printer, words);
            for block in blocks.iter().filter(|block| block.reads == Some(id)) {
                text += &clocked::always(printer, block.clock, &block.body);
            }
            sections.push(text);
        }
        for child in netlist.children_of(self.scope) {
            sections.push(self.instance(child, &module_of[&child]));
        }
        sections.extend(self.gate.as_ref().map(|gate| gate.write(&mut self.printer)));

        let (ports, declarations) = (self.port_list(), self.declarations());
        sections.splice(0..0, [self.parameters(), declarations, self.temporaries()]);
        sections.retain(|section| !section.is_empty());
        format!("{ports}{}", sections.join("\n"))
    }

    fn memories(&self) -> impl Iterator<Item = (MemoryId, &'a Memory)> + use<'a> {
        let scope = self.scope;
        let all = self.netlist.memories.iter().enumerate();
        all.filter(move |(_, memory)| memory.scope == scope)
            .map(|(index, memory)| (MemoryId(index), memory))
    }

    fn is_input(&self, id: SignalId) -> bool {
        self.netlist.signal(id).port == Some(Direction::Input)
    }

    fn wire(&self, id: SignalId) -> Option<(SignalId, NodeId)> {
        match self.netlist.signal(id).driver {
            Driver::Wire(node) => Some((id, node)),
            _ => None,
        }
    }

    fn make_up_wire(&mut self, id: SignalId, wanted: &str) {
        let name = self.printer.names.claim(wanted);
        self.printer.renamed.insert(id, name);
        self.made_up.push(id);
    }

    /// The wires that need an `assign`. One that only copies a child's output is connected to it.
    fn own_wires(&mut self) -> Vec<(SignalId, NodeId)> {
        let (netlist, graph) = (self.netlist, &self.netlist.graph);
        let driven = (netlist.signals_of(self.scope)).filter(|&id| !self.is_input(id));
        let mut wires: Vec<_> = driven.filter_map(|id| self.wire(id)).collect();
        // A local names its expression in preference to a port that copies it.
        wires.sort_by_key(|&(id, _)| netlist.signal(id).port.is_some());
        wires.retain(|&(id, node)| {
            let name = self.printer.name(id);
            match *graph.node(node) {
                Node::Signal(source)
                    if netlist.signal(source).scope != self.scope
                        && !self.is_input(source)
                        && !self.printer.renamed.contains_key(&source) =>
                {
                    self.printer.renamed.insert(source, name);
                    return false;
                }
                Node::Signal(_) | Node::Constant(_) => {}
                _ => _ = self.printer.named.entry(node).or_insert(name),
            }
            true
        });
        wires
    }

    fn always_blocks(&self) -> Vec<Always> {
        let graph = &self.netlist.graph;
        let is_opaque = |node| self.printer.named.contains_key(&node);
        let (mut blocks, mut by_clock) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for id in self.netlist.signals_of(self.scope) {
            let Driver::Register { clock, next, .. } = self.netlist.signal(id).driver else {
                continue;
            };
            let itself = graph.find(&Node::Signal(id), graph.width(next));
            let mut body = statements(graph, id, next, itself, &is_opaque);
            if body.is_empty() {
                body.push(Statement::Assign(id, next));
            }
            let enabled = match *graph.node(next) {
                Node::Mux(_, then, _) => then,
                _ => next,
            };
            match *graph.node(enabled) {
                Node::Read(memory, _) => blocks.push(Always {
                    clock,
                    reads: Some(memory),
                    body,
                }),
                _ => by_clock.entry(clock).or_default().push(body),
            }
        }
        for (clock, bodies) in by_clock {
            blocks.extend(merge::blocks(graph, bodies).into_iter().map(|body| Always {
                clock,
                reads: None,
                body,
            }));
        }
        blocks
    }

    /// Gives a wire to each child's output, and to each input that this module reads. Gives the
    /// assignments of the latter.
    fn name_child_ports(
        &mut self,
        wires: &[(SignalId, NodeId)],
        blocks: &[Always],
    ) -> Vec<(SignalId, NodeId)> {
        let netlist = self.netlist;
        let ports: Vec<_> = (netlist.children_of(self.scope))
            .flat_map(|child| netlist.ports_of(child))
            .collect();
        let inputs = ports.iter().filter(|&&id| self.is_input(id));
        let mut inputs: Vec<_> = inputs.filter_map(|&id| self.wire(id)).collect();

        let mut roots: Vec<_> = wires.iter().chain(&inputs).map(|wire| wire.1).collect();
        let mut clocks: Vec<_> = blocks.iter().map(|block| block.clock).collect();
        for block in blocks {
            clocked::expressions(&block.body, &mut roots);
        }
        for port in self.memories().filter_map(|(_, memory)| memory.write) {
            roots.extend([port.enable, port.address, port.data]);
            clocks.push(port.clock);
        }
        self.printer.count_uses(roots);

        for id in ports {
            let needs_wire = !self.is_input(id) || self.printer.is_used(id) || clocks.contains(&id);
            if needs_wire && !self.printer.renamed.contains_key(&id) {
                self.make_up_wire(id, &self.child_port_name(id));
            }
        }
        inputs.retain(|(id, _)| self.printer.renamed.contains_key(id));
        inputs
    }

    fn child_port_name(&self, id: SignalId) -> String {
        let port = self.netlist.signal(id);
        let instance = self.netlist.scopes[port.scope].name.trim_end_matches('_');
        format!("{instance}_{}", port.name)
    }

    fn port_list(&mut self) -> String {
        let netlist = self.netlist;
        let ports: Vec<_> = (netlist.ports_of(self.scope))
            .map(|id| {
                let direction = if self.is_input(id) {
                    "input "
                } else {
                    "output"
                };
                format!("    {direction} {}", self.declaration(netlist.signal(id)))
            })
            .collect();
        format!("(\n{}\n);\n", ports.join(",\n"))
    }

    fn declaration(&mut self, signal: &Signal) -> String {
        match &signal.driver {
            Driver::Register { initial, .. } if self.initial_values => {
                let value = (self.printer).constant(initial, signal.width, &signal.variants);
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

    fn declarations(&mut self) -> String {
        let netlist = self.netlist;
        let mut inner: Vec<_> = (netlist.signals_of(self.scope))
            .map(|id| netlist.signal(id))
            .filter(|signal| signal.port.is_none())
            .collect();
        inner.sort_by_key(|signal| !matches!(signal.driver, Driver::Register { .. }));
        let mut lines: Vec<_> = (inner.into_iter())
            .map(|signal| self.declaration(signal))
            .collect();
        for &id in &self.made_up {
            let width = netlist.signal(id).width;
            lines.push(declare("wire", width, &self.printer.name(id)));
        }
        lines.extend(self.memories().map(|(_, words)| memory::declaration(words)));
        lines.iter().map(|line| format!("  {line};\n")).collect()
    }

    fn temporaries(&self) -> String {
        let line = |(name, width, value): &(String, usize, String)| {
            format!("  {} = {value};\n", declare("wire", *width, name))
        };
        self.printer.temporaries.iter().map(line).collect()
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

    fn instance(&mut self, child: usize, module: &str) -> String {
        let netlist = self.netlist;
        let connect = |id: SignalId| {
            let port = netlist.signal(id);
            self.printer.target = self.child_port_name(id);
            let value = match port.driver {
                Driver::Wire(node) if !self.printer.renamed.contains_key(&id) => {
                    self.printer.value(node, &port.variants)
                }
                _ => self.printer.name(id),
            };
            format!("      .{}({value})", port.name)
        };
        let connections: Vec<_> = netlist.ports_of(child).map(connect).collect();
        let (instance, connections) = (&netlist.scopes[child].name, connections.join(",\n"));
        format!("  {module} {instance} (\n{connections}\n  );\n")
    }
}
