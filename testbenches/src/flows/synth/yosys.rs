//! Running Yosys, and reading its log.

use std::path::Path;

use super::tool::YOSYS;
use super::{Memory, Result, Storage, Synthesis, write};

pub(super) struct Outcome {
    pub version: String,
    pub memories: Vec<Memory>,
}

/// Writes the design's Verilog into `folder`, has Yosys read it, and runs `script`.
pub(super) fn run(job: &Synthesis, folder: &Path, script: &str) -> Result<Outcome> {
    let yosys = YOSYS.find()?;
    write(folder, &job.source_file(), &job.verilog)?;
    let script = format!("read_verilog {}; {script}", job.source_file());
    let (mut version, mut memories) = (None, Vec::new());
    (job.progress)("synthesizing");
    yosys.run(folder, &["-p", &script], "yosys.log", &mut |line| {
        if version.is_none() {
            version = line.strip_prefix(" Yosys ").map(str::to_owned);
        }
        memories.extend(memory_in(line, &job.top));
    })?;
    memories.sort_by(|a, b| a.name.cmp(&b.name));
    memories.dedup();
    let version = version.unwrap_or_else(|| "unknown".into());
    Ok(Outcome { version, memories })
}

/// The decision that a line of the log records, if any.
fn memory_in(line: &str, top: &str) -> Option<Memory> {
    let (name, storage) = if let Some(rest) = line.strip_prefix("mapping memory ") {
        let (name, cell) = rest.split_once(" via ")?;
        let in_luts = cell.contains("DPR16X4") || cell.contains("LUTRAM");
        let name = name.strip_prefix(top)?.strip_prefix('.')?;
        (
            name,
            if in_luts {
                Storage::LutRam
            } else {
                Storage::BlockRam
            },
        )
    } else {
        let (name, _) = line.strip_prefix("Mapping memory \\")?.split_once(' ')?;
        (name, Storage::Logic)
    };
    // Yosys turns some case statements into ROMs, whose names it makes up.
    let name = Some(name).filter(|name| !name.contains('$'))?.to_owned();
    Some(Memory { name, storage })
}
