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
mod checks;
mod error;
mod flows;
mod io;

pub use catalogue::{
    Codec, Coder, Core, CoreKind, Corners, Direction, Entry, Inventor, Maker, OptionKind,
    OptionScope, OptionSpec, Options, Plain, Sample, Shape, Splitter, Tracer, Value,
};
pub use checks::bench;
pub use checks::coverage::report::{Coverage, Covered, Remark};
pub use checks::dump_check::{DumpCause, DumpCheck, DumpFailure, DumpReport, DumpSkip, SkipKind};
pub use checks::frames::Frames;
pub use checks::mutants::report::{Mutants, Survivor};
pub use checks::recording::{Recorder, Recording};
pub use checks::regress::{Counterexample, Findings, Regression, Shard, Subject, Tally};
pub use checks::scoreboard::{Difference, FrameCheck, Mismatch, Verdict};
pub use checks::simulation::{Cause, Failure, FrameReport, Outcome, Report, Simulation};
pub use checks::vectors::{Vector, Vectors};
pub use error::{Error, Result};
pub use flows::{sweep, synth};
pub use gatepress_rtl::design;
pub use gatepress_rtl::stream::Design;
pub use io::input::Input;
pub use io::limit::{DEFAULT_MAX_OUTPUT, Limited};

/// For the command line alone.
#[doc(hidden)]
pub mod internal {
    pub use crate::checks::regress::write_junit;
    pub use crate::flows::shards::{Fingerprint, Job, ShardFolder};
    pub use crate::io::doubles::Doubles;
    pub use crate::io::size::parse_size;
}
