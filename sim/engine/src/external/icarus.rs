//! The `icarus` engine: a four-state simulation in a child process, one line of text each way a cycle.

use super::harness::{FoundPort, HARNESS_FILE, Subject};
use super::sources::Sources;
use super::workshop::{Tool, Workshop};
use crate::{Engine, EngineKind, Error, Pins, PowerUp, Role, Setup};
use gatepress_netlist::Netlist;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

const COMPILER: Tool = Tool {
    program: "iverilog",
    package: "iverilog",
};
const RUNNER: Tool = Tool {
    program: "vvp",
    package: "iverilog",
};
/// What the bench prints before each cycle's bits.
const MARK: &str = "gatepress sees ";

/// Simulates Verilog under Icarus, which shows X and Z.
pub struct Icarus {
    pins: Pins,
    simulator: Child,
    replies: BufReader<ChildStdout>,
    unknown: Vec<u64>,
    workshop: Workshop,
}

impl Icarus {
    /// Simulates the Verilog that `netlist` emits.
    pub fn new(netlist: &Netlist, setup: &Setup) -> Result<Self, Error> {
        let subject = Subject::of_netlist(netlist, Pins::of(netlist, setup)?);
        Self::start(
            Workshop::with_netlist(netlist, setup.power_up)?,
            subject,
            "-g2005",
            setup,
        )
    }

    /// Simulates other Verilog that has the ports of `pins`. It starts from its own initial values.
    pub fn from_sources(sources: &Sources, pins: &Pins, setup: &Setup) -> Result<Self, Error> {
        let (subject, workshop) = (
            Subject::of_sources(sources, pins)?,
            Workshop::with_sources(sources)?,
        );
        let is_system_verilog = workshop.design.iter().any(|name| name.ends_with(".sv"));
        let language = if is_system_verilog {
            "-g2012"
        } else {
            "-g2005"
        };
        let parameters = subject.parameter_options(&format!("-P{}.", subject.module));
        workshop.run(
            COMPILER,
            &[language, "-s", &subject.module, "-o", "ports.vvp"],
            &[parameters, workshop.design.clone()].concat(),
        )?;
        let compiled = std::fs::read(workshop.path("ports.vvp"))?;
        subject.check_ports(&top_ports(
            &String::from_utf8_lossy(&compiled),
            &subject.module,
        ))?;
        Self::start(workshop, subject, language, setup)
    }

    fn start(
        workshop: Workshop,
        subject: Subject,
        language: &str,
        setup: &Setup,
    ) -> Result<Self, Error> {
        if let PowerUp::Random(_) = setup.power_up {
            return Err(setup.power_up.refusal(EngineKind::Icarus));
        }
        workshop.write(HARNESS_FILE, &subject.harness()?)?;
        workshop.write("bench.v", include_str!("icarus_bench.v"))?;
        let bits = format!("-DGATEPRESS_BITS={}", subject.bits());
        let arguments = [
            language,
            &bits,
            "-s",
            "gatepress_bench",
            "-o",
            "bench.vvp",
            "bench.v",
            HARNESS_FILE,
        ];
        workshop.run(COMPILER, &arguments, &workshop.design)?;

        // In the user's own folder, where the design expects the files that it reads.
        let mut command = Command::new(RUNNER.program);
        command
            .arg("-n")
            .arg(std::path::absolute(workshop.path("bench.vvp"))?)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut simulator = command
            .spawn()
            .map_err(|error| RUNNER.start_failure(error))?;
        let replies = simulator
            .stdout
            .take()
            .ok_or_else(|| RUNNER.failure("it has no output"))?;
        Ok(Self {
            unknown: vec![0; subject.pins.words()],
            pins: subject.pins,
            simulator,
            replies: BufReader::new(replies),
            workshop,
        })
    }

    fn run(&mut self, values: &mut [u64], clock_rises: bool) -> Result<(), Error> {
        let values = &mut values[..self.pins.words()];
        let request: String = values
            .iter()
            .rev()
            .map(|word| format!("{word:016x}"))
            .collect();
        if let Some(requests) = &mut self.simulator.stdin {
            // If the simulator has gone, the missing reply says so.
            let _ = requests.write_all(format!("{} {request}\n", u8::from(clock_rises)).as_bytes());
        }
        let bits = self.reply()?;
        for (index, digits) in bits.as_bytes().rchunks(64).take(values.len()).enumerate() {
            let pack = |is_set: fn(u8) -> bool| {
                digits
                    .iter()
                    .fold(0, |word, &digit| word << 1 | u64::from(is_set(digit)))
            };
            values[index] = pack(|digit| digit == b'1');
            self.unknown[index] = pack(|digit| digit != b'0' && digit != b'1');
        }
        Ok(())
    }

    /// The next cycle's bits, or the design's first complaint in that cycle. Whatever else it prints
    /// goes to standard error.
    fn reply(&mut self) -> Result<String, Error> {
        let mut complaint = None;
        let bits = loop {
            let mut line = Vec::new();
            if self.replies.read_until(b'\n', &mut line)? == 0 {
                break None;
            }
            let line = String::from_utf8_lossy(&line);
            let (printed, bits) = line
                .rsplit_once(MARK)
                .map_or((&*line, None), |(before, bits)| (before, Some(bits)));
            let is_its_time = complaint.is_some() && printed.trim_start().starts_with("Time: ");
            if let Some(new) = complaint_in(printed) {
                complaint.get_or_insert(new);
            } else if !is_its_time {
                let _ = std::io::stderr().write_all(self.workshop.with_origins(printed).as_bytes());
            }
            if let Some(bits) = bits {
                break Some(bits.trim_end().to_owned());
            }
        };
        match (complaint, bits) {
            (Some(complaint), _) => Err(self.workshop.complaint(RUNNER, &complaint)),
            (None, Some(bits)) => Ok(bits),
            (None, None) => Err(match self.simulator.wait()? {
                status if status.success() => {
                    Error::Assertion("the design ended the simulation".to_owned())
                }
                status => RUNNER.failure(status.to_string()),
            }),
        }
    }
}

impl Engine for Icarus {
    fn pins(&self) -> &Pins {
        &self.pins
    }

    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        self.run(values, true)
    }

    fn settle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        self.run(values, false)
    }

    fn unknown_bits(&self) -> Option<&[u64]> {
        Some(&self.unknown)
    }
}

impl Drop for Icarus {
    fn drop(&mut self) {
        let _ = self.simulator.kill();
        let _ = self.simulator.wait();
    }
}

/// The place and the text of a line like `ERROR: top.v:5: text`, which `$error`, `$fatal` and a failed
/// assertion print.
fn complaint_in(line: &str) -> Option<String> {
    let (_, rest) = line.split_once("ERROR: ").or(line.split_once("FATAL: "))?;
    let (place, text) = rest.split_once(": ")?;
    place.rsplit_once(':')?.1.parse::<u32>().ok()?;
    Some(match text.trim() {
        "" => format!("{place}: an assertion failed"),
        text => format!("{place}: {text}"),
    })
}

/// Reads lines like `.port_info 0 /INPUT 1 "clk";` under the top module's scope in compiled code.
fn top_ports(compiled: &str, module: &str) -> Vec<FoundPort> {
    let opening = format!(".scope module, \"{module}\" \"{module}\"");
    let lines = compiled
        .lines()
        .skip_while(|line| !line.contains(&opening))
        .skip(1);
    let port = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [".port_info", _, direction, width, name] => Some(FoundPort {
            name: name.trim_matches(['"', ';']).to_owned(),
            width: width.parse().ok()?,
            role: match direction {
                "/INPUT" => Some(Role::Input),
                "/OUTPUT" => Some(Role::Output),
                _ => None,
            },
        }),
        _ => None,
    };
    lines
        .take_while(|line| !line.contains(".scope "))
        .filter_map(port)
        .collect()
}
