//! What a design costs.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::Target;
use super::target::Cost;

/// Area and speed. `docs/synthesis.md` says what each figure counts.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Report {
    pub target: Target,
    /// The device, if the design was routed on one.
    pub part: Option<&'static str>,
    /// The LUT sites spent, those of carry chains and LUT RAM included.
    pub luts: u64,
    pub flip_flops: u64,
    pub block_rams: u64,
    pub multipliers: u64,
    pub fmax_mhz: Option<f64>,
    pub critical_path: Option<CriticalPath>,
    pub memories: Vec<Memory>,
    /// The version of each tool that ran.
    pub tools: BTreeMap<String, String>,
}

/// The slowest path from a register or memory to another.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CriticalPath {
    pub from: String,
    pub to: String,
    pub delay_ns: f64,
    /// The part of the delay that is in wires.
    pub routing_ns: f64,
}

/// Where Yosys put one memory of the source.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Memory {
    /// The instances that lead to it and its name, joined by dots.
    pub name: String,
    pub storage: Storage,
}

/// What holds a memory's words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Storage {
    BlockRam,
    LutRam,
    /// Flip-flops, or for a ROM plain LUTs.
    Logic,
}

impl Report {
    pub(super) fn of_cells<'a>(
        target: Target,
        cells: impl Iterator<Item = &'a str>,
        memories: Vec<Memory>,
    ) -> Self {
        let mut report = Self {
            target,
            memories,
            ..Self::default()
        };
        for cell in cells {
            match Cost::of(cell) {
                Cost::Luts(count) => report.luts += count,
                Cost::FlipFlop => report.flip_flops += 1,
                Cost::BlockRams(count) => report.block_rams += count,
                Cost::Multiplier => report.multipliers += 1,
                Cost::Nothing => {}
            }
        }
        report
    }
}

/// One figure a line.
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut row = |name: &str, value: &dyn fmt::Display| writeln!(f, "  {name:15}{value}");
        row("target", &self.part.unwrap_or(self.target.name()))?;
        row("LUTs", &self.luts)?;
        row("flip-flops", &self.flip_flops)?;
        row("block RAMs", &self.block_rams)?;
        row("multipliers", &self.multipliers)?;
        match (self.fmax_mhz, self.part) {
            (Some(fmax), _) => row("clock rate", &format_args!("{fmax:.2} MHz, routed"))?,
            (None, Some(_)) => row("clock rate", &"none: no path joins two registers")?,
            (None, None) => row("clock rate", &"not routed")?,
        }
        if let Some(path) = &self.critical_path {
            row(
                "critical path",
                &format_args!(
                    "{:.2} ns, of which {:.2} in routing",
                    path.delay_ns, path.routing_ns
                ),
            )?;
            row("  from", &path.from)?;
            row("  to", &path.to)?;
        }
        let tools = self
            .tools
            .iter()
            .map(|(name, version)| format!("{name} {version}"));
        row("tools", &Vec::from_iter(tools).join(", "))
    }
}
