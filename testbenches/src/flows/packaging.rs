//! The files that fit a core's Verilog into a user's project.

use crate::Core;
use gatepress_engine::Role;

/// Reserved by VHDL-2008, in any letter case.
const VHDL_KEYWORDS: &str = "abs access after alias all and architecture array assert assume \
    assume_guarantee attribute begin block body buffer bus case component configuration constant context \
    cover default disconnect downto else elsif end entity exit fairness file for force function generate \
    generic group guarded if impure in inertial inout is label library linkage literal loop map mod nand \
    new next nor not null of on open or others out package parameter port postponed procedure process \
    property protected pure range record register reject release rem report restrict restrict_guarantee \
    return rol ror select sequence severity shared signal sla sll sra srl strong subtype then to \
    transport type unaffected units until use variable vmode vprop vunit wait when while with xnor xor";

impl Core {
    /// A FuseSoC core file, to stand beside the Verilog.
    pub fn fusesoc_file(&self) -> String {
        let module = self.module();
        let vendor = self.kind().vendor().unwrap_or_default();
        let version = env!("CARGO_PKG_VERSION");
        // A JSON string is also a YAML string.
        let description = serde_json::Value::from(format!("gatepress {self}"));
        format!(
            "\
CAPI=2:
name: {vendor}:cores:{module}:{version}
description: {description}

filesets:
  rtl:
    file_type: verilogSource-2005
    files:
      - {module}.v

targets:
  default:
    filesets: [rtl]
    toplevel: {module}
  lint:
    description: Lint with Verilator
    filesets: [rtl]
    toplevel: {module}
    flow: lint
    flow_options:
      tool: verilator
      verilator_options: [-Wall]
"
        )
    }

    /// Verilog to paste into a module that has `clk` and `rst`: a wire for each other port, and an
    /// instance.
    pub fn instantiation(&self) -> String {
        let pins = self.pins();
        let mut lines = vec![
            format!("// An instance of {self}."),
            "// rst is synchronous and active high; one cycle of it is enough.".to_owned(),
            String::new(),
        ];
        for pin in pins.iter().filter(|pin| pin.name != "rst") {
            let range = match pin.width - 1 {
                0 => String::new(),
                top => format!("[{top}:0]"),
            };
            let way = if pin.role == Role::Input {
                "to"
            } else {
                "from"
            };
            let name = format!("{};", pin.name);
            lines.push(format!("wire {range:7} {name:14} // {way} the core"));
        }
        let names = ["clk"].into_iter().chain(pins.iter().map(|pin| &*pin.name));
        let connections = Vec::from_iter(names.map(|name| format!("    .{name:13} ({name})")));
        let instance = self.kind().to_string().replace('-', "_");
        lines.push(format!("\n{} {instance} (", self.module()));
        lines.push(connections.join(",\n"));
        lines.push(");\n".to_owned());
        lines.join("\n")
    }

    /// A VHDL package, `MODULE_pkg`, that declares the Verilog module as a component.
    pub fn vhdl_component(&self) -> String {
        let module = self.module();
        let component = vhdl_name(&module);
        let port = |name: &str, is_input: bool, width: usize| {
            let mode = if is_input { "in " } else { "out" };
            match width - 1 {
                0 => format!("      {name:13} : {mode} std_logic"),
                top => format!("      {name:13} : {mode} std_logic_vector({top} downto 0)"),
            }
        };
        let mut ports = vec![port("clk", true, 1)];
        let pins = self.pins();
        ports.extend((pins.iter()).map(|pin| port(&pin.name, pin.role == Role::Input, pin.width)));
        let ports = ports.join(";\n");
        format!(
            "\
-- The component of {self}.
-- Compile it with {module}.v in a mixed-language tool, and `use work.{module}_pkg.all;`.
-- rst is synchronous and active high; one cycle of it is enough.

library ieee;
use ieee.std_logic_1164.all;

package {module}_pkg is
  component {component} is
    port (
{ports}
    );
  end component;
end package;
"
        )
    }
}

/// Between backslashes, any word is a name.
fn vhdl_name(module: &str) -> String {
    let lowercase = module.to_lowercase();
    match VHDL_KEYWORDS.split(' ').any(|word| word == lowercase) {
        true => format!("\\{module}\\"),
        false => module.to_owned(),
    }
}
