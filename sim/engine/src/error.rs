//! The ways in which an engine can fail.

use std::fmt;

/// Why an engine could not be built or could not go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An outside program is not installed.
    #[error("`{program}` was not found on the PATH; install it with `apt install {package}`")]
    MissingTool {
        program: &'static str,
        package: &'static str,
    },
    /// An outside program refused the design or stopped.
    #[error("{program} failed: {message}")]
    Tool {
        program: &'static str,
        message: String,
    },
    /// A port is missing, or has the wrong width or direction.
    #[error("port `{name}` {problem}")]
    Port { name: String, problem: String },
    /// The design found itself wrong in this cycle, or stopped the simulation. The stream driver
    /// reports this as the design's fault.
    #[error("{0}")]
    Assertion(String),
    /// The design cannot be simulated.
    #[error("{0}")]
    Design(String),
    #[error(transparent)]
    Netlist(#[from] gatepress_netlist::Error),
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// A signal that was asked for by name is unknown, or cannot have or give that value.
    #[error("`{name}` {problem}")]
    Signal { name: String, problem: String },
    /// The netlist does not do what the Rust source does.
    #[error("{0}")]
    Differs(Box<Difference>),
}

/// Where the netlist first parts from the Rust source. Values are words, the least significant first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// Counted from 0.
    pub cycle: u64,
    /// Its path. No signal that it is computed from differs.
    pub signal: String,
    pub model: Vec<u64>,
    pub jit: Vec<u64>,
    /// The name and value of each input in that cycle.
    pub inputs: Vec<(String, Vec<u64>)>,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (model, jit) = (hexadecimal(&self.model), hexadecimal(&self.jit));
        let Self { signal, cycle, .. } = self;
        write!(
            f,
            "`{signal}` is {model} in Rust but {jit} in the netlist, in cycle {cycle}"
        )?;
        for (index, (name, value)) in self.inputs.iter().enumerate() {
            let joint = if index == 0 { ", with" } else { "," };
            write!(f, "{joint} {name} = {}", hexadecimal(value))?;
        }
        Ok(())
    }
}

pub(crate) fn hexadecimal(words: &[u64]) -> String {
    let mut significant = words.iter().rev().skip_while(|&&word| word == 0);
    let first = format!("{:#x}", significant.next().unwrap_or(&0));
    significant.fold(first, |text, word| format!("{text}{word:016x}"))
}
