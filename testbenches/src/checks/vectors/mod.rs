//! Golden vectors: a folder that checks a core in any simulator, with no gatepress installed.
//! `docs/vectors.md` gives its format.

mod beats;
mod corners;
mod manifest;
mod rules;
mod templates;

use super::scoreboard::hang_allowance;
use crate::io::spool::Spool;
use crate::{Core, CoreKind, Error, Input, Limited, Result};
use encoding_rs_io::DecodeReaderBytesBuilder;
use gatepress_golden as golden;
use manifest::{FrameRecord, Manifest};
use sha2::{Digest, Sha256};
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

const MANIFEST: &str = "manifest.json";
const STIMULUS: &str = "stimulus.hex";
const EXPECTED: &str = "expected.hex";

/// One frame in, and the frame that must come out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Vector {
    pub input: Input,
    /// Empty for a bad frame, whose bytes mean nothing.
    pub output: Input,
    /// Why the core must end the frame with `tuser`, if it must.
    pub bad: Option<String>,
}

/// A core and its vectors.
#[derive(Clone, Debug)]
pub struct Vectors {
    core: Core,
    frames: Vec<Vector>,
    seed: u32,
    stall_percent: u32,
    /// The most bytes that a core may give for a bad frame.
    bad_frame_bytes: u64,
    /// The cycles of silence that count as a hang.
    patience: u64,
    edits: Vec<String>,
}

impl Vectors {
    /// Runs the golden codec on each input, whose output may have up to `max_output` bytes. With no
    /// inputs, it takes the core's built-in corner cases.
    pub fn new(core: &Core, inputs: &[Input], max_output: u64) -> Result<Self> {
        let inputs = match inputs {
            [] => corners::of(core),
            given => given.to_vec(),
        };
        let mut vectors = Self::empty(core.clone());
        for input in inputs {
            let mut frame = input.open().map_err(|error| input.unreadable(error))?;
            let mut spool = Spool::new();
            let result = core.golden(&mut frame, &mut Limited::new(&mut spool, max_output));
            let mut output = spool.into_input(input.name())?;
            let bad = match result {
                Ok(()) => None,
                Err(golden::Error::Read(error)) => return Err(input.unreadable(error)),
                Err(error) if !error.is_bad_frame() => return Err(error.into()),
                Err(error) => {
                    let most = core.longest_bad_frame(output.size());
                    vectors.bad_frame_bytes = vectors.bad_frame_bytes.max(most);
                    output = Input::bytes(input.name(), []);
                    Some(error.to_string())
                }
            };
            vectors.patience = vectors.patience.max(hang_allowance(core, input.size()));
            vectors.frames.push(Vector { input, output, bad });
        }
        Ok(vectors)
    }

    /// Reads a folder that [`Self::files`] made, in this release or an earlier one. The beats are
    /// taken as they stand, even if someone has edited them.
    pub fn open(folder: &Path) -> Result<Self> {
        let path = folder.join(MANIFEST);
        let refuse = |problem: String| Error::Vectors(format!("{}: {problem}", path.display()));
        let manifest = Manifest::read(open_text(&path)?).map_err(refuse)?;
        let core = CoreKind::find(&manifest.core).and_then(|kind| {
            kind.configure(&manifest.options)?
                .shaped(manifest.shape.clone())
        });
        let core = core.map_err(|error| refuse(error.to_string()))?;
        let (input_bytes, output_bytes) = core.beat_bytes();
        if (manifest.input_beat_bytes, manifest.output_beat_bytes) != core.beat_bytes() {
            let problem = format!("{core} has beats of {input_bytes} and {output_bytes} bytes");
            return Err(refuse(problem));
        }
        let read = |name, beat_bytes| {
            let path = folder.join(name);
            beats::read(&path, open_text(&path)?, beat_bytes, manifest.frames.len())
        };
        let frames = read(STIMULUS, input_bytes)?
            .into_iter()
            .zip(read(EXPECTED, output_bytes)?);

        let mut vectors = Self::empty(core).pauses(manifest.seed, manifest.stall_percent);
        vectors.bad_frame_bytes = manifest.bad_frame_bytes;
        vectors.patience = manifest.patience_cycles;
        for (((input, _), (output, is_bad)), record) in frames.zip(&manifest.frames) {
            let reason = record.bad.clone();
            let vector = Vector {
                input: input.named(&record.name),
                output: output.named(&record.name),
                bad: is_bad.then(|| reason.unwrap_or_else(|| "its last word says so".to_owned())),
            };
            if !FrameRecord::of(&vector)?.has_same_content(record) {
                vectors.edits.push(format!(
                    "frame {} ({}) of the vectors was edited: it does not match its hashes in {MANIFEST}",
                    vectors.frames.len() + 1,
                    record.name,
                ));
            }
            vectors.frames.push(vector);
        }
        Ok(vectors)
    }

    /// The testbench's own seed and its chance of a pause, which is cut to 99 percent.
    pub fn pauses(self, seed: u32, stall_percent: u32) -> Self {
        Self {
            seed,
            stall_percent: stall_percent.min(99),
            ..self
        }
    }

    pub fn core(&self) -> &Core {
        &self.core
    }

    pub fn frames(&self) -> &[Vector] {
        &self.frames
    }

    pub(crate) fn patience(&self) -> u64 {
        self.patience
    }

    /// A line for each frame of an opened folder that no longer matches its manifest.
    pub fn edits(&self) -> &[String] {
        &self.edits
    }

    /// The folder's files, each under its name.
    pub fn files(&self) -> Result<Vec<Input>> {
        let (input_bytes, output_bytes) = self.core.beat_bytes();
        let inputs = self.frames.iter().map(|frame| (&frame.input, false));
        let outputs = self
            .frames
            .iter()
            .map(|frame| (&frame.output, frame.bad.is_some()));
        let verilog = format!("{}.v", self.core.module());
        let mut files = vec![
            Input::bytes(verilog, self.core.verilog()?),
            beats::write(STIMULUS, inputs, input_bytes)?,
            beats::write(EXPECTED, outputs, output_bytes)?,
        ];
        files.extend(templates::files(self));
        files.push(Input::bytes(MANIFEST, Manifest::of(self, &files)?.text()));
        Ok(files)
    }

    fn empty(core: Core) -> Self {
        Self {
            core,
            frames: Vec::new(),
            seed: 1,
            stall_percent: 30,
            bad_frame_bytes: 0,
            patience: 0,
            edits: Vec::new(),
        }
    }
}

/// A text file as UTF-8, whatever byte-order mark an editor gave it.
fn open_text(path: &Path) -> Result<impl BufRead + use<>> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| Error::Read { name, error })?;
    let mut decoder = DecodeReaderBytesBuilder::new();
    Ok(BufReader::new(decoder.strip_bom(true).build(file)))
}

fn sha256(input: &Input) -> Result<String> {
    let mut hash = Sha256::new();
    let mut read = || {
        let mut reader = BufReader::new(input.open()?);
        while let chunk @ [_, ..] = reader.fill_buf()? {
            hash.update(chunk);
            let length = chunk.len();
            reader.consume(length);
        }
        Ok(())
    };
    read().map_err(|error| input.unreadable(error))?;
    Ok(hash
        .finalize()
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect())
}
