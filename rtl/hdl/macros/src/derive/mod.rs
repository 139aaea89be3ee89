//! The four derives.

mod block;
mod fields;
mod interface;
mod reset;
mod state;
mod structure;

pub use block::block;
pub use interface::interface;
pub use state::state;
pub use structure::structure;
