//! Builds a kernel's hardware, one call for each construct of its source.
//!
//! `hdl_gen` writes a kernel twice more. One copy never runs: it passes each expression through a
//! [`Slot`], so that rustc infers its type exactly as in `update`. The other copy makes the calls
//! below with the same slots. Their bounds refuse any type whose operations are not known here.

mod bundles;
mod choices;
mod composites;
mod notes;
mod operators;
mod signals;
mod state;
mod typing;
mod vectors;

pub use operators::Operator;
pub use signals::{Step, Variable};
pub use state::Kernel;
pub use typing::{
    ByTheTraitInto, InherentMethods, Slot, Wire, any_value, same_function, same_type, slot,
};
