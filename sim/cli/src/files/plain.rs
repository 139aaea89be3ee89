//! The one way in for plain input, so that every command reads the same kinds of file.

use super::Opened;
use anyhow::Result;
use gatepress_testbenches::{Codec, CoreKind, Direction, Input};
use std::path::{Path, PathBuf};

/// The flags that say how plain files are read. Flatten this into a command's arguments.
#[derive(clap::Args)]
pub struct PlainFormat {}

impl PlainFormat {
    /// The bytes that the codec compresses for this file.
    pub fn open(&self, _codec: Codec, path: &Path) -> Result<Opened> {
        Opened::raw(path)
    }

    /// One frame for each file: plain for an encoder, and as it is for a decoder.
    pub fn frames(&self, core: CoreKind, paths: &[PathBuf]) -> Result<Vec<Input>> {
        let open = |path: &PathBuf| match core.direction() {
            Direction::Encode => self.open(core.codec(), path),
            Direction::Decode => Opened::raw(path),
        };
        paths.iter().map(|path| open(path)?.into_input()).collect()
    }
}
