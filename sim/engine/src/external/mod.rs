//! The engines that run Verilog in an outside simulator.

mod harness;
mod icarus;
mod sources;
mod verilator;
mod workshop;

pub use icarus::Icarus;
pub use sources::Sources;
pub use verilator::Verilator;
