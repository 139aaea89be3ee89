//! `gatepress wave diff`.

use crate::args::parse_cycles;
use crate::progress::Progress;
use crate::{Status, print};
use anyhow::{Result, ensure};
use gatepress_wave::{Dump, Patterns, diff};
use std::ops::RangeInclusive;
use std::path::PathBuf;

/// Compare two waveforms by signal name
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gatepress wave diff before.vcd after.vcd --ignore 'debug_*' --from 1.5us
  gatepress wave diff rtl.vcd gates.fst --clock clk --scope-a tb.dut --scope-b TOP.top
  gatepress wave diff icarus.vcd.gz verilator.fst --clock clk --align-reset rst --ignore-x")]
pub struct Args {
    /// A waveform: VCD, FST, GHW or the CSV of Vivado's ILA, gzipped or not; - is standard input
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
    #[arg(long, value_name = "A..B", value_parser = parse_cycles)]
    cycles: Option<RangeInclusive<u64>>,
    /// Start each dump at the first cycle after this reset is released; !NAME is active low
    #[arg(long, value_name = "NAME")]
    align_reset: Option<String>,
    /// Compare each cycle of A with the one this many later in B; may be negative
    #[arg(
        long,
        value_name = "N",
        default_value_t = 0,
        allow_negative_numbers = true
    )]
    offset: i64,
    /// Let a bit that is X or Z on one side equal anything
    #[arg(long)]
    ignore_x: bool,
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
    ensure!(
        args.a != args.b || args.a.as_os_str() != "-",
        "only one of the two waveforms can come on standard input"
    );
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
    options.align_reset = args.align_reset.clone();
    options.offset = args.offset;
    options.ignore_x = args.ignore_x;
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
