//! Kernels on rust-hdl's own `hdl_gen`, from the syntax tree that it makes.

mod expression;
mod indices;
mod kernel;
mod statement;
mod variants;

pub(super) use statement::run;
