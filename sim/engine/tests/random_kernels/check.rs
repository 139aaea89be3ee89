//! Runs a design as Rust, and compares its hardware with that in every cycle.
//!
//! This file is also compiled into the programs that hold the random kernels.

use crate::support::draw_inputs;
use gatepress_engine::stream::Random;
use gatepress_engine::{
    Engine, Error, Icarus, Jit, Model, Pins, Role, Setup, Sources, Stimulus, compare,
};
use gatepress_hdl::Inputs;
use gatepress_hdl::internal::Input;
use gatepress_hdl::prelude::{Block, Logic, Probe, generate_verilog};
use gatepress_netlist::Netlist;

const CYCLES: u64 = 100;
const CYCLES_PER_RESET: u64 = 24;

trait Settable: Block + Inputs {}
impl<B: Block + Inputs> Settable for B {}

/// Any design, so that the engines are compiled once for all.
pub struct Design(Box<dyn Settable>);

impl Design {
    pub fn of(block: impl Block + Inputs + 'static) -> Self {
        Self(Box::new(block))
    }
}

impl Logic for Design {
    fn update(&mut self) {}
}

impl Block for Design {
    fn connect_all(&mut self) {
        self.0.connect_all();
    }

    fn update_all(&mut self) {
        self.0.update_all();
    }

    fn has_changed(&self) -> bool {
        self.0.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.accept(name, probe);
    }
}

impl Inputs for Design {
    fn visit_inputs(&mut self, visit: &mut dyn FnMut(&mut dyn Input)) {
        self.0.visit_inputs(visit);
    }
}

pub struct Trial {
    pub seed: u64,
    pub rust: fn() -> Design,
    /// The same as `rust`, unless a mistranslation is planted.
    pub hardware: fn() -> Design,
}

impl Trial {
    /// A line for each way in which the hardware is not what Rust does.
    pub fn faults(&self) -> Result<Vec<String>, Error> {
        let (netlist, setup) = (
            Netlist::elaborate("top", &(self.hardware)())?,
            Setup::default(),
        );
        let expected = self.trace(Model::of((self.rust)(), &netlist, &setup)?)?;
        let mut faults = Vec::new();
        let mut note = |engine: &str, outcome: Result<(), Error>| {
            faults.extend(outcome.err().map(|error| format!("{engine}: {error}")));
        };
        let stimulus = Stimulus::default().seed(self.seed).cycles(CYCLES);
        note("every signal", compare((self.rust)(), &stimulus));
        note(
            "jit",
            Jit::new(&netlist, &setup).and_then(|jit| replay(jit, &expected)),
        );
        note(
            "icarus",
            Icarus::new(&netlist, &setup).and_then(|icarus| replay(icarus, &expected)),
        );
        let icarus = self.stock_verilog(&Pins::of(&netlist, &setup)?);
        note(
            "stock Verilog",
            icarus.and_then(|icarus| replay(icarus, &expected)),
        );
        Ok(faults)
    }

    /// The ports in each cycle, on random inputs.
    fn trace(&self, mut model: Model<Design>) -> Result<Vec<Vec<u64>>, Error> {
        let (pins, mut random) = (model.pins().clone(), Random::new(self.seed));
        let cycle = |_| {
            let mut values = vec![0; pins.words()];
            draw_inputs(&pins, &mut random, &mut values);
            for pin in pins.iter().filter(|pin| pin.role == Role::Input) {
                let word = &mut values[pin.words.start];
                if pin.name == "rst" {
                    *word = u64::from(random.below(CYCLES_PER_RESET) == 0);
                } else if !pin.states.is_empty() {
                    *word %= pin.states.len() as u64;
                }
            }
            model.cycle(&mut values).map(|()| values)
        };
        (0..CYCLES).map(cycle).collect()
    }

    /// Runs the text of rust-hdl's own `generate_verilog`.
    fn stock_verilog(&self, pins: &Pins) -> Result<Icarus, Error> {
        let (mut design, folder) = ((self.hardware)(), tempfile::tempdir()?);
        design.connect_all();
        let file = folder.path().join("top.v");
        std::fs::write(&file, generate_verilog(&design))?;
        // rust-hdl joins a bundle's name to its signal's with `$`.
        let mut renamed = Pins::default();
        for pin in pins.iter() {
            renamed.add(&pin.name.replace('_', "$"), pin.width, pin.role);
        }
        Icarus::from_sources(
            &Sources::new(vec![file], "top"),
            &renamed,
            &Setup::default(),
        )
    }
}

fn replay(mut engine: impl Engine, trace: &[Vec<u64>]) -> Result<(), Error> {
    let pins = engine.pins().clone();
    for (cycle, expected) in trace.iter().enumerate() {
        let mut found = expected.clone();
        for pin in pins.iter().filter(|pin| pin.role != Role::Input) {
            found[pin.words.clone()].fill(0xbad);
        }
        engine.cycle(&mut found)?;
        for pin in pins.iter() {
            let (name, words) = (&pin.name, pin.words.clone());
            let unknown = (engine.unknown_bits()).map_or(&[][..], |all| &all[words.clone()]);
            let (expected, found) = (&expected[words.clone()], &found[words]);
            let problem = match unknown.iter().any(|&bits| bits != 0) {
                true => "X".to_owned(),
                false if found != expected => format!("{found:x?}"),
                false => continue,
            };
            return Err(Error::Design(format!(
                "`{name}` is {expected:x?} in Rust but {problem} here, in cycle {cycle}"
            )));
        }
    }
    Ok(())
}

/// Writes each trial's faults to `SEED.faults`. Standard output is the kernels' own.
pub fn run(trials: &[Trial]) {
    for trial in trials {
        let faults = match std::panic::catch_unwind(|| trial.faults()) {
            Ok(faults) => faults.unwrap_or_else(|error| vec![error.to_string()]),
            Err(panic) => {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                let text = text.or(panic.downcast_ref::<&str>().copied());
                vec![format!("panic: {}", text.unwrap_or_default())]
            }
        };
        std::fs::write(format!("{}.faults", trial.seed), faults.join("\n")).unwrap();
    }
}
