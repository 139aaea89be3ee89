//! What a file must say for Verilator to accept it beside any other.

use super::expression::declare;
use crate::names::Names;
use crate::netlist::{Direction, Netlist};

/// The warnings that are off within the file.
pub(super) fn waivers(netlist: &Netlist) -> Vec<&'static str> {
    // The file has no delays, and a `timescale` of its own would reach the files that follow it.
    // Verilator renames a port that is a word of C++, such as `abort`, in its C++ alone.
    let mut waivers = vec!["DECLFILENAME", "SYMRSVDWORD", "TIMESCALEMOD", "UNUSED"];
    let signals = netlist.signals_of(0).map(|id| &netlist.signal(id).name);
    let memories = netlist.memories.iter().filter(|memory| memory.scope == 0);
    let mut names = signals.chain(memories.map(|memory| &memory.name));
    if names.any(|name| name == netlist.name()) {
        waivers.push("VARHIDDEN");
    }
    waivers
}

/// A module to stand above a top module that has a port of its own name.
///
/// Verilator refuses such a module at the top, though nowhere else. Every other use of it works, and
/// would break if the port or the module were renamed.
pub(super) fn stand_in_top(netlist: &Netlist, modules: &mut Names) -> Option<String> {
    let (top, ports) = (netlist.name(), netlist.ports());
    ports.iter().find(|port| port.name == top)?;
    let (mut declarations, mut connections) = (Vec::new(), Vec::new());
    for port in &ports {
        modules.claim(&port.name);
        let direction = match port.direction {
            Some(Direction::Input) => "input ",
            _ => "output",
        };
        let wire = declare("wire", port.width, &port.name);
        declarations.push(format!("    {direction} {wire}"));
        connections.push(format!("      .{0}({0})", port.name));
    }
    let name = modules.claim(&format!("{top}_top"));
    let instance = modules.claim("block");
    let (declarations, connections) = (declarations.join(",\n"), connections.join(",\n"));
    Some(format!(
        "\n// A top module cannot have a port of its own name in Verilator, so there use this one.\n\
         `ifdef VERILATOR\n`verilator_config\nlint_off -rule MULTITOP\n`verilog\n\
         module {name} (\n{declarations}\n);\n  {top} {instance} (\n{connections}\n  );\nendmodule\n\
         `endif\n"
    ))
}
