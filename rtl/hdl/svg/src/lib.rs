//! rust-hdl asks for svg 0.10, which a future Rust will reject. 0.13 mends that, and still has all that
//! rust-hdl uses.

pub use newer::*;
