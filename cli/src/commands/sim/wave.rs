//! `sim --wave`.

use crate::args::parse_cycles;
use anyhow::Result;
use gatepress_testbenches::Recording;
use gatepress_wave::{Format, Patterns};
use std::ops::RangeInclusive;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct WaveArgs {
    /// Record the run as a waveform, in the format of the extension: .vcd or .fst
    #[arg(long, value_name = "FILE", conflicts_with = "jobs")]
    pub wave: Option<PathBuf>,
    /// Record only the clock and the signals that match, such as 'm_axis_*'; may be repeated
    #[arg(long, value_name = "GLOB", requires = "wave")]
    signals: Vec<String>,
    /// Record only these cycles, both ends included
    #[arg(long, value_name = "A..B", requires = "wave", value_parser = parse_cycles)]
    pub cycles: Option<RangeInclusive<u64>>,
}

impl WaveArgs {
    pub fn recording(&self, module: &str) -> Result<Option<Recording>> {
        let Some(path) = &self.wave else {
            return Ok(None);
        };
        let recording = Recording::new(Format::of(path)?, module)
            .signals(Patterns::new(&self.signals)?)
            .cycles(self.cycles.clone().unwrap_or(0..=u64::MAX));
        Ok(Some(recording))
    }
}
