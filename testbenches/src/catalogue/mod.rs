//! Pairs each core with its golden codec and its options.
//!
//! A codec is one [`Entry`], ours and a user's alike. Flags, help, JSON, checks of ranges, Verilog headers and
//! manifests all follow from it, so every command works for a new codec at once.

mod codec;
mod cores;
pub(crate) mod corners;
mod entries;
mod entry;
mod max_frame;
mod options;
mod samples;
mod shape;
mod spec;
pub(crate) mod sweeping;

pub use codec::Codec;
pub use cores::{Core, CoreKind};
pub use corners::{Corners, Inventor};
pub use entry::{Coder, Direction, Entry, Maker, Plain, Splitter, Tracer};
pub use options::{Options, Value};
pub use samples::Sample;
pub use shape::Shape;
pub use spec::{OptionKind, OptionScope, OptionSpec};
