//! Which branches, toggles and states of a design a test has reached, by line of its Rust source.
//!
//! ```text
//! netlist --> points --> [probes] --Hits--> Coverage --> text, LCOV, HTML
//!    '--> source --> [waivers] ---------------^
//! ```

pub(crate) mod hits;
mod lcov;
mod page;
pub(crate) mod probes;
pub(crate) mod report;
pub(crate) mod waivers;
