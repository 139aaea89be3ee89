//! Writes one scope as one module: ports, declarations, wires, registers, memories and instances.

use super::assertions::{Checks, HiddenPorts};
use super::expression::{Printer, declare};
use super::idle::IdleGate;
use super::prose::comment;
use super::remarks::Remarks;
use super::statement::{Statement, statements};
use super::{clocked, memory, merge};
use crate::graph::{MemoryId, Node, NodeId, SignalId};
use crate::names::Names;
use crate::netlist::{Direction, Driver, Memory, Netlist, Signal};
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap};

/// An `always` block. The one that reads a memory stands beside it, as synthesis tools expect.
struct Always {
    clock: SignalId,
    reads: Option<MemoryId>,
    body: Vec<Statement>,
}

/// What a parent must know of a child's module.
pub(super) struct Written {
    pub name: String,
    pub hidden_ports: HiddenPorts,
}

pub(super) struct ModuleWriter<'a> {
    netlist: &'a Netlist,
    scope: usize,
    initial_values: bool,
    gate: Option<IdleGate>,
    printer: Printer<'a>,
    remarks: Remarks<'a>,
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
            remarks: Remarks::new(&netlist.scopes[scope].notes.comments),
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

    /// Everything between the module's name and `endmodule`. `children` has the inner scopes' modules.
    pub fn write(mut self, children: &HashMap<usize, Written>) -> (String, HiddenPorts) {
        let (netlist, scope) = (self.netlist, self.scope);
        let mut wires = self.own_wires();
        self.name_values(&wires);
        let mut blocks = self.always_blocks();
        wires.extend(self.name_child_ports(&wires, &blocks));
        let needs =
            (netlist.children_of(scope)).flat_map(|child| children[&child].hidden_ports.keys());
        let checks = Checks::new(
            &mut self.printer,
            scope,
            self.initial_values,
            needs.copied().collect(),
        );

        let mut bodies = Vec::from_iter(blocks.iter_mut().map(|block| &mut block.body));
        (self.remarks).annotate(&mut bodies, &|id| {
            matches!(netlist.signal(id).driver, Driver::Wire(_))
        });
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
        sections.push(checks.write(&mut self.printer, &mut self.remarks, scope));
        for child in netlist.children_of(scope) {
            sections.push(self.instance(child, &children[&child], &checks));
        }
        sections.extend(self.gate.as_ref().map(|gate| gate.write(&mut self.printer)));

        let (ports, declarations) = (self.port_list(), self.declarations());
        let temporaries = self.temporaries();
        let opening = [
            self.parameters(),
            declarations,
            self.remarks.rest(),
            temporaries,
        ];
        sections.splice(0..0, opening);
        sections.retain(|section| !section.is_empty());
        let text = format!(
            "(\n{ports}\n{});\n{}",
            checks.port_list(),
            sections.join("\n")
        );
        (text, checks.ports)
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
        wires.sort_by_key(|&(id, _)| netlist.signal(id).port.is_some());
        wires.retain(|&(id, node)| match *graph.node(node) {
            Node::Signal(source)
                if netlist.signal(source).scope != self.scope
                    && !self.is_input(source)
                    && !self.printer.renamed.contains_key(&source) =>
            {
                self.printer.renamed.insert(source, self.printer.name(id));
                false
            }
            _ => true,
        });
        wires
    }

    /// Names each value after the first that it has of: a local, a `let` and a port.
    fn name_values(&mut self, wires: &[(SignalId, NodeId)]) {
        let (netlist, printer) = (self.netlist, &mut self.printer);
        let is_computed = |node: NodeId| !netlist.graph.node(node).operands().is_empty();
        let mut lets = netlist.scopes[self.scope].notes.names.clone();
        lets.retain(|&(_, node)| is_computed(node));
        for &(id, node) in wires.iter().filter(|&&(_, node)| is_computed(node)) {
            let wire = netlist.signal(id);
            let mut rivals = lets.iter().filter(|(_, named)| *named == node).peekable();
            let is_same = |(name, _): &(String, _)| Names::default().claim(name) == wire.name;
            if wire.port.is_none() || rivals.peek().is_none() || rivals.any(is_same) {
                let name = printer.name(id);
                printer.named.entry(node).or_insert(name);
            }
        }
        for (name, node) in lets {
            if let Entry::Vacant(unnamed) = printer.named.entry(node) {
                unnamed.insert(printer.names.claim_or_number(&name));
                printer.undefined.insert(node);
            }
        }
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
        for assertion in netlist.assertions_of(self.scope) {
            roots.extend(assertion.reset.into_iter().chain([assertion.fails]));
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
                let (port, doc) = (netlist.signal(id), comment(&netlist.signal(id).doc, "    "));
                format!("{doc}    {direction} {}", self.declaration(port))
            })
            .collect();
        ports.join(",\n")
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
            .map(|signal| (&*signal.doc, self.declaration(signal)))
            .collect();
        for &id in &self.made_up {
            let width = netlist.signal(id).width;
            lines.push(("", declare("wire", width, &self.printer.name(id))));
        }
        lines.extend(
            self.memories()
                .map(|(_, words)| (words.doc, memory::declaration(words))),
        );
        let line = |(doc, code): &(&str, String)| format!("{}  {code};\n", comment(doc, "  "));
        lines.iter().map(line).collect()
    }

    fn temporaries(&mut self) -> String {
        let line = |(&node, value): (&NodeId, &String)| {
            let wire = declare(
                "wire",
                self.netlist.graph.width(node),
                &self.printer.named[&node],
            );
            format!("{}  {wire} = {value};\n", self.remarks.on_value(node))
        };
        self.printer.temporaries.iter().map(line).collect()
    }

    fn assignment(&mut self, id: SignalId, node: NodeId) -> String {
        let (name, variants) = (self.printer.name(id), &self.netlist.signal(id).variants);
        self.printer.target = name.clone();
        let (mut remarks, value) = match self.printer.named.get(&node) {
            Some(owner) if *owner == name => (
                self.remarks.on_value(node),
                self.printer.definition(node, variants),
            ),
            _ => (String::new(), self.printer.value(node, variants)),
        };
        remarks += &self.remarks.on_signal(id, "  ");
        format!("{remarks}  assign {name} = {value};\n")
    }

    fn instance(&mut self, child: usize, module: &Written, checks: &Checks) -> String {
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
            let is_named_so = |&own: &SignalId| self.printer.name(own) == value;
            let driven = match self.is_input(id) {
                true => Some(id),
                false => netlist.signals_of(self.scope).find(is_named_so),
            };
            let remarks = driven.map(|id| self.remarks.on_signal(id, "      "));
            format!(
                "{}      .{}({value})",
                remarks.unwrap_or_default(),
                port.name
            )
        };
        let connections = Vec::from_iter(netlist.ports_of(child).map(connect)).join(",\n");
        let (instance, hidden) = (
            &netlist.scopes[child],
            checks.connections(&module.hidden_ports),
        );
        let doc = comment(instance.notes.doc, "  ");
        format!(
            "{doc}  {} {} (\n{connections}\n{hidden}  );\n",
            module.name, instance.name
        )
    }
}
