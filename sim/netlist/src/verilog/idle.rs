//! Keeps a top module's handshakes low in simulation until its first reset.
//!
//! Stream drivers such as cocotbext-axi stop at an X on `tvalid` or `tready`. Initial values would
//! avoid that, but would also hide logic that relies on them. So the outputs are gated instead, and
//! from the first reset on every signal is just what it would be with no gate.

use super::assertions::reset_flag;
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
        let ports = netlist.ports_of(0).map(|id| (id, netlist.signal(id)));
        let handshakes = ports.filter(|(_, port)| {
            (port.name.ends_with("tvalid") || port.name.ends_with("tready"))
                && (port.width, port.port) == (1, Some(Direction::Output))
                && matches!(port.driver, Driver::Wire(_))
        });
        let outputs: Vec<_> = handshakes.map(|(id, _)| id).collect();
        (!outputs.is_empty()).then_some(Self {
            clock: netlist.clock?,
            reset: netlist.reset()?,
            outputs,
        })
    }

    pub fn write(&self, printer: &mut Printer) -> String {
        let started = printer.names.claim("started");
        let (clock, reset) = (printer.name(self.clock), printer.name(self.reset));
        let flag = reset_flag(&started, &clock, &reset);
        let mut text = format!(
            "  // A simulator shows the handshakes low, and not X, until the first reset. Hardware needs\n  \
               // that reset all the same: synthesis and proofs see no gate.\n\
             `ifdef SYNTHESIS\n  wire {started} = 1'b1;\n\
             `elsif FORMAL\n  wire {started} = 1'b1;\n\
             `else\n{flag}`endif\n"
        );
        for &output in &self.outputs {
            let (port, ungated) = (&printer.netlist.signal(output).name, printer.name(output));
            text += &format!("  assign {port} = {started} & {ungated};\n");
        }
        text
    }
}
