//! The catalogue of gatepress cores, with their scoreboard and benches.
//!
//! ```
//! use gatepress_engine::{EngineKind, Setup};
//! use gatepress_testbenches::{CoreKind, Input, Options, Simulation};
//!
//! let core = CoreKind::find("srank-enc")?.configure(&Options::default().with("coding", "hw"))?;
//! let mut engine = core.engine(EngineKind::Jit, &core.netlist()?, &Setup::default())?;
//! let inputs = [Input::bytes("greeting", "hello, hello")];
//! let report = Simulation::new(&core).run(&mut *engine, &inputs, &mut std::io::sink())?;
//! assert!(report.matches());
//! # Ok::<(), gatepress_testbenches::Error>(())
//! ```

mod catalogue;
mod dump_check;
mod error;
mod input;
mod limit;
mod packaging;
mod recording;
mod scoreboard;
mod simulation;
mod spool;
pub mod sweep;
pub mod synth;
mod vectors;

pub use catalogue::{
    Codec, Core, CoreKind, Direction, OptionKind, OptionScope, OptionSpec, Options, Plain, Sample,
    Value,
};
pub use dump_check::{DumpCause, DumpCheck, DumpFailure, DumpReport};
pub use error::{Error, Result};
pub use input::Input;
pub use limit::{DEFAULT_MAX_OUTPUT, Limited};
pub use recording::{Recorder, Recording};
pub use scoreboard::{Difference, FrameCheck, Mismatch, Verdict};
pub use simulation::{Cause, Failure, FrameReport, Outcome, Report, Simulation};
pub use vectors::{Vector, Vectors};
