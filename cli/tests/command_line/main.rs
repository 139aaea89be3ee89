//! The commands that every user meets first, end to end.

mod frame_size;
mod frequencies;
mod help;
mod max_frame;
mod outputs;
mod reliability;
mod shapes;
mod sim;
#[path = "../support/mod.rs"]
mod support;
mod transcode;
