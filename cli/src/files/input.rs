//! An input file, opened.

use super::{is_standard_stream, show};
use crate::unix::as_file;
use anyhow::{Context, Result};
use gatepress_testbenches::Input;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// Bytes that can be read once.
pub struct Opened {
    /// For messages.
    pub name: String,
    pub reader: Box<dyn Read>,
    /// How many bytes are to come, if that is known.
    pub size: Option<u64>,
    /// Where the same bytes can be read again, if anywhere.
    pub(super) path: Option<PathBuf>,
}

impl Opened {
    /// A file's bytes as they are.
    pub fn raw(path: &Path) -> Result<Self> {
        let is_stdin = is_standard_stream(path);
        let name = if is_stdin {
            "standard input".to_owned()
        } else {
            show(path)
        };
        let open = || {
            let file = if is_stdin {
                as_file(io::stdin())?
            } else {
                File::open(path)?
            };
            let metadata = file.metadata()?;
            if metadata.is_dir() {
                return Err(io::Error::other("it is a folder"));
            }
            Ok((file, metadata))
        };
        let (file, metadata) = open().with_context(|| format!("cannot read {name}"))?;
        Ok(Self {
            name,
            reader: Box::new(file),
            size: metadata.is_file().then_some(metadata.len()),
            path: (metadata.is_file() && !is_stdin).then(|| path.to_owned()),
        })
    }

    /// The same bytes, to be read any number of times. What is not a plain file is spooled to disk.
    pub fn into_input(self) -> Result<Input> {
        Ok(match self.path {
            Some(path) => Input::file(&path)?.named(self.name),
            None => Input::spool(self.name, self.reader)?,
        })
    }
}
