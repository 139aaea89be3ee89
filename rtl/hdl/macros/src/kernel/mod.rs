//! `hdl_gen`. It works from lists of what is allowed, so syntax that it does not know is refused.
//!
//! Each expression is either *fixed*, when it depends on no signal and Rust simply evaluates it, or is
//! translated to calls of `gatepress_hdl`'s `Kernel`, whose bounds refuse the types that it does not know.

mod assertions;
mod attributes;
mod calls;
mod choices;
mod expressions;
mod fixed;
mod items;
mod macros;
mod patterns;
mod places;
mod statements;
mod translator;

pub use items::{describe_statements, expand};
