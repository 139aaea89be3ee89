//! Where each port and watched signal sits in an engine's slice of words.

use crate::error::hexadecimal;
use crate::{Error, Setup};
use gatepress_netlist::internal::SignalId;
use gatepress_netlist::{Direction, Netlist, SignalInfo};
use num_bigint::BigUint;
use std::collections::HashMap;
use std::ops::Range;

/// Who writes a pin's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Input,
    Output,
    /// A signal inside the design, sampled like an output.
    Watched,
}

/// One port or watched signal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pin {
    /// The instances that lead to it from the top module. Empty for a port.
    pub scope: Vec<String>,
    /// Its name in the Verilog.
    pub name: String,
    pub width: usize,
    pub role: Role,
    /// For an enum, the name of each value. Otherwise empty.
    pub states: Vec<String>,
    /// Its words in the slice, the least significant first.
    pub words: Range<usize>,
    /// For a watched signal, the first word of an earlier pin that is the same net in the netlist.
    pub same_as: Option<usize>,
}

/// The pins of one engine. Engines built from the same design and setup have equal pins.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pins(Vec<Pin>);

impl Pin {
    /// The scope and the name, joined by dots.
    pub fn path(&self) -> String {
        let scope = self.scope.iter().map(|instance| format!("{instance}."));
        scope.collect::<String>() + &self.name
    }

    /// Refuses a value that has too many bits, or is none of an enum's.
    pub(crate) fn check(&self, value: &[u64]) -> Result<(), Error> {
        let bits = (value.iter().rposition(|&word| word != 0)).map_or(0, |top| {
            64 * (top + 1) - value[top].leading_zeros() as usize
        });
        let first = value.first().copied().unwrap_or(0);
        let capacity = match self.states.len() as u64 {
            _ if bits > self.width && self.width == 1 => "1 bit".to_owned(),
            _ if bits > self.width => format!("{} bits", self.width),
            states @ 1.. if first >= states => {
                format!("the {states} values {}", self.states.join(", "))
            }
            _ => return Ok(()),
        };
        Err(self.refusal(format!(
            "has {capacity}, so it cannot be {}",
            hexadecimal(value)
        )))
    }

    pub(crate) fn refusal(&self, problem: String) -> Error {
        let name = self.path();
        Error::Signal { name, problem }
    }

    /// Puts the low bits of `value` in its words.
    pub(crate) fn store(&self, value: &BigUint, values: &mut [u64]) {
        let (mut digits, words) = (value.iter_u64_digits(), &mut values[self.words.clone()]);
        words.fill_with(|| digits.next().unwrap_or(0));
        words[words.len() - 1] &= u64::MAX >> (64 * words.len() - self.width);
    }
}

impl Pins {
    /// The pins of any engine that is built from `netlist` with `setup`.
    pub fn of(netlist: &Netlist, setup: &Setup) -> Result<Self, Error> {
        Ok(Self::with_signals(netlist, setup)?.0)
    }

    /// The pins, and the signal behind each.
    pub(crate) fn with_signals(
        netlist: &Netlist,
        setup: &Setup,
    ) -> Result<(Self, Vec<SignalId>), Error> {
        let is_pin =
            |port: &SignalInfo| !(port.is_clock && port.direction == Some(Direction::Input));
        let mut paths: Vec<_> = netlist
            .ports()
            .into_iter()
            .filter(is_pin)
            .map(|port| port.name)
            .collect();
        let ports = paths.len();
        paths.extend(setup.watch.iter().cloned());

        let (mut pins, mut signals) = (Self::default(), Vec::new());
        for (id, signal) in netlist.find_signals(&paths)? {
            let role = match signal.direction {
                _ if signals.len() >= ports => Role::Watched,
                Some(Direction::Input) => Role::Input,
                _ => Role::Output,
            };
            let pin = pins.add(&signal.name, signal.width, role);
            (pin.scope, pin.states) = (signal.scope, signal.states);
            signals.push(id);
        }
        if signals.len() > ports {
            pins.find_aliases(netlist, &signals);
        }
        Ok((pins, signals))
    }

    fn find_aliases(&mut self, netlist: &Netlist, signals: &[SignalId]) {
        let mut first_words = HashMap::new();
        for (pin, node) in self.0.iter_mut().zip(netlist.flatten(signals).observed) {
            let first = *first_words.entry(node).or_insert(pin.words.start);
            pin.same_as = (pin.role == Role::Watched && first != pin.words.start).then_some(first);
        }
    }

    /// Adds a port after the others.
    pub fn add(&mut self, name: &str, width: usize, role: Role) -> &mut Pin {
        let first = self.words();
        self.0.push(Pin {
            scope: Vec::new(),
            name: name.to_owned(),
            width,
            role,
            states: Vec::new(),
            words: first..first + width.div_ceil(64),
            same_as: None,
        });
        let last = self.0.len() - 1;
        &mut self.0[last]
    }

    /// The length of the slice that [`Engine::cycle`](crate::Engine::cycle) takes.
    pub fn words(&self) -> usize {
        self.0.last().map_or(0, |pin| pin.words.end)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Pin> {
        self.0.iter()
    }

    pub(crate) fn inputs(&self) -> impl Iterator<Item = &Pin> {
        self.iter().filter(|pin| pin.role == Role::Input)
    }

    /// The input of this name. The error lists those that there are.
    pub(crate) fn input(&self, name: &str) -> Result<&Pin, Error> {
        self.inputs().find(|pin| pin.name == name).ok_or_else(|| {
            let names: Vec<_> = self.inputs().map(|pin| pin.name.as_str()).collect();
            let problem = match names[..] {
                [] => "is not an input that can be set; the design has none".to_owned(),
                _ => format!(
                    "is not an input that can be set; those are {}",
                    names.join(", ")
                ),
            };
            let name = name.to_owned();
            Error::Signal { name, problem }
        })
    }

    /// The port of this name.
    pub fn port(&self, name: &str) -> Option<&Pin> {
        self.iter()
            .find(|pin| pin.role != Role::Watched && pin.name == name)
    }
}
