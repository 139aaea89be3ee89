//! The slowest path between registers, as nextpnr reports it.

use std::fmt::Write;

use serde::Deserialize;

use super::CriticalPath;
use super::cells::{Cells, line_of};

#[derive(Deserialize)]
pub(super) struct TimedPath {
    from: String,
    to: String,
    path: Vec<Step>,
}

#[derive(Deserialize)]
struct Step {
    #[serde(rename = "type")]
    kind: String,
    delay: f64,
    to: Pin,
    net: Option<String>,
    #[serde(default)]
    sources: Vec<String>,
}

#[derive(Deserialize)]
struct Pin {
    cell: String,
    port: String,
}

impl TimedPath {
    /// Paths from or to a pin of the package are no part of a core's clock rate.
    pub(super) fn is_between_registers(&self) -> bool {
        self.from.contains("edge") && self.to.contains("edge")
    }

    pub(super) fn summary(&self, cells: &Cells, verilog: &str) -> Option<CriticalPath> {
        let describe = |step: &Step| cells.describe(&step.to.cell, &step.to.port, verilog);
        let routing = self.path.iter().filter(|step| step.kind == "routing");
        Some(CriticalPath {
            from: describe(self.path.iter().find(|step| step.kind == "clk-to-q")?),
            to: describe(self.path.last()?),
            delay_ns: hundredths(self.path.iter().map(|step| step.delay).sum()),
            routing_ns: hundredths(routing.map(|step| step.delay).sum()),
        })
    }

    /// Every step that takes time, with the lines of the Verilog behind its net.
    pub(super) fn listing(&self, summary: &CriticalPath, verilog: &str) -> String {
        let mut text = format!(
            "from {}\nto   {}\n\n    ns   total\n",
            summary.from, summary.to
        );
        let lines = Vec::from_iter(verilog.lines());
        let (mut total, mut shown) = (0.0, Vec::new());
        for step in self.path.iter().filter(|step| step.delay != 0.0) {
            total += step.delay;
            let name = step.net.as_ref().unwrap_or(&step.to.cell);
            let _ = writeln!(
                text,
                "{:6.2}  {total:6.2}  {:8}  {name}",
                step.delay, step.kind
            );
            for number in step.sources.iter().filter_map(|place| line_of(place)) {
                if let Some(line) = lines
                    .get(number.wrapping_sub(1))
                    .filter(|_| !shown.contains(&number))
                {
                    let _ = writeln!(text, "{:28}line {number}: {}", "", line.trim());
                    shown.push(number);
                }
            }
        }
        text
    }
}

pub(super) fn hundredths(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}
