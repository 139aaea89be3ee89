//! The designs that elaboration refuses.

/// Why a design has no netlist. Signals and blocks are named by their path from the top.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("`{signal}` is a latch: some path through its block leaves it unassigned")]
    Latch { signal: String },
    #[error("`{signal}` is never assigned")]
    Undriven { signal: String },
    #[error("combinational loop: {}", signals.join(" <- "))]
    Loop { signals: Vec<String> },
    #[error("`{signal}` is a second clock: every clock must be a plain copy of one input port")]
    SecondClock { signal: String },
    #[error("`{place}`: {construct}")]
    Unsupported { place: String, construct: String },
    #[error("there is no signal `{path}`")]
    NoSuchSignal { path: String },
}
