//! Width-exact netlists and readable Verilog from rust-hdl designs.
//!
//! [`Netlist::elaborate`] reads any single-clock design. Every value in the result has an exact width
//! and the meaning that Rust gives it, which rust-hdl's own Verilog does not guarantee.
//!
//! ```
//! use gatepress_netlist::{Netlist, VerilogOptions};
//! use rust_hdl::prelude::*;
//!
//! let netlist = Netlist::elaborate("pwm", &PulseWidthModulator::<8>::default())?;
//! let verilog = netlist.verilog(&VerilogOptions::default());
//! assert!(verilog.contains("assign active = enable & (counter < threshold);"));
//! # Ok::<(), gatepress_netlist::Error>(())
//! ```

mod elaborate;
mod error;
mod flatten;
mod instrument;
mod names;
mod netlist;
mod notes;
mod verilog;

use gatepress_hdl::internal::graph;

pub use error::Error;
pub use netlist::{Direction, MemoryInfo, Netlist, SignalInfo};
pub use verilog::VerilogOptions;

/// What `gatepress-engine` compiles and `gatepress-testbenches` measures. It is no stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::elaborate::sample_atoms;
    pub use crate::flatten::{Flat, FlatRegister};
    pub use crate::instrument::{Change, Fault, Point, Site, Survey, Target};
    pub use crate::names::is_keyword;
    pub use crate::netlist::{Memory, WritePort};
    pub use crate::notes::failure;
    pub use gatepress_hdl::internal::graph::{
        BinaryOp, Graph, MemoryId, Node, NodeId, ReduceOp, SignalId,
    };
}
