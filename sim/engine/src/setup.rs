//! The choices that every engine is built with.

use crate::Error;
use gatepress_netlist::{Netlist, SignalInfo};
use std::fmt;
use std::str::FromStr;

/// The four engines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EngineKind {
    /// The netlist, compiled to native code.
    #[default]
    Jit,
    /// rust-hdl's own `update`.
    Model,
    /// The emitted Verilog under Verilator.
    Verilator,
    /// The emitted Verilog under Icarus.
    Icarus,
}

impl EngineKind {
    pub const ALL: &[Self] = &[Self::Jit, Self::Model, Self::Verilator, Self::Icarus];

    pub fn name(self) -> &'static str {
        match self {
            Self::Jit => "jit",
            Self::Model => "model",
            Self::Verilator => "verilator",
            Self::Icarus => "icarus",
        }
    }
}

impl fmt::Display for EngineKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for EngineKind {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let known = Self::ALL.iter().find(|kind| kind.name() == name);
        known.copied().ok_or_else(|| {
            format!("there is no engine `{name}`; choose jit, model, verilator or icarus")
        })
    }
}

/// What registers and RAMs hold before the first cycle. A ROM always holds its contents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PowerUp {
    /// What they hold in rust-hdl: zero, unless the source says otherwise.
    #[default]
    Zero,
    /// Random bits from this seed, under `jit` or Verilator. `jit` also spoils each word that a block
    /// RAM reads at the edge that writes it.
    Random(u64),
    /// X, under Icarus.
    Unknown,
}

impl PowerUp {
    pub(crate) fn refusal(self, engine: EngineKind) -> Error {
        let values = if self == Self::Unknown {
            "unknown"
        } else {
            "random"
        };
        Error::Design(format!(
            "the {engine} engine cannot start from {values} values"
        ))
    }
}

/// How to build an engine.
#[derive(Clone, Debug, Default)]
pub struct Setup {
    pub power_up: PowerUp,
    /// The paths of the signals to sample beside the ports, from `Netlist::signals`.
    pub watch: Vec<String>,
}

impl Setup {
    /// Samples every signal of `netlist`.
    pub fn watching_all(netlist: &Netlist) -> Self {
        Self {
            watch: netlist.signals().iter().map(SignalInfo::path).collect(),
            ..Self::default()
        }
    }
}
