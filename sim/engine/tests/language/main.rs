//! Kernels mean in every engine what they mean in Rust, where rust-hdl's own macro once lost it.

mod elaboration;
mod meaning;
mod parts;
mod stock;
mod tables;
