//! The catalogue of gatepress cores, with their scoreboard and benches.
