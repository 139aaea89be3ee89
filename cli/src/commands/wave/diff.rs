//! `gatepress wave diff`.

use crate::args::parse_cycles;
use crate::progress::Progress;
use crate::{Status, print};
use anyhow::Result;
use gatepress_wave::{Dump, Patterns, diff};
use std::ops::RangeInclusive;
use std::path::PathBuf;

/// Compare two waveforms by signal name
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gatepress wave diff before.vcd after.vcd --ignore 'debug_*' --from 1.5us
  gatepress wave diff rtl.vcd gates.fst --clock clk --scope-a tb.dut --scope-b TOP.top")]
pub struct Args {
    /// A waveform, as VCD or FST
    a: PathBuf,
    /// The other
    b: PathBuf,
    /// Compare cycle by cycle, at this signal's rising edges [default: at every change]
    #[arg(long, value_name = "NAME")]
    clock: Option<String>,
    /// Take only A's signals in this scope, and name them from there
    #[arg(long, value_name = "NAME")]
    scope_a: Option<String>,
    /// The same for B
    #[arg(long, value_name = "NAME")]
    scope_b: Option<String>,
    /// Compare only the signals that match, such as 'm_axis_*'; may be repeated
    #[arg(long, value_name = "GLOB")]
    signals: Vec<String>,
    /// Leave out the signals that match; may be repeated
    #[arg(long, value_name = "GLOB")]
    ignore: Vec<String>,
    /// Start at this time of A: a count of its ticks, or with a unit as in 1.5us
    #[arg(long, value_name = "TIME")]
    from: Option<String>,
    /// End with this time of A
    #[arg(long, value_name = "TIME")]
    to: Option<String>,
    /// Compare only these cycles, both ends included
    #[arg(long, value_name = "A..B", requires = "clock", value_parser = parse_cycles)]
    cycles: Option<RangeInclusive<u64>>,
    /// Count a signal that only one side has as a difference
    #[arg(long)]
    strict: bool,
    /// Report the first difference of this many signals
    #[arg(long, value_name = "N", default_value_t = diff::Options::default().limit)]
    limit: usize,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<Status> {
    let (a, b) = (Dump::open(&args.a)?, Dump::open(&args.b)?);
    let time = |text: &Option<String>| text.as_ref().map(|text| a.timescale().time(text));
    let mut options = diff::Options::default();
    options.clock = args.clock.clone();
    options.scope_a = args.scope_a.clone();
    options.scope_b = args.scope_b.clone();
    options.signals = Patterns::new(&args.signals)?;
    options.ignore = Patterns::new(&args.ignore)?;
    options.from = time(&args.from).transpose()?;
    options.to = time(&args.to).transpose()?;
    options.cycles = args.cycles.clone();
    options.strict = args.strict;
    options.limit = args.limit;

    let progress = Progress::spinner("comparing");
    let report = diff::compare(a, b, &options)?;
    drop(progress);
    if args.json {
        print::json(&report)?;
    } else {
        print::line(&report)?;
    }
    Ok(super::status(report.matches))
}
