//! Checks a design's netlist against its Rust source.

use crate::{Bindings, Difference, Engine, Error, Jit, Model, Pin, Pins, Role, Setup, Stimulus};
use gatepress_hdl::Inputs;
use gatepress_netlist::Netlist;
use rust_hdl::prelude::Block;

/// Runs a `gatepress-hdl` design as [`Model`] and as [`Jit`], and compares every signal in every cycle.
///
/// # Errors
/// [`Error::Differs`] names the first signal that differs, and [`Error::Assertion`] an assertion that
/// fails on one side alone. Any other error says why nothing could run.
///
/// # Panics
/// Where `update` does. [`Stimulus::within`] keeps an input from the values that cause it.
pub fn compare<B: Block + Inputs>(design: B, stimulus: &Stimulus) -> Result<(), Error> {
    compare_bound(design, Bindings::derived(), stimulus)
}

/// Does what [`compare`] does for a stock rust-hdl design, whose macro can lose some of its meaning.
///
/// ```
/// use gatepress_engine::{Stimulus, bindings, compare_bound};
/// use rust_hdl::prelude::*;
///
/// let design = PulseWidthModulator::<4>::default();
/// compare_bound(design, bindings!(clock; enable, threshold), &Stimulus::default().cycles(100))?;
/// # Ok::<(), gatepress_engine::Error>(())
/// ```
pub fn compare_bound<B: Block>(
    design: B,
    bindings: Bindings<B>,
    stimulus: &Stimulus,
) -> Result<(), Error> {
    let netlist = Netlist::elaborate("top", &design)?;
    let setup = Setup::watching_all(&netlist);
    let model = Model::new(design, bindings, &netlist, &setup)?;
    run(model, &netlist, &setup, stimulus)
}

fn run(
    mut model: impl Engine,
    netlist: &Netlist,
    setup: &Setup,
    stimulus: &Stimulus,
) -> Result<(), Error> {
    let mut jit = Jit::new(netlist, setup)?;
    let (pins, signals) = Pins::with_signals(netlist, setup)?;
    let mut draws = stimulus.start(&pins)?;
    let as_taken = |input: &Pin| {
        let is_same = |pin: &&Pin| pin.role == Role::Watched && pin.path() == input.name;
        Some((pins.iter().find(is_same)?.words.clone(), input.words.start))
    };
    let taken: Vec<_> = pins.inputs().filter_map(as_taken).collect();
    let mut expected = vec![0; pins.words()];
    for cycle in 0..stimulus.cycles {
        draws.draw(cycle, &mut expected);
        let in_rust = failed_assertion(model.cycle(&mut expected))?;
        // Not every pattern of bits is a value of an input's type, so the netlist gets what Rust took.
        for (words, input) in &taken {
            expected.copy_within(words.clone(), *input);
        }
        let mut found = expected.clone();
        let in_netlist = failed_assertion(jit.cycle(&mut found))?;

        let value = |pin: &Pin, values: &[u64]| values[pin.words.clone()].to_vec();
        let (wrong_pins, wrong): (Vec<_>, Vec<_>) = (pins.iter().zip(&signals))
            .filter(|(pin, _)| found[pin.words.clone()] != expected[pin.words.clone()])
            .map(|(pin, &signal)| (pin, signal))
            .unzip();
        let first = netlist.first_in_flow(&wrong);
        if let Some(index) = wrong.iter().position(|&signal| Some(signal) == first) {
            let pin = wrong_pins[index];
            let input = |pin: &Pin| (pin.name.clone(), value(pin, &expected));
            return Err(Error::Differs(Box::new(Difference {
                cycle,
                signal: pin.path(),
                model: value(pin, &expected),
                jit: value(pin, &found),
                inputs: pins.inputs().map(input).collect(),
            })));
        }
        if let (Some(report), None) | (None, Some(report)) = (&in_rust, &in_netlist) {
            let side = if in_rust.is_some() {
                "Rust"
            } else {
                "the netlist"
            };
            return Err(Error::Assertion(format!(
                "in cycle {cycle}, in {side} alone: {report}"
            )));
        }
    }
    Ok(())
}

/// Random inputs break the rules that a block assumes, so an assertion need only fail on both sides.
fn failed_assertion(outcome: Result<(), Error>) -> Result<Option<String>, Error> {
    match outcome {
        Err(Error::Assertion(report)) => Ok(Some(report)),
        other => other.map(|()| None),
    }
}
