//! The Verilog module that gives any design the same three ports: a clock, and the engine's words
//! going in and coming out.

use super::sources::{Sources, require_plain_name};
use crate::{Error, Pin, Pins, Role};
use gatepress_netlist::{Direction, Netlist};

pub(super) const HARNESS_FILE: &str = "harness.v";

/// The module under simulation, as the harness must connect it.
pub(super) struct Subject {
    pub module: String,
    parameters: Vec<(String, String)>,
    pub clock: Option<String>,
    pub pins: Pins,
}

/// A port that a simulator found on the user's module.
pub(super) struct FoundPort {
    pub name: String,
    pub width: usize,
    /// `None` for an `inout`.
    pub role: Option<Role>,
}

impl Subject {
    pub fn of_netlist(netlist: &Netlist, pins: Pins) -> Self {
        let mut ports = netlist.ports().into_iter();
        let clock = ports.find(|port| port.is_clock && port.direction == Some(Direction::Input));
        Self {
            module: netlist.name().to_owned(),
            parameters: Vec::new(),
            clock: clock.map(|port| port.name),
            pins,
        }
    }

    pub fn of_sources(sources: &Sources, pins: &Pins) -> Result<Self, Error> {
        sources.check()?;
        pins.iter()
            .flat_map(|pin| pin.scope.iter().chain([&pin.name]))
            .try_for_each(|name| require_plain_name(name))?;
        Ok(Self {
            module: sources.top.clone(),
            parameters: sources.parameters.clone(),
            clock: Some(sources.clock.clone()),
            pins: pins.clone(),
        })
    }

    /// Each parameter as a simulator's option, which starts with `flag`.
    pub fn parameter_options(&self, flag: &str) -> Vec<String> {
        let option = |(name, value): &(String, String)| format!("{flag}{name}={value}");
        self.parameters.iter().map(option).collect()
    }

    fn ports(&self) -> impl Iterator<Item = &Pin> {
        self.pins.iter().filter(|pin| pin.role != Role::Watched)
    }

    /// The module may have more outputs than the pins, but no more inputs.
    pub fn check_ports(&self, found: &[FoundPort]) -> Result<(), Error> {
        let module = &self.module;
        let clock = self.clock.iter().map(|name| (name, 1, Role::Input));
        let expected: Vec<_> = clock
            .chain(self.ports().map(|pin| (&pin.name, pin.width, pin.role)))
            .collect();
        let refuse = |name: &str, problem| {
            Err(Error::Port {
                name: name.to_owned(),
                problem,
            })
        };
        for &(name, width, role) in &expected {
            let direction = if role == Role::Input {
                "input"
            } else {
                "output"
            };
            match found.iter().find(|port| port.name == *name) {
                None => {
                    return refuse(
                        name,
                        format!(
                            "is missing from module `{module}`, which needs it as an {direction} of {width} bits"
                        ),
                    );
                }
                Some(port) if port.role != Some(role) => {
                    return refuse(name, format!("of module `{module}` must be an {direction}"));
                }
                Some(port) if port.width != width => {
                    return refuse(
                        name,
                        format!(
                            "of module `{module}` has {} bits, but must have {width}",
                            port.width
                        ),
                    );
                }
                Some(_) => {}
            }
        }
        let is_extra = |port: &&FoundPort| {
            port.role == Some(Role::Input) && expected.iter().all(|(name, ..)| **name != port.name)
        };
        match found.iter().find(is_extra) {
            Some(port) => refuse(
                &port.name,
                format!("of module `{module}` is an input that nothing would drive"),
            ),
            None => Ok(()),
        }
    }

    /// The width of the harness's two data ports.
    pub fn bits(&self) -> usize {
        64 * self.pins.words()
    }

    /// The module `gatepress_harness`. `seen` repeats the inputs, so it can replace the words whole.
    pub fn harness(&self) -> Result<String, Error> {
        let top = self
            .bits()
            .checked_sub(1)
            .ok_or_else(|| Error::Design("the design has no ports".to_owned()))?;
        let field = |pin: &Pin| format!("[{} +: {}]", 64 * pin.words.start, pin.width);
        let mut connections: Vec<_> = self
            .clock
            .iter()
            .map(|name| format!(".{name}(clock)"))
            .collect();
        let (mut wires, mut parts) = (String::new(), Vec::new());
        for (index, pin) in self.pins.iter().enumerate() {
            let value = match pin.role {
                Role::Input => format!("given{}", field(pin)),
                Role::Output => {
                    wires += &format!("  wire [{}:0] output_{index};\n", pin.width - 1);
                    format!("output_{index}")
                }
                Role::Watched => pin
                    .scope
                    .iter()
                    .chain([&pin.name])
                    .fold("subject".to_owned(), |path, name| format!("{path}.{name}")),
            };
            if pin.role != Role::Watched {
                connections.push(format!(".{}({value})", pin.name));
            }
            parts.push(match 64 * pin.words.len() - pin.width {
                0 => value,
                padding => format!("{padding}'d0, {value}"),
            });
        }
        parts.reverse();
        let setting = |(name, value): &(String, String)| format!(".{name}({value})");
        let parameters = match Vec::from_iter(self.parameters.iter().map(setting)) {
            none if none.is_empty() => String::new(),
            settings => format!(" #({})", settings.join(", ")),
        };
        Ok(format!(
            "`timescale 1ns / 1ps\n\
             module gatepress_harness (input clock, input [{top}:0] given, output [{top}:0] seen);\n\
             {wires}  {}{parameters} subject (\n    {});\n  assign seen = {{\n    {}}};\nendmodule\n",
            self.module,
            connections.join(",\n    "),
            parts.join(",\n    "),
        ))
    }
}
