//! Writes a block's assertions, for simulators and for proofs. Synthesis sees none of it.
//!
//! An assertion needs a clock edge, and must know when the design's reset is over. A module that lacks
//! the clock or that reset gets what it needs from its parent, through a port that is hidden too.

use super::expression::Printer;
use super::remarks::Remarks;
use crate::graph::{Node, SignalId};
use crate::netlist::{Direction, Netlist};
use crate::notes::failure;
use std::collections::BTreeMap;

/// A label for proofs is made of this many of the message's words.
const MOST_LABEL_WORDS: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    Clock,
    /// High while the design's `rst` is low; with no initial values, only once it has been high.
    Checking,
}

impl Need {
    /// The port of the top module that it comes from.
    fn origin(self, netlist: &Netlist) -> Option<SignalId> {
        match self {
            Self::Clock => netlist.clock,
            Self::Checking => netlist.reset(),
        }
    }
}

/// What a parent must connect for a module's assertions: the port of each.
pub(super) type HiddenPorts = BTreeMap<Need, String>;

/// The means of one module to check its own assertions and its children's.
pub(super) struct Checks {
    pub ports: HiddenPorts,
    names: BTreeMap<Need, String>,
    /// The input from which this module makes [`Need::Checking`] itself.
    reset: Option<SignalId>,
    initial_values: bool,
}

impl Checks {
    /// `passed_on` is what the children need.
    pub fn new(
        printer: &mut Printer,
        scope: usize,
        initial_values: bool,
        mut passed_on: Vec<Need>,
    ) -> Self {
        let netlist = printer.netlist;
        if netlist.assertions_of(scope).next().is_some() {
            passed_on.extend([Need::Clock, Need::Checking]);
        }
        let own_copy = |origin| {
            let is_input = |&id: &SignalId| netlist.signal(id).port == Some(Direction::Input);
            (netlist.ports_of(scope).filter(is_input)).find(|&id| netlist.source_of(id) == origin)
        };
        let mut checks = Self {
            ports: HiddenPorts::new(),
            names: BTreeMap::new(),
            reset: None,
            initial_values,
        };
        for need in [Need::Checking, Need::Clock] {
            let is_needed = passed_on.contains(&need) || checks.reset.is_some();
            let Some(origin) = need.origin(netlist).filter(|_| is_needed) else {
                continue;
            };
            let name = match (need, own_copy(origin)) {
                (Need::Clock, Some(clock)) => printer.name(clock),
                (Need::Clock, None) => printer.names.claim("check_clock"),
                (Need::Checking, reset) => {
                    checks.reset = reset;
                    printer.names.claim("checking")
                }
            };
            if own_copy(origin).is_none() {
                checks.ports.insert(need, name.clone());
            }
            checks.names.insert(need, name);
        }
        checks
    }

    /// What follows the last port of the module.
    pub fn port_list(&self) -> String {
        let port = |name| format!("    , input wire {name}\n");
        hidden(self.ports.values().map(port).collect())
    }

    /// What follows the last connection of a child that has `ports`.
    pub fn connections(&self, ports: &HiddenPorts) -> String {
        let connect = |(need, port)| format!("      , .{port}({})\n", self.names[need]);
        hidden(ports.iter().map(connect).collect())
    }

    pub fn write(&self, printer: &mut Printer, remarks: &mut Remarks, scope: usize) -> String {
        let (netlist, clock) = (printer.netlist, self.names.get(&Need::Clock));
        let checking = self.names.get(&Need::Checking);
        let mut text = String::new();
        if let (Some(checking), Some(reset)) = (checking, self.reset) {
            let reset = printer.name(reset);
            let mut condition = format!("!{reset}");
            if let Some(clock) = clock.filter(|_| !self.initial_values) {
                let was_reset = printer.names.claim("was_reset");
                text += &reset_flag(&was_reset, clock, &reset);
                condition = format!("{was_reset} && {condition}");
            }
            text += &format!("  wire {checking} = {condition};\n");
        }
        let is_design_reset = |node| match *netlist.graph.node(node) {
            Node::Signal(reset) => Some(reset) == self.reset,
            _ => false,
        };
        let (mut proved, mut simulated) = (String::new(), String::new());
        for assertion in netlist.assertions_of(scope) {
            let (place, message) = (assertion.place, assertion.message);
            let wire = printer
                .names
                .claim_or_number(&format!("fails_line_{}", place.line));
            printer.target = wire.clone();
            let mut terms = Vec::from_iter(checking.cloned());
            let own_reset = assertion.reset.filter(|&reset| !is_design_reset(reset));
            terms.extend(own_reset.map(|reset| printer.term(reset, false)));
            terms.push(printer.term(assertion.fails, true));
            text += &format!(
                "{}  wire {wire} = {};\n",
                remarks.at(place),
                terms.join(" && ")
            );
            let label = printer.names.claim_or_number(&label(message));
            proved += &format!("    {label}: assert (!{wire});\n");
            let report = quoted(&failure(message, place));
            simulated += &format!("    if ({wire})\n      $error({report});\n");
        }
        if !proved.is_empty() {
            // With no clock, `#0` waits out the glitches. Verilator has none, and refuses delays.
            let event = clock.map_or_else(
                || "@* begin\n`ifndef VERILATOR\n    #0;\n`endif".to_owned(),
                |clock| format!("@(posedge {clock}) begin"),
            );
            text += &format!(
                "`ifdef FORMAL\n  always @* begin\n{proved}  end\n\
                 `else\n  always {event}\n{simulated}  end\n`endif\n"
            );
        }
        hidden(text)
    }
}

/// A register that rises at the first reset.
pub(super) fn reset_flag(name: &str, clock: &str, reset: &str) -> String {
    format!(
        "  reg {name};\n  initial {name} = 1'b0;\n  \
           always @(posedge {clock}) if ({reset}) {name} <= 1'b1;\n"
    )
}

fn hidden(text: String) -> String {
    match text.is_empty() {
        true => text,
        false => format!("`ifndef SYNTHESIS\n{text}`endif\n"),
    }
}

fn label(message: &str) -> String {
    let words = message.split(|c: char| !c.is_ascii_alphanumeric());
    let words = words.filter(|word| !word.is_empty()).take(MOST_LABEL_WORDS);
    Vec::from_iter(words).join("_").to_lowercase()
}

/// A format string that prints `text`.
fn quoted(text: &str) -> String {
    let escape = |byte: u8| match byte {
        b'%' => "%%".to_owned(),
        b'"' | b'\\' => format!("\\{}", byte as char),
        b'\n' => " ".to_owned(),
        b' '..=b'~' => (byte as char).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(escape).collect::<String>())
}
