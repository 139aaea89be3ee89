//! The figures of one choice.

use super::{Error, Result};
use crate::synth::{self, Synthesis, Target};
use crate::{Core, Frames, Input, Outcome, Report, Simulation};
use gatepress_engine::{Engine, EngineKind, Setup};
use std::io::{self, Read, Write};
use std::num::NonZeroU64;
use std::slice;

/// All of the core's RAMs and ROMs, buffers included.
pub(super) fn memory_bits(core: &Core) -> Result<u64> {
    let memories = core.netlist()?.memories();
    let bits = memories.iter().map(|m| m.width as u64 * m.words as u64);
    Ok(bits.sum())
}

pub(super) fn compressed_bytes(
    core: &Core,
    input: &Input,
    frame_size: Option<NonZeroU64>,
    advance: &dyn Fn(u64),
) -> Result<u64> {
    let mut counter = Counter(0);
    match frame_size {
        None => compress(core, input, &mut counter, advance)?,
        Some(size) => (0..input.piece_count(size)).try_for_each(|index| {
            compress(core, &input.piece(size, index), &mut counter, advance)
        })?,
    }
    Ok(counter.0)
}

fn compress(
    core: &Core,
    input: &Input,
    output: &mut dyn Write,
    advance: &dyn Fn(u64),
) -> Result<()> {
    let mut reader = Watched(input.open().map_err(|e| input.unreadable(e))?, advance);
    let codec = core.kind().codec();
    match codec.compress(core.options(), &mut reader, output) {
        Err(crate::Error::Golden(error)) => {
            let name = input.name().to_owned();
            Err(Error::Input { name, error })
        }
        result => Ok(result?),
    }
}

/// The core's area and clock rate, or why it does not fit the part.
pub(super) fn hardware(
    core: &Core,
    target: Target,
) -> Result<std::result::Result<synth::Report, String>> {
    let folder = tempfile::tempdir().map_err(crate::Error::Write)?;
    match Synthesis::new(core, target)?.run(folder.path()) {
        Ok(report) => Ok(Ok(report)),
        Err(synth::Error::DoesNotFit {
            needs, available, ..
        }) => Ok(Err(format!("needs {needs}; the part has {available}"))),
        Err(error) => Err(crate::Error::from(error).into()),
    }
}

/// The core's cycles over these plain files, each as one frame, without those between frames.
pub(super) fn cycles(core: &Core, inputs: &[Input]) -> Result<u64> {
    // No file is longer than this, which is whole doubles too.
    const UNCUT: NonZeroU64 = NonZeroU64::new(1 << 63).unwrap();
    let mut engine = core.engine(EngineKind::Jit, &core.netlist()?, &Setup::default())?;
    let alone = |input| Ok(simulate(core, &mut *engine, slice::from_ref(input), UNCUT)?.cycles);
    inputs.iter().map(alone).sum()
}

/// Every cycle of the core on these plain files, cut into frames and sent back to back.
pub(super) fn sustained_cycles(core: &Core, inputs: &[Input], size: NonZeroU64) -> Result<u64> {
    let mut engine = core.engine(EngineKind::Jit, &core.netlist()?, &Setup::default())?;
    Ok(simulate(core, &mut *engine, inputs, size)?.sustained_cycles)
}

/// With no pauses, and checked against the golden codec.
fn simulate(
    core: &Core,
    engine: &mut dyn Engine,
    inputs: &[Input],
    frame_size: NonZeroU64,
) -> Result<Report> {
    let frames = Frames::cut(core, inputs, frame_size)?;
    let simulation = Simulation::new(core).max_output(u64::MAX);
    let report = simulation.run_frames(engine, &frames, &mut io::sink())?;
    if let Some(failure) = report.failures().next() {
        return Err(Error::Mismatch(Box::new(failure.clone())));
    }
    // A rate over frames that the core refused would be no rate of its work.
    for input in &report.frames {
        if let Outcome::Rejected(reason) = &input.outcome {
            let error = gatepress_golden::Error::Input(format!("{core} refuses it: {reason}"));
            let name = input.name.clone();
            return Err(Error::Input { name, error });
        }
    }
    Ok(report)
}

/// Reports each count of bytes read.
struct Watched<'a, R>(R, &'a dyn Fn(u64));

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| self.1(count as u64))
    }
}

struct Counter(u64);

impl Write for Counter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
