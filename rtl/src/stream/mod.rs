//! The stream ports of every core, and the blocks that carry a stream.
//!
//! A beat moves on a clock edge at which `valid` and `ready` are both high. Once `valid` is high it
//! stays high, with the same payload, until the beat moves.

mod fifo;
mod frame;
mod limit;
mod ports;
mod skid;
mod socket;

pub use fifo::Fifo;
pub use frame::{FrameInput, FrameOutput};
pub use limit::FrameLimit;
pub use ports::{AxisIn, AxisOut};
pub use skid::Skid;
pub use socket::CorePorts;
