//! An output file, written under another name and renamed when it is whole.

use super::buffer::Buffer;
use super::{is_standard_stream, show};
use crate::cleanup::{self, Kind};
use crate::unix::{self, as_file, identity};
use anyhow::{Context, Result, bail};
use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// Leaves no trace unless it is committed. A pipe or a device is written directly; once a pipe has
/// lost its reader, the rest is dropped.
pub struct Output {
    name: String,
    file: Buffer,
    staged: Option<Staged>,
    is_stdout: bool,
    is_closed: bool,
}

struct Staged {
    temporary: TempPath,
    destination: PathBuf,
    replaces: bool,
}

impl Output {
    /// Refuses a path that leads to one of `inputs`.
    pub fn create(path: &Path, inputs: &[PathBuf]) -> Result<Self> {
        let stdout = as_file(io::stdout()).and_then(|file| file.metadata()).ok();
        let (name, existing) = if is_standard_stream(path) {
            ("standard output".to_owned(), stdout.clone())
        } else {
            (show(path), fs::metadata(path).ok())
        };
        let is_this = |other: Option<Metadata>| {
            existing.is_some() && existing.as_ref().map(identity) == other.as_ref().map(identity)
        };
        let is_regular = existing.as_ref().is_none_or(Metadata::is_file);
        if is_regular && inputs.iter().any(|input| is_this(input_metadata(input))) {
            bail!("{name} is also an input; name another output");
        }

        let is_stdout =
            is_standard_stream(path) || (is_this(stdout) && path != Path::new(unix::NULL_DEVICE));
        let opened = if is_stdout {
            as_file(io::stdout()).map(|file| (file, None))
        } else if is_regular {
            stage(path, existing.as_ref()).map(|(file, staged)| (file, Some(staged)))
        } else {
            OpenOptions::new()
                .write(true)
                .open(path)
                .map(|file| (file, None))
        };
        let (file, staged) = opened.with_context(|| format!("cannot write {name}"))?;
        Ok(Self {
            name,
            file: Buffer::new(file),
            staged,
            is_stdout,
            is_closed: false,
        })
    }

    /// For messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn is_stdout(&self) -> bool {
        self.is_stdout
    }

    /// Whether it is a pipe whose reader has left.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Whether committing one would undo the other.
    pub fn collides_with(&self, other: &Self) -> bool {
        match (&self.staged, &other.staged) {
            (Some(ours), Some(theirs)) => ours.destination == theirs.destination,
            _ => self.is_stdout && other.is_stdout,
        }
    }

    pub fn commit(self) -> Result<()> {
        Self::commit_all([self])
    }

    /// Renames none until all are safely written.
    pub fn commit_all(outputs: impl IntoIterator<Item = Self>) -> Result<()> {
        let mut outputs = Vec::from_iter(outputs);
        for output in &mut outputs {
            output
                .finish()
                .with_context(|| format!("cannot write {}", output.name))?;
        }
        let mut litter = cleanup::litter();
        for Self { name, staged, .. } in outputs {
            let Some(staged) = staged else { continue };
            litter.keep(&staged.temporary);
            let renamed = staged.temporary.persist(&staged.destination);
            renamed
                .map_err(|failure| failure.error)
                .with_context(|| format!("cannot write {name}"))?;
        }
        Ok(())
    }

    fn finish(&mut self) -> io::Result<()> {
        self.flush()?;
        match &self.staged {
            // Some file systems report a full disk only now, and the old file must outlive that.
            Some(staged) if staged.replaces => self.file.flushed()?.sync_data(),
            _ => Ok(()),
        }
    }

    fn unless_closed<T>(
        &mut self,
        dropped: T,
        write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> io::Result<T> {
        if !self.is_closed {
            match write(self.file.writer()) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
                result => return result,
            }
        }
        Ok(dropped)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unless_closed(bytes.len(), |file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_closed((), |file| file.flush())
    }
}

impl Seek for Output {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.flushed()?.seek(position)
    }
}

fn input_metadata(path: &Path) -> Option<Metadata> {
    if is_standard_stream(path) {
        return as_file(io::stdin()).ok()?.metadata().ok();
    }
    fs::metadata(path).ok()
}

fn stage(path: &Path, existing: Option<&Metadata>) -> io::Result<(File, Staged)> {
    if existing.is_some() {
        // A rename would replace even a file that its owner has made read-only.
        OpenOptions::new().write(true).open(path)?;
    }
    let (folder, destination) = resolve(path)?;
    let mut litter = cleanup::litter();
    let mut builder = tempfile::Builder::new();
    let (file, temporary) = builder
        .prefix(".gatepress-")
        .suffix(".part")
        .make_in(folder, |path| File::create_new(path))?
        .into_parts();
    litter.add(&temporary, Kind::File);
    if let Some(existing) = existing {
        file.set_permissions(unix::access_to(existing))?;
    }
    let replaces = existing.is_some();
    Ok((
        file,
        Staged {
            temporary,
            destination,
            replaces,
        },
    ))
}

/// The real folder and path of a file that need not exist. A symbolic link stays, and its target is
/// written.
fn resolve(path: &Path) -> io::Result<(PathBuf, PathBuf)> {
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let ends_in_slash = path.as_os_str().as_encoded_bytes().ends_with(b"/");
        let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), ends_in_slash)
        else {
            return Err(io::Error::other("it names a folder"));
        };
        let folder = folder.canonicalize()?;
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok((folder.clone(), folder.join(name))),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}
