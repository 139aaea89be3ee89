//! The stream ports of every core, and the blocks that carry a stream.
//!
//! A beat moves on a clock edge at which `valid` and `ready` are both high. Once `valid` is high it
//! stays high, with the same payload, until the beat moves.

mod buffer;
mod design;
mod erased;
mod flat;
mod frame;
mod limit;
mod ports;
mod queue;
mod shape;
mod socket;

pub use design::Design;
pub use flat::{Fifo, FrameInput, FrameOutput, Skid};
pub use ports::{AxisIn, AxisOut};
pub use shape::{Lane, Shaped};

pub(crate) use buffer::Buffer;
pub(crate) use design::into_design;
pub(crate) use frame::{Inlet, Outlet};
pub(crate) use ports::{Beat, Sink, Source};
pub(crate) use queue::Queue;
