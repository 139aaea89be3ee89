//! The ways in which an engine can fail.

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
}
