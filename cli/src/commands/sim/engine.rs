//! The choice of what simulates what.

use crate::files::Opened;
use anyhow::{Result, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use gatepress_engine::{Engine, EngineKind, Icarus, PowerUp, Setup, Sources, Verilator};
use gatepress_netlist::Netlist;
use gatepress_testbenches::{Core, Frames, Recording, Simulation};
use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

#[derive(clap::Args)]
pub struct EngineArgs {
    /// The simulator [default: jit, or verilator with --rtl]
    #[arg(long, value_parser = engine_names())]
    pub engine: Option<EngineKind>,
    /// What registers and memories hold before the reset; only icarus has unknown values
    #[arg(long, value_enum, value_name = "STATE", default_value_t = Start::Zero)]
    pub power_up: Start,
    /// Simulate your own Verilog, which has the core's ports, in place of the core
    #[arg(long, value_name = "FILE.v", num_args = 1..)]
    pub rtl: Vec<PathBuf>,
    /// The top module of that Verilog [default: the core's module]
    #[arg(long, value_name = "NAME", requires = "rtl")]
    pub top: Option<String>,
    /// A folder to search for that Verilog's includes; may be repeated
    #[arg(short = 'I', long, value_name = "DIR", requires = "rtl")]
    include: Vec<PathBuf>,
    /// A macro for that Verilog, which is 1 unless a value is given; may be repeated
    #[arg(short = 'D', long, value_name = "NAME[=VALUE]", requires = "rtl")]
    define: Vec<String>,
    /// A parameter of its top module: a number, or a string in double quotes; may be repeated
    #[arg(short = 'G', long, value_name = "NAME=VALUE", requires = "rtl", value_parser = parse_parameter)]
    parameter: Vec<(String, String)>,
}

impl EngineArgs {
    fn sources(&self, core: &Core) -> Sources {
        let top = self.top.clone().unwrap_or_else(|| core.kind().module());
        let define = |text: &String| {
            let (name, value) = text.split_once('=').unwrap_or((text, "1"));
            (name.to_owned(), value.to_owned())
        };
        let mut sources = Sources::new(self.rtl.clone(), top);
        sources.include_folders.clone_from(&self.include);
        sources.defines.extend(self.define.iter().map(define));
        sources.parameters.clone_from(&self.parameter);
        sources
    }
}

fn parse_parameter(text: &str) -> Result<(String, String)> {
    match text.split_once('=') {
        Some((name, value)) => Ok((name.to_owned(), value.to_owned())),
        None => bail!("it must be a name and a value, such as DEPTH=16"),
    }
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Start {
    Zero,
    Random,
    Unknown,
}

fn engine_names() -> impl TypedValueParser<Value = EngineKind> {
    PossibleValuesParser::new(EngineKind::ALL.iter().map(|kind| kind.name()))
        .try_map(|name| name.parse::<EngineKind>())
}

enum Subject {
    Core(Box<Netlist>),
    Verilog(Sources),
}

/// Makes engines, one for each job.
pub struct Engines<'a> {
    core: &'a Core,
    kind: EngineKind,
    subject: Subject,
    setup: Setup,
    started: Instant,
    build_time: OnceLock<Duration>,
}

impl<'a> Engines<'a> {
    pub fn new(
        args: &EngineArgs,
        core: &'a Core,
        seed: u64,
        recording: Option<&Recording>,
    ) -> Result<Self> {
        let started = Instant::now();
        let (kind, subject) = if args.rtl.is_empty() {
            (
                args.engine.unwrap_or(EngineKind::Jit),
                Subject::Core(Box::new(core.netlist()?)),
            )
        } else {
            let kind = args.engine.unwrap_or(EngineKind::Verilator);
            if !matches!(kind, EngineKind::Verilator | EngineKind::Icarus) {
                bail!("{kind} cannot run Verilog; with --rtl, the engine is verilator or icarus");
            }
            args.rtl
                .iter()
                .try_for_each(|path| Opened::raw(path).map(drop))?;
            (kind, Subject::Verilog(args.sources(core)))
        };
        let power_up = match args.power_up {
            Start::Zero => PowerUp::Zero,
            Start::Random => PowerUp::Random(seed),
            Start::Unknown => PowerUp::Unknown,
        };
        let watch = match (&subject, recording) {
            (Subject::Core(netlist), Some(recording)) => recording.watch(netlist),
            _ => Vec::new(),
        };
        Ok(Self {
            core,
            kind,
            subject,
            setup: Setup { power_up, watch },
            started,
            build_time: OnceLock::new(),
        })
    }

    pub fn kind(&self) -> EngineKind {
        self.kind
    }

    pub fn build(
        &self,
        simulation: &Simulation,
        frames: &Frames,
    ) -> gatepress_testbenches::Result<Box<dyn Engine>> {
        let (pins, setup) = (self.core.pins(), &self.setup);
        let engine: Box<dyn Engine> = match &self.subject {
            Subject::Core(netlist) if self.kind == EngineKind::Jit => {
                Box::new(simulation.tuned_jit_for(netlist, setup, frames)?)
            }
            Subject::Core(netlist) => self.core.engine(self.kind, netlist, setup)?,
            Subject::Verilog(sources) if self.kind == EngineKind::Icarus => {
                Box::new(Icarus::from_sources(sources, &pins, setup)?)
            }
            Subject::Verilog(sources) => Box::new(Verilator::from_sources(sources, &pins, setup)?),
        };
        self.build_time.get_or_init(|| self.started.elapsed());
        Ok(engine)
    }

    /// The time from the start of elaboration until the first engine was ready.
    pub fn build_time(&self) -> Duration {
        self.build_time.get().copied().unwrap_or_default()
    }
}
