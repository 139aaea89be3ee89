//! The engines that run Verilog in an outside simulator.

mod harness;
mod icarus;
mod verilator;
mod workshop;

pub use icarus::Icarus;
pub use verilator::Verilator;

use std::path::PathBuf;

/// Verilog that was not emitted from a netlist.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sources {
    pub files: Vec<PathBuf>,
    /// The module to simulate.
    pub top: String,
    /// Its clock port.
    pub clock: String,
}

impl Sources {
    /// Sources whose clock is `clk`.
    pub fn new(files: Vec<PathBuf>, top: impl Into<String>) -> Self {
        Self {
            files,
            top: top.into(),
            clock: "clk".to_owned(),
        }
    }
}
