//! The `verilator` engine: the Verilog is compiled to a shared library and called in this process.

use super::harness::{FoundPort, HARNESS_FILE, Subject};
use super::sources::Sources;
use super::workshop::{Tool, Workshop};
use crate::native::VerilatedModel;
use crate::{Engine, EngineKind, Error, Pins, PowerUp, Role, Setup};
use gatepress_netlist::Netlist;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::{env, fs};

const VERILATOR: Tool = Tool {
    program: "verilator",
    package: "verilator",
};
const COMPILER: Tool = Tool {
    program: "g++",
    package: "g++",
};
const VERILATE: [&str; 7] = [
    "--cc",
    "--assert",
    "-O3",
    "--no-timing",
    "-Wno-fatal",
    "-Wno-lint",
    "-Wno-style",
];
const COMPILE: [&str; 5] = [
    "-std=gnu++17",
    "-fPIC",
    "-fvisibility=hidden",
    "-pthread",
    "-w",
];
/// macOS refuses an undefined weak symbol unless it is named, as Verilator's own makefile does.
const WEAK_SYMBOLS: &[&str] = match cfg!(target_os = "macos") {
    true => &["-Wl,-U,__Z15vl_time_stamp64v,-U,__Z13sc_time_stampv,-U,_vlog_startup_routines"],
    false => &[],
};
const RUNTIME: &str = include_str!("verilator_runtime.cpp");

/// Simulates Verilog under Verilator.
pub struct Verilator {
    pins: Pins,
    model: VerilatedModel,
    workshop: Workshop,
    starts_random: bool,
}

impl Verilator {
    /// Simulates the Verilog that `netlist` emits.
    pub fn new(netlist: &Netlist, setup: &Setup) -> Result<Self, Error> {
        let subject = Subject::of_netlist(netlist, Pins::of(netlist, setup)?);
        Self::build(
            Workshop::with_netlist(netlist, setup.power_up)?,
            subject,
            setup,
        )
    }

    /// Simulates other Verilog that has the ports of `pins`.
    pub fn from_sources(sources: &Sources, pins: &Pins, setup: &Setup) -> Result<Self, Error> {
        let (subject, workshop) = (
            Subject::of_sources(sources, pins)?,
            Workshop::with_sources(sources)?,
        );
        let alone = [
            "--top-module",
            &subject.module,
            "--prefix",
            "Vports",
            "--Mdir",
            "ports",
        ];
        workshop.run(
            VERILATOR,
            &[&VERILATE[..], &alone].concat(),
            &[subject.parameter_options("-G"), workshop.design.clone()].concat(),
        )?;
        subject.check_ports(&header_ports(&fs::read_to_string(
            workshop.path("ports/Vports.h"),
        )?))?;
        Self::build(workshop, subject, setup)
    }

    fn build(workshop: Workshop, subject: Subject, setup: &Setup) -> Result<Self, Error> {
        let (seed, unknowns) = match setup.power_up {
            PowerUp::Zero => (0, "0"),
            PowerUp::Random(seed) => (model_seed(seed), "unique"),
            PowerUp::Unknown => return Err(setup.power_up.refusal(EngineKind::Verilator)),
        };
        workshop.write(HARNESS_FILE, &subject.harness()?)?;
        let harness = [
            "--top-module",
            "gatepress_harness",
            "--prefix",
            "Vharness",
            "--Mdir",
            "model",
            "--x-initial",
            unknowns,
            "--x-assign",
            unknowns,
            HARNESS_FILE,
        ];
        workshop.run(
            VERILATOR,
            &[&VERILATE[..], &harness].concat(),
            &workshop.design,
        )?;

        // One unit, so that Verilator's large headers are parsed once and no `make` is needed.
        let mut unit = include_str!("harness.cpp").to_owned();
        for entry in fs::read_dir(workshop.path("model"))? {
            let name = entry?.file_name().to_string_lossy().into_owned();
            if name.ends_with(".cpp") {
                unit += &format!("#include \"{name}\"\n");
            }
        }
        workshop.write("model.cpp", &unit)?;
        let root = workshop.run(VERILATOR, &["--getenv", "VERILATOR_ROOT"], &[])?;
        let includes =
            ["include", "include/vltstd"].map(|folder| format!("-I{}/{folder}", root.trim()));
        provide_runtime(&workshop, &includes)?;
        let link = [
            "-O3",
            "-shared",
            "-Imodel",
            "model.cpp",
            "runtime.o",
            "-o",
            "model.so",
        ];
        workshop.run(
            COMPILER,
            &[&COMPILE[..], &link, WEAK_SYMBOLS].concat(),
            &includes,
        )?;

        let model = VerilatedModel::open(&workshop.path("model.so"), subject.pins.words(), seed)?;
        Ok(Self {
            pins: subject.pins,
            model,
            workshop,
            starts_random: seed != 0,
        })
    }
}

impl Engine for Verilator {
    fn pins(&self) -> &Pins {
        &self.pins
    }

    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        self.model
            .run(values, true)
            .map_err(|reason| self.workshop.complaint(VERILATOR, &reason))
    }

    fn power_up(&mut self, seed: u64) -> bool {
        if self.starts_random {
            self.model.reopen(model_seed(seed));
        }
        self.starts_random
    }

    fn settle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        self.model
            .run(values, false)
            .map_err(|reason| self.workshop.complaint(VERILATOR, &reason))
    }
}

/// Verilator's seeds are positive 32-bit numbers.
fn model_seed(seed: u64) -> i32 {
    (seed % i32::MAX as u64) as i32 + 1
}

/// Puts `runtime.o` in the workshop. It takes longer to compile than most designs, so it is kept in
/// the user's cache folder where that can be written.
fn provide_runtime(workshop: &Workshop, includes: &[String]) -> Result<(), Error> {
    let mut hasher = DefaultHasher::new();
    let versions = [
        workshop.run(VERILATOR, &["--version"], &[])?,
        workshop.run(COMPILER, &["--version"], &[])?,
    ];
    (versions, includes, RUNTIME, COMPILE, env::consts::ARCH).hash(&mut hasher);
    let name = format!("verilator-runtime-{:016x}.o", hasher.finish());
    let (cache, object) = (cache_folder(), workshop.path("runtime.o"));
    if cache
        .as_ref()
        .is_some_and(|cache| fs::copy(cache.join(&name), &object).is_ok())
    {
        return Ok(());
    }

    workshop.write("runtime.cpp", RUNTIME)?;
    workshop.run(
        COMPILER,
        &[&COMPILE[..], &["-O2", "-c", "runtime.cpp"]].concat(),
        includes,
    )?;
    let keep = |cache: PathBuf| -> std::io::Result<()> {
        fs::create_dir_all(&cache)?;
        let whole = tempfile::NamedTempFile::new_in(&cache)?;
        fs::copy(&object, whole.path())?;
        Ok(whole.persist(cache.join(&name)).map(drop)?)
    };
    // Without a cache the next build is slower, and no worse.
    let _ = cache.map(keep);
    Ok(())
}

fn cache_folder() -> Option<PathBuf> {
    let chosen = env::var_os("XDG_CACHE_HOME")
        .map(PathBuf::from)
        .filter(|folder| folder.is_absolute());
    Some(
        chosen
            .or_else(|| Some(env::home_dir()?.join(".cache")))?
            .join("gatepress"),
    )
}

/// Reads lines like `VL_IN8(&clk,0,0);` in the header of a Verilated model.
fn header_ports(header: &str) -> Vec<FoundPort> {
    let port = |line: &str| {
        let (kind, fields) = line.trim().strip_prefix("VL_")?.split_once('(')?;
        let role = match kind.trim_end_matches(|c: char| c.is_ascii_digit() || c == 'W') {
            "IN" => Some(Role::Input),
            "OUT" => Some(Role::Output),
            "INOUT" => None,
            _ => return None,
        };
        let mut fields = fields
            .split(',')
            .map(|field| field.trim_matches(['(', ')', '&', ';']));
        let name = fields.next()?.to_owned();
        let [high, low] = [
            fields.next()?.parse::<i64>().ok()?,
            fields.next()?.parse().ok()?,
        ];
        Some(FoundPort {
            name,
            width: high.abs_diff(low) as usize + 1,
            role,
        })
    };
    header.lines().filter_map(port).collect()
}
