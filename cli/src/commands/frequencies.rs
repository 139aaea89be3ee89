//! `gatepress frequencies`.

use crate::files::{Opened, Output};
use crate::{Status, program};
use anyhow::{Context, Result};
use gatepress_golden::arith::Histogram;
use std::io::{self, Write};
use std::path::PathBuf;

/// Make a fixed model for arith from your files
#[derive(clap::Args)]
#[command(hide = program::codecs().iter().all(|codec| codec.option("frequencies").is_err()))]
#[command(after_help = "Examples:
  gatepress frequencies logs/*.txt -o model.txt
  gatepress frequencies --histogram counts.csv -o model.txt
  gatepress sim arith-enc today.txt --frequencies model.txt")]
pub struct Args {
    /// The files whose bytes to count [default: standard input]
    #[arg(value_name = "IN", default_value = "-", hide_default_value = true)]
    inputs: Vec<PathBuf>,
    /// The files hold counts already: 256 of them, or rows of byte,count
    #[arg(long)]
    histogram: bool,
    /// The file to write [default: standard output]
    #[arg(
        short,
        long,
        value_name = "OUT",
        default_value = "-",
        hide_default_value = true
    )]
    output: PathBuf,
}

pub fn run(args: &Args) -> Result<Status> {
    let mut output = Output::create(&args.output, &args.inputs)?;
    let mut histogram = Histogram::default();
    for path in &args.inputs {
        let Opened {
            name, mut reader, ..
        } = Opened::raw(path)?;
        if args.histogram {
            histogram.add_counts(reader).context(name)?;
        } else {
            io::copy(&mut reader, &mut histogram).context(format!("cannot read {name}"))?;
        }
    }
    let model = histogram
        .model()
        .context("the input has no bytes to make a model of")?;
    write!(output, "{model}").context(format!("cannot write {}", output.name()))?;
    output.commit()?;
    Ok(Status::Success)
}
