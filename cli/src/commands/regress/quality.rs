//! What `--coverage` and `--mutants` add to the report and to the folder.

use super::args::Args;
use crate::files::{Folder, show};
use anyhow::{Context, Result};
use gatepress_netlist::Netlist;
use gatepress_testbenches::{Coverage, Findings, Mutants};
use serde_json::{Value, json};
use std::fmt::Display;

const PAGE: &str = "coverage.html";
const TRACEFILE: &str = "lcov.info";
const SOURCE_COPIES: &str = "source";
/// The page and the JSON have all.
const MOST_MISSES_SHOWN: usize = 10;

/// Neither is measured if a trial fails.
pub struct Quality<'a> {
    args: &'a Args,
    coverage: Option<Coverage>,
    mutants: Option<Mutants>,
}

impl<'a> Quality<'a> {
    pub fn new(args: &'a Args, findings: &Findings, netlist: Option<&Netlist>) -> Result<Self> {
        let coverage = netlist.map(|netlist| findings.coverage(netlist));
        Ok(Self {
            args,
            coverage: coverage.transpose()?.flatten(),
            mutants: netlist.and_then(|netlist| findings.mutants(netlist)),
        })
    }

    pub fn write(&self, folder: &mut Folder) -> Result<()> {
        let Some(coverage) = &self.coverage else {
            return Ok(());
        };
        let copies = self.args.folder().join(SOURCE_COPIES);
        let lcov = coverage.lcov(&copies);
        let lcov = lcov.with_context(|| format!("cannot copy the source to {}", show(&copies)))?;
        folder.write(TRACEFILE, lcov)?;
        folder.write(PAGE, coverage.html())
    }

    pub fn rows(&self) -> Vec<(&'static str, String)> {
        let (mut rows, unmeasured) = (Vec::new(), || "not measured".to_owned());
        if let Some(coverage) = &self.coverage {
            let (waived, tied_off) = (coverage.waived(), coverage.tied_off());
            let [page, tracefile] =
                [PAGE, TRACEFILE].map(|name| show(&self.args.folder().join(name)));
            rows.extend([
                ("branches", coverage.branches().to_string()),
                ("toggles", coverage.toggles().to_string()),
                ("states", coverage.states().to_string()),
                (
                    "left out",
                    format!("{waived} waived, {tied_off} tied off by constants"),
                ),
                ("by line", format!("{page}, {tracefile}")),
            ]);
        } else if self.args.coverage {
            rows.push(("coverage", unmeasured()));
        }
        if self.args.mutants.is_some() {
            let caught = |found: &Mutants| format!("{} of {} caught", found.caught, found.total);
            rows.push((
                "mutants",
                self.mutants.as_ref().map_or_else(unmeasured, caught),
            ));
        }
        rows
    }

    pub fn lists(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if let Some(coverage) = &self.coverage {
            let stock = "Branches not measured, in blocks on rust-hdl's own hdl_gen";
            lines.extend(list(stock, coverage.stock_blocks(), usize::MAX));
            lines.extend(list(
                "Waived, but hit",
                &coverage.waived_but_hit(),
                usize::MAX,
            ));
            lines.extend(list("Missed", &coverage.missed(), MOST_MISSES_SHOWN));
        }
        if let Some(mutants) = &self.mutants {
            lines.extend(list("Surviving mutants", &mutants.survivors, usize::MAX));
        }
        lines
    }

    pub fn add_keys(&self, object: &mut Value) {
        if self.args.coverage {
            object["coverage"] = json!(self.coverage);
        }
        if self.args.mutants.is_some() {
            object["mutants"] = json!(self.mutants);
        }
    }
}

/// Nothing, if there are no items.
fn list(title: &str, items: &[impl Display], most: usize) -> Vec<String> {
    let title = (!items.is_empty()).then(|| format!("{title}:"));
    let shown = items.iter().take(most).map(|item| format!("  {item}"));
    let rest = (items.len() > most).then(|| format!("  and {} more", items.len() - most));
    title.into_iter().chain(shown).chain(rest).collect()
}
