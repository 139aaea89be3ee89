//! The cores: [`CoreKind`] is one by name, and [`Core`] is one with its options chosen.

mod configured;
mod kind;

pub use configured::Core;
pub use kind::CoreKind;
