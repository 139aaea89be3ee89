//! From a [`Netlist`] to Verilog-2005.

mod assertions;
mod clocked;
mod expression;
mod fold;
mod idle;
mod memory;
mod merge;
mod module;
mod prose;
mod remarks;
mod statement;
mod verilator;

use crate::names::Names;
use crate::netlist::{Direction, Netlist};
use idle::IdleGate;
use module::{ModuleWriter, Written};
use std::collections::HashMap;

/// How [`Netlist::verilog`] writes a design.
#[derive(Debug, Clone)]
pub struct VerilogOptions {
    header: String,
    initial_values: bool,
    idle_before_reset: bool,
    separator: &'static str,
}

impl Default for VerilogOptions {
    fn default() -> Self {
        Self {
            header: String::new(),
            initial_values: true,
            idle_before_reset: false,
            separator: "_",
        }
    }
}

impl VerilogOptions {
    /// Text for the comment that opens the file. A table of the ports follows it.
    #[must_use]
    pub fn header(mut self, text: impl Into<String>) -> Self {
        self.header = text.into();
        self
    }

    /// Whether registers and RAMs start with the values that they have in rust-hdl (the default).
    ///
    /// Turn it off for a design that has a reset and needs no power-up state. The contents of a ROM,
    /// and of a RAM that was given some, are always written.
    #[must_use]
    pub fn initial_values(mut self, wanted: bool) -> Self {
        self.initial_values = wanted;
        self
    }

    /// Whether simulators show the top module's `tvalid` and `tready` outputs low, and not X, until the
    /// first clock edge at which its input `rst` is high. Off by default.
    ///
    /// No register gains an initial value, and tools that define `SYNTHESIS` or `FORMAL` see no gate.
    #[must_use]
    pub fn idle_before_reset(mut self, wanted: bool) -> Self {
        self.idle_before_reset = wanted;
        self
    }

    /// Whether inner modules are named `top__field` in place of `top_field`. Then no module of a design
    /// `a` can have the name of one in a design `a_core`.
    #[must_use]
    pub fn double_underscore(mut self, wanted: bool) -> Self {
        self.separator = if wanted { "__" } else { "_" };
        self
    }
}

struct Module {
    name: String,
    /// The first block that it stands for.
    scope: usize,
    body: String,
}

impl Netlist {
    /// One self-contained file, with the top module first and one module for each distinct block.
    ///
    /// Inner modules are named after the top one and the field that holds them, so several such
    /// files can share a design.
    pub fn verilog(&self, options: &VerilogOptions) -> String {
        let mut names = Names::default();
        let mut modules: Vec<Module> = Vec::new();
        let mut written = HashMap::new();
        names.claim(self.name());
        for scope in self.scopes_inside_out(0) {
            let gate = (scope == 0 && options.idle_before_reset).then(|| IdleGate::of(self));
            let writer = ModuleWriter::new(self, scope, options.initial_values, gate.flatten());
            let (body, hidden_ports) = writer.write(&written);
            // Only blocks in fields of one name share a module, since it is named after the field.
            let source =
                |scope: usize| (&self.scopes[scope].field, self.scopes[scope].notes.header);
            let is_same =
                |known: &&Module| source(known.scope) == source(scope) && known.body == body;
            let name = match modules.iter().find(is_same) {
                Some(known) if scope != 0 => known.name.clone(),
                _ => {
                    let name = self.module_name(scope, options.separator, &mut names);
                    modules.push(Module {
                        name: name.clone(),
                        scope,
                        body,
                    });
                    name
                }
            };
            written.insert(scope, Written { name, hidden_ports });
        }
        modules.rotate_right(1);

        let lint = |switch: &str| -> String {
            let line = |rule| format!("/* verilator lint_{switch} {rule} */\n");
            verilator::waivers(self).into_iter().map(line).collect()
        };
        let mut text = self.header_comment(&options.header);
        text += &format!("\n`default_nettype none\n{}", lint("off"));
        for Module { name, scope, body } in modules {
            let (heading, body) = (self.heading(scope), fold::fold(&body));
            text += &format!("\n{heading}module {name} {body}endmodule\n");
        }
        text.extend(verilator::stand_in_top(self, &mut names));
        format!("{text}\n{}`default_nettype wire\n", lint("on"))
    }

    /// A file's own doc goes to the first of its blocks, which is the outermost.
    fn heading(&self, scope: usize) -> String {
        let Some(header) = &self.scopes[scope].notes.header else {
            return String::new();
        };
        let mut earlier = self.scopes[..scope]
            .iter()
            .filter_map(|other| other.notes.header);
        prose::heading(
            header,
            earlier.all(|other| other.place.file != header.place.file),
        )
    }

    fn scopes_inside_out(&self, scope: usize) -> Vec<usize> {
        let inside = self
            .children_of(scope)
            .flat_map(|child| self.scopes_inside_out(child));
        inside.chain([scope]).collect()
    }

    fn module_name(&self, scope: usize, separator: &str, names: &mut Names) -> String {
        if scope == 0 {
            return self.name().to_owned();
        }
        let (top, field) = (self.name(), &self.scopes[scope].field);
        let wanted = format!("{top}{separator}{field}");
        if names.is_free(&wanted) {
            return names.claim(&wanted);
        }
        match self.scopes[scope]
            .parent
            .map(|parent| format!("{top}{separator}{}_{field}", self.scopes[parent].field))
        {
            Some(longer) if self.scopes[scope].parent != Some(0) && names.is_free(&longer) => {
                names.claim(&longer)
            }
            _ => names.claim_numbered(&wanted),
        }
    }

    fn header_comment(&self, header: &str) -> String {
        let mut lines: Vec<String> = header.lines().map(str::to_owned).collect();
        if lines.is_empty() {
            lines.push(format!(
                "{}, generated from its rust-hdl source.",
                self.name()
            ));
        }
        lines.extend([String::new(), "Ports:".to_owned()]);
        for port in self.ports() {
            let direction = if port.direction == Some(Direction::Input) {
                "in"
            } else {
                "out"
            };
            lines.push(format!("  {direction:<3} {:>4}  {}", port.width, port.name));
        }
        prose::comment(&lines.join("\n"), "")
    }
}
