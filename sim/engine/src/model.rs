//! The `model` engine: rust-hdl runs the Rust source itself.
//!
//! It is slow, but takes only names from the netlist, so it is the independent check on elaboration.

use crate::{Engine, EngineKind, Error, Pins, PowerUp, Role, Setup};
use gatepress_netlist::Netlist;
use gatepress_netlist::internal::sample_atoms;
use num_bigint::BigUint;
use rust_hdl::prelude::{Bits, Block, Signed, signed_cast, simulate};
use std::ops::Range;

/// A value crosses one level of the hierarchy in a pass, so no loop-free design comes near this.
const MOST_PASSES: usize = 10_000;

/// The type of an input port that the model engine can drive.
pub trait FromWords {
    /// The value with these bits, the least significant word first.
    fn from_words(words: &[u64]) -> Self;
}

impl FromWords for bool {
    fn from_words(words: &[u64]) -> Self {
        words[0] & 1 == 1
    }
}

impl<const N: usize> FromWords for Bits<N> {
    fn from_words(words: &[u64]) -> Self {
        match words {
            [word] => (word & (u64::MAX >> (64 - N.min(64)))).into(),
            _ => (words
                .iter()
                .rev()
                .fold(BigUint::ZERO, |high, &low| (high << 64) + low)
                % (BigUint::from(1u8) << N))
                .into(),
        }
    }
}

impl<const N: usize> FromWords for Signed<N> {
    fn from_words(words: &[u64]) -> Self {
        signed_cast(Bits::from_words(words))
    }
}

type Setter<B> = fn(&mut B, &[u64]);

/// How to set one input of a `B`. [`bindings!`](crate::bindings) makes them.
pub struct Binding<B> {
    field: &'static str,
    set: Setter<B>,
}

impl<B> Binding<B> {
    /// `field` is the path to the signal, as in `s_axis.tdata`.
    pub fn new(field: &'static str, set: Setter<B>) -> Self {
        Self { field, set }
    }
}

/// How to set the clock and the inputs of a `B`, which rust-hdl's probes can only read.
pub struct Bindings<B> {
    clock: fn(&mut B, bool),
    inputs: Vec<Binding<B>>,
}

impl<B> Bindings<B> {
    pub fn new<const N: usize>(clock: fn(&mut B, bool), inputs: [Binding<B>; N]) -> Self {
        Self {
            clock,
            inputs: inputs.into(),
        }
    }
}

/// Names a design's clock and inputs for [`Model::new`]: `bindings!(clk; rst, s_axis.tdata)`.
///
/// Leave the clock out, but not the semicolon, for a design without one. Write it where the design's
/// type is known, as it is in the call to `Model::new`.
#[macro_export]
macro_rules! bindings {
    ($($clock:ident)?; $($($field:ident).+),* $(,)?) => {
        $crate::Bindings::new(
            |_design, _level| { $(_design.$clock.next = _level.into();)? },
            [$($crate::Binding::new(stringify!($($field).+), |design, words| {
                design.$($field).+.next = $crate::FromWords::from_words(words);
            })),*],
        )
    };
}

/// Simulates a design by calling its `update`.
pub struct Model<B> {
    design: B,
    pins: Pins,
    clock: fn(&mut B, bool),
    inputs: Vec<(Range<usize>, Setter<B>)>,
    /// For each pin that is read back, its atom's place in the probe's visit.
    atoms: Vec<Option<usize>>,
    is_sampled: Vec<bool>,
}

impl<B: Block> Model<B> {
    /// `netlist` must have been elaborated from a design like `design`.
    pub fn new(
        mut design: B,
        bindings: Bindings<B>,
        netlist: &Netlist,
        setup: &Setup,
    ) -> Result<Self, Error> {
        if setup.power_up != PowerUp::Zero {
            return Err(setup.power_up.refusal(EngineKind::Model));
        }
        let (pins, signals) = Pins::with_signals(netlist, setup)?;
        let (mut inputs, mut atoms) = (Vec::new(), Vec::new());
        for (pin, &signal) in pins.iter().zip(&signals) {
            atoms.push((pin.role != Role::Input).then(|| netlist.atom(signal)));
            if pin.role == Role::Input {
                // A port that is named like a Verilog keyword has gained an underscore.
                let binds = |binding: &&Binding<B>| {
                    let name = binding.field.replace([' ', '\n'], "").replace('.', "_");
                    name.trim_start_matches("r#").trim_end_matches('_')
                        == pin.name.trim_end_matches('_')
                };
                let binding = bindings
                    .inputs
                    .iter()
                    .find(binds)
                    .ok_or_else(|| Error::Port {
                        name: pin.name.clone(),
                        problem: "is missing from the model's `bindings!`".to_owned(),
                    })?;
                inputs.push((pin.words.clone(), binding.set));
            }
        }
        let mut is_sampled = vec![false; atoms.iter().flatten().max().map_or(0, |last| last + 1)];
        atoms
            .iter()
            .flatten()
            .for_each(|&atom| is_sampled[atom] = true);
        design.connect_all();
        Ok(Self {
            design,
            pins,
            clock: bindings.clock,
            inputs,
            atoms,
            is_sampled,
        })
    }

    fn settle(&mut self, clock_level: bool) -> Result<(), Error> {
        (self.clock)(&mut self.design, clock_level);
        match simulate(&mut self.design, MOST_PASSES) {
            true => Ok(()),
            false => Err(Error::Design(
                "the design's logic does not settle".to_owned(),
            )),
        }
    }
}

impl<B: Block> Engine for Model<B> {
    fn pins(&self) -> &Pins {
        &self.pins
    }

    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        for (words, set) in &self.inputs {
            set(&mut self.design, &values[words.clone()]);
        }
        self.settle(false)?;
        sample_atoms(&self.design, &self.is_sampled, &mut |atom, value| {
            for (pin, _) in self
                .pins
                .iter()
                .zip(&self.atoms)
                .filter(|(_, own)| **own == Some(atom))
            {
                pin.store(&value, values);
            }
        });
        self.settle(true)
    }
}
