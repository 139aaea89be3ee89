//! Takes a core to other tools: synthesis, the sweep over sizes, and packaging.

mod packaging;
pub mod sweep;
pub mod synth;
