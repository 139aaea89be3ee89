//! The synthesized netlist: its cells, and the source's names for them.

use std::collections::{BTreeMap, HashMap};
use std::io;
use std::path::Path;

use serde::Deserialize;

use super::target::Cost;
use super::{Error, Result, read_json};

pub(super) const FILE: &str = "netlist.json";

#[derive(Deserialize)]
struct Design {
    modules: HashMap<String, Cells>,
}

/// One module of Yosys's JSON netlist.
#[derive(Deserialize)]
pub(super) struct Cells {
    cells: HashMap<String, Cell>,
    netnames: BTreeMap<String, Net>,
}

/// A net's number, or a constant.
type Bit = serde_json::Value;

#[derive(Deserialize)]
struct Cell {
    #[serde(rename = "type")]
    kind: String,
    connections: HashMap<String, Vec<Bit>>,
}

#[derive(Deserialize)]
struct Net {
    bits: Vec<Bit>,
    attributes: Attributes,
}

#[derive(Deserialize)]
struct Attributes {
    /// The places of the declaration and of the instances around it: `core.v:6.5-6.20|core.v:2.5-2.9`.
    #[serde(default)]
    src: String,
}

impl Cells {
    pub(super) fn read(folder: &Path, top: &str) -> Result<Self> {
        let missing = || Error::file(FILE, io::Error::other(format!("it has no module {top}")));
        read_json::<Design>(folder, FILE)?
            .modules
            .remove(top)
            .ok_or_else(missing)
    }

    pub(super) fn kinds(&self) -> impl Iterator<Item = &str> {
        self.cells.values().map(|cell| cell.kind.as_str())
    }

    /// The register bit or memory port, in the words of `verilog`, at a pin of one of nextpnr's cells.
    ///
    /// The cell's own name will not do: Yosys makes it up from whichever net is nearest.
    pub(super) fn describe(&self, placed: &str, pin: &str, verilog: &str) -> String {
        // nextpnr adds a suffix to what it packs into an iCE40 site.
        let mut names = ["", "_LC", "_DFFLC", "_RAM"]
            .iter()
            .filter_map(|suffix| placed.strip_suffix(suffix));
        let Some((name, cell)) = names.find_map(|name| self.cells.get_key_value(name)) else {
            return format!("{placed}, pin {pin}");
        };
        if matches!(Cost::of(&cell.kind), Cost::BlockRams(_)) {
            let memory = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
            let parts = name.split('.').take(memory.split('.').count());
            return format!("{} (block RAM, pin {pin})", Vec::from_iter(parts).join("."));
        }
        let register = self
            .flip_flop_in(cell)
            .and_then(|cell| self.register_name(cell.pin("Q")?, verilog));
        register.unwrap_or_else(|| format!("{name}, pin {pin}"))
    }

    /// The cell itself, or the flip-flop that shares an iCE40 site with it.
    fn flip_flop_in<'a>(&'a self, cell: &'a Cell) -> Option<&'a Cell> {
        if cell.is_flip_flop() {
            return Some(cell);
        }
        let output = Some(cell.pin("O")?);
        self.cells
            .values()
            .find(|other| other.is_flip_flop() && other.pin("D") == output)
    }

    /// A net has a name in each module that it passes through. The one declared `reg` is its own.
    fn register_name(&self, bit: &Bit, verilog: &str) -> Option<String> {
        let declares_reg = |line: usize| {
            let text = verilog
                .lines()
                .nth(line.wrapping_sub(1))
                .unwrap_or_default();
            text.split_whitespace().any(|word| word == "reg")
        };
        let names = self.netnames.iter().filter_map(|(name, net)| {
            let index = net.bits.iter().position(|other| other == bit)?;
            let is_reg = net
                .attributes
                .src
                .split('|')
                .filter_map(line_of)
                .any(declares_reg);
            let suffix = if net.bits.len() > 1 {
                format!("[{index}]")
            } else {
                String::new()
            };
            Some((!is_reg, name.len(), format!("{name}{suffix}")))
        });
        names.min().map(|(.., name)| name)
    }
}

impl Cell {
    fn pin(&self, name: &str) -> Option<&Bit> {
        self.connections.get(name)?.first()
    }

    fn is_flip_flop(&self) -> bool {
        matches!(Cost::of(&self.kind), Cost::FlipFlop)
    }
}

/// The first line of a place such as `core.v:6.5-6.20`, unless it is in one of Yosys's own files.
pub(super) fn line_of(place: &str) -> Option<usize> {
    let (_, span) = place
        .split_once(':')
        .filter(|(file, _)| !file.contains('/'))?;
    span.split('.').next()?.parse().ok()
}
