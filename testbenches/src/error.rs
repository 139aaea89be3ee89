//! Why a bench could not run. A core that misbehaves is no error: it is reported.

use std::io;

/// The result of a bench.
pub type Result<T> = std::result::Result<T, Error>;

/// Each message is one line that names the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The catalogue has no such codec or core.
    #[error("{0}")]
    NotInCatalogue(String),
    /// An option is unknown, or its value is not allowed.
    #[error("{0}")]
    Option(String),
    #[error("cannot read {name}: {error}")]
    Read { name: String, error: io::Error },
    /// The golden codec will not compress a plain input.
    #[error("{name}: {error}")]
    Refused {
        name: String,
        error: gatepress_golden::Error,
    },
    #[error("cannot write the output: {0}")]
    Write(io::Error),
    #[error("cannot write the waveform: {0}")]
    Waveform(io::Error),
    #[error("cannot write a temporary file: {0}")]
    Scratch(io::Error),
    /// A folder of vectors breaks its format.
    #[error("{0}")]
    Vectors(String),
    /// A dump lacks the core's ports, or a frame to check.
    #[error("{0}")]
    Dump(String),
    /// A trial of a regression failed once, and passed when it was run again.
    #[error(
        "trial {trial} failed, but not when it was run again: the simulation does not repeat itself"
    )]
    Unrepeatable { trial: u64 },
    /// A regression's shards could not be handed to Slurm, or their results kept.
    #[error("{0}")]
    Shards(String),
    /// Coverage or mutants could not be measured, or a waiver is written wrongly.
    #[error("{0}")]
    Measure(String),
    #[error(transparent)]
    Wave(#[from] gatepress_wave::Error),
    #[error(transparent)]
    Golden(#[from] gatepress_golden::Error),
    #[error(transparent)]
    Netlist(#[from] gatepress_netlist::Error),
    #[error(transparent)]
    Engine(#[from] gatepress_engine::Error),
    #[error(transparent)]
    Synth(#[from] crate::synth::Error),
}
