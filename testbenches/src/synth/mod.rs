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
use std::path::{Path, PathBuf};

pub use error::Error;
pub use report::{CriticalPath, Memory, Report, Storage};
pub use target::Target;

use crate::{Core, OptionKind, Value};
use cells::Cells;

type Result<T> = std::result::Result<T, Error>;

/// One design on its way to one kind of FPGA.
///
/// Each method leaves its logs and netlists in the folder that it is given, even if it fails.
pub struct Synthesis<'a> {
    /// How messages name the design.
    name: String,
    top: String,
    verilog: String,
    /// The bits of its RAMs, where known before Yosys has run.
    ram_bits: u64,
    /// What would make it smaller.
    advice: Option<String>,
    target: Target,
    seed: u32,
    progress: &'a dyn Fn(&str),
}

impl<'a> Synthesis<'a> {
    pub fn new(core: &Core, target: Target) -> crate::Result<Self> {
        let rams = core
            .netlist()?
            .memories()
            .into_iter()
            .filter(|memory| memory.writable);
        Ok(Self {
            name: core.to_string(),
            ram_bits: rams.map(|ram| ram.width as u64 * ram.words as u64).sum(),
            advice: Some(advice(core)),
            ..Self::of_verilog(&core.kind().module(), &core.verilog()?, target)?
        })
    }

    /// For any self-contained Verilog with one clock, whose top module is `top`.
    pub fn of_verilog(top: &str, verilog: &str, target: Target) -> Result<Self> {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_';
        if top.is_empty() || !top.chars().all(is_plain) {
            return Err(Error::TopName(top.to_owned()));
        }
        Ok(Self {
            name: top.to_owned(),
            top: top.to_owned(),
            verilog: verilog.to_owned(),
            ram_bits: 0,
            advice: None,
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
        let least_rams = self.ram_bits.div_ceil(part.bits_per_block_ram);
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
        let script = self.target.synth_until(&self.top, "map_ffram") + "; memory_map";
        Ok(yosys::run(self, folder, &script)?.memories)
    }

    /// Writes the synthesized netlist as Verilog, with Yosys's models of its cells, and returns the
    /// file. Only [`Target::Ice40`] has a model of its block RAM.
    pub fn gate_level(&self, folder: &Path) -> Result<PathBuf> {
        yosys::write_gate_level(self, folder)
    }

    fn map_to_cells(&self, folder: &Path) -> Result<(Report, Cells)> {
        let script = format!(
            "{}; write_json {}",
            self.target.synth(&self.top),
            cells::FILE
        );
        let outcome = yosys::run(self, folder, &script)?;
        let cells = Cells::read(folder, &self.top)?;
        let mut report = Report::of_cells(self.target, cells.kinds(), outcome.memories);
        report.tools.insert("yosys".into(), outcome.version);
        Ok((report, cells))
    }

    fn source_file(&self) -> String {
        format!("{}.v", self.top)
    }

    fn too_large(&self, part: &target::Part, needs: String, available: u64) -> Error {
        Error::DoesNotFit {
            design: self.name.clone(),
            part: part.name,
            needs,
            available,
            advice: self.advice.clone(),
        }
    }
}

/// Names the size options of `core` that can still be lowered.
fn advice(core: &Core) -> String {
    let sizes = core.kind().options().filter_map(|spec| {
        match (&spec.kind, core.options().get(spec.name)?) {
            (OptionKind::Number { min, .. }, Value::Number(size)) if size > min => {
                Some(format!("--{} (now {size}, at least {min})", spec.name))
            }
            _ => None,
        }
    });
    let sizes = Vec::from_iter(sizes).join(" or ");
    match sizes.is_empty() {
        true => "no option shrinks it further, so choose a larger --target".to_owned(),
        false => format!("lower {sizes}"),
    }
}

fn write(folder: &Path, file: &str, text: &str) -> Result<()> {
    fs::write(folder.join(file), text).map_err(|error| Error::file(file, error))
}

fn read(folder: &Path, file: &str) -> Result<String> {
    fs::read_to_string(folder.join(file)).map_err(|error| Error::file(file, error))
}

fn read_json<T: serde::de::DeserializeOwned>(folder: &Path, file: &str) -> Result<T> {
    serde_json::from_str(&read(folder, file)?).map_err(|error| Error::file(file, error.into()))
}
