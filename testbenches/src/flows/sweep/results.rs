//! What a sweep found.

use super::grid::Axis;
use crate::synth::{self, Target};
use crate::{Core, CoreKind, Input, Options, Value};
use serde::Serialize;
use std::num::NonZeroU64;

/// It displays as a table, and serialises as `docs/sweep.md` describes.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Results {
    /// The core whose memory, area and speed these are.
    #[serde(serialize_with = "as_name")]
    pub core: CoreKind,
    /// The FPGA, if the cores were synthesized.
    pub target: Option<Target>,
    /// The plain bytes in a frame, if the inputs were cut.
    pub frame_size: Option<NonZeroU64>,
    pub inputs: Vec<File>,
    /// By rising memory, and then by rising bits per byte.
    pub choices: Vec<Choice>,
    /// Every option that was given or swept.
    #[serde(skip)]
    pub(super) axes: Vec<Axis>,
}

fn as_name<S: serde::Serializer>(core: &CoreKind, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(core)
}

/// One plain input.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct File {
    pub name: String,
    pub bytes: u64,
}

/// One combination of options.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Choice {
    pub options: Options,
    pub memory_bits: u64,
    /// For each input, with the header of each of its frames.
    pub compressed_bytes: Vec<u64>,
    /// All the compressed bits over all the plain bytes.
    pub bits_per_byte: f64,
    /// The core's cycles for each plain byte with the frames back to back, if the inputs were cut.
    pub sustained_cycles_per_byte: Option<f64>,
    /// No other choice is as good in both memory and compression. Of several that tie in both, this
    /// is set for the first alone, which has the lowest options.
    pub unbeaten: bool,
    /// `None` unless the core was synthesized and fits.
    pub hardware: Option<Hardware>,
    /// What the part has too little of.
    pub does_not_fit: Option<String>,
}

/// Area and speed, as [`synth::Report`] counts them.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Hardware {
    pub luts: u64,
    pub flip_flops: u64,
    pub block_rams: u64,
    pub multipliers: u64,
    pub fmax_mhz: Option<f64>,
    /// For each plain byte of the inputs: the sustained figure if they were cut.
    pub cycles_per_byte: f64,
    pub megabytes_per_second: Option<f64>,
}

impl Hardware {
    pub(super) fn new(report: &synth::Report, cycles_per_byte: f64) -> Self {
        Self {
            luts: report.luts,
            flip_flops: report.flip_flops,
            block_rams: report.block_rams,
            multipliers: report.multipliers,
            fmax_mhz: report.fmax_mhz,
            cycles_per_byte,
            megabytes_per_second: report.fmax_mhz.map(|mhz| mhz / cycles_per_byte),
        }
    }
}

impl Choice {
    pub(super) fn new(core: &Core, memory_bits: u64, sizes: Vec<u64>, plain_bytes: u64) -> Self {
        Self {
            options: core.options().clone(),
            memory_bits,
            bits_per_byte: 8.0 * sizes.iter().sum::<u64>() as f64 / plain_bytes as f64,
            compressed_bytes: sizes,
            sustained_cycles_per_byte: None,
            unbeaten: false,
            hardware: None,
            does_not_fit: None,
        }
    }

    pub(super) fn value(&self, option: &str) -> &Value {
        self.options.get(option).unwrap_or(&Value::Unset)
    }

    /// Less is better in both.
    fn costs(&self) -> (u64, u64) {
        (self.memory_bits, self.compressed_bytes.iter().sum())
    }
}

impl Results {
    pub(super) fn new(
        core: CoreKind,
        axes: Vec<Axis>,
        inputs: &[Input],
        mut choices: Vec<Choice>,
        target: Option<Target>,
        frame_size: Option<NonZeroU64>,
    ) -> Self {
        choices.sort_by_key(Choice::costs);
        let mut fewest_bytes = u64::MAX;
        for choice in &mut choices {
            let (_, bytes) = choice.costs();
            choice.unbeaten = bytes < fewest_bytes;
            fewest_bytes = fewest_bytes.min(bytes);
        }
        let file = |input: &Input| File {
            name: input.name().to_owned(),
            bytes: input.size(),
        };
        Self {
            core,
            target,
            frame_size,
            inputs: inputs.iter().map(file).collect(),
            choices,
            axes,
        }
    }

    /// The axes that have more than one value.
    pub(super) fn swept(&self) -> impl Iterator<Item = &Axis> {
        self.axes.iter().filter(|axis| axis.values.len() > 1)
    }

    /// `None` for an empty input.
    pub(super) fn bits_per_byte(&self, choice: &Choice, input: usize) -> Option<f64> {
        let plain_bytes = self.inputs[input].bytes;
        (plain_bytes > 0).then(|| 8.0 * choice.compressed_bytes[input] as f64 / plain_bytes as f64)
    }

    /// Such as `srank-enc --order 3 on 2 files, 164,422 bytes`.
    pub(super) fn subject(&self) -> String {
        let mut subject = self.core.to_string();
        for axis in &self.axes {
            match &axis.values[..] {
                [Value::Flag(true)] => subject += &format!(" --{}", axis.name()),
                [only] => subject += &format!(" --{} {only}", axis.name()),
                _ => {}
            }
        }
        let files = self.inputs.len();
        let plural = if files == 1 { "" } else { "s" };
        let bytes = grouped(self.inputs.iter().map(|file| file.bytes).sum());
        let cut = |size: NonZeroU64| format!(" in frames of {}", grouped(size.get()));
        let cut = self.frame_size.map(cut).unwrap_or_default();
        format!("{subject} on {files} file{plural}, {bytes} bytes{cut}")
    }
}

/// A count with its thousands marked.
pub(super) fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
