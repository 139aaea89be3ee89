//! From a rust-hdl design to a [`Netlist`].

mod checks;
mod described;
mod elaborator;
mod inline;
mod primitive;
mod scope;
mod stock;
mod symbols;
mod tree;

pub use tree::sample_atoms;

use crate::Error;
use crate::names::Names;
use crate::netlist::{Direction, Driver, Netlist};
use elaborator::Elaborator;
use rust_hdl::prelude::Block;

impl Netlist {
    /// Reads `design`, whose top module gets the name `name`.
    ///
    /// # Errors
    /// For a latch, an unassigned signal, a combinational loop, a second or gated clock, an `InOut`
    /// signal, and hand-written Verilog other than that of rust-hdl's registers and memories.
    pub fn elaborate(name: &str, design: &impl Block) -> Result<Self, Error> {
        let top = tree::read_tree(name, design).ok_or_else(|| Error::Unsupported {
            place: name.to_owned(),
            construct: "the top of a design must derive `LogicBlock`".to_owned(),
        })?;
        let mut netlist = Self::default();
        let name = Names::default().claim(name);
        let ports = Elaborator::open(&mut netlist, &top, name.clone(), name, None).block()?;
        for id in ports.into_iter().flat_map(|(_, wires)| wires.ids()) {
            if netlist.signal(id).port == Some(Direction::Input) {
                netlist.signals[id.0].driver = Driver::Outside;
            }
        }
        checks::refuse_loops(&netlist)?;
        netlist.clock = checks::find_clock(&netlist)?;
        Ok(netlist)
    }
}
