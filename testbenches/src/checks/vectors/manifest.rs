//! `manifest.json`. Later releases must go on reading every version that was ever written.

use super::{Vector, Vectors, sha256};
use crate::{Input, Options, Result, Shape};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::io::Read;

const FORMAT: &str = "gatepress-vectors";
const FORMAT_VERSION: u64 = 1;
const LONGEST: u64 = 64 << 20;

/// What every version has, and is read first.
#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct Label {
    format: String,
    format_version: u64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Manifest {
    format: String,
    format_version: u64,
    generator: String,
    pub core: String,
    module: String,
    pub options: Options,
    #[serde(default, skip_serializing_if = "Shape::is_plain")]
    pub shape: Shape,
    pub input_beat_bytes: usize,
    pub output_beat_bytes: usize,
    pub seed: u32,
    pub stall_percent: u32,
    pub patience_cycles: u64,
    pub bad_frame_bytes: u64,
    pub frames: Vec<FrameRecord>,
    /// The SHA-256 of each other file.
    files: BTreeMap<String, String>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct FrameRecord {
    pub name: String,
    input_bytes: u64,
    input_sha256: String,
    output_bytes: u64,
    output_sha256: String,
    pub bad: Option<String>,
}

impl FrameRecord {
    pub fn of(vector: &Vector) -> Result<Self> {
        Ok(Self {
            name: vector.input.name().to_owned(),
            input_bytes: vector.input.size(),
            input_sha256: sha256(&vector.input)?,
            output_bytes: vector.output.size(),
            output_sha256: sha256(&vector.output)?,
            bad: vector.bad.clone(),
        })
    }

    pub fn has_same_content(&self, other: &Self) -> bool {
        self.input_sha256.eq_ignore_ascii_case(&other.input_sha256)
            && self
                .output_sha256
                .eq_ignore_ascii_case(&other.output_sha256)
            && self.bad == other.bad
    }
}

impl Manifest {
    pub fn of(vectors: &Vectors, files: &[Input]) -> Result<Self> {
        let core = &vectors.core;
        let hashed = |file: &Input| Ok((file.name().to_owned(), sha256(file)?));
        Ok(Self {
            format: FORMAT.to_owned(),
            format_version: FORMAT_VERSION,
            generator: concat!("gatepress ", env!("CARGO_PKG_VERSION")).to_owned(),
            core: core.kind().to_string(),
            module: core.module(),
            options: core.options().clone(),
            shape: core.shape().clone(),
            input_beat_bytes: core.beat_bytes().0,
            output_beat_bytes: core.beat_bytes().1,
            seed: vectors.seed,
            stall_percent: vectors.stall_percent,
            patience_cycles: vectors.patience,
            bad_frame_bytes: vectors.bad_frame_bytes,
            frames: vectors
                .frames
                .iter()
                .map(FrameRecord::of)
                .collect::<Result<_>>()?,
            files: files.iter().map(hashed).collect::<Result<_>>()?,
        })
    }

    pub fn text(&self) -> String {
        format!("{:#}\n", serde_json::json!(self))
    }

    pub fn read(file: impl Read) -> std::result::Result<Self, String> {
        let mut text = Vec::new();
        let length = file.take(LONGEST).read_to_end(&mut text);
        if length.map_err(|error| error.to_string())? as u64 == LONGEST {
            return Err("it is 64 MiB or more, too large for a manifest".to_owned());
        }
        let label: Label = serde_json::from_slice(&text).map_err(|error| error.to_string())?;
        if label.format != FORMAT {
            return Err(format!("its format is {:?}, not {FORMAT:?}", label.format));
        }
        if label.format_version != FORMAT_VERSION {
            return Err(format!(
                "it has format version {}, and this gatepress reads version {FORMAT_VERSION}",
                label.format_version
            ));
        }
        let manifest: Self = serde_json::from_slice(&text).map_err(|error| error.to_string())?;
        if manifest.frames.is_empty() {
            return Err("it lists no frames".to_owned());
        }
        Ok(manifest)
    }
}
