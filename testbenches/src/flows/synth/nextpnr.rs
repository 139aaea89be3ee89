//! Placing and routing.

use std::collections::HashMap;
use std::path::Path;

use serde::Deserialize;

use super::cells::{self, Cells};
use super::critical_path::{TimedPath, hundredths};
use super::target::Part;
use super::tool::Program;
use super::{Report, Result, Synthesis, read_json, write};

const REPORT_FILE: &str = "nextpnr-report.json";

#[derive(Deserialize)]
struct Routed {
    utilization: HashMap<String, Usage>,
    #[serde(default)]
    fmax: HashMap<String, Clock>,
    #[serde(default)]
    critical_paths: Vec<TimedPath>,
}

#[derive(Deserialize)]
struct Usage {
    used: u64,
}

#[derive(Deserialize)]
struct Clock {
    achieved: f64,
}

/// Routes the netlist in `folder`, and adds to `report` what that shows.
pub(super) fn place_and_route(
    job: &Synthesis,
    part: &Part,
    router: &Program,
    cells: &Cells,
    folder: &Path,
    report: &mut Report,
) -> Result<()> {
    // The goal is out of any core's reach, so that the tool never stops trying early.
    let arguments = format!(
        "{} --json {} --freq 200 --timing-allow-fail --seed {} --report {REPORT_FILE}",
        part.arguments,
        cells::FILE,
        job.seed
    );
    let mut shortage = None;
    (job.progress)("placing");
    let outcome = router.run(
        folder,
        &Vec::from_iter(arguments.split(' ')),
        "nextpnr.log",
        &mut |line| {
            if line == "Info: Routing.." {
                (job.progress)("routing");
            }
            shortage = shortage.take().or_else(|| shortage_in(line));
        },
    );
    if let (Err(_), Some((needs, available))) = (&outcome, shortage) {
        return Err(job.too_large(part, needs, available));
    }
    outcome?;

    let routed: Routed = read_json(folder, REPORT_FILE)?;
    report.part = Some(part.name);
    report.luts = routed
        .utilization
        .get(part.lut_site)
        .map_or(report.luts, |sites| sites.used);
    report.fmax_mhz = routed
        .fmax
        .values()
        .map(|clock| hundredths(clock.achieved))
        .reduce(f64::min);
    if let Some(path) = routed
        .critical_paths
        .iter()
        .find(|path| path.is_between_registers())
        && let Some(summary) = path.summary(cells, &job.verilog)
    {
        write(
            folder,
            "critical-path.txt",
            &path.listing(&summary, &job.verilog),
        )?;
        report.critical_path = Some(summary);
    }
    let version = router
        .version_line(folder)
        .and_then(|line| version_in(&line));
    report.tools.insert(
        router.tool.name.into(),
        version.unwrap_or_else(|| "unknown".into()),
    );
    Ok(())
}

/// What is needed and what there is, if a line such as `Info: DP16KD: 300/ 208 144%` shows too few.
fn shortage_in(line: &str) -> Option<(String, u64)> {
    let (site, counts) = line.strip_prefix("Info: \t")?.split_once(':')?;
    let (used, rest) = counts.split_once('/')?;
    let used: u64 = used.trim().parse().ok()?;
    let available: u64 = rest.split_whitespace().next()?.parse().ok()?;
    let resource = match site.trim() {
        "DP16KD" | "ICESTORM_RAM" => "block RAMs",
        "TRELLIS_COMB" | "ICESTORM_LC" => "LUTs",
        "TRELLIS_FF" => "flip-flops",
        "TRELLIS_RAMW" => "LUT RAMs",
        "MULT18X18D" => "multipliers",
        "SB_IO" => "pins",
        other => other,
    };
    (used > available).then(|| (format!("{used} {resource}"), available))
}

fn version_in(line: &str) -> Option<String> {
    let version = line.split_once("(Version ")?.1.strip_suffix(')')?;
    Some(version.trim_start_matches("nextpnr-").to_owned())
}
