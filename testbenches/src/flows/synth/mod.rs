//! Area and speed on an FPGA, from Yosys and nextpnr.
//!
//! ```text
//! Verilog --[Yosys]--> netlist.json --[nextpnr]--> nextpnr-report.json
//!             '--> cell counts, memories             '--> cells used, clock rate, critical path
//! ```
//!
//! The tools run inside one folder and see only fixed, relative file names, so no path of the user's
//! becomes script text, and the sandboxed YoWASP builds can reach every file.

mod cells;
mod critical_path;
mod error;
mod nextpnr;
mod report;
mod target;
mod tool;
mod yosys;

use std::fs;
use std::path::Path;

pub use error::Error;
pub use report::{CriticalPath, Memory, Report, Storage};
pub use target::Target;

use crate::{Core, OptionKind};
use cells::Cells;

type Result<T> = std::result::Result<T, Error>;

/// One design on its way to one kind of FPGA.
///
/// Each method leaves its logs and netlists in the folder that it is given, even if it fails.
pub struct Synthesis<'a> {
    /// Unless the Verilog is the user's own.
    core: Option<Core>,
    top: String,
    verilog: String,
    target: Target,
    seed: u32,
    progress: &'a dyn Fn(&str),
}

impl<'a> Synthesis<'a> {
    pub fn new(core: &Core, target: Target) -> crate::Result<Self> {
        Ok(Self {
            core: Some(core.clone()),
            ..Self::of_verilog(&core.module(), &core.verilog()?, target)?
        })
    }

    /// For any self-contained Verilog with one clock, whose top module is `top`.
    pub fn of_verilog(top: &str, verilog: &str, target: Target) -> Result<Self> {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_';
        if top.is_empty() || !top.chars().all(is_plain) {
            return Err(Error::TopName(top.to_owned()));
        }
        Ok(Self {
            core: None,
            top: top.to_owned(),
            verilog: verilog.to_owned(),
            target,
            seed: 1,
            progress: &|_| {},
        })
    }

    /// nextpnr's seed, which is 1 unless set.
    pub fn seed(self, seed: u32) -> Self {
        Self { seed, ..self }
    }

    /// Is told, in a few words, of each stage as it starts.
    pub fn progress(self, progress: &'a dyn Fn(&str)) -> Self {
        Self { progress, ..self }
    }

    /// Runs Yosys and then, where the target has a part, places and routes.
    pub fn run(&self, folder: &Path) -> Result<Report> {
        let Some(part) = self.target.part() else {
            return self.synthesize(folder);
        };
        // Yosys would spend minutes on such tables. The margin is for bits that it finds unused.
        let bits = self.core.as_ref().and_then(ram_bits).unwrap_or(0);
        let least_rams = bits.div_ceil(part.bits_per_block_ram);
        if least_rams > 2 * part.block_rams {
            return Err(self.too_large(
                part,
                format!("about {least_rams} block RAMs"),
                part.block_rams,
            ));
        }
        let router = part.router.find()?;
        let (mut report, cells) = self.map_to_cells(folder)?;
        nextpnr::place_and_route(self, part, &router, &cells, folder, &mut report)?;
        Ok(report)
    }

    /// Runs Yosys alone, so the report has no clock rate and the design need not fit a part.
    pub fn synthesize(&self, folder: &Path) -> Result<Report> {
        Ok(self.map_to_cells(folder)?.0)
    }

    /// Runs Yosys only until it has chosen where each memory goes, which takes a fraction of the time.
    pub fn map_memories(&self, folder: &Path) -> Result<Vec<Memory>> {
        let script = self.target.synth(&self.top) + " -run :map_ffram; memory_map";
        Ok(yosys::run(self, folder, &script)?.memories)
    }

    fn map_to_cells(&self, folder: &Path) -> Result<(Report, Cells)> {
        let mut script = self.target.synth(&self.top);
        if self.target == Target::Ice40 && self.port_bits() > target::HX8K_PINS {
            // This nextpnr gives every port a pin, but a core's ports are wires in a larger design.
            script += &format!("; delete -port {}/w:*_tdata", self.top);
        }
        script += &format!("; write_json {}", cells::FILE);
        let outcome = yosys::run(self, folder, &script)?;
        let cells = Cells::read(folder, &self.top)?;
        let mut report = Report::of_cells(self.target, cells.kinds(), outcome.memories);
        report.tools.insert("yosys".into(), outcome.version);
        Ok((report, cells))
    }

    /// Those of a core, with its clock. Unknown, and so 0, for other Verilog.
    fn port_bits(&self) -> usize {
        let bits = |core: &Core| 1 + core.pins().iter().map(|pin| pin.width).sum::<usize>();
        self.core.as_ref().map_or(0, bits)
    }

    fn source_file(&self) -> String {
        format!("{}.v", self.top)
    }

    fn too_large(&self, part: &target::Part, needs: String, available: u64) -> Error {
        Error::DoesNotFit {
            design: self.core.as_ref().map_or(self.top.clone(), Core::to_string),
            part: part.name,
            needs,
            available,
            advice: self.core.as_ref().map(advice),
        }
    }
}

fn ram_bits(core: &Core) -> Option<u64> {
    let memories = core.netlist().ok()?.memories();
    let rams = memories.iter().filter(|memory| memory.writable);
    Some(rams.map(|ram| ram.width as u64 * ram.words as u64).sum())
}

/// Names the options of `core` whose least value would give it less RAM.
fn advice(core: &Core) -> String {
    let sizes = core.kind().options().filter_map(|spec| {
        let OptionKind::Number { min, .. } = spec.kind else {
            return None;
        };
        let least = core
            .reconfigured(&core.options().clone().with(spec.name, min))
            .ok()?;
        let now = core.options().get(spec.name)?;
        (ram_bits(&least)? < ram_bits(core)?)
            .then(|| format!("--{} (now {now}, at least {min})", spec.name))
    });
    let lanes = core.shape().lanes.filter(|&lanes| lanes > 1);
    let lanes = lanes.map(|lanes| format!("--lanes (now {lanes})"));
    let buffer = core
        .shape()
        .lane_buffer
        .map(|bytes| format!("--lane-buffer (now {bytes})"));
    let sizes = Vec::from_iter(sizes.chain(lanes).chain(buffer)).join(" or ");
    match sizes.is_empty() {
        true => "no option shrinks it further, so choose a larger --target".to_owned(),
        false => format!("lower {sizes}"),
    }
}

fn write(folder: &Path, file: &str, text: &str) -> Result<()> {
    fs::write(folder.join(file), text).map_err(|error| Error::file(file, error))
}

fn read_json<T: serde::de::DeserializeOwned>(folder: &Path, file: &str) -> Result<T> {
    let text = fs::read_to_string(folder.join(file)).map_err(|error| Error::file(file, error))?;
    serde_json::from_str(&text).map_err(|error| Error::file(file, error.into()))
}
