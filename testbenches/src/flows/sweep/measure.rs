//! The figures of one choice.

use super::{Error, Result};
use crate::synth::{self, Synthesis, Target};
use crate::{Core, Direction, Input, Simulation};
use gatepress_engine::{EngineKind, Setup};
use std::io::{self, Read, Seek, Write};

/// All of the core's RAMs and ROMs, buffers included.
pub(super) fn memory_bits(core: &Core) -> Result<u64> {
    let memories = core.netlist()?.memories();
    let bits = memories.iter().map(|m| m.width as u64 * m.words as u64);
    Ok(bits.sum())
}

pub(super) fn compressed_bytes(core: &Core, input: &Input, advance: &dyn Fn(u64)) -> Result<u64> {
    let mut counter = Counter(0);
    compress(core, input, &mut counter, advance)?;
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

/// The core's cycles over these plain files, with no pauses, checked against the golden codec.
pub(super) fn cycles(core: &Core, inputs: &[Input]) -> Result<u64> {
    let mut engine = core.engine(EngineKind::Jit, &core.netlist()?, &Setup::default())?;
    let mut cycles = 0;
    for input in inputs {
        let frame = [frame(core, input)?];
        let simulation = Simulation::new(core).max_output(u64::MAX);
        let report = simulation.run(&mut *engine, &frame, &mut io::sink())?;
        if let Some(failure) = report.failures().next() {
            return Err(Error::Mismatch(Box::new(failure.clone())));
        }
        cycles += report.cycles;
    }
    Ok(cycles)
}

fn frame(core: &Core, input: &Input) -> Result<Input> {
    if core.kind().direction() == Direction::Encode {
        return Ok(input.clone());
    }
    let mut file = tempfile::tempfile().map_err(crate::Error::Write)?;
    compress(core, input, &mut file, &|_| {})?;
    file.rewind().map_err(crate::Error::Write)?;
    Ok(Input::spool(input.name(), file)?)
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
