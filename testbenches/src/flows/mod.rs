//! Takes a core to other tools: synthesis, the sweep over sizes, packaging, and Slurm.

mod packaging;
pub(crate) mod shards;
pub mod sweep;
pub mod synth;
