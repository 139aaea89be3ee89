//! Cycle simulation engines and a stream driver for rust-hdl designs.

mod atoms;
mod bindings;
mod compare;
mod dut;
mod error;
mod external;
mod jit;
mod lanes;
mod model;
mod native;
mod pins;
mod setup;
mod stimulus;
pub mod stream;

pub use bindings::{Binding, Bindings};
pub use compare::{compare, compare_bound};
pub use dut::Dut;
pub use error::{Difference, Error};
pub use external::{Icarus, Sources, Verilator};
pub use gatepress_hdl::FromWords;
pub use jit::Jit;
pub use lanes::InstructionSet;
#[doc(hidden)]
pub use lanes::Lanes;
pub use model::Model;
pub use pins::{Pin, Pins, Role};
pub use setup::{EngineKind, PowerUp, Setup};
pub use stimulus::Stimulus;

use stream::stretch::{Coasted, Stretch};

/// A simulator of one single-clock design.
///
/// Values travel in a slice of 64-bit words that the caller owns, laid out by [`Engine::pins`].
pub trait Engine {
    /// The ports, the clock apart, and the watched signals.
    fn pins(&self) -> &Pins;

    /// Runs one clock cycle: applies the inputs in `values`, lets the logic settle, stores the
    /// outputs and watched signals in `values`, and then makes the clock rise.
    ///
    /// So `values` ends up holding what a flip-flop saw at that edge. Inputs must fit their widths.
    /// An assertion that fails at that edge gives [`Error::Assertion`].
    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error>;

    /// Does what [`Self::cycle`] does before the clock rises, and no more. No register changes.
    fn settle(&mut self, _values: &mut [u64]) -> Result<(), Error> {
        Err(Error::Design(
            "this engine cannot settle without a clock edge".to_owned(),
        ))
    }

    /// Runs the plain cycles at the start of `stretch`, which may be none, with the stream driver's
    /// part in them. `None` from an engine that has no way to.
    #[doc(hidden)]
    fn coast(&mut self, _values: &mut [u64], _stretch: &Stretch) -> Option<Coasted<'_>> {
        None
    }

    /// Starts afresh, as if it had just been built with [`PowerUp::Random`] of this seed, and tells
    /// whether it could. Only an engine that was built with a random power-up can.
    fn power_up(&mut self, _seed: u64) -> bool {
        false
    }

    /// The bits that were X or Z in the last cycle, laid out like the values, where they read as 0.
    /// `None` from an engine that has only 0 and 1.
    fn unknown_bits(&self) -> Option<&[u64]> {
        None
    }
}
