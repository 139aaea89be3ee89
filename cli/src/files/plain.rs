//! The one way in for plain input, so that every command reads the same kinds of file.

use super::Opened;
use anyhow::{Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use gatepress_golden::Error as GoldenError;
use gatepress_golden::doubles::{self, Column, Decimal, Format};
use gatepress_testbenches::{Codec, CoreKind, Direction, Input, Plain};
use std::path::{Path, PathBuf};

const HEADING: &str = "Reading doubles, for fpc";

/// The flags that say how plain files are read. Flatten this into a command's arguments.
#[derive(clap::Args)]
pub struct PlainFormat {
    /// How the doubles are stored; csv is the same as text [default: by the file's extension]
    #[arg(long, value_name = "FORMAT", help_heading = HEADING)]
    #[arg(value_parser = PossibleValuesParser::new(["raw", "npy", "text", "csv"]).try_map(|word| word.parse::<Format>()))]
    input_format: Option<Format>,
    /// The column to read, by its name or counting from 1 [default: the only one with numbers]
    #[arg(long, value_name = "NAME|NUMBER", help_heading = HEADING)]
    column: Option<Column>,
    /// The decimal mark, for a text file that leaves it in doubt
    #[arg(long, value_name = "MARK", help_heading = HEADING)]
    #[arg(value_parser = PossibleValuesParser::new(["point", "comma"]).try_map(|word| word.parse::<Decimal>()))]
    decimal: Option<Decimal>,
}

impl PlainFormat {
    /// The bytes that the codec compresses for this file.
    pub fn open(&self, codec: Codec, path: &Path) -> Result<Opened> {
        if codec.plain() != Plain::Doubles {
            return self.open_raw(codec, path);
        }
        let file = Opened::raw(path)?;
        let reader = match doubles::Reader::new(&self.options(), Some(path), file.reader) {
            Ok(reader) => reader,
            Err(GoldenError::Read(error)) => bail!("cannot read {}: {error}", file.name),
            Err(error) => bail!("{}: {error}", file.name),
        };
        Ok(Opened {
            name: file.name,
            size: file.size.filter(|_| reader.is_raw()),
            path: file.path.filter(|_| reader.is_raw()),
            reader: Box::new(reader),
        })
    }

    /// One frame for each file: plain for an encoder, and as it is for a decoder.
    pub fn frames(&self, core: CoreKind, paths: &[PathBuf]) -> Result<Vec<Input>> {
        let open = |path: &PathBuf| match core.direction() {
            Direction::Encode => self.open(core.codec(), path),
            Direction::Decode => self.open_raw(core, path),
        };
        paths.iter().map(|path| open(path)?.into_input()).collect()
    }

    /// Refuses the flags rather than ignore them.
    fn open_raw(&self, taker: impl std::fmt::Display, path: &Path) -> Result<Opened> {
        let is_raw = matches!(self.input_format, None | Some(Format::Raw));
        ensure!(
            is_raw && self.column.is_none() && self.decimal.is_none(),
            "--input-format, --column and --decimal are for fpc's plain doubles; \
             {taker} takes a file's bytes as they are"
        );
        Opened::raw(path)
    }

    fn options(&self) -> doubles::Options {
        let mut options = doubles::Options::default();
        options.format = self.input_format;
        options.column = self.column.clone();
        options.decimal = self.decimal;
        options
    }
}
