//! The files that fit a core's Verilog into a user's project.

use crate::Core;
use gatepress_engine::Role;

impl Core {
    /// A FuseSoC core file, to stand beside the Verilog.
    pub fn fusesoc_file(&self) -> String {
        let module = self.kind().module();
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
        lines.push(format!("\n{} {instance} (", self.kind().module()));
        lines.push(connections.join(",\n"));
        lines.push(");\n".to_owned());
        lines.join("\n")
    }
}
