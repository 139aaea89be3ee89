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
    pub fn sources(&self, core: &Core) -> Sources {
        let top = self.top.clone().unwrap_or_else(|| core.module());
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

    pub fn kind(&self) -> EngineKind {
        self.engine.unwrap_or(match self.rtl.is_empty() {
            true => EngineKind::Jit,
            false => EngineKind::Verilator,
        })
    }

    /// The same flags, for another command line.
    pub fn words(&self) -> Vec<String> {
        let path = |path: &PathBuf| path.to_string_lossy().into_owned();
        let setting = |(name, value): &(String, String)| format!("{name}={value}");
        let flags = [
            (
                "--engine",
                Vec::from_iter(self.engine.map(|kind| kind.to_string())),
            ),
            ("--rtl", self.rtl.iter().map(path).collect()),
            ("--top", Vec::from_iter(self.top.clone())),
            ("--include", self.include.iter().map(path).collect()),
            ("--define", self.define.clone()),
            ("--parameter", self.parameter.iter().map(setting).collect()),
        ];
        let words = |(flag, values): (_, Vec<_>)| {
            values
                .into_iter()
                .map(move |value| format!("{flag}={value}"))
        };
        flags.into_iter().flat_map(words).collect()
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

impl Start {
    pub fn with_seed(self, seed: u64) -> PowerUp {
        match self {
            Self::Zero => PowerUp::Zero,
            Self::Random => PowerUp::Random(seed),
            Self::Unknown => PowerUp::Unknown,
        }
    }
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
        power_up: PowerUp,
        recording: Option<&Recording>,
    ) -> Result<Self> {
        let started = Instant::now();
        let kind = args.kind();
        let subject = if args.rtl.is_empty() {
            Subject::Core(Box::new(core.netlist()?))
        } else {
            if !matches!(kind, EngineKind::Verilator | EngineKind::Icarus) {
                bail!("{kind} cannot run Verilog; with --rtl, the engine is verilator or icarus");
            }
            args.rtl
                .iter()
                .try_for_each(|path| Opened::raw(path).map(drop))?;
            Subject::Verilog(args.sources(core))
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

    /// The core's netlist, if that is what is simulated and no other engine was asked for.
    pub fn jit_netlist(&self) -> Option<&Netlist> {
        match &self.subject {
            Subject::Core(netlist) if self.kind == EngineKind::Jit => Some(netlist),
            _ => None,
        }
    }

    pub fn build(
        &self,
        simulation: &Simulation,
        frames: &Frames,
    ) -> gatepress_testbenches::Result<Box<dyn Engine>> {
        let engine = match self.jit_netlist() {
            Some(netlist) => Box::new(simulation.tuned_jit_for(netlist, &self.setup, frames)?),
            None => self.build_with(&self.setup)?,
        };
        self.build_time.get_or_init(|| self.started.elapsed());
        Ok(engine)
    }

    pub fn build_with(&self, setup: &Setup) -> gatepress_testbenches::Result<Box<dyn Engine>> {
        let pins = self.core.pins();
        Ok(match &self.subject {
            Subject::Core(netlist) => self.core.engine(self.kind, netlist, setup)?,
            Subject::Verilog(sources) if self.kind == EngineKind::Icarus => {
                Box::new(Icarus::from_sources(sources, &pins, setup)?)
            }
            Subject::Verilog(sources) => Box::new(Verilator::from_sources(sources, &pins, setup)?),
        })
    }

    /// The time from the start of elaboration until the first engine was ready.
    pub fn build_time(&self) -> Duration {
        self.build_time.get().copied().unwrap_or_default()
    }
}
