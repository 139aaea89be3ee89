//! Keeps a top module's handshakes low in simulation until its first reset.
//!
//! Stream drivers such as cocotbext-axi stop at an X on `tvalid` or `tready`. Initial values would
//! avoid that, but would also hide logic that relies on them. So the outputs are gated instead, and
//! from the first reset on every signal is just what it would be with no gate.

use super::expression::Printer;
use crate::graph::SignalId;
use crate::netlist::{Direction, Driver, Netlist};

pub(super) struct IdleGate {
    clock: SignalId,
    reset: SignalId,
    /// The logic drives and reads these under other names.
    pub outputs: Vec<SignalId>,
}

impl IdleGate {
    /// `None` if the top module has no `rst` or no handshake.
    pub fn of(netlist: &Netlist) -> Option<Self> {
        let bits = |direction| {
            let ports = netlist.ports_of(0).map(|id| (id, netlist.signal(id)));
            ports.filter(move |(_, port)| port.width == 1 && port.port == Some(direction))
        };
        let (reset, _) = bits(Direction::Input).find(|(_, port)| port.name == "rst")?;
        let handshakes = bits(Direction::Output).filter(|(_, port)| {
            let is_handshake = port.name.ends_with("tvalid") || port.name.ends_with("tready");
            is_handshake && matches!(port.driver, Driver::Wire(_))
        });
        let outputs: Vec<_> = handshakes.map(|(id, _)| id).collect();
        (!outputs.is_empty()).then_some(Self {
            clock: netlist.clock?,
            reset,
            outputs,
        })
    }

    pub fn write(&self, printer: &mut Printer) -> String {
        let started = printer.names.claim("started");
        let (clock, reset) = (printer.name(self.clock), printer.name(self.reset));
        let mut text = format!(
            "  // A simulator shows the handshakes low, and not X, until the first reset. Hardware needs\n  \
               // that reset all the same: synthesis and proofs see no gate.\n\
             `ifdef SYNTHESIS\n  wire {started} = 1'b1;\n\
             `elsif FORMAL\n  wire {started} = 1'b1;\n\
             `else\n  reg {started};\n  initial {started} = 1'b0;\n  \
               always @(posedge {clock}) if ({reset}) {started} <= 1'b1;\n\
             `endif\n"
        );
        for &output in &self.outputs {
            let (port, ungated) = (&printer.netlist.signal(output).name, printer.name(output));
            text += &format!("  assign {port} = {started} & {ungated};\n");
        }
        text
    }
}
