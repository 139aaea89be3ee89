//! Takes a regression past one process: its shards' results are files in a folder, and Slurm runs
//! the shards.

mod fingerprint;
mod folder;
mod slurm;

pub use fingerprint::Fingerprint;
pub use folder::ShardFolder;
pub use slurm::Job;
