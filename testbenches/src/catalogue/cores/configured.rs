//! A core with its options chosen: its hardware, and the golden function that it must equal.

use super::CoreKind;
use crate::catalogue::max_frame;
use crate::{Direction, Error, Input, OptionKind, Options, Result, Sample, Shape, Value};
use gatepress_engine::{Engine, EngineKind, Icarus, Jit, Model, Pins, Setup, Verilator, stream};
use gatepress_golden::{BitOrder, Token};
use gatepress_netlist::{Netlist, VerilogOptions};
use gatepress_rtl::stream::{Design, Shaped};
use std::fmt;
use std::io::{Read, Write};
use std::str::FromStr;

/// A core, its options and its shape. It displays as a command line would name it: `ahuff-enc --symbols 256`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Core {
    kind: CoreKind,
    options: Options,
    shape: Shape,
}

impl CoreKind {
    /// The core with these options, and the defaults of the others.
    pub fn configure(self, given: &Options) -> Result<Core> {
        let mut given = given.clone();
        for (name, choices) in self.own_choices() {
            match given.get(name) {
                None => given = given.with(name, choices[0]),
                Some(Value::Choice(word)) if choices.contains(&word.as_str()) => {}
                Some(other) => {
                    let (other, choices) = (other.to_string(), choices.join(", "));
                    return Err(Error::Option(format!(
                        "--{name} is {}, but {self} has only {choices}",
                        other.escape_debug()
                    )));
                }
            }
        }
        let options = self.codec().complete(&given)?;
        Ok(Core {
            kind: self,
            options,
            shape: Shape::default(),
        })
    }

    /// As [`Self::configure`], but a decoder takes the options not given from its inputs: the
    /// largest of each size, since sizes are maxima, and otherwise the first file's.
    pub fn configure_for(self, given: &Options, inputs: &[Input]) -> Result<Core> {
        self.configure_by(given, inputs, |input| {
            let mut file = input.open().map_err(|error| input.unreadable(error))?;
            let needs = (self.entry().needs)(&self.codec().complete(given)?, &mut file);
            needs.map_or_else(|| self.header(input), Ok)
        })
    }

    /// As [`Self::configure_for`], with the options that `implied` finds in each input.
    pub(crate) fn configure_by(
        self,
        given: &Options,
        inputs: &[Input],
        implied: impl Fn(&Input) -> Result<Options>,
    ) -> Result<Core> {
        if self.direction() == Direction::Encode {
            return self.configure(given);
        }
        let mut options = given.clone();
        for input in inputs {
            let implied = implied(input)?;
            for (name, value) in implied.iter().filter(|(name, _)| given.get(name).is_none()) {
                let spec = self.narrowed(self.codec().option(name)?);
                if let (OptionKind::Number { max, .. }, &Value::Number(size)) = (spec.kind, value)
                    && size > max
                {
                    return Err(Error::Option(format!(
                        "{} needs a {} of {size}, but {self} can be built for at most {max}",
                        input.name(),
                        spec.name
                    )));
                }
                let wins = match (options.get(name), value) {
                    (Some(Value::Number(earlier)), Value::Number(size)) => size > earlier,
                    (earlier, _) => earlier.is_none(),
                };
                if wins {
                    options = options.with(name, value.clone());
                }
            }
        }
        self.configure(&options)
    }

    /// The core at its smallest size, for proofs and slow simulators.
    pub fn smallest(self) -> Core {
        let own = match self.direction() {
            Direction::Encode => self.entry().smallest_encoder.as_ref(),
            Direction::Decode => None,
        };
        self.configure(own.unwrap_or(&self.entry().smallest))
            .unwrap_or_else(|error| {
                unreachable!("the smallest {self} is declared wrongly: {error}")
            })
    }
}

impl Core {
    pub fn kind(&self) -> CoreKind {
        self.kind
    }

    /// All of its codec's options. [`CoreKind::configure`] makes the same core of them again, but
    /// for its shape.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The same core in this shape, in place of the one that it had.
    pub fn shaped(self, shape: Shape) -> Result<Self> {
        shape.check()?;
        Ok(Self { shape, ..self })
    }

    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The same kind of core in the same shape, with these options.
    pub(crate) fn reconfigured(&self, given: &Options) -> Result<Self> {
        self.kind.configure(given)?.shaped(self.shape.clone())
    }

    /// The name of its top module.
    pub fn module(&self) -> String {
        (self.shape.name.clone()).unwrap_or_else(|| self.kind.module())
    }

    /// Whether its input takes any `tkeep` on any beat, as it does in a shape.
    pub fn packs_input(&self) -> bool {
        self.shape.has_hardware()
    }

    /// The bytes in a beat of its input port and of its output port.
    pub fn beat_bytes(&self) -> (usize, usize) {
        self.shape.beat_bytes(self.own_beat_bytes())
    }

    /// As [`Self::beat_bytes`], for the core inside the shape.
    fn own_beat_bytes(&self) -> (usize, usize) {
        let (plain, compressed) = (self.kind.entry().beat_bytes)(&self.options);
        match self.kind.direction() {
            Direction::Encode => (plain, compressed),
            Direction::Decode => (compressed, plain),
        }
    }

    /// Its ports, the clock apart.
    pub fn pins(&self) -> Pins {
        let (input, output) = self.beat_bytes();
        stream::pins(input, output)
    }

    /// Elaborates it. This fails if the options are past what the hardware can be built for.
    pub fn netlist(&self) -> Result<Netlist> {
        let netlist = match self.shape.has_hardware() {
            true => Netlist::elaborate(&self.module(), &self.shaped_design()?),
            false => Netlist::elaborate(&self.module(), &self.design()?),
        }?;
        let ports = netlist.ports();
        for pin in self.pins().iter() {
            let port = ports.iter().find(|port| port.name == pin.name);
            if port.is_none_or(|port| port.width != pin.width) {
                let (kind, name, width) = (self.kind, &pin.name, pin.width);
                return Err(Error::Option(format!(
                    "{kind} has no port {name} of {width} bits, as its entry's beat_bytes says it must"
                )));
            }
        }
        Ok(netlist)
    }

    /// Self-contained Verilog-2005, headed by the options and the ports.
    pub fn verilog(&self) -> Result<String> {
        let options = VerilogOptions::default()
            .header(self.header())
            .initial_values(false)
            .double_underscore(self.shape.name.is_some())
            .idle_before_reset(true);
        Ok(self.netlist()?.verilog(&options))
    }

    /// A simulator of this core, given its own [`Self::netlist`].
    pub fn engine(
        &self,
        kind: EngineKind,
        netlist: &Netlist,
        setup: &Setup,
    ) -> Result<Box<dyn Engine>> {
        Ok(match kind {
            EngineKind::Model if self.shape.has_hardware() => {
                Box::new(Model::of(self.shaped_design()?, netlist, setup)?)
            }
            EngineKind::Model => Box::new(Model::of(self.design()?, netlist, setup)?),
            EngineKind::Jit => Box::new(Jit::new(netlist, setup)?),
            EngineKind::Verilator => Box::new(Verilator::new(netlist, setup)?),
            EngineKind::Icarus => Box::new(Icarus::new(netlist, setup)?),
            _ => {
                return Err(Error::Option(format!(
                    "the {kind} engine cannot run a core"
                )));
            }
        })
    }

    /// Writes what the core must for this frame. The core must end the frame with `tuser` exactly
    /// when the error [is a bad frame](gatepress_golden::Error::is_bad_frame).
    pub fn golden(
        &self,
        frame: &mut dyn Read,
        output: &mut dyn Write,
    ) -> gatepress_golden::Result<()> {
        let coder = match self.kind.direction() {
            Direction::Encode => self.kind.entry().compress_within,
            Direction::Decode => self.kind.entry().decompress_within,
        };
        max_frame::decode(coder, &self.options, self.max_frame(), frame, output)
    }

    fn max_frame(&self) -> Option<u32> {
        let limit = max_frame::given(self.kind.codec().options(), &self.options);
        limit.filter(|_| self.kind.direction() == Direction::Decode)
    }

    fn design(&self) -> Result<Design> {
        let design = (self.kind.design)(&self.options)?;
        Ok(match self.max_frame() {
            Some(bytes) => design.with_max_frame(bytes),
            None => design,
        })
    }

    fn shaped_design(&self) -> Result<Shaped> {
        let lanes = (0..self.shape.lane_count()).map(|_| self.design().map(Design::into_lane));
        let (lanes, (input, output)) = (lanes.collect::<Result<_>>()?, self.beat_bytes());
        Ok(Shaped::new(lanes, input, output, self.shape.buffer_bytes()))
    }

    /// The frame that stands for these plain bytes: themselves, or for a decoder their compressed file.
    pub fn frame_for(&self, mut plain: &[u8]) -> Result<Vec<u8>> {
        if self.kind.direction() == Direction::Encode {
            return Ok(plain.to_vec());
        }
        let mut frame = Vec::new();
        (self.kind.entry().compress)(&self.options, &mut plain, &mut frame)?;
        Ok(frame)
    }

    /// Short input frames that reach its corners. Some may be bad frames; the last is not.
    pub fn samples(&self) -> Vec<Sample> {
        let mut samples = (self.kind.entry().samples)(&self.options);
        if let Some(limit) = self.max_frame() {
            max_frame::add_corners(&mut samples, limit, self.own_beat_bytes().1);
        }
        if self.kind.direction() == Direction::Decode {
            // What the encoder refuses has no compressed form.
            samples.retain_mut(|sample| {
                let frame = self.frame_for(&sample.bytes);
                frame.map(|frame| sample.bytes = frame).is_ok()
            });
            if let Some(last) = samples.last() {
                let half = Sample::new("truncated", &last.bytes[..last.bytes.len() / 2]);
                samples.insert(samples.len() - 1, half);
            }
        }
        samples
    }

    /// The most cycles that it may go without moving a beat, on frames of up to this many bytes.
    pub fn patience(&self, frame_bytes: u64) -> u64 {
        let own = self.own_patience(frame_bytes);
        if !self.shape.has_hardware() {
            return own;
        }
        // No port moves while a core works through what its lane holds, or fills an output beat. A queue
        // is rounded up, and a few more words stand in the pipeline.
        let (input, output) = self.beat_bytes();
        let queued = (self.shape.buffer_bytes()).map_or(0, |bytes| 2 * bytes + 16 * input);
        let hidden = frame_bytes.min((queued + 8 * input) as u64) + output as u64;
        let at_work = own.saturating_add(hidden.saturating_mul((own / 64).max(64)));
        at_work.max(Shaped::LONGEST_WAIT)
    }

    /// That of the core inside its shape.
    pub(crate) fn own_patience(&self, frame_bytes: u64) -> u64 {
        (self.kind.entry().patience)(&self.options, frame_bytes)
    }

    /// The most bytes that it may write of a bad frame, of which the golden codec wrote `golden`.
    pub(crate) fn longest_bad_frame(&self, golden: u64) -> u64 {
        let limit = self.max_frame().map_or(u64::MAX, u64::from);
        limit.min(golden + self.kind.entry().overrun)
    }

    pub(crate) fn bit_order(&self) -> BitOrder {
        self.kind.entry().bit_order
    }

    pub(crate) fn trace(
        &self,
        frame: &mut dyn Read,
        on_token: &mut dyn FnMut(&Token),
    ) -> gatepress_golden::Result<()> {
        let tracer = match self.kind.direction() {
            Direction::Encode => self.kind.entry().trace_compress,
            Direction::Decode => self.kind.entry().trace_decompress,
        };
        tracer(&self.options, frame, on_token)
    }

    fn header(&self) -> String {
        let role = match self.kind.direction() {
            Direction::Encode => "encoder",
            Direction::Decode => "decoder",
        };
        let version = env!("CARGO_PKG_VERSION");
        let licence = self.kind.entry().licence;
        let licence = licence.map(|licence| format!(" Licence: {licence}."));
        let mut lines = vec![
            format!(
                "{}: {role} for {}.",
                self.module(),
                self.kind.codec().summary()
            ),
            format!(
                "Written by gatepress {version}.{}",
                licence.unwrap_or_default()
            ),
            String::new(),
            "Options:".to_owned(),
        ];
        for spec in self.kind.options() {
            let value = self.options.get(spec.name).unwrap_or(&Value::Unset);
            lines.push(format!(
                "  {:22} {}",
                format!("--{} {value}", spec.name),
                spec.help
            ));
            if let Value::Table(table) = value {
                let row = |row: &[u32]| {
                    row.iter()
                        .fold("   ".to_owned(), |line, n| format!("{line} {n:4}"))
                };
                lines.extend(table.chunks(16).map(row));
            }
        }
        if !self.shape.is_plain() {
            lines.push(format!("\nShape:{}", self.shape));
        }
        lines.push(format!("\n{CONTRACT}"));
        if self.packs_input() {
            lines.push(
                "The input is freer than that: any of its beats may have any tkeep.".to_owned(),
            );
        }
        lines.join("\n")
    }
}

const CONTRACT: &str = "\
AXI4-Stream, one clock; rst is synchronous, active high, and needed for one cycle after power-up.
One frame in gives one frame out, and a frame is one whole file. The first byte is the lowest. Every
beat is full but the last, whose tkeep is a run of low ones or zero. A bad frame ends with tuser.";

/// Reads a core as a command line names it: `srank-enc --coding hw`.
impl FromStr for Core {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self> {
        let mut words = line.split_whitespace();
        let kind = CoreKind::find(words.next().unwrap_or_default())?;
        let (mut options, mut shape) = (Options::default(), Shape::default());
        while let Some(flag) = words.next() {
            let name = flag.trim_start_matches('-');
            let mut value = || {
                words
                    .next()
                    .ok_or_else(|| Error::Option(format!("{flag} needs a value")))
            };
            if Shape::FLAGS.contains(&name) {
                shape = shape.with(name, value()?)?;
                continue;
            }
            let spec = kind.codec().option(name)?;
            let word = match spec.kind {
                OptionKind::Flag => "true",
                _ => value()?,
            };
            options = options.with(spec.name, spec.parse(word.as_ref())?);
        }
        kind.configure(&options)?.shaped(shape)
    }
}

impl fmt::Display for Core {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.kind)?;
        for spec in self.kind.options() {
            match self.options.get(spec.name) {
                None | Some(Value::Unset | Value::Flag(false)) => {}
                Some(Value::Flag(true)) => write!(f, " --{}", spec.name)?,
                Some(value) => write!(f, " --{} {value}", spec.name)?,
            }
        }
        self.shape.fmt(f)
    }
}
