//! The stream driver: sends frames through any engine whose design has AXI4-Stream ports.
//!
//! ```text
//! Source --> [feeder] --s_axis--> engine --m_axis--> [monitor] --> [collector] --> Sink
//! ```
//!
//! Every choice comes from the seed in [`Traffic`], so all engines see the same stimulus.

mod bursts;
mod collector;
mod driver;
mod feeder;
mod lanes;
mod narrow;
mod pauses;
pub(crate) mod ports;
mod random;
mod rules;
mod run;
mod spelling;
mod splitter;
#[doc(hidden)]
pub mod stretch;
mod traffic;

pub use collector::Sink;
pub use driver::drive;
pub use feeder::Source;
#[doc(hidden)]
pub use lanes::{Finish, Job, Jobs, LaneDriver};
pub use narrow::{Beat, Monitor, Sample};
pub use ports::pins;
pub use random::Random;
pub use rules::{Violation, WIDEST_BEAT, WideBeat, WideMonitor, WideSample};
pub use run::{DriveError, Fault, FaultKind, Frame, Run};
pub use traffic::{Ending, Traffic};
