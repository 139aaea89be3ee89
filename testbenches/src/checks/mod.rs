//! Judges a core against its golden codec: in a simulation, in a regression, in a dump, and by golden vectors.

pub mod bench;
pub(crate) mod coverage;
pub(crate) mod dump_check;
pub(crate) mod frames;
pub(crate) mod mutants;
pub(crate) mod recording;
pub(crate) mod regress;
pub(crate) mod scoreboard;
pub(crate) mod simulation;
pub(crate) mod vectors;
