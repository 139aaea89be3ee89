//! rust-hdl with kernels that keep Rust's meaning, or do not compile.
