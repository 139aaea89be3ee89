//! What `compress` and `decompress` share.

use crate::args::{CodecFlags, MaxOutput};
use crate::files::{Folder, Opened, Output};
use crate::progress::Progress;
use crate::{Status, print};
use anyhow::{Context, Result, bail, ensure};
use gatepress_golden::Error as GoldenError;
use gatepress_testbenches::{Codec, Direction, Error, Limited, Options};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Files {
    /// The file to read [default: standard input]
    #[arg(value_name = "IN", default_value = "-", hide_default_value = true)]
    pub input: PathBuf,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// With mtx, also write the font's three LZCOMP blocks into this folder
    #[arg(long, value_name = "DIR")]
    blocks: Option<PathBuf>,
    #[command(flatten)]
    max_output: MaxOutput,
}

impl Files {
    /// Streams `input` through the golden codec into the output.
    pub fn transcode(
        &self,
        codec: Codec,
        direction: Direction,
        options: &Options,
        flags: &CodecFlags,
        input: Opened,
    ) -> Result<Status> {
        ensure!(
            self.blocks.is_none() || codec.has_blocks(),
            "--blocks is for fonts; {codec} files hold no blocks to write"
        );
        let read_files = Vec::from_iter(flags.files().chain([self.input.clone()]));
        let folder = self
            .blocks
            .as_ref()
            .map(|path| Folder::create(path, &read_files))
            .transpose()?;
        let mut output = Output::create(
            self.output.as_deref().unwrap_or(Path::new("-")),
            &read_files,
        )?;

        let progress = Progress::bytes(&input.name, input.size);
        let reader = progress.wrap_read(input.reader);
        let writer = Limited::new(UntilClosed(&mut output), self.max_output.bytes);
        let mut compressed = folder.is_some().then(Vec::new);
        let (read, written) = match direction {
            Direction::Encode => (&mut None, &mut compressed),
            Direction::Decode => (&mut compressed, &mut None),
        };
        let result = codec.transcode(
            direction,
            options,
            &mut Tee(reader, read),
            &mut Tee(writer, written),
        );
        drop(progress);
        match result {
            Ok(warnings) => warnings
                .iter()
                .for_each(|line| print::warning(&input.name, line)),
            Err(_) if output.is_closed() => return Ok(Status::Success),
            Err(Error::Golden(GoldenError::Read(error))) => {
                bail!("cannot read {}: {error}", input.name)
            }
            Err(Error::Golden(GoldenError::Write(error))) => {
                bail!("cannot write {}: {error}", output.name())
            }
            Err(error) => bail!("{}: {error}", input.name),
        }

        if let Some((mut folder, compressed)) = folder.zip(compressed) {
            for (name, block) in codec.blocks(&compressed).context(input.name)? {
                folder.write(&name, block)?;
            }
            folder.adopt(output)?;
            folder.commit()?;
        } else {
            output.commit()?;
        }
        Ok(Status::Success)
    }
}

/// Stops the codec once nobody reads its output.
struct UntilClosed<'a>(&'a mut Output);

impl Write for UntilClosed<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.is_closed() {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Keeps a copy of what passes, if one is wanted.
struct Tee<'a, T>(T, &'a mut Option<Vec<u8>>);

impl<T> Tee<'_, T> {
    fn copy(&mut self, bytes: &[u8]) -> usize {
        if let Some(copy) = self.1 {
            copy.extend_from_slice(bytes);
        }
        bytes.len()
    }
}

impl<T: Read> Read for Tee<'_, T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        Ok(self.copy(&buffer[..count]))
    }
}

impl<T: Write> Write for Tee<'_, T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.0.write(bytes)?;
        Ok(self.copy(&bytes[..count]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
