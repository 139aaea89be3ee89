//! Tells one regression from another, so that no result outlives what it was found in.

use crate::{Error, Frames, Input, Result};
use gatepress_engine::Sources;
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;
use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};

/// A digest of a regression's program, settings and files. It displays as 16 hex digits.
pub struct Fingerprint(Sha256);

impl Fingerprint {
    /// The running program holds the cores, the golden codecs and the making of frames.
    pub fn new(settings: &str, frames: &Frames, sources: Option<&Sources>) -> Result<Self> {
        let mut fingerprint = Self(Sha256::new());
        let program = std::env::current_exe().map_err(|error| Error::Read {
            name: "the program's own file".to_owned(),
            error,
        })?;
        fingerprint.add(&Input::file(&program)?)?;
        fingerprint.add(&Input::bytes("settings", settings))?;
        frames
            .iter()
            .try_for_each(|frame| fingerprint.add(&frame))?;
        if let Some(sources) = sources {
            fingerprint.add_verilog(sources)?;
        }
        Ok(fingerprint)
    }

    fn add(&mut self, input: &Input) -> Result<()> {
        let unreadable = |error| input.unreadable(error);
        let (mut reader, mut buffer) = (input.open().map_err(unreadable)?, [0; 1 << 14]);
        self.0.update(input.size().to_le_bytes());
        loop {
            match reader.read(&mut buffer).map_err(unreadable)? {
                0 => return Ok(()),
                count => self.0.update(&buffer[..count]),
            }
        }
    }

    /// Verilog names its includes and memory files in quotes, so every file counts that a quoted word
    /// leads to.
    fn add_verilog(&mut self, sources: &Sources) -> Result<()> {
        let mut folders = sources.include_folders.clone();
        let own_folders = sources.files.iter().filter_map(|file| file.parent());
        folders.extend(own_folders.chain([Path::new("")]).map(Path::to_owned));
        let named_in = |text: &str| {
            let words = text.lines().flat_map(|line| line.split('"').skip(1));
            let paths = words.flat_map(|word| folders.iter().map(move |folder| folder.join(word)));
            Vec::from_iter(paths.filter(|path| path.is_file()))
        };
        let mut left = sources.files.clone();
        let settings = sources.defines.iter().chain(&sources.parameters);
        left.extend(settings.flat_map(|(_, text)| named_in(text)));
        let mut seen = BTreeSet::<PathBuf>::new();
        while let Some(path) = left.pop() {
            if seen.insert(path.clone()) {
                let file = Input::file(&path)?;
                self.add(&file)?;
                left.extend(named_in(&String::from_utf8_lossy(&file.start(u64::MAX)?)));
            }
        }
        Ok(())
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let digest = self.0.clone().finalize();
        (digest[..8].iter()).try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}
